import { Controller, Get, Param, Req, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { displayOf, displaySchema } from '@scrinium/metadata';
import type { Caller } from '@scrinium/model';
import {
  Access,
  BookMets,
  Descriptions,
  Fields,
  METADATA_FORMATS,
  type MetadataFormat,
  VIEW,
} from '@scrinium/repository';
import { z } from 'zod';
import { Who } from '../http/access.guard.js';
import { Counting } from '../http/counting.js';
import { deliver } from '../http/deliver.js';
import type { Request, Response } from '../http/exchange.js';
import { Operation } from './operation.js';

@ApiTags('Description')
@Controller('api/v1/objects/:pid')
export class MetadataController {
  constructor(
    private readonly access: Access,
    private readonly descriptions: Descriptions,
    private readonly fields: Fields,
    private readonly mets: BookMets,
    private readonly counting: Counting,
  ) {}

  @Get('description')
  @Operation({
    summary: 'Read the description in plain fields, with a citation',
    access: 'anyone',
    returns: displaySchema,
  })
  async display(@Param('pid') pid: string, @Req() request: Request) {
    const view = await this.access.view(request.caller, pid);
    this.counting.note(request, view, VIEW);
    return displayOf(await this.descriptions.of(view, true), await this.fields.privateRecordOf(view));
  }

  @Get('metadata/:format')
  @Operation({
    summary: 'Read the description in a format, whichever record the object has',
    access: 'anyone',
    returns: 'bytes',
  })
  async read(
    @Who() caller: Caller,
    @Param('pid') pid: string,
    @Param('format', { schema: z.enum([...METADATA_FORMATS, 'mets']) }) format: MetadataFormat | 'mets',
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    const view = await this.access.view(caller, pid);
    this.counting.note(request, view, VIEW);
    await deliver(
      request,
      response,
      await (format === 'mets' ? this.mets.of(view) : this.descriptions.as(view, format)),
    );
  }
}
