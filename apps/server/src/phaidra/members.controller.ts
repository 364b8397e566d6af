import { Controller, Param, Req } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { type Caller, whenAdmitted } from '@scrinium/model';
import { Access, type Change, Members, type ObjectView } from '@scrinium/repository';
import { Who } from '../http/access.guard.js';
import { clientOf } from '../http/client.js';
import type { Request } from '../http/exchange.js';
import { invalidRequest, Route } from '../http/route.js';
import { type SearchDocument, SearchDocuments } from './documents.js';
import { OK } from './envelope.js';
import { byPosition, membersSchema } from './metadata-request.js';
import { PhaidraRequests } from './phaidra-request.js';

type Entry = { pid: string; pos: number };

const underBoth = (path: string): string[] =>
  ['collection', 'container'].map((kind) => `${kind}/:pid/members/${path}`);

@ApiExcludeController()
@Controller('api')
export class PhaidraMembersController {
  constructor(
    private readonly requests: PhaidraRequests,
    private readonly access: Access,
    private readonly members: Members,
    private readonly documents: SearchDocuments,
  ) {}

  @Route('GET', ['collection/:pid/members', 'object/:pid/members/order'], 'anyone')
  async list(@Who() caller: Caller, @Param('pid') pid: string) {
    const members = (await this.pidsIn(caller, pid)).map((member, at) => ({
      pid: member,
      pos: String(at + 1),
    }));
    return { alerts: [], metadata: { ...OK, members } };
  }

  @Route('GET', 'collection/:pid/descendants', 'anyone')
  async descendants(@Param('pid') pid: string, @Req() request: Request) {
    const { caller } = request;
    const seen = new Set([pid]);
    const treeOf = async (view: ObjectView): Promise<SearchDocument> => {
      const children: SearchDocument[] = [];
      for await (const member of this.members.pidsOf(view)) {
        const child = seen.has(member) ? undefined : await this.access.viewIfVisible(caller, member);
        if (child && this.documents.holderKeyOf(child.object.record) === 'ispartof') {
          seen.add(member);
          children.push(await treeOf(child));
        }
      }
      return { ...(await this.documents.of(view, (field) => field !== 'haspart')), children };
    };
    const root = await this.access.view(caller, pid);
    return { ...OK, descendants: { root: await whenAdmitted(clientOf(request), () => treeOf(root)) } };
  }

  @Route('POST', 'collection/:pid/members/add', 'signed-in')
  add(@Req() request: Request) {
    return this.change(request, async (change, entries) => {
      // Those with positions in a row move together.
      const runs: Entry[][] = [];
      for (const entry of entries.filter(({ pos }) => !Number.isNaN(pos))) {
        if (entry.pos - (runs.at(-1)?.at(-1)?.pos ?? -Infinity) <= 1) runs.at(-1)?.push(entry);
        else runs.push([entry]);
      }
      const pidsIn = (some: Entry[]) => some.map(({ pid }) => pid);
      await this.members.addInRuns(
        change,
        pidsIn(entries),
        runs.map((run) => ({ pids: pidsIn(run), position: placeOf(run[0]?.pos) })),
      );
    });
  }

  @Route('POST', 'collection/:pid/members/remove', 'signed-in')
  remove(@Req() request: Request) {
    return this.change(request, (change, entries) =>
      this.members.removeAll(
        change,
        entries.map(({ pid }) => pid),
      ),
    );
  }

  @Route('POST', underBoth('order'), 'signed-in')
  order(@Req() request: Request) {
    return this.change(request, async (change, entries) => {
      const present = new Set(await this.pidsIn(change.caller, change.pid));
      const placed = entries.filter(({ pid, pos }) => present.has(pid) && !Number.isNaN(pos));
      await this.members.reorder(change, [...new Set(placed.map(({ pid }) => pid))]);
    });
  }

  @Route('POST', underBoth(':member/order/:place'), 'signed-in')
  move(@Req() request: Request, @Param('member') member: string, @Param('place') place: string) {
    return this.requests.change(request, async (change) => {
      if (!/^-?\d+$/.test(place)) throw invalidRequest('The place must be a number.');
      if (!(await this.pidsIn(change.caller, change.pid)).includes(member))
        throw invalidRequest(`${member} is no member of ${change.pid}.`);
      await this.members.add(change, [member], placeOf(Number(place)));
      return OK;
    });
  }

  private async pidsIn(caller: Caller, pid: string): Promise<string[]> {
    return this.documents.membersOf((await this.members.list(caller, pid, { limit: 1 })).holder);
  }

  private change(request: Request, work: (change: Change, entries: Entry[]) => Promise<unknown>) {
    return this.requests.change(request, async (change, given) => {
      const entries = given.parse(
        (await given.metadata()).get('members') ?? Buffer.from('[]'),
        'members',
        membersSchema,
      );
      if (entries.length === 0) throw invalidRequest('No members provided');
      await work(change, byPosition(entries));
      return OK;
    });
  }
}

const placeOf = (pos = 1): number => Math.min(Math.max(Math.round(pos), 1), 1_000_000_000);
