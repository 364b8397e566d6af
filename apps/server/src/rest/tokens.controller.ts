import { Body, Controller, Delete, Get, Param, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Account, mapPage, momentSchema, plainText, slicePage, type Token } from '@scrinium/model';
import { Accounts, Tokens } from '@scrinium/repository';
import { z } from 'zod';
import { Who } from '../http/access.guard.js';
import { Operation } from './operation.js';
import { type PageQuery, pageQuery, pageSchema } from './schemas.js';

const createSchema = z.strictObject({
  name: plainText(256).default(''),
  expires: momentSchema.optional(),
});

const tokenSchema = z
  .object({
    id: z.string(),
    name: z.string(),
    created: z.string(),
    expires: z.string().nullable(),
  })
  .meta({ id: 'Token' });
const issuedSchema = tokenSchema.extend({
  token: z.string().describe('The bearer token. It is shown only now.'),
});

function tokenJson({ id, name, created, expires }: Token): z.infer<typeof tokenSchema> {
  return { id, name, created, expires };
}

@ApiTags('Tokens')
@Controller('api/v1/tokens')
export class TokensController {
  constructor(private readonly tokens: Tokens) {}

  @Get()
  @Operation({
    summary: 'List your API tokens',
    access: 'signed-in',
    returns: pageSchema(tokenSchema),
  })
  async list(@Who() caller: Account, @Query({ schema: pageQuery }) query: PageQuery) {
    return mapPage(slicePage(await this.tokens.list(caller), query), tokenJson);
  }

  @Post()
  @Operation({
    summary: 'Make an API token',
    access: 'signed-in',
    status: 201,
    repeatable: true,
    returns: issuedSchema,
    takesJson: true,
  })
  async create(
    @Who() caller: Account,
    @Body({ schema: createSchema })
    { name, expires }: z.infer<typeof createSchema>,
  ) {
    const { token, secret } = await this.tokens.issue(caller, name, expires);
    return { ...tokenJson(token), token: secret };
  }

  @Delete(':id')
  @Operation({ summary: 'Revoke an API token', access: 'signed-in' })
  async revoke(@Who() caller: Account, @Param('id') id: string): Promise<void> {
    await this.tokens.revoke(caller, id);
  }
}

@ApiTags('Tokens')
@Controller('api/v1/users/:username/tokens')
export class UserTokensController {
  constructor(
    private readonly accounts: Accounts,
    private readonly tokens: Tokens,
  ) {}

  @Get()
  @Operation({
    summary: "List an account's API tokens (admins, and its user)",
    access: 'signed-in',
    returns: pageSchema(tokenSchema),
  })
  async list(
    @Who() caller: Account,
    @Param('username') username: string,
    @Query({ schema: pageQuery }) query: PageQuery,
  ) {
    const account = await this.accounts.read(caller, username);
    return mapPage(slicePage(await this.tokens.list(account), query), tokenJson);
  }

  @Delete(':id')
  @Operation({ summary: "Revoke an account's API token (admins, and its user)", access: 'signed-in' })
  async revoke(
    @Who() caller: Account,
    @Param('username') username: string,
    @Param('id') id: string,
  ): Promise<void> {
    await this.tokens.revoke(await this.accounts.read(caller, username), id);
  }
}
