import { Controller, Get, Param, Query, Req, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Caller } from '@scrinium/model';
import { downloadOf, FileTrees } from '@scrinium/repository';
import { z } from 'zod';
import { Who } from '../http/access.guard.js';
import { Counting } from '../http/counting.js';
import { deliverPackage } from '../http/deliver.js';
import type { Request, Response } from '../http/exchange.js';
import { Operation } from './operation.js';
import { type PageQuery, pageQuery, pageSchema } from './schemas.js';

const treeMemberSchema = z
  .object({
    pid: z.string(),
    path: z.string().describe('Its label, if it has no path.'),
    files: z
      .array(z.object({ id: z.string(), path: z.string(), size: z.int() }))
      .describe('Its datastreams that are files, as far as the caller may read them.'),
  })
  .meta({ id: 'TreeMember' });

@ApiTags('Members')
@Controller('api/v1/objects/:pid')
export class TreeController {
  constructor(
    private readonly trees: FileTrees,
    private readonly counting: Counting,
  ) {}

  @Get('tree')
  @Operation({
    summary: 'List the members with the paths and sizes of their files',
    access: 'anyone',
    returns: pageSchema(treeMemberSchema),
  })
  list(@Who() caller: Caller, @Param('pid') pid: string, @Query({ schema: pageQuery }) query: PageQuery) {
    return this.trees.list(caller, pid, query);
  }

  @Get('zip')
  @Operation({
    summary: 'Download the files that the caller may read, under their own paths',
    access: 'anyone',
    returns: 'bytes',
  })
  async zip(@Param('pid') pid: string, @Req() request: Request, @Res() response: Response): Promise<void> {
    await this.counting.notePackage(request, pid, downloadOf('zip'));
    await deliverPackage(request, response, () =>
      this.trees.zip(request.caller, pid, request.method === 'HEAD'),
    );
  }
}
