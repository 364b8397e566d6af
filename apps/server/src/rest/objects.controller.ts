import { Body, Controller, Delete, Get, Param, Patch, Post, Put, Query, Req, Res } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiHeader, ApiTags } from '@nestjs/swagger';
import {
  type Account,
  type Caller,
  deletionReasonSchema,
  labelSchema,
  mapPage,
  type Rights,
  rightsSchema,
  searchFilterSchema,
  SORTS,
  stateSchema,
} from '@scrinium/model';
import {
  Access,
  Deposits,
  Links,
  Ocr,
  Properties,
  Purges,
  ResumableUploads,
  rightsOf,
  Search,
  Staging,
  VIEW,
} from '@scrinium/repository';
import { z } from 'zod';
import { Who } from '../http/access.guard.js';
import { clientOf } from '../http/client.js';
import { Counting } from '../http/counting.js';
import { headerOf, isFromOwnPage, type Request, type Response } from '../http/exchange.js';
import { changeOf } from './change.js';
import { depositBody, DepositRequests } from './deposit-request.js';
import { objectSchema, summaryJson, summarySchema } from './object-json.js';
import { ObjectResponses } from './object-responses.js';
import { Operation } from './operation.js';
import {
  agreedField,
  type ChangeQuery,
  changeQuery,
  facetValueSchema,
  pageQuery,
  pageSchema,
} from './schemas.js';

const listQuery = searchFilterSchema.extend({
  ...pageQuery.shape,
  sort: z.enum(SORTS).optional().describe('By default relevance, or -created without a query.'),
  facets: z
    .string()
    .regex(/^[^,]+(,[^,]+){0,199}$/, 'must be up to 200 names, with commas')
    .optional()
    .describe('The declared facets to count too, with commas; or * for all.'),
  histogram: z.literal('true').optional().describe('Counts the hits by their dates.'),
});
const hitSchema = summarySchema.extend({
  snippet: z.string().optional().describe('HTML in which only <mark> is markup.'),
  foundIn: z.string().optional().describe('The member that holds the hit.'),
});
const listSchema = pageSchema(hitSchema).extend({
  facets: z.record(z.string(), z.array(facetValueSchema)),
  histogram: z
    .array(z.object({ from: z.int(), until: z.int(), count: z.int() }))
    .optional()
    .describe('A date counts in each range of years that it overlaps.'),
});
const patchSchema = z.strictObject({
  label: labelSchema.optional(),
  state: stateSchema.optional(),
  owner: z.string().optional(),
  home: z.string().nullable().optional().describe('A Collection whose grants apply to it; null for none.'),
  agreed: agreedField,
  accessRequests: z.boolean().optional().describe('Lets visitors ask for it, and for what is in it.'),
});
const deleteQuery = changeQuery.extend({
  purge: z.enum(['true', 'false']).optional(),
  reason: deletionReasonSchema
    .optional()
    .describe('It is public, on the tombstone of an object with a registered identifier.'),
});

@ApiTags('Objects')
@Controller('api/v1/objects')
export class ObjectsController {
  constructor(
    private readonly staging: Staging,
    private readonly requests: DepositRequests,
    private readonly uploads: ResumableUploads,
    private readonly deposits: Deposits,
    private readonly search: Search,
    private readonly access: Access,
    private readonly properties: Properties,
    private readonly purges: Purges,
    private readonly responses: ObjectResponses,
    private readonly links: Links,
    private readonly ocr: Ocr,
    private readonly counting: Counting,
  ) {}

