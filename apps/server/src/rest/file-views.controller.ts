import { Controller, Get, Param, Query, Req, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, FileViews, MAX_DRAWING_SIZE, PREVIEW } from '@scrinium/repository';
import { z } from 'zod';
import { clientOf } from '../http/client.js';
import { Counting } from '../http/counting.js';
import { deliver } from '../http/deliver.js';
import type { Request, Response } from '../http/exchange.js';
import { ObjectResponses } from './object-responses.js';
import { Operation } from './operation.js';

const rangeQuery = z.object({
  from: z.coerce.number().int().min(1).default(1),
  limit: z.coerce.number().int().min(1).max(500).default(100),
});
type RangeQuery = z.infer<typeof rangeQuery>;

const drawingQuery = z.object({
  size: z.coerce.number().int().min(1).max(MAX_DRAWING_SIZE).default(1024).describe('Of the longer side.'),
});

const tableSchema = z
  .object({
    notes: z.array(z.string()).describe('The lines above the header, such as a title.'),
    header: z.array(z.string()).describe('Empty where the first row is all numbers.'),
    isCut: z.boolean().describe('Whether rows, columns or the ends of cells are left out.'),
    total: z.int(),
    items: z.array(z.array(z.string())),
  })
  .meta({ id: 'Table' });

const entriesSchema = z
  .object({
    total: z.int(),
    items: z.array(
      z.object({
        path: z.string(),
        size: z.number(),
        modified: z.string().optional(),
        encrypted: z.boolean(),
      }),
    ),
  })
  .meta({ id: 'ZipEntries' });

@ApiTags('Documents')
@Controller('api/v1/objects/:pid')
export class FileViewsController {
  constructor(
    private readonly access: Access,
    private readonly views: FileViews,
    private readonly responses: ObjectResponses,
    private readonly counting: Counting,
  ) {}

  @Get('table')
  @Operation({ summary: 'Read rows of a CSV or TSV file', access: 'anyone', returns: tableSchema })
  async table(
    @Param('pid') pid: string,
    @Query({ schema: rangeQuery }) range: RangeQuery,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    const view = await this.access.view(request.caller, pid);
    this.counting.note(request, view, PREVIEW);
    this.responses.send(response, view, await this.views.table(view, range, clientOf(request)));
  }

  @Get('entries')
  @Operation({ summary: 'List the files in a ZIP', access: 'anyone', returns: entriesSchema })
  async entries(
    @Param('pid') pid: string,
    @Query({ schema: rangeQuery }) range: RangeQuery,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    const view = await this.access.view(request.caller, pid);
    this.counting.note(request, view, PREVIEW);
    this.responses.send(response, view, await this.views.entries(view, range, clientOf(request)));
  }

  @Get('drawing')
  @Operation({ summary: 'Get an SVG drawn as a PNG', access: 'anyone', returns: 'bytes' })
  async drawing(
    @Param('pid') pid: string,
    @Query({ schema: drawingQuery }) { size }: z.infer<typeof drawingQuery>,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    const view = await this.access.view(request.caller, pid);
    this.counting.note(request, view, PREVIEW);
    await deliver(request, response, await this.views.drawing(view, size, clientOf(request)));
  }
}
