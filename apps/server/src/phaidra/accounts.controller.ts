import { Controller, Param, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { type Account, type Group, parseWith, plainText, ScriniumError } from '@scrinium/model';
import { Access, Accounts, Groups, Links, Tokens } from '@scrinium/repository';
import { z } from 'zod';
import { Who } from '../http/access.guard.js';
import type { Request, Response } from '../http/exchange.js';
import { invalidRequest, Route } from '../http/route.js';
import { setXsrfCookie, xsrfTokenOf } from '../http/session-cookie.js';
import { EVERY } from './documents.js';
import { OK } from './envelope.js';
import { PhaidraRequests } from './phaidra-request.js';

const secondsOf = (time: string): number => Math.floor(Date.parse(time) / 1000);

const groupJson = ({ name, label, created }: Group) => ({
  groupid: name,
  name: label,
  created: secondsOf(created),
  updated: secondsOf(created),
});

/** Signing in, and a user's own groups. */
@ApiExcludeController()
@Controller('api')
export class PhaidraAccountsController {
  constructor(
    private readonly requests: PhaidraRequests,
    private readonly tokens: Tokens,
    private readonly groups: Groups,
    private readonly accounts: Accounts,
    private readonly access: Access,
    private readonly links: Links,
  ) {}

  @Route('GET', 'signin')
  async signIn(@Req() { caller, proof }: Request, @Res({ passthrough: true }) response: Response) {
    if (!caller || proof.by !== 'password') throw new ScriniumError('unauthenticated', 'please authenticate');
    const { secret } = await this.tokens.startSession(caller);
    setXsrfCookie(response, this.links.base, secret);
    return { ...OK, 'XSRF-TOKEN': secret };
  }

  @Route('GET', 'signout')
  async signOut(@Req() request: Request, @Res({ passthrough: true }) response: Response) {
    const session = await this.sessionOf(request);
    if (!session) return { ...OK, alerts: [{ type: 'info', msg: 'No session found' }] };
    await this.tokens.revoke(session.account, session.token.id);
    setXsrfCookie(response, this.links.base);
    return { ...OK, alerts: [{ type: 'success', msg: 'You have been signed out' }], sid: session.sid };
  }

  @Route('GET', 'keepalive')
  async keepAlive(@Req() request: Request) {
    const session = await this.sessionOf(request);
    if (!session) throw new ScriniumError('unauthenticated', 'session invalid or expired');
    return { expires: secondsOf(session.token.expires ?? ''), sid: session.sid, status: 200 };
  }

  @Route('GET', 'authz/check/:pid/:operation', 'signed-in')
  async check(@Who() caller: Account, @Param('pid') pid: string, @Param('operation') operation: string) {
    if (!['r', 'ro', 'w', 'rw'].includes(operation)) throw invalidRequest('The operation is r, ro, w or rw.');
    (await this.access.view(caller, pid)).demand(operation.includes('w') ? 'private' : 'content');
    return OK;
  }

  @Route('GET', 'groups', 'signed-in')
  async list(@Who() caller: Account) {
    return {
      alerts: [],
      groups: (await this.groups.list(caller, EVERY, true)).items.map(({ group }) => groupJson(group)),
    };
  }

  @Route('GET', 'group/:id', 'signed-in')
  async read(@Who() caller: Account, @Param('id') id: string) {
    const { group, members: usernames = [] } = await this.groups.read(caller, id);
    const members = [];
    for (const username of usernames)
      members.push({ username, name: (await this.accounts.nameOf(caller, username)) || username });
    return { alerts: [], group: { ...groupJson(group), owner: group.owner, members } };
  }

  @Route('POST', 'group/add')
  add(@Who() caller: Account, @Req() request: Request) {
    return this.requests.read(request, async (given) => {
      const label = parseWith(plainText(256), await given.required('name'), 'The name');
      return { alerts: [], group: (await this.groups.createOwn(caller, label)).group.name };
    });
  }

  @Route('POST', 'group/:id/remove')
  async remove(@Who() caller: Account, @Param('id') id: string) {
    await this.groups.change(caller, id, { deleted: true });
    return { alerts: [] };
  }

  @Route('POST', ['group/:id/members/add', 'group/:id/members/remove'])
  changeMembers(@Who() caller: Account, @Param('id') id: string, @Req() request: Request) {
    return this.requests.read(request, async (given) => {
      const { members } = await given.json('members', z.object({ members: z.array(z.string()) }));
      const isAdding = /\/add\/?$/.test(request.path);
      await this.groups.change(caller, id, {
        members: (present) =>
          isAdding ? [...present, ...members] : present.filter((one) => !members.includes(one)),
      });
      return { alerts: [] };
    });
  }

  private async sessionOf(request: Request) {
    const sid = xsrfTokenOf(request, this.links.base)?.secret;
    const found = sid && (await this.tokens.identify(sid, 'session'));
    return found ? { ...found, sid } : undefined;
  }
}
