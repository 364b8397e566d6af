import { Controller, Delete, Get, Head, Options, Param, Patch, Post, Query, Req, Res } from '@nestjs/common';
import { ApiExcludeEndpoint, ApiTags } from '@nestjs/swagger';
import { type Account, slicePage } from '@scrinium/model';
import { filenameOf, ResumableUploads, type UploadRecord } from '@scrinium/repository';
import { z } from 'zod';
import { Allow, Who } from '../http/access.guard.js';
import type { Request, Response } from '../http/exchange.js';
import { Operation } from '../rest/operation.js';
import { pageQuery, pageSchema } from '../rest/schemas.js';
import { Tus } from './tus.js';

const uploadSchema = z
  .object({
    id: z.string(),
    filename: z.string().optional(),
    size: z.int(),
    offset: z.int(),
    expires: z.string(),
    mimeType: z.string().optional().describe('Once it is complete.'),
    metadata: z.record(z.string(), z.string().nullable()),
  })
  .meta({ id: 'Upload' });

const listQuery = pageQuery.extend({
  deposit: z.string().optional().describe('Only those whose metadata has this "deposit".'),
});

@ApiTags('Uploads')
@Controller('api/v1/uploads')
export class UploadsController {
  constructor(
    private readonly uploads: ResumableUploads,
    private readonly tus: Tus,
  ) {}

  @Options()
  @ApiExcludeEndpoint()
  @Allow('as-visitor')
  async describe(@Req() request: Request, @Res() response: Response): Promise<void> {
    await this.tus.handle(request, response);
  }

  @Post()
  @Operation({ summary: 'Begin an upload (tus 1.0)', access: 'signed-in', status: 201 })
  async begin(@Req() request: Request, @Res() response: Response): Promise<void> {
    await this.tus.handle(request, response);
  }

  @Head(':id')
  @ApiExcludeEndpoint()
  @Allow('signed-in')
  async offset(@Param('id') id: string, @Req() request: Request, @Res() response: Response): Promise<void> {
    await this.tus.handle(request, response, id);
  }

  @Patch(':id')
  @Operation({ summary: 'Send more of an upload (tus 1.0); HEAD tells from where', access: 'signed-in' })
  async append(@Param('id') id: string, @Req() request: Request, @Res() response: Response): Promise<void> {
    await this.tus.handle(request, response, id);
  }

  @Delete(':id')
  @Operation({ summary: 'Discard an upload', access: 'signed-in' })
  async discard(@Param('id') id: string, @Req() request: Request, @Res() response: Response): Promise<void> {
    request.headers['tus-resumable'] ??= '1.0.0';
    await this.tus.handle(request, response, id);
  }

  @Get()
  @Operation({
    summary: 'List your uploads that are in no object yet',
    access: 'signed-in',
    returns: pageSchema(uploadSchema),
  })
  async list(@Who() caller: Account, @Query({ schema: listQuery }) query: z.infer<typeof listQuery>) {
    const page = slicePage(await this.uploads.list(caller, query.deposit), query);
    const items = [];
    for (const record of page.items) items.push(await this.json(record));
    return { ...page, items };
  }

  @Get(':id')
  @Operation({ summary: "Read an upload's progress and type", access: 'signed-in', returns: uploadSchema })
  async read(@Who() caller: Account, @Param('id') id: string) {
    return this.json(await this.uploads.find(caller, id));
  }

  @Get(':id/thumbnail')
  @Operation({
    summary: 'See a finished upload; an icon if it shows nothing',
    access: 'signed-in',
    returns: 'bytes',
  })
  async thumbnail(@Who() caller: Account, @Param('id') id: string, @Res() response: Response): Promise<void> {
    const jpeg = await this.uploads.preview(caller, id);
    response.writeHead(200, { 'Content-Type': 'image/jpeg' }).end(jpeg);
  }

  @Get(':id/check')
  @Operation({
    summary: 'Try whether a finished upload can be shown',
    access: 'signed-in',
    returns: z.object({
      readable: z.boolean().describe('False for a picture, PDF or recording that cannot be decoded.'),
    }),
  })
  async check(@Who() caller: Account, @Param('id') id: string) {
    return { readable: await this.uploads.isReadable(caller, id) };
  }

  private async json(record: UploadRecord): Promise<z.infer<typeof uploadSchema>> {
    const { id, size, offset, metadata, touched } = record;
    const expires = new Date(touched + this.uploads.lifetime).toISOString();
    return {
      id,
      filename: filenameOf(record),
      size,
      offset,
      expires,
      mimeType: await this.uploads.typeOf(record),
      metadata,
    };
  }
}
