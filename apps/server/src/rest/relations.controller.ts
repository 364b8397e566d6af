import { Body, Controller, Delete, Get, Param, Post, Query, Req, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import {
  type Caller,
  mapPage,
  parseRelation,
  parseWith,
  predicateName,
  targetOf,
  type Triple,
} from '@scrinium/model';
import { Relations } from '@scrinium/repository';
import { z } from 'zod';
import { Who } from '../http/access.guard.js';
import { hasBody } from '../http/body.js';
import { clientOf } from '../http/client.js';
import type { Request, Response } from '../http/exchange.js';
import { changeOf } from './change.js';
import { ObjectResponses } from './object-responses.js';
import { Operation } from './operation.js';
import { type ChangeQuery, changeQuery, pageQuery, pageSchema, relationInput } from './schemas.js';

const listQuery = pageQuery.extend({
  direction: z.enum(['outbound', 'inbound']).optional(),
});
const removeQuery = changeQuery.extend({
  predicate: z.string().optional(),
  object: z.string().optional(),
  literal: z.stringbool().optional(),
});

const relationSchema = z
  .object({
    subject: z.string(),
    predicate: z.string(),
    name: z.string().describe("The predicate's last part."),
    object: z.string(),
    literal: z.boolean(),
    direction: z.enum(['outbound', 'inbound']),
  })
  .meta({ id: 'Relation' });

function relationJson(triple: Triple, pid: string): z.infer<typeof relationSchema> {
  const { subject, predicate, literal = false } = triple;
  const direction = subject === pid ? 'outbound' : 'inbound';
  return {
    subject,
    predicate,
    name: predicateName(predicate),
    object: targetOf(triple) ?? triple.object,
    literal,
    direction,
  };
}

@ApiTags('Relations')
@Controller('api/v1/objects/:pid/relations')
export class RelationsController {
  constructor(
    private readonly relations: Relations,
    private readonly responses: ObjectResponses,
  ) {}

  @Get()
  @Operation({
    summary: 'List relations from and to an object',
    access: 'anyone',
    returns: pageSchema(relationSchema),
  })
  async list(
    @Who() caller: Caller,
    @Param('pid') pid: string,
    @Query({ schema: listQuery }) query: z.infer<typeof listQuery>,
    @Req() request: Request,
  ) {
    const page = await this.relations.list(caller, pid, { ...query, client: clientOf(request) });
    return mapPage(page, (triple) => relationJson(triple, pid));
  }

  @Post()
  @Operation({
    summary: 'Add a relation',
    access: 'signed-in',
    status: 201,
    returns: relationSchema,
    takesJson: true,
    conditional: true,
  })
  async add(
    @Query({ schema: changeQuery }) query: ChangeQuery,
    @Body({ schema: relationInput }) input: z.infer<typeof relationInput>,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    const change = changeOf(request, query);
    const relation = parseRelation(input);
    const view = await this.relations.add(change, relation);
    this.responses.send(response, view, relationJson({ ...relation, subject: change.pid }, change.pid));
  }

  @Delete()
  @Operation({
    summary: 'Remove the relation named in the query or in a JSON body',
    access: 'signed-in',
    takesJson: true,
    conditional: true,
  })
  async remove(
    @Query({ schema: removeQuery }) query: z.infer<typeof removeQuery>,
    @Req() request: Request,
  ): Promise<void> {
    const { predicate, object, literal } = query;
    const input: unknown = hasBody(request) ? request.body : { predicate, object, literal };
    await this.relations.remove(
      changeOf(request, query),
      parseRelation(parseWith(relationInput, input, 'The relation')),
    );
  }
}
