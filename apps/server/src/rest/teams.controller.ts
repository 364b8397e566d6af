import { Body, Controller, Delete, Get, Param, Put, Query, Req, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import {
  type Account,
  type Caller,
  type DepositRules,
  depositRulesSchema,
  grantInputOf,
  grantInputSchema,
  localGrantsOf,
  mapPage,
  MAX_AGREEMENT_LENGTH,
  MAX_GRANTS,
  plainText,
  REGISTRATION_TYPES,
} from '@scrinium/model';
import { Access, Grants, Holds, Homes, ObjectView, Search, termsOf } from '@scrinium/repository';
import { z } from 'zod';
import { Who } from '../http/access.guard.js';
import { clientOf } from '../http/client.js';
import type { Request, Response } from '../http/exchange.js';
import { changeOf } from './change.js';
import { holdSchema, summaryJson, summarySchema } from './object-json.js';
import { ObjectResponses } from './object-responses.js';
import { Operation } from './operation.js';
import { changeQuery, type ChangeQuery, pageQuery, type PageQuery, pageSchema } from './schemas.js';

const grantsInput = z.strictObject({
  items: z.array(grantInputSchema).max(MAX_GRANTS),
  foreign: z
    .array(z.unknown())
    .optional()
    .describe('An empty list removes those from another repository. Any other is ignored.'),
});
const grantsSchema = z
  .object({
    items: z.array(grantInputSchema),
    foreign: z
      .array(grantInputSchema)
      .optional()
      .describe('Given in another repository. They hold nothing here.'),
  })
  .meta({ id: 'Grants' });

const rulesInput = z.strictObject({
  review: z.boolean().default(false),
  agreement: plainText(MAX_AGREEMENT_LENGTH).nullish().describe('Plain text. Empty or null for none.'),
  identifiers: z
    .array(z.enum(REGISTRATION_TYPES))
    .max(REGISTRATION_TYPES.length)
    .optional()
    .describe('To register for all that is published in it. If it is left out, they stay as they are.'),
});
const rulesSchema = depositRulesSchema.meta({ id: 'DepositRules' });

const homesQuery = z.strictObject({ ...pageQuery.shape, q: z.string().optional() });
const homeSchema = summarySchema
  .extend({
    terms: depositRulesSchema.extend({
      mayPublish: z.boolean().describe('False where the caller submits a draft for review instead.'),
      isCurator: z.boolean().describe('A curator there need not agree in order to publish.'),
    }),
  })
  .meta({ id: 'Home' });

const holdInput = z.strictObject({
  reason: plainText(1000).min(1).describe('It is shown to all who could see the object.'),
});

function grantsJson({ object: { record } }: ObjectView): z.infer<typeof grantsSchema> {
  const foreign = record.grants?.filter(({ repository }) => repository !== undefined).map(grantInputOf);
  return { items: localGrantsOf(record).map(grantInputOf), foreign: foreign?.length ? foreign : undefined };
}

const rulesJson = ({ object }: ObjectView): DepositRules => object.record.depositRules ?? { review: false };

@ApiTags('Teams')
@Controller('api/v1')
export class TeamsController {
  constructor(
    private readonly access: Access,
    private readonly grants: Grants,
    private readonly homes: Homes,
    private readonly holds: Holds,
    private readonly search: Search,
    private readonly responses: ObjectResponses,
  ) {}

  @Get('objects/:pid/grants')
  @Operation({ summary: 'Read the roles that an object gives', access: 'anyone', returns: grantsSchema })
  async readGrants(
    @Who() caller: Caller,
    @Param('pid') pid: string,
    @Res() response: Response,
  ): Promise<void> {
    const view = await this.access.inspect(caller, pid);
    this.responses.send(response, view, grantsJson(view));
  }

  @Put('objects/:pid/grants')
  @Operation({
    summary: 'Replace the roles that an object gives',
    access: 'signed-in',
    returns: grantsSchema,
    takesJson: true,
    conditional: true,
  })
  async setGrants(
    @Req() request: Request,
    @Query({ schema: changeQuery }) query: ChangeQuery,
    @Body({ schema: grantsInput }) { items, foreign }: z.infer<typeof grantsInput>,
    @Res() response: Response,
  ): Promise<void> {
    const view = await this.grants.replace(changeOf(request, query), items, foreign?.length === 0);
    this.responses.send(response, view, grantsJson(view));
  }

  @Get('objects/:pid/deposit-rules')
  @Operation({ summary: "Read a Collection's review and agreement", access: 'anyone', returns: rulesSchema })
  async readRules(
    @Who() caller: Caller,
    @Param('pid') pid: string,
    @Res() response: Response,
  ): Promise<void> {
    const view = await this.homes.rules(caller, pid);
    this.responses.send(response, view, rulesJson(view));
  }

  @Put('objects/:pid/deposit-rules')
  @Operation({
    summary: "Replace a Collection's review and agreement",
    access: 'signed-in',
    returns: rulesSchema,
    takesJson: true,
    conditional: true,
  })
  async setRules(
    @Req() request: Request,
    @Query({ schema: changeQuery }) query: ChangeQuery,
    @Body({ schema: rulesInput }) { review, agreement, identifiers }: z.infer<typeof rulesInput>,
    @Res() response: Response,
  ): Promise<void> {
    const view = await this.homes.setRules(changeOf(request, query), {
      review,
      ...(agreement && { agreement }),
      identifiers,
    });
    this.responses.send(response, view, rulesJson(view));
  }

  @Get('homes')
  @Operation({
    summary: 'List the Collections that the caller may deposit into',
    access: 'signed-in',
    returns: pageSchema(homeSchema),
  })
  async listHomes(
    @Who() caller: Account,
    @Query({ schema: homesQuery }) query: z.infer<typeof homesQuery>,
    @Req() request: Request,
  ) {
    return mapPage(await this.search.homes(caller, query, clientOf(request)), (view) => ({
      ...summaryJson(view),
      terms: termsOf(view),
    }));
  }

  @Get('holds')
  @Operation({
    summary: "List the holds on the caller's own objects",
    access: 'signed-in',
    returns: pageSchema(holdSchema.omit({ by: true }).extend({ pid: z.string() })),
  })
  listHolds(@Who() caller: Account, @Query({ schema: pageQuery }) query: PageQuery, @Req() request: Request) {
    return this.holds.ownedBy(caller, query, clientOf(request));
  }

  @Put('objects/:pid/hold')
  @Operation({
    summary: 'Put an object on hold (admins)',
    access: 'signed-in',
    returns: holdSchema,
    takesJson: true,
    conditional: true,
  })
  async hold(
    @Req() request: Request,
    @Query({ schema: changeQuery }) query: ChangeQuery,
    @Body({ schema: holdInput }) { reason }: z.infer<typeof holdInput>,
    @Res() response: Response,
  ): Promise<void> {
    const view = await this.holds.set(changeOf(request, query), reason);
    this.responses.send(response, view, view.object.record.hold ?? {});
  }

  @Delete('objects/:pid/hold')
  @Operation({ summary: 'Lift a hold (admins)', access: 'signed-in', conditional: true })
  async lift(@Req() request: Request, @Query({ schema: changeQuery }) query: ChangeQuery): Promise<void> {
    await this.holds.set(changeOf(request, query), undefined);
  }
}
