import { Controller, Get, Query, Req, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CITATION_FORMATS } from '@scrinium/metadata';
import { MAX_CITATIONS, searchFilterSchema, SORTS } from '@scrinium/model';
import { Citations } from '@scrinium/repository';
import { z } from 'zod';
import { clientOf } from '../http/client.js';
import { deliver } from '../http/deliver.js';
import type { Request, Response } from '../http/exchange.js';
import { invalidRequest } from '../http/route.js';
import { Operation } from './operation.js';

const citationsQuery = searchFilterSchema.extend({
  format: z.enum(CITATION_FORMATS),
  pids: z.string().min(1).optional().describe('With commas, in place of a search.'),
  sort: z.enum(SORTS).optional(),
});

@ApiTags('Description')
@Controller('api/v1/citations')
export class CitationsController {
  constructor(private readonly citations: Citations) {}

  @Get()
  @Operation({
    summary: `Cite up to ${MAX_CITATIONS} objects, named by their PIDs or by a search`,
    access: 'anyone',
    returns: 'bytes',
  })
  async list(
    @Query({ schema: citationsQuery }) { format, pids, ...search }: z.infer<typeof citationsQuery>,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    if (pids !== undefined && Object.keys(search).length > 0)
      throw invalidRequest('Give either "pids" or a search, not both.');
    const { sort, ...filter } = search;
    const selection = pids === undefined ? { filter, sort } : { pids: pids.split(',') };
    const file = await this.citations.of(request.caller, selection, format, clientOf(request));
    await deliver(request, response, file, true);
  }
}
