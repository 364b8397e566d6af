import { Body, Controller, Delete, Get, Param, Patch, Put, Query, Req, Res } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiTags } from '@nestjs/swagger';
import { type Caller, findDatastream } from '@scrinium/model';
import {
  Access,
  DatastreamReads,
  DatastreamWrites,
  Editor,
  ResumableUploads,
  Staging,
  tagOfDigest,
  useOfDatastream,
} from '@scrinium/repository';
import { z } from 'zod';
import { Who } from '../http/access.guard.js';
import { Counting } from '../http/counting.js';
import { deliver } from '../http/deliver.js';
import type { Request, Response } from '../http/exchange.js';
import { changeOf } from './change.js';
import { DatastreamRequests, factsSchema, type PutQuery, putQuery } from './datastream-request.js';
import { objectSchema } from './object-json.js';
import { ObjectResponses } from './object-responses.js';
import { Operation } from './operation.js';
import { type ChangeQuery, changeQuery, flag, versionNumber } from './schemas.js';

const readQuery = z.object({
  version: versionNumber.optional(),
  download: flag,
});

@ApiTags('Datastreams')
@Controller('api/v1/objects/:pid/datastreams/:id')
export class DatastreamsController {
  constructor(
    private readonly reads: DatastreamReads,
    private readonly writes: DatastreamWrites,
    private readonly editor: Editor,
    private readonly staging: Staging,
    private readonly uploads: ResumableUploads,
    private readonly requests: DatastreamRequests,
    private readonly responses: ObjectResponses,
    private readonly counting: Counting,
    private readonly access: Access,
  ) {}

  @Get()
  @Operation({
    summary: 'Read the bytes, with Range and conditional requests',
    access: 'anyone',
    returns: 'bytes',
  })
  async read(
    @Who() caller: Caller,
    @Param('pid') pid: string,
    @Param('id') id: string,
    @Query({ schema: readQuery })
    { version, download }: z.infer<typeof readQuery>,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    const view = await this.access.view(caller, pid);
    this.counting.note(request, view, useOfDatastream(id));
    await deliver(request, response, await this.reads.from(view, id, version), download);
  }

  @Put()
  @Operation({
    summary: 'Add (201) or replace a datastream',
    access: 'signed-in',
    returns: objectSchema,
    conditional: true,
  })
  @ApiConsumes('application/octet-stream')
  @ApiBody({
    required: false,
    description: 'The bytes, raw or as the one file of a form.',
    schema: { type: 'string', format: 'binary' },
  })
  async put(
    @Param('id') id: string,
    @Query({ schema: putQuery }) query: PutQuery,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    const change = changeOf(request, query);
    await this.editor.check(change);
    const { view, isNew } = await this.staging.receiving(async (intake) => {
      const { source, options } = await this.requests.read(request, intake, id, query);
      return this.writes.put(changeOf(request, options), id, source, {
        label: options.label,
        state: options.state,
      });
    });
    if (query.upload !== undefined) await this.uploads.spend(change.caller, [query.upload], change.pid);
    const digest = findDatastream(view.object.record, id)?.digest;
    if (digest) response.setHeader('ETag', `"${tagOfDigest(digest)}"`);
    await this.responses.sendObject(response.status(isNew ? 201 : 200), view);
  }

  @Patch()
  @Operation({
    summary: "Change a datastream's label or state",
    access: 'signed-in',
    returns: objectSchema,
    takesJson: true,
    conditional: true,
  })
  async describe(
    @Param('id') id: string,
    @Query({ schema: changeQuery }) query: ChangeQuery,
    @Body({ schema: factsSchema }) facts: z.infer<typeof factsSchema>,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    await this.responses.sendObject(
      response,
      await this.writes.describe(changeOf(request, query), id, facts),
    );
  }

  @Delete()
  @Operation({
    summary: 'Remove a datastream; earlier versions keep it',
    access: 'signed-in',
    conditional: true,
  })
  async remove(
    @Param('id') id: string,
    @Query({ schema: changeQuery }) query: ChangeQuery,
    @Req() request: Request,
  ): Promise<void> {
    await this.writes.remove(changeOf(request, query), id);
  }
}
