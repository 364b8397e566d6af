import type { Catalog } from '@scrinium/catalog';
import {
  type Caller,
  hidesMembers,
  isConcealed,
  type ObjectRecord,
  type Page,
  type PageRequest,
  parsePid,
  passesRoles,
  recordsAround,
  ScriniumError,
  slicePage,
  viewerOf,
  yieldIfBusy,
} from '@scrinium/model';
import type { Access } from '../access/access.js';
import type { ObjectView } from '../access/object-view.js';
import type { Change, Editor, LockSet } from '../writes/editor.js';
import type { Edit } from '../writes/edit.js';
import { distinct, invalidMember, type Membership } from './membership.js';

export interface ListChange extends Change {
  /** A precondition on the list's revision, which is checked under the lock. */
  isCurrent?: (revision: number) => boolean;
}

export interface ListState {
  holder: ObjectView;
  /** How many members the caller sees. */
  total: number;
  /** How many changes the list has had. They make no versions of the holder. */
  revision: number;
}

/** The members of Collections and Containers. */
export class Members {
  constructor(
    private readonly editor: Editor,
    private readonly access: Access,
    private readonly catalog: Catalog,
    private readonly membership: Membership,
  ) {}

  async list(
    caller: Caller,
    pid: string,
    request: PageRequest,
  ): Promise<ListState & { page: Page<ObjectView> }> {
    const holder = await this.access.view(caller, pid);
    this.membership.containerKindOf(holder.object.record);
    const state = await this.stateOf(holder);
    const page = await this.catalog.members.page(pid, request, viewerOf(caller), state.total);
    return { ...state, page: { ...page, items: await this.access.viewsOf(caller, page.items) } };
  }

  /** The members that the caller sees, in order. */
  async *pidsOf({ object, caller }: ObjectView): AsyncGenerator<string> {
    for await (const { record } of this.catalog.members.each(object.record.pid, viewerOf(caller)))
      yield record.pid;
  }

  async positionOf({ object, caller }: ObjectView, holder: string): Promise<number> {
    return this.catalog.members.positionOf(holder, object.record.pid, viewerOf(caller));
  }

  /** The Collections and Containers that an object is directly in. */
  async holdersOf(caller: Caller, pid: string, request: PageRequest): Promise<Page<ObjectView>> {
    await this.access.view(caller, pid);
    const page = slicePage(await this.catalog.members.holdersOf(pid, viewerOf(caller)), request);
    return { ...page, items: await this.access.viewsOf(caller, page.items) };
  }

  /** Appends members, or inserts them at a `position` from 1, to which existing members move too. */
  async add(change: ListChange, pids: string[], position?: number): Promise<ListState> {
    return this.change(
      change,
      () => this.membership.locksFor(pids),
      async (unit, holder) => {
        await this.membership.join(unit, holder, pids);
        if (position === undefined) return 'Added members';
        const { members } = this.catalog;
        const viewer = viewerOf(change.caller);
        await this.place(
          unit,
          holder,
          pids,
          position <= 1 ? null : await members.at(holder.pid, position - 1, viewer, pids),
        );
        return 'Placed members';
      },
    );
  }

  /** Adds all the members, and then moves each run to its position, as one change. */
  async addInRuns(
    change: ListChange,
    pids: string[],
    runs: { pids: string[]; position: number }[],
  ): Promise<ListState> {
    if (runs.length === 0) return this.add(change, pids);
    return this.change(
      change,
      () => this.membership.locksFor(pids),
      async (unit, holder) => {
        const before: string[] = [];
        for await (const pid of this.pidsOf(await this.access.view(change.caller, holder.pid)))
          before.push(pid);
        await this.membership.join(unit, holder, pids);
        let order = [...new Set([...before, ...pids])];
        for (const run of runs) {
          await yieldIfBusy();
          const moving = new Set(run.pids);
          const rest = order.filter((pid) => !moving.has(pid));
          order = [...rest.slice(0, run.position - 1), ...moving, ...rest.slice(run.position - 1)];
        }
        // Only the stretch that differs is placed, so that the change is as small as the request.
        const start = order.findIndex((pid, at) => pid !== before[at]);
        const end = order.findLastIndex(
          (pid, at) => pid !== before[at - order.length + before.length] || at <= start,
        );
        if (start >= 0) await this.place(unit, holder, order.slice(start, end + 1), order[start - 1] ?? null);
        return 'Added members';
      },
    );
  }

  /** Puts these members first, in this order. The others follow in their present order. */
  async reorder(change: ListChange, pids: string[]): Promise<ListState> {
    return this.change(change, { pids: [change.pid], mayCloseCycle: false }, async (unit, holder) => {
      if (new Set(pids).size < pids.length) throw invalidMember('The order names a member twice.');
      for (const pid of pids) {
        await yieldIfBusy();
        if (!(await this.catalog.members.has(holder.pid, parsePid(pid))))
          throw invalidMember(`${pid} is no member of ${holder.pid}.`);
      }
      await this.place(unit, holder, pids, null);
      return 'Reordered the members';
    });
  }

  async remove(change: ListChange, pid: string): Promise<ListState> {
    return this.change(change, { pids: [parsePid(pid)], mayCloseCycle: false }, async (unit, holder) => {
      if (await this.membership.leave(unit, holder.pid, pid)) return `Removed ${pid} from ${holder.pid}`;
      throw new ScriniumError('not-found', `${pid} is no member of ${holder.pid}.`);
    });
  }

  /** Removes several members, and ignores PIDs that are not in the list. */
  async removeAll(change: ListChange, pids: string[]): Promise<ListState> {
    return this.change(
      change,
      () => this.membership.locksToLeave(pids),
      async (unit, holder) => {
        for await (const pid of distinct(pids)) await this.membership.leave(unit, holder.pid, pid);
        return 'Removed members';
      },
    );
  }

  private async place(
    unit: Edit,
    holder: ObjectRecord,
    pids: string[],
    after: string | null | undefined,
  ): Promise<void> {
    const place = [...new Set(pids)];
    if (after !== undefined && (await this.catalog.members.standAt(holder.pid, place, after))) return;
    Object.assign(unit.list(holder.pid).change, { place, after });
  }

  private async change(
    change: ListChange,
    locks: LockSet | (() => Promise<LockSet>),
    work: (unit: Edit, holder: ObjectRecord) => Promise<string>,
  ): Promise<ListState> {
    const holder = await this.editor.transact(change, locks, async (unit) => {
      const { record } = (await this.editor.check(change)).object;
      this.membership.containerKindOf(record);
      if (change.isCurrent?.(await this.catalog.members.logLength(record.pid)) === false) {
        throw new ScriniumError(
          'precondition-failed',
          `The members of ${record.pid} have changed. Read them again.`,
        );
      }
      return work(unit, record);
    });
    return this.stateOf(holder);
  }

  /** Whether a Container, or one around it, hides members or passes roles on to them. */
  private isGoverned(holder: ObjectView): boolean {
    if (this.membership.containerKindOf(holder.object.record) !== 'encloses') return false;
    return recordsAround(holder).some(
      (record) => hidesMembers(record) || isConcealed(record) || passesRoles(record),
    );
  }

  private async stateOf(holder: ObjectView): Promise<ListState> {
    const { pid } = holder.object.record;

    // The revision first: a list that changes meanwhile then looks stale, never current.
    const revision = await this.catalog.members.logLength(pid);
    return {
      holder,
      revision,
      total: await this.catalog.members.count(pid, holder.viewer, this.isGoverned(holder)),
    };
  }
}
