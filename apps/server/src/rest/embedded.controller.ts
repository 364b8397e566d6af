import { Controller, Get, Param, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Account, fieldValueSchema } from '@scrinium/model';
import { EmbeddedMetadata, ResumableUploads } from '@scrinium/repository';
import { z } from 'zod';
import { Who } from '../http/access.guard.js';
import { clientOf } from '../http/client.js';
import { type Request, signalOf } from '../http/exchange.js';
import { Operation } from './operation.js';

const embeddedSchema = z
  .object({
    fields: z.record(z.string(), z.array(fieldValueSchema)).describe('By the ids of the fields.'),
    gps: z.boolean().describe('Whether the file holds a position, which all who download it can read.'),
  })
  .meta({ id: 'Embedded' });

@ApiTags('Uploads')
@Controller('api/v1')
export class EmbeddedController {
  constructor(
    private readonly uploads: ResumableUploads,
    private readonly embedded: EmbeddedMetadata,
  ) {}

  @Get('uploads/:id/embedded')
  @Operation({
    summary: 'Read what a finished upload says about itself',
    access: 'signed-in',
    returns: embeddedSchema,
  })
  ofUpload(@Who() caller: Account, @Param('id') id: string, @Req() request: Request) {
    return this.uploads.embedded(caller, id, signalOf(request));
  }

  @Get('objects/:pid/embedded')
  @Operation({
    summary: "Read what an object's file says about itself",
    access: 'anyone',
    returns: embeddedSchema,
  })
  ofObject(@Param('pid') pid: string, @Req() request: Request) {
    return this.embedded.of(request.caller, pid, clientOf(request));
  }
}
