import { Body, Controller, Get, Param, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Account } from '@scrinium/model';
import { Handovers } from '@scrinium/repository';
import { z } from 'zod';
import { Who } from '../http/access.guard.js';
import { Operation } from './operation.js';

const startSchema = z.strictObject({ to: z.string().max(128).describe('The new owner.') });
const handoverSchema = z
  .object({
    to: z.string().optional().describe('Set while a handover runs.'),
    remaining: z.int().describe('How many objects the account owns, deleted ones too.'),
  })
  .meta({ id: 'Handover' });

@ApiTags('Users')
@Controller('api/v1/users/:username/handover')
export class HandoversController {
  constructor(private readonly handovers: Handovers) {}

  @Get()
  @Operation({
    summary: "Tell how far the handover of an account's objects is (admins)",
    access: 'signed-in',
    returns: handoverSchema,
  })
  read(@Who() caller: Account, @Param('username') username: string) {
    return this.handovers.read(caller, username);
  }

  @Post()
  @Operation({
    summary: "Give all of an account's objects to another, in the background (admins)",
    access: 'signed-in',
    status: 202,
    returns: handoverSchema,
    takesJson: true,
  })
  start(
    @Who() caller: Account,
    @Param('username') username: string,
    @Body({ schema: startSchema }) { to }: z.infer<typeof startSchema>,
  ) {
    return this.handovers.start(caller, username, to);
  }
}
