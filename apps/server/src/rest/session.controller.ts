import { Body, Controller, Delete, Get, Post, Req, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Account, accountOf } from '@scrinium/model';
import { Links, SignIn, Tokens } from '@scrinium/repository';
import { z } from 'zod';
import { Who } from '../http/access.guard.js';
import type { Request, Response } from '../http/exchange.js';
import { invalidRequest } from '../http/route.js';
import { csrfTokenOf, setSessionCookie } from '../http/session-cookie.js';
import { Operation } from './operation.js';
import { userJson, userSchema } from './users.controller.js';

const signInSchema = z.strictObject({ username: z.string(), password: z.string().max(1024) }).partial();

const sessionSchema = z
  .object({
    user: userSchema.nullable().describe('Null for a visitor.'),
    hasPassword: z.boolean().describe('False for a visitor, and for an account from single sign-on.'),
    csrfToken: z
      .string()
      .nullable()
      .describe('Send it as X-CSRF-Token with each write that uses the cookie.'),
  })
  .meta({ id: 'Session' });
type Session = z.infer<typeof sessionSchema>;

@ApiTags('Session')
@Controller('api/v1/session')
export class SessionController {
  constructor(
    private readonly signIn: SignIn,
    private readonly tokens: Tokens,
    private readonly links: Links,
  ) {}

  @Get()
  @Operation({
    summary: 'Tell who is calling',
    access: 'anyone',
    returns: sessionSchema,
  })
  async read(@Req() request: Request): Promise<Session> {
    const { proof } = request;
    const caller = accountOf(request.caller);
    return {
      user: caller ? userJson(caller) : null,
      hasPassword: caller !== undefined && (await this.signIn.hasPassword(caller)),
      csrfToken: proof.by === 'session' ? proof.csrfToken : null,
    };
  }

  @Post()
  @Operation({
    summary: 'Sign in, with a JSON body or HTTP Basic, and get a cookie',
    access: 'anyone',
    status: 201,
    returns: sessionSchema,
    takesJson: true,
  })
  async start(
    @Body({ schema: signInSchema })
    { username, password }: z.infer<typeof signInSchema>,
    @Req() request: Request,
    @Res({ passthrough: true }) response: Response,
  ): Promise<Session> {
    let account = request.proof.by === 'password' ? accountOf(request.caller) : undefined;
    if (username !== undefined && password !== undefined) {
      account = await this.signIn.withPassword(username, password, request.address);
    }
    if (!account) throw invalidRequest('Give "username" and "password".');
    const { secret } = await this.tokens.startSession(account);
    setSessionCookie(response, this.links.base, secret);
    return { user: userJson(account), hasPassword: true, csrfToken: csrfTokenOf(secret) };
  }

  @Delete()
  @Operation({ summary: 'Sign out', access: 'signed-in' })
  async end(
    @Who() caller: Account,
    @Req() { proof }: Request,
    @Res({ passthrough: true }) response: Response,
  ): Promise<void> {
    if (proof.by === 'session') await this.tokens.revoke(caller, proof.id);
    setSessionCookie(response, this.links.base);
  }
}
