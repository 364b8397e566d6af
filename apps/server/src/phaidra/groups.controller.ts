import { Controller, Param, Req } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { type Account, type Group, parseWith, plainText } from '@scrinium/model';
import { Accounts, Groups } from '@scrinium/repository';
import { z } from 'zod';
import { Who } from '../http/access.guard.js';
import type { Request } from '../http/exchange.js';
import { Route } from '../http/route.js';
import { EVERY } from './documents.js';
import { secondsOf } from './envelope.js';
import { PhaidraRequests } from './phaidra-request.js';

const groupJson = ({ name, label, created }: Group) => ({
  groupid: name,
  name: label,
  created: secondsOf(created),
  updated: secondsOf(created),
});

/** A user's own groups. */
@ApiExcludeController()
@Controller('api')
export class PhaidraGroupsController {
  constructor(
    private readonly requests: PhaidraRequests,
    private readonly groups: Groups,
    private readonly accounts: Accounts,
  ) {}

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

  @Route('POST', 'group/add', 'signed-in')
  add(@Who() caller: Account, @Req() request: Request) {
    return this.requests.read(request, async (given) => {
      const label = parseWith(plainText(256), await given.required('name'), 'The name');
      return { alerts: [], group: (await this.groups.createOwn(caller, label)).group.name };
    });
  }

  @Route('POST', 'group/:id/remove', 'signed-in')
  async remove(@Who() caller: Account, @Param('id') id: string) {
    await this.groups.change(caller, id, { deleted: true });
    return { alerts: [] };
  }

  @Route('POST', ['group/:id/members/add', 'group/:id/members/remove'], 'signed-in')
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
}
