import { Controller, Get, Param } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Caller } from '@scrinium/model';
import { DatastreamReads } from '@scrinium/repository';
import { z } from 'zod';
import { Who } from '../http/access.guard.js';
import { Operation } from './operation.js';

/** A script in a browser cannot read where the redirect of `LINK` leads. */
@ApiTags('Datastreams')
@Controller('api/v1/objects/:pid/link')
export class ResourceLinkController {
  constructor(private readonly reads: DatastreamReads) {}

  @Get()
  @Operation({
    summary: "Read a Resource's link without following it",
    access: 'anyone',
    returns: z.object({ url: z.string() }),
  })
  async read(@Who() caller: Caller, @Param('pid') pid: string) {
    const link = await this.reads.read(caller, pid, 'LINK');
    return { url: 'url' in link ? link.url : '' };
  }
}
