import { Body, Controller, Delete, Get, Param, Post, Put, Query, Req, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, mapPage } from '@scrinium/model';
import { type ListChange, type ListState, Members } from '@scrinium/repository';
import { z } from 'zod';
import { Who } from '../http/access.guard.js';
import type { Request, Response } from '../http/exchange.js';
import { changeOf } from './change.js';
import { summaryJson, summarySchema } from './object-json.js';
import { ObjectResponses } from './object-responses.js';
import { Operation } from './operation.js';
import { type ChangeQuery, changeQuery, type PageQuery, pageQuery, pageSchema } from './schemas.js';

const orderSchema = z.strictObject({ members: z.array(z.string()).min(1) });
const addSchema = orderSchema.extend({
  position: z
    .int()
    .min(0)
    .max(1e9)
    .optional()
    .describe('From 1; by default the end. Objects that are members already move there.'),
});
const totalSchema = z.object({ total: z.int() });

/** A list's ETag also names its revision, because a change of members makes no version of the object. */
function listChangeOf(request: Request, query: ChangeQuery): ListChange {
  const revisions = [...(request.headers['if-match'] ?? '').matchAll(/-m(\d+)-/g)].map(([, revision]) =>
    Number(revision),
  );
  return {
    ...changeOf(request, query),
    isCurrent: (revision) => revisions.length === 0 || revisions.includes(revision),
  };
}

@ApiTags('Members')
@Controller('api/v1/objects/:pid')
export class MembersController {
  constructor(
    private readonly members: Members,
    private readonly responses: ObjectResponses,
  ) {}

  @Get('members')
  @Operation({ summary: 'List the members in order', access: 'anyone', returns: pageSchema(summarySchema) })
  async list(
    @Who() caller: Caller,
    @Param('pid') pid: string,
    @Query({ schema: pageQuery }) query: PageQuery,
    @Res() response: Response,
  ): Promise<void> {
    const list = await this.members.list(caller, pid, query);
    this.send(response, list, mapPage(list.page, summaryJson));
  }

  @Post('members')
  @Operation({
    summary: 'Add members, or move them to a position',
    access: 'signed-in',
    returns: totalSchema,
    takesJson: true,
    conditional: true,
  })
  async add(
    @Query({ schema: changeQuery }) query: ChangeQuery,
    @Body({ schema: addSchema }) { members, position }: z.infer<typeof addSchema>,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    this.send(response, await this.members.add(listChangeOf(request, query), members, position));
  }

  @Put('members')
  @Operation({
    summary: 'Reorder the members; those left out follow',
    access: 'signed-in',
    returns: totalSchema,
    takesJson: true,
    conditional: true,
  })
  async reorder(
    @Query({ schema: changeQuery }) query: ChangeQuery,
    @Body({ schema: orderSchema }) { members }: z.infer<typeof orderSchema>,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    this.send(response, await this.members.reorder(listChangeOf(request, query), members));
  }

  @Delete('members/:member')
  @Operation({ summary: 'Remove a member; the object itself stays', access: 'signed-in', conditional: true })
  async remove(
    @Param('member') member: string,
    @Query({ schema: changeQuery }) query: ChangeQuery,
    @Req() request: Request,
  ): Promise<void> {
    await this.members.remove(listChangeOf(request, query), member);
  }

  @Get('collections')
  @Operation({
    summary: 'List the Collections and Containers that an object is in',
    access: 'anyone',
    returns: pageSchema(summarySchema),
  })
  async holders(
    @Who() caller: Caller,
    @Param('pid') pid: string,
    @Query({ schema: pageQuery }) query: PageQuery,
  ) {
    return mapPage(await this.members.holdersOf(caller, pid, query), summaryJson);
  }

  private send(
    response: Response,
    { holder, total, revision }: ListState,
    content: object = { total },
  ): void {
    // Only for those who may change the list: its revision also counts what others cannot see.
    this.responses.send(response, holder, content, holder.may('edit') ? `m${revision}-` : '');
  }
}
