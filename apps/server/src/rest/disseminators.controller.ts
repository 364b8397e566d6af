import { applyDecorators, Controller, Get, Param, Query, Req, Res } from '@nestjs/common';
import { ApiQuery, ApiTags } from '@nestjs/swagger';
import type { Caller } from '@scrinium/model';
import { Access, DISSEMINATOR_PARAMETERS, Disseminators, useOfDisseminator } from '@scrinium/repository';
import { z } from 'zod';
import { Who } from '../http/access.guard.js';
import { clientOf } from '../http/client.js';
import { Counting } from '../http/counting.js';
import { deliver } from '../http/deliver.js';
import type { Request, Response } from '../http/exchange.js';
import { Operation } from './operation.js';
import { flag } from './schemas.js';

@ApiTags('Disseminators')
@Controller('api/v1/objects/:pid/disseminators')
export class DisseminatorsController {
  constructor(
    private readonly disseminators: Disseminators,
    private readonly counting: Counting,
    private readonly access: Access,
  ) {}

  @Get(':name')
  @Operation({
    summary: 'Get a preview or another view of the content',
    access: 'anyone',
    returns: 'bytes',
  })
  @applyDecorators(
    ...DISSEMINATOR_PARAMETERS.map((name) => ApiQuery({ name, required: false, type: String })),
  )
  async read(
    @Who() caller: Caller,
    @Param('pid') pid: string,
    @Param('name') name: string,
    @Query({ schema: z.object({ download: flag }) })
    { download }: { download: boolean },
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    const view = await this.access.view(caller, pid);
    this.counting.note(request, view, useOfDisseminator(name, request.query, download));
    await deliver(
      request,
      response,
      await this.disseminators.disseminate(view, name, request.query, clientOf(request)),
      download,
    );
  }
}
