import { Controller, Get, Param, Query, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Account, type Aggregator, AGGREGATORS, REFUSAL_REASONS } from '@scrinium/model';
import { Refusals } from '@scrinium/repository';
import { z } from 'zod';
import { Who } from '../http/access.guard.js';
import { clientOf } from '../http/client.js';
import type { Request } from '../http/exchange.js';
import { Operation } from './operation.js';
import { pageQuery, pageSchema } from './schemas.js';

const reason = z.enum(REFUSAL_REASONS);

const refusedSchema = z
  .object({ pid: z.string(), label: z.string(), model: z.string(), reasons: z.array(reason) })
  .meta({ id: 'RefusedObject' });
const listSchema = pageSchema(refusedSchema).extend({
  counts: z
    .array(z.object({ reason, count: z.int() }))
    .describe("For each of the aggregator's reasons, whichever one was asked for."),
});
const listQuery = pageQuery.extend({
  reason: reason.optional(),
  collection: z.string().optional().describe('The PID of a Collection, which is a set in OAI-PMH.'),
  q: z.string().optional().describe('Words, as in a search.'),
});

@ApiTags('Description')
@Controller('api/v1/aggregators/:aggregator')
export class AggregatorsController {
  constructor(private readonly refusals: Refusals) {}

  @Get('refusals')
  @Operation({
    summary: 'List the public objects that an aggregator would refuse, with the reasons',
    access: 'signed-in',
    returns: listSchema,
  })
  list(
    @Who() caller: Account,
    @Param('aggregator', { schema: z.enum(AGGREGATORS) }) aggregator: Aggregator,
    @Query({ schema: listQuery }) query: z.infer<typeof listQuery>,
    @Req() request: Request,
  ) {
    return this.refusals.list(caller, aggregator, query, clientOf(request));
  }
}
