import { Body, Controller, Delete, Get, Param, Put, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Account, fieldSchema } from '@scrinium/model';
import {
  Authorities,
  type AuthorityInput,
  authorityInputSchema,
  authoritySchema,
} from '@scrinium/repository';
import { z } from 'zod';
import { Who } from '../http/access.guard.js';
import { type Request, signalOf } from '../http/exchange.js';
import { Operation } from './operation.js';

@ApiTags('Vocabularies')
@Controller('api/v1/authorities')
export class AuthoritiesController {
  constructor(private readonly authorities: Authorities) {}

  @Get()
  @Operation({
    summary: 'List the outside authorities',
    access: 'signed-in',
    returns: z.object({
      items: z.array(authoritySchema),
      fields: z.array(fieldSchema.pick({ id: true, label: true })).describe('Those that can store an IRI.'),
    }),
  })
  list(@Who() caller: Account) {
    return this.authorities.list(caller);
  }

  @Put(':id')
  @Operation({
    summary: 'Name a reconciliation service, and the fields that it serves',
    access: 'signed-in',
    returns: authoritySchema,
    takesJson: true,
  })
  put(
    @Who() caller: Account,
    @Param('id') id: string,
    @Body({ schema: authorityInputSchema }) given: AuthorityInput,
    @Req() request: Request,
  ) {
    return this.authorities.put(caller, id, given, signalOf(request));
  }

  @Delete(':id')
  @Operation({ summary: 'Stop asking an authority', access: 'signed-in' })
  async remove(@Who() caller: Account, @Param('id') id: string): Promise<void> {
    await this.authorities.remove(caller, id);
  }
}
