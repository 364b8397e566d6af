import { Controller, Get, Param, Post, Query, Req, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Caller, parseWith } from '@scrinium/model';
import { History } from '@scrinium/repository';
import { z } from 'zod';
import { Who } from '../http/access.guard.js';
import type { Request, Response } from '../http/exchange.js';
import { changeOf } from './change.js';
import { earlierObjectJson, earlierObjectSchema, objectSchema } from './object-json.js';
import { ObjectResponses } from './object-responses.js';
import { Operation } from './operation.js';
import { changeQuery, pageQuery, pageSchema, versionNumber } from './schemas.js';

const datastream = z.string().min(1).optional().describe('Only this datastream.');
const listQuery = pageQuery.extend({ datastream });
const restoreQuery = z.strictObject({ ...changeQuery.shape, datastream });

const noBody = z.strictObject({}, { error: 'a restore takes its options in the query' });

const versionSchema = z
  .object({
    version: z.int(),
    created: z.string(),
    author: z.string(),
    message: z.string(),
    datastreams: z.array(z.string()).describe('Those whose bytes it added, replaced or removed.'),
  })
  .meta({ id: 'Version' });

@ApiTags('Versions')
@Controller('api/v1/objects/:pid/versions')
export class VersionsController {
  constructor(
    private readonly history: History,
    private readonly responses: ObjectResponses,
  ) {}

  @Get()
  @Operation({
    summary: 'List the versions, oldest first',
    access: 'anyone',
    returns: pageSchema(versionSchema),
  })
  async list(
    @Who() caller: Caller,
    @Param('pid') pid: string,
    @Query({ schema: listQuery }) query: z.infer<typeof listQuery>,
  ) {
    return this.history.list(caller, pid, query);
  }

  @Get(':version')
  @Operation({
    summary: 'Read the object as it was',
    access: 'anyone',
    returns: earlierObjectSchema,
  })
  async read(
    @Who() caller: Caller,
    @Param('pid') pid: string,
    @Param('version', { schema: versionNumber }) version: number,
  ) {
    return earlierObjectJson(await this.history.read(caller, pid, version));
  }

  @Post(':version/restore')
  @Operation({
    summary: 'Bring back content and description, as a new version',
    access: 'signed-in',
    returns: objectSchema,
    takesJson: true,
    conditional: true,
  })
  async restore(
    @Param('version', { schema: versionNumber }) version: number,
    @Query({ schema: restoreQuery }) query: z.infer<typeof restoreQuery>,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    parseWith(noBody, request.body, 'The body');
    await this.responses.sendObject(
      response,
      await this.history.restore(changeOf(request, query), version, query.datastream),
    );
  }
}