  @Post()
  @Operation({
    summary: 'Deposit an object',
    access: 'signed-in',
    status: 201,
    returns: objectSchema,
  })
  @ApiConsumes('multipart/form-data', 'application/json')
  @ApiBody(depositBody())
  @ApiHeader({
    name: 'Idempotency-Key',
    required: false,
    description: 'A repeat gives the first object again.',
  })
  async create(
    @Who() caller: Account,
    @Query({ schema: changeQuery }) query: ChangeQuery,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    const idempotencyKey = headerOf(request, 'idempotency-key') || undefined;
    const view = await this.staging.receiving(async (intake) => {
      const { uploads, ocr, ...deposit } = await this.requests.read(request, intake);
      const startOcr = await this.ocr.forDeposit(caller, ocr);
      const names = uploads.map(({ upload }) => upload);
      const earlier =
        idempotencyKey && names[0] && (await this.uploads.depositedAs(caller, names[0], idempotencyKey));
      if (earlier) {
        // The rest of the request was not compared, so it may differ from what the object was made of.
        response.setHeader('Idempotent-Replayed', 'true');
        return startOcr(await this.access.view(caller, earlier));
      }
      for (const { id, upload } of uploads)
        deposit.files.push({ id, ...(await this.uploads.stage(caller, upload, intake)) });
      const made = await this.deposits.create(caller, {
        ...deposit,
        message: deposit.message ?? query.message,
        idempotencyKey,
      });
      await this.uploads.spend(caller, names, made.object.record.pid, idempotencyKey);
      return startOcr(made);
    });
    response.setHeader('Location', this.links.object(view.object.record.pid));
    await this.responses.sendObject(response, view);
  }

  @Get()
  @Operation({ summary: 'List and search objects', access: 'anyone', returns: listSchema })
  async list(@Req() request: Request, @Query({ schema: listQuery }) query: z.infer<typeof listQuery>) {
    return mapPage(await this.search.list(request.caller, query, clientOf(request)), ({ view, ...why }) => ({
      ...summaryJson(view),
      ...why,
    }));
  }

  @Get(':pid')
  @Operation({
    summary: 'Read an object',
    access: 'anyone',
    returns: objectSchema,
  })
  async read(@Param('pid') pid: string, @Req() request: Request, @Res() response: Response): Promise<void> {
    const view = await this.access.view(request.caller, pid);
    // Our own pages read objects for lists, links and forms too.
    if (!isFromOwnPage(request)) this.counting.note(request, view, VIEW);
    await this.responses.sendObject(response, view);
  }

  @Patch(':pid')
  @Operation({
    summary: 'Change label, state, owner or home',
    access: 'signed-in',
    returns: objectSchema,
    takesJson: true,
    conditional: true,
  })
  async change(
    @Req() request: Request,
    @Query({ schema: changeQuery }) query: ChangeQuery,
    @Body({ schema: patchSchema }) changes: z.infer<typeof patchSchema>,
    @Res() response: Response,
  ): Promise<void> {
    await this.responses.sendObject(
      response,
      await this.properties.change(changeOf(request, query), changes),
    );
  }

  @Delete(':pid')
  @Operation({
    summary: 'Delete an object, or purge it for good',
    access: 'signed-in',
    conditional: true,
  })
  async delete(
    @Req() request: Request,
    @Query({ schema: deleteQuery }) query: z.infer<typeof deleteQuery>,
  ): Promise<void> {
    const change = changeOf(request, query);
    await (query.purge === 'true'
      ? this.purges.purge(change, query.reason)
      : this.properties.delete(change, query.reason));
  }

  @Get(':pid/rights')
  @Operation({
    summary: "Read an object's own rights",
    access: 'anyone',
    returns: rightsSchema,
  })
  async readRights(
    @Who() caller: Caller,
    @Param('pid') pid: string,
    @Res() response: Response,
  ): Promise<void> {
    const view = await this.access.inspect(caller, pid);
    this.responses.send(response, view, rightsOf(view));
  }

  @Put(':pid/rights')
  @Operation({
    summary: "Replace an object's rights",
    access: 'signed-in',
    returns: rightsSchema,
    takesJson: true,
    conditional: true,
  })
  async setRights(
    @Req() request: Request,
    @Query({ schema: changeQuery }) query: ChangeQuery,
    @Body({ schema: rightsSchema }) rights: Rights,
    @Res() response: Response,
  ): Promise<void> {
    const view = await this.properties.setRights(changeOf(request, query), rights);
    this.responses.send(response, view, rightsOf(view));
  }
}
