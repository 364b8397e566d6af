import { Controller, Param, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { RSS_TYPE, writeRss } from '@scrinium/metadata';
import { pidInUrl } from '@scrinium/model';
import { Access, bytesOfText, Feeds, Links } from '@scrinium/repository';
import { clientOf } from '../http/client.js';
import { deliver } from '../http/deliver.js';
import type { Request, Response } from '../http/exchange.js';
import { Route } from '../http/route.js';

/** As in PHAIDRA, whose feed has no further pages. */
const MAX_ITEMS = 1000;

@ApiExcludeController()
@Controller('api')
export class PhaidraRssController {
  constructor(
    private readonly access: Access,
    private readonly feeds: Feeds,
    private readonly links: Links,
  ) {}

  @Route('GET', 'collection/:pid/rss', 'anyone')
  async rss(@Param('pid') pid: string, @Req() request: Request, @Res() response: Response): Promise<void> {
    const { caller } = request;
    const { title, abstract, page, created } = await this.feeds.entryOf(await this.access.view(caller, pid));
    const filter = { collection: pid, enclosed: 'false' } as const;
    const { items } = await this.feeds.page(caller, filter, { limit: MAX_ITEMS }, clientOf(request));
    const rss = writeRss({
      title,
      description: abstract ?? '',
      page,
      created,
      self: `${this.links.base}/api/collection/${pidInUrl(pid)}/rss`,
      entries: items.filter(({ hasLaterEdition }) => !hasLaterEdition),
    });
    await deliver(request, response, { ...bytesOfText(rss, RSS_TYPE, !caller), charset: 'utf-8' });
  }
}
