import { Controller, Get, Param, Req, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access, Captions, Playlists } from '@scrinium/repository';
import { z } from 'zod';
import { clientOf } from '../http/client.js';
import { deliver } from '../http/deliver.js';
import type { Request, Response } from '../http/exchange.js';
import { ObjectResponses } from './object-responses.js';
import { Operation } from './operation.js';

const trackSchema = z.object({
  id: z.string().describe('Of its datastream.'),
  label: z.string(),
  language: z.string().optional(),
});

const recordingSchema = z
  .object({
    pid: z.string(),
    label: z.string(),
    captions: z.array(
      trackSchema.extend({ pid: z.string().describe('The recording, or the member that is their file.') }),
    ),
  })
  .meta({ id: 'Recording' });

@ApiTags('Recordings')
@Controller('api/v1/objects/:pid')
export class CaptionsController {
  constructor(
    private readonly access: Access,
    private readonly captions: Captions,
    private readonly playlists: Playlists,
    private readonly responses: ObjectResponses,
  ) {}

  @Get('captions')
  @Operation({
    summary: "List an object's captions",
    access: 'anyone',
    returns: z.object({ items: z.array(trackSchema) }),
  })
  async list(@Param('pid') pid: string, @Req() request: Request, @Res() response: Response): Promise<void> {
    const view = await this.access.view(request.caller, pid);
    view.demand('read');
    this.responses.send(response, view, { items: await this.captions.of(view, clientOf(request)) });
  }

  @Get('captions/:id')
  @Operation({ summary: 'Get captions as WebVTT', access: 'anyone', returns: 'bytes' })
  async read(
    @Param('pid') pid: string,
    @Param('id') id: string,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    const view = await this.access.view(request.caller, pid);
    await deliver(request, response, await this.captions.webVtt(view, id, clientOf(request)));
  }

  @Get('recordings')
  @Operation({
    summary: "List an object's recording, or those in a Container, with their captions",
    access: 'anyone',
    returns: z.object({ items: z.array(recordingSchema) }),
  })
  async recordings(
    @Param('pid') pid: string,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    const view = await this.access.view(request.caller, pid);
    this.responses.send(response, view, { items: await this.playlists.of(view, clientOf(request)) });
  }
}
