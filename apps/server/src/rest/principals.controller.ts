import { Controller, Get, Query, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Account, GRANT_KINDS, plainText } from '@scrinium/model';
import { Accounts } from '@scrinium/repository';
import { z } from 'zod';
import { Who } from '../http/access.guard.js';
import { clientOf } from '../http/client.js';
import type { Request } from '../http/exchange.js';
import { Operation } from './operation.js';

const listQuery = z.strictObject({
  kind: z.enum(GRANT_KINDS).default('user'),
  q: plainText(256).default('').describe('Any part of a name or a full name, in either case.'),
  limit: z.coerce.number().int().min(1).max(50).default(20),
});
const principalSchema = z
  .object({
    kind: z.enum(GRANT_KINDS),
    name: z.string(),
    label: z.string().describe('The full name, or empty.'),
  })
  .meta({ id: 'Principal' });

@ApiTags('Users')
@Controller('api/v1/principals')
export class PrincipalsController {
  constructor(private readonly accounts: Accounts) {}

  @Get()
  @Operation({
    summary: 'Find the people, groups or units that rights can name, best match first',
    access: 'signed-in',
    returns: z.object({ items: z.array(principalSchema) }),
  })
  async list(
    @Who() caller: Account,
    @Query({ schema: listQuery }) query: z.infer<typeof listQuery>,
    @Req() request: Request,
  ) {
    return { items: await this.accounts.principals(caller, query, clientOf(request)) };
  }
}
