import { Body, Controller, Get, Param, Post, Put, Query, Req, Res } from '@nestjs/common';
import { ApiResponse, ApiTags } from '@nestjs/swagger';
import { type Caller, REGISTRATION_TYPES } from '@scrinium/model';
import { Access, Identifiers, identifierSchema, identifiersSchema, Tombstones } from '@scrinium/repository';
import { z } from 'zod';
import { Who } from '../http/access.guard.js';
import type { Request, Response } from '../http/exchange.js';
import { changeOf } from './change.js';
import { ObjectResponses } from './object-responses.js';
import { Operation } from './operation.js';
import { changeQuery, type ChangeQuery } from './schemas.js';

const addSchema = z.strictObject({ type: z.enum(REGISTRATION_TYPES) });
const tombstoneInput = z.strictObject({ withheld: z.boolean() });

@ApiTags('Identifiers')
@Controller('api/v1/objects/:pid')
export class IdentifiersController {
  constructor(
    private readonly access: Access,
    private readonly identifiers: Identifiers,
    private readonly tombstones: Tombstones,
    private readonly responses: ObjectResponses,
  ) {}

  @Get('identifiers')
  @Operation({
    summary: "List an object's identifiers, wherever they are stored",
    access: 'anyone',
    returns: identifiersSchema,
  })
  async list(@Who() caller: Caller, @Param('pid') pid: string, @Res() response: Response): Promise<void> {
    const view = await this.access.view(caller, pid);
    this.responses.send(response, view, await this.identifiers.list(view));
  }

  @Post('identifiers')
  @Operation({
    summary: 'Reserve a DOI or a Handle, and register it for good once the object is public',
    access: 'signed-in',
    status: 201,
    returns: identifierSchema,
    takesJson: true,
    conditional: true,
  })
  @ApiResponse({ status: 200, description: 'It had this one already', standardSchema: identifierSchema })
  async add(
    @Req() request: Request,
    @Query({ schema: changeQuery }) query: ChangeQuery,
    @Body({ schema: addSchema }) { type }: z.infer<typeof addSchema>,
    @Res() response: Response,
  ): Promise<void> {
    const { identifier, isNew } = await this.identifiers.add(changeOf(request, query), type);
    response
      .writeHead(isNew ? 201 : 200, { 'Content-Type': 'application/json; charset=utf-8' })
      .end(JSON.stringify(identifier));
  }

  @Put('tombstone')
  @Operation({
    summary: 'Withhold the tombstone of an object with a registered identifier, or release it (admins)',
    access: 'signed-in',
    takesJson: true,
    conditional: true,
  })
  async withhold(
    @Req() request: Request,
    @Query({ schema: changeQuery }) query: ChangeQuery,
    @Body({ schema: tombstoneInput }) { withheld }: z.infer<typeof tombstoneInput>,
  ): Promise<void> {
    await this.tombstones.setWithheld(changeOf(request, query), withheld);
  }
}
