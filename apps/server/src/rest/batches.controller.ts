import { Body, Controller, Get, Param, Post, Query, Req, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import {
  type Account,
  type Batch,
  BATCH_KINDS,
  BATCH_OUTCOMES,
  BATCH_STATES,
  batchChangeSchema,
  fieldValuesSchema,
  mapPage,
  MAX_BATCH_CHANGES,
  MAX_BATCH_OBJECTS,
  searchFilterSchema,
} from '@scrinium/model';
import { Batches, Links } from '@scrinium/repository';
import { z } from 'zod';
import { Who } from '../http/access.guard.js';
import { clientOf } from '../http/client.js';
import type { Request, Response } from '../http/exchange.js';
import { Operation } from './operation.js';
import { refusalSchema } from './problem.js';
import { type PageQuery, pageQuery, pageSchema } from './schemas.js';

const dryRun = z.boolean().default(false).describe('Changes nothing, and says what would happen.');
const createSchema = z.strictObject({
  select: z.union(
    [
      z.strictObject({ pids: z.array(z.string()).max(MAX_BATCH_OBJECTS) }),
      z.strictObject({ query: searchFilterSchema }),
      z.strictObject({ batch: z.string().describe('The objects of an earlier batch, such as a preview.') }),
    ],
    {
      error: `must be "pids" (at most ${MAX_BATCH_OBJECTS}), "query" with the filters of a search, or "batch"`,
    },
  ),
  changes: z.array(batchChangeSchema).min(1).max(MAX_BATCH_CHANGES),
  dryRun,
});
const undoSchema = z.strictObject({
  dryRun,
  mayOpen: z.boolean().default(false).describe('Lets it open or publish objects that are closed now.'),
});

const summarySchema = z
  .object({
    id: z.string(),
    kind: z.enum(BATCH_KINDS),
    owner: z.string(),
    created: z.string().optional(),
    state: z.enum(BATCH_STATES),
    dryRun: z.boolean(),
    changes: z.array(batchChangeSchema).optional(),
    undoes: z.string().optional().describe('The batch that it takes back.'),
    name: z.string().optional().describe('Of the sheet or the folder.'),
    error: refusalSchema.optional().describe('Why it did not come to its end.'),
    matched: z.int(),
    changed: z.int(),
    unchanged: z.int(),
    failed: z.int(),
    opens: z.int().describe('The objects that become public, open sooner, or are opened to further people.'),
    kept: z
      .int()
      .describe('Of an undo: the objects in which later edits keep something from being taken back.'),
  })
  .meta({ id: 'BatchSummary' });
const itemSchema = z
  .object({
    pid: z.string(),
    label: z.string().optional(),
    outcome: z.enum(BATCH_OUTCOMES),
    error: refusalSchema.optional(),
    opens: z.literal(true).optional(),
    kept: z
      .array(z.string())
      .optional()
      .describe('The fields, properties and datastreams that stay as they are.'),
    before: fieldValuesSchema
      .optional()
      .describe('In a preview, for the first 100 objects: the values that go.'),
    after: fieldValuesSchema.optional().describe('Those that come.'),
  })
  .meta({ id: 'BatchItem' });
const batchSchema = summarySchema
  .extend({ items: z.array(itemSchema), next: z.string().nullable() })
  .meta({ id: 'Batch' });
const itemsQuery = pageQuery.extend({
  limit: pageQuery.shape.limit.unwrap().default(100),
  only: z.enum([...BATCH_OUTCOMES, 'opens', 'kept']).optional(),
});

function summaryOf(batch: Batch): z.infer<typeof summarySchema> {
  const { id, kind, owner, created, state, changes, undoes, name, error, counts } = batch;
  const about = { changes, undoes: undoes?.id, name, error };
  return { id, kind, owner, created: created || undefined, state, dryRun: batch.dryRun, ...about, ...counts };
}

@ApiTags('Batches')
@Controller('api/v1/batches')
export class BatchesController {
  constructor(
    private readonly batches: Batches,
    private readonly links: Links,
  ) {}

  @Post()
  @Operation({
    summary: 'Change many objects, or preview that. It goes on as a task',
    access: 'signed-in',
    status: 201,
    returns: batchSchema,
    takesJson: true,
    repeatable: true,
  })
  async create(
    @Who() caller: Account,
    @Body({ schema: createSchema }) body: z.infer<typeof createSchema>,
    @Req() request: Request,
    @Res({ passthrough: true }) response: Response,
  ) {
    return this.started(caller, await this.batches.create(caller, body, clientOf(request)), response);
  }

  @Get()
  @Operation({
    summary: "List your batches, or for an admin everybody's, latest first",
    access: 'signed-in',
    returns: pageSchema(summarySchema),
  })
  async list(@Who() caller: Account, @Query({ schema: pageQuery }) query: PageQuery) {
    return mapPage(await this.batches.list(caller, query), summaryOf);
  }

  @Get(':id')
  @Operation({
    summary: "Read a batch's progress and each object's outcome",
    access: 'signed-in',
    returns: batchSchema,
  })
  async read(
    @Who() caller: Account,
    @Param('id') id: string,
    @Query({ schema: itemsQuery }) query: z.infer<typeof itemsQuery>,
  ) {
    return this.jsonOf(caller, await this.batches.read(caller, id), query);
  }

  @Post(':id/undo')
  @Operation({
    summary: 'Start a batch that takes this one back, and keeps later edits',
    access: 'signed-in',
    status: 201,
    returns: batchSchema,
    takesJson: true,
    repeatable: true,
  })
  async undo(
    @Who() caller: Account,
    @Param('id') id: string,
    @Body({ schema: undoSchema }) options: z.infer<typeof undoSchema>,
    @Res({ passthrough: true }) response: Response,
  ) {
    return this.started(caller, await this.batches.undo(caller, id, options), response);
  }

  @Post(':id/stop')
  @Operation({
    summary: 'Stop a batch. What it has changed stays',
    access: 'signed-in',
    returns: batchSchema,
  })
  async stop(@Who() caller: Account, @Param('id') id: string) {
    return this.jsonOf(caller, await this.batches.stop(caller, id));
  }

  private started(caller: Account, batch: Batch, response: Response) {
    response.setHeader('Location', this.links.batch(batch.id));
    return this.jsonOf(caller, batch);
  }

  private async jsonOf(caller: Account, batch: Batch, query = itemsQuery.parse({})) {
    return { ...summaryOf(batch), ...(await this.batches.items(caller, batch, query)) };
  }
}
