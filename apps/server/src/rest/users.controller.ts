import { Body, Controller, Delete, Get, Param, Patch, Post, Put, Query, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import {
  type Account,
  ACCOUNT_LEVELS,
  accountSchema,
  mapPage,
  plainText,
  usernameSchema,
} from '@scrinium/model';
import { Accounts, passwordSchema, Quotas, SignIn } from '@scrinium/repository';
import { z } from 'zod';
import { Who } from '../http/access.guard.js';
import type { Request } from '../http/exchange.js';
import { invalidRequest } from '../http/route.js';
import { Operation } from './operation.js';
import { languageField, type PageQuery, pageQuery, pageSchema } from './schemas.js';

const name = plainText(256).min(1);
const names = z.union([z.array(name).max(1000), name.transform((one) => [one])]);

const detailsSchema = z
  .strictObject({
    name: plainText(256),
    email: z.union([z.email(), z.literal('')]),
    admin: z.boolean(),
    disabled: z.boolean(),
    may: z
      .enum(ACCOUNT_LEVELS)
      .describe('The most that it does, whatever its roles. Admins may do anything.'),
    language: languageField.describe('Of the mail that it gets.'),
    groups: names,
    faculty: names,
    department: names,
    affiliation: names,
    quota: z
      .int()
      .min(0)
      .nullable()
      .transform((bytes) => bytes ?? undefined)
      .describe("In bytes; null for the repository's."),
    identity: plainText(500)
      .min(1)
      .nullable()
      .transform((text) => text ?? undefined)
      .describe('An OpenID Connect issuer, a space and a subject.'),
  })
  .partial();
const createSchema = detailsSchema.extend({
  username: usernameSchema,
  password: passwordSchema.optional().describe('Without one, invite the user.'),
});
const changeSchema = detailsSchema.extend({
  currentPassword: z
    .string()
    .max(1024)
    .optional()
    .describe('With your own new email, so that a forgotten password can be sent there.'),
});
const passwordChangeSchema = z.strictObject({
  password: passwordSchema,
  currentPassword: z.string().optional().describe('For your own account, unless the request has HTTP Basic.'),
});

export const userSchema = accountSchema.omit({ format: true }).required({ may: true }).meta({ id: 'User' });

export function userJson(account: Account): z.infer<typeof userSchema> {
  return userSchema.parse({ ...account, may: account.may ?? 'publish' });
}

@ApiTags('Users')
@Controller('api/v1/users')
export class UsersController {
  constructor(
    private readonly accounts: Accounts,
    private readonly signIn: SignIn,
    private readonly quotas: Quotas,
  ) {}

  @Get()
  @Operation({
    summary: 'List the accounts (admins)',
    access: 'signed-in',
    returns: pageSchema(userSchema),
  })
  async list(@Who() caller: Account, @Query({ schema: pageQuery }) query: PageQuery) {
    return mapPage(await this.accounts.list(caller, query), userJson);
  }

  @Post()
  @Operation({
    summary: 'Make an account (admins)',
    access: 'signed-in',
    status: 201,
    repeatable: true,
    returns: userSchema,
    takesJson: true,
  })
  async create(@Who() caller: Account, @Body({ schema: createSchema }) body: z.infer<typeof createSchema>) {
    const { username, password, ...details } = body;
    return userJson(await this.accounts.create(caller, username, password, details));
  }

  @Get(':username')
  @Operation({
    summary: 'Read an account',
    access: 'signed-in',
    returns: userSchema,
  })
  async read(@Who() caller: Account, @Param('username') username: string) {
    return userJson(await this.accounts.read(caller, username));
  }

  @Get(':username/usage')
  @Operation({
    summary: "Read how many bytes an account's objects hold, and may hold",
    access: 'signed-in',
    returns: z.object({ used: z.int(), quota: z.int().nullable() }),
  })
  async usage(@Who() caller: Account, @Param('username') username: string) {
    return this.quotas.usageOf(await this.accounts.read(caller, username));
  }

  @Patch(':username')
  @Operation({
    summary: 'Change an account',
    access: 'signed-in',
    returns: userSchema,
    takesJson: true,
  })
  async change(
    @Who() caller: Account,
    @Param('username') username: string,
    @Body({ schema: changeSchema }) { currentPassword, ...changes }: z.infer<typeof changeSchema>,
    @Req() { proof, address }: Request,
  ) {
    if (currentPassword !== undefined)
      await this.signIn.withPassword(caller.username, currentPassword, address);
    const gavePassword = currentPassword !== undefined || proof.by === 'password';
    return userJson(await this.accounts.change(caller, username, changes, gavePassword));
  }

  @Delete(':username')
  @Operation({
    summary: 'Disable an account (admins); its name stays taken',
    access: 'signed-in',
  })
  async disable(@Who() caller: Account, @Param('username') username: string): Promise<void> {
    await this.accounts.change(caller, username, { disabled: true });
  }

  @Put(':username/password')
  @Operation({
    summary: "Set a password, and end the account's other sessions",
    access: 'signed-in',
    takesJson: true,
  })
  async setPassword(
    @Who() caller: Account,
    @Param('username') username: string,
    @Body({ schema: passwordChangeSchema })
    { password, currentPassword }: z.infer<typeof passwordChangeSchema>,
    @Req() request: Request,
  ): Promise<void> {
    const { proof } = request;
    // A stolen token or an open browser must not be enough to take the account over.
    if (username === caller.username && (proof.by !== 'password' || currentPassword !== undefined)) {
      if (currentPassword === undefined) throw invalidRequest('Give "currentPassword" too.');
      await this.signIn.withPassword(username, currentPassword, request.address);
    }
    await this.accounts.setPassword(
      caller,
      username,
      password,
      proof.by === 'session' ? proof.id : undefined,
    );
  }
}
