import { Controller, Get, Query, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { ATOM_TYPE, writeAtom } from '@scrinium/metadata';
import { type Caller, type SearchFilter, searchFilterSchema, SORTS } from '@scrinium/model';
import { Access, bytesOfText, Feeds, Links, Settings } from '@scrinium/repository';
import { z } from 'zod';
import { Allow } from '../http/access.guard.js';
import { clientOf } from '../http/client.js';
import { deliver } from '../http/deliver.js';
import { queryOf, type Request, type Response } from '../http/exchange.js';
import { pageQuery } from '../rest/schemas.js';

const feedQuery = searchFilterSchema.extend({ ...pageQuery.shape, sort: z.enum(SORTS).optional() });

/** Any search, as Atom. */
@ApiExcludeController()
@Controller()
export class FeedController {
  constructor(
    private readonly feeds: Feeds,
    private readonly access: Access,
    private readonly links: Links,
    private readonly settings: Settings,
  ) {}

  @Get('feed')
  @Allow('anyone')
  async feed(
    @Query({ schema: feedQuery }) { limit, cursor, sort, ...filter }: z.infer<typeof feedQuery>,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    const { caller } = request;
    const { items, next } = await this.feeds.page(caller, filter, { limit, cursor, sort }, clientOf(request));
    const search = new URLSearchParams(queryOf(request));
    search.delete('cursor');
    const pageAt = (place: string | undefined) =>
      this.links
        .for(caller)
        .feed(new URLSearchParams([...search, ...(place ? [['cursor', place] as [string, string]] : [])]));
    const atom = writeAtom({
      id: pageAt(undefined),
      title: await this.titleOf(caller, filter),
      author: this.settings.name,
      self: pageAt(cursor),
      next: next === null ? undefined : pageAt(next),
      page: `${this.links.base}/search?${search.toString()}`,
      entries: items,
    });
    await deliver(request, response, { ...bytesOfText(atom, ATOM_TYPE, !caller), charset: 'utf-8' });
  }

  private async titleOf(caller: Caller, { q, collection, facet = [] }: SearchFilter): Promise<string> {
    const holder = collection === undefined ? undefined : await this.access.view(caller, collection);
    return [q?.trim(), ...facet, holder?.object.record.label, this.settings.name].filter(Boolean).join(' · ');
  }
}
