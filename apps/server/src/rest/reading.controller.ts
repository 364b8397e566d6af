import { Controller, Get, Param, Put, Query, Req, Res } from '@nestjs/common';
import { ApiBody, ApiTags } from '@nestjs/swagger';
import {
  type ContentsEntry,
  contentsInputSchema,
  DIRECTIONS,
  parseWith,
  snippetOfQuote,
} from '@scrinium/model';
import {
  Access,
  Contents,
  type InsideHit,
  PAGE_STATES,
  Pages,
  PREVIEW,
  SearchInside,
  Texts,
} from '@scrinium/repository';
import { z } from 'zod';
import { clientOf } from '../http/client.js';
import { Counting } from '../http/counting.js';
import type { Request, Response } from '../http/exchange.js';
import { changeOf } from './change.js';
import { ObjectResponses } from './object-responses.js';
import { Operation } from './operation.js';
import { type ChangeQuery, changeQuery, pageQuery } from './schemas.js';

const position = z.coerce.number({ error: 'must be a number from 1' }).int().min(1);
const rangeQuery = (usual: number, most: number) =>
  z.object({ from: position.default(1), limit: position.max(most).default(usual) });
const pagesQuery = rangeQuery(200, 500);
const sectionsQuery = rangeQuery(20, 50).extend({
  datastream: z.string().optional().describe("A further file, in place of the object's text."),
});
const searchQuery = pageQuery.extend({ q: z.string().describe('As on the search page.') });

const span = { from: z.int(), to: z.int() };
const boxSchema = z.object({ x: z.number(), y: z.number(), w: z.number(), h: z.number() });
const direction = z.enum(DIRECTIONS);

const pagesSchema = z.object({
  total: z.int(),
  direction,
  items: z.array(
    z
      .object({
        page: z.int(),
        state: z.enum(PAGE_STATES),
        label: z.string().optional(),
        pid: z.string().optional(),
        pageInFile: z.int().optional(),
        hasText: z.boolean().optional().describe('Whether its object has any text.'),
      })
      .meta({ id: 'ListedPage' }),
  ),
});

const pageTextSchema = z
  .object({ text: z.string(), words: z.array(boxSchema.extend(span)) })
  .meta({ id: 'PageText' });

const sectionsSchema = z.object({
  total: z.int(),
  items: z.array(
    z
      .object({ datastream: z.string(), section: z.int(), label: z.string().optional(), text: z.string() })
      .meta({ id: 'Section' }),
  ),
});

const hitSchema = z
  .object({
    pid: z.string().describe('The object or the member whose text it is.'),
    datastream: z.string(),
    snippet: z.string().describe('Escaped HTML, with <mark> around the match.'),
    match: z.string(),
    page: z.int().optional().describe('Through the whole object.'),
    pageInFile: z.int().optional(),
    section: z.int().optional().describe('For a hit that is on no page and at no time.'),
    ...span,
    boxes: z.array(boxSchema),
    start: z.number().optional().describe('In seconds.'),
    end: z.number().optional(),
  })
  .meta({ id: 'InsideHit' });
const hitsSchema = z.object({
  items: z.array(hitSchema),
  next: z.string().nullable(),
  total: z.int().optional().describe('Known with the last hits.'),
});

const markSchema = z.object({ label: z.string(), page: z.int() });
const entrySchema: z.ZodType<ContentsEntry> = markSchema
  .extend({ items: z.array(z.lazy(() => entrySchema)) })
  .meta({ id: 'ContentsEntry' });
const contentsSchema = z
  .object({ direction, items: z.array(entrySchema), pageLabels: z.array(markSchema) })
  .meta({ id: 'Contents' });

function hitJson({ view, quote, section, ...hit }: InsideHit): z.infer<typeof hitSchema> {
  return {
    pid: view.object.record.pid,
    snippet: snippetOfQuote(quote),
    match: quote.match,
    section: (hit.page ?? hit.start) === undefined ? section : undefined,
    ...hit,
  };
}

@ApiTags('Reading')
@Controller('api/v1/objects/:pid')
export class ReadingController {
  constructor(
    private readonly access: Access,
    private readonly pages: Pages,
    private readonly texts: Texts,
    private readonly inside: SearchInside,
    private readonly contents: Contents,
    private readonly responses: ObjectResponses,
    private readonly counting: Counting,
  ) {}

  @Get('search')
  @Operation({
    summary: 'Find words inside an object and its members',
    access: 'anyone',
    returns: hitsSchema,
  })
  async search(
    @Param('pid') pid: string,
    @Query({ schema: searchQuery }) query: z.infer<typeof searchQuery>,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    const view = await this.access.view(request.caller, pid);
    const { items, next, skipped } = await this.inside.hits(view, query, clientOf(request));
    const total = next ? undefined : skipped + items.length;
    this.responses.send(response, view, { items: items.map(hitJson), next, total });
  }

  @Get('pages')
  @Operation({
    summary: 'List the pages of a Book, a PDF or a picture',
    access: 'anyone',
    returns: pagesSchema,
  })
  async list(
    @Param('pid') pid: string,
    @Query({ schema: pagesQuery }) query: z.infer<typeof pagesQuery>,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    const view = await this.access.view(request.caller, pid);
    this.responses.send(response, view, await this.pages.list(view, query, clientOf(request)));
  }

  @Get('pages/:page/text')
  @Operation({
    summary: "Read a page's text, with its words' boxes",
    access: 'anyone',
    returns: pageTextSchema,
  })
  async pageText(
    @Param('pid') pid: string,
    @Param('page', { schema: position }) page: number,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    const view = await this.access.view(request.caller, pid);
    this.counting.note(request, view, PREVIEW);
    const { text = '', words = [] } = (await this.pages.text(view, page, clientOf(request))) ?? {};
    this.responses.send(response, view, { text, words });
  }

  @Get('sections')
  @Operation({ summary: "Read a document's text in sections", access: 'anyone', returns: sectionsSchema })
  async sections(
    @Param('pid') pid: string,
    @Query({ schema: sectionsQuery }) { datastream: id, ...range }: z.infer<typeof sectionsQuery>,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    const view = await this.access.view(request.caller, pid);
    this.counting.note(request, view, PREVIEW);
    const { total, items } = await this.texts.sections(view, { ...range, id }, clientOf(request));
    this.responses.send(response, view, {
      total,
      items: items.map(({ datastream, section, label, text }) => ({ datastream, section, label, text })),
    });
  }

  @Get('contents')
  @Operation({
    summary: 'Read the table of contents, the page labels and the reading direction',
    access: 'anyone',
    returns: contentsSchema,
  })
  async readContents(
    @Param('pid') pid: string,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    const view = await this.access.view(request.caller, pid);
    this.responses.send(response, view, await this.contents.read(view, clientOf(request)));
  }

  @Put('contents')
  @Operation({
    summary: 'Replace the table of contents, the page labels and the reading direction',
    access: 'signed-in',
    returns: contentsSchema,
    takesJson: true,
    conditional: true,
  })
  @ApiBody({ schema: { $ref: '#/components/schemas/Contents' } })
  async replaceContents(
    @Query({ schema: changeQuery }) query: ChangeQuery,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    const input = parseWith(contentsInputSchema, request.body, 'The contents');
    const view = await this.contents.replace(changeOf(request, query), input);
    this.responses.send(response, view, await this.contents.read(view));
  }
}
