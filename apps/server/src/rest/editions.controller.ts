import { Controller, Get, Param, Post, Query, Req, Res } from '@nestjs/common';
import { ApiResponse, ApiTags } from '@nestjs/swagger';
import { type Caller, fixedFilesOf, recordsAround } from '@scrinium/model';
import { Access, Descriptions, EditionLists, Editions, Links, newestAmong } from '@scrinium/repository';
import { z } from 'zod';
import { Who } from '../http/access.guard.js';
import type { Request, Response } from '../http/exchange.js';
import { changeOf } from './change.js';
import { LongWork } from './long-work.js';
import { objectSchema, summaryJson, summarySchema } from './object-json.js';
import { ObjectResponses } from './object-responses.js';
import { Operation } from './operation.js';
import { type ChangeQuery, changeQuery, pageSchema } from './schemas.js';

const editionsSchema = pageSchema(summarySchema.extend({ doi: z.string().optional() }))
  .extend({
    newest: z.string().describe('The PID that /{pid}/latest leads to.'),
    takesEdition: z.boolean().describe('Whether the caller can make a new edition, or has begun one.'),
    fixed: z
      .object({
        pid: z.string().describe('What to make a new edition of: the object, or the Container around it.'),
        datastreams: z.array(z.string()),
      })
      .optional()
      .describe('For its team, once a registered identifier has fixed its original files and its members.'),
  })
  .meta({ id: 'Editions' });

@ApiTags('Editions')
@Controller('api/v1/objects/:pid/editions')
export class EditionsController {
  constructor(
    private readonly access: Access,
    private readonly editions: Editions,
    private readonly lists: EditionLists,
    private readonly descriptions: Descriptions,
    private readonly longWork: LongWork,
    private readonly responses: ObjectResponses,
    private readonly links: Links,
  ) {}

  @Get()
  @Operation({
    summary: "List an object's editions, oldest first and with itself",
    access: 'anyone',
    returns: editionsSchema,
  })
  async list(@Who() caller: Caller, @Param('pid') pid: string): Promise<z.infer<typeof editionsSchema>> {
    const view = await this.access.view(caller, pid);
    const editions = await this.lists.visibleTo(caller, view.object);
    const items = [];
    for (const edition of editions)
      items.push({ ...summaryJson(edition), doi: await this.descriptions.doiOf(edition) });
    const fixed = view.may('inspect') ? fixedFilesOf(view) : undefined;
    return {
      items,
      total: items.length,
      next: null,
      newest: newestAmong(editions, pid),
      takesEdition: await this.editions.takesEdition(view),
      fixed: fixed && { pid: recordsAround(view).at(-1)?.pid ?? pid, datastreams: fixed.map(({ id }) => id) },
    };
  }

  @Get('newest')
  @Operation({
    summary: 'Read the newest edition of an object, also of a deleted one',
    access: 'anyone',
    returns: summarySchema,
  })
  async newest(@Who() caller: Caller, @Param('pid') pid: string): Promise<z.infer<typeof summarySchema>> {
    return summaryJson(await this.access.view(caller, await this.lists.newest(caller, pid)));
  }

  @Post()
  @Operation({
    summary: 'Make a draft that succeeds an object, with its description, files and members',
    access: 'signed-in',
    status: 201,
    returns: objectSchema,
    mayTakeLong: true,
    conditional: true,
  })
  @ApiResponse({ status: 200, description: 'The draft that was made before', standardSchema: objectSchema })
  async create(
    @Query({ schema: changeQuery }) query: ChangeQuery,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    let status = 201;
    const edition = await this.longWork.run(request, response, 'edition', async (advance) => {
      const { view, isNew } = await this.editions.create(changeOf(request, query), advance);
      if (!isNew) status = 200;
      return this.responses.objectJson(view);
    });
    if (!edition) return;
    response.setHeader('Location', this.links.object(edition.pid));
    response.status(status).json(edition);
  }
}
