import { Controller, Param, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { type Account, accountOf, ScriniumError } from '@scrinium/model';
import { Access, Links, Tokens } from '@scrinium/repository';
import { Who } from '../http/access.guard.js';
import type { Request, Response } from '../http/exchange.js';
import { invalidRequest, Route } from '../http/route.js';
import { setXsrfCookie, xsrfTokenOf } from '../http/session-cookie.js';
import { OK, secondsOf } from './envelope.js';

@ApiExcludeController()
@Controller('api')
export class PhaidraSessionController {
  constructor(
    private readonly tokens: Tokens,
    private readonly access: Access,
    private readonly links: Links,
  ) {}

  @Route('GET', 'signin', 'anyone')
  async signIn(@Req() request: Request, @Res({ passthrough: true }) response: Response) {
    const { proof } = request;
    const caller = accountOf(request.caller);
    if (!caller || proof.by !== 'password') throw new ScriniumError('unauthenticated', 'please authenticate');
    const { secret } = await this.tokens.startSession(caller);
    setXsrfCookie(response, this.links.base, secret);
    return { ...OK, 'XSRF-TOKEN': secret };
  }

  @Route('GET', 'signout', 'anyone')
  async signOut(@Req() request: Request, @Res({ passthrough: true }) response: Response) {
    const session = await this.sessionOf(request);
    if (!session) return { ...OK, alerts: [{ type: 'info', msg: 'No session found' }] };
    await this.tokens.revoke(session.account, session.token.id);
    setXsrfCookie(response, this.links.base);
    return { ...OK, alerts: [{ type: 'success', msg: 'You have been signed out' }], sid: session.sid };
  }

  @Route('GET', 'keepalive', 'anyone')
  async keepAlive(@Req() request: Request) {
    const session = await this.sessionOf(request);
    if (!session) throw new ScriniumError('unauthenticated', 'session invalid or expired');
    return { expires: secondsOf(session.token.expires ?? ''), sid: session.sid, status: 200 };
  }

  @Route('GET', 'authz/check/:pid/:operation', 'signed-in')
  async check(@Who() caller: Account, @Param('pid') pid: string, @Param('operation') operation: string) {
    if (!['r', 'ro', 'w', 'rw'].includes(operation)) throw invalidRequest('The operation is r, ro, w or rw.');
    (await this.access.view(caller, pid)).demand(operation.includes('w') ? 'edit' : 'read');
    return OK;
  }

  private async sessionOf(request: Request) {
    const sid = xsrfTokenOf(request, this.links.base)?.secret;
    const found = sid && (await this.tokens.identify(sid, 'session'));
    return found ? { ...found, sid } : undefined;
  }
}
