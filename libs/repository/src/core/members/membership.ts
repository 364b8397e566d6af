import type { Catalog } from '@scrinium/catalog';
import {
  because,
  containerKindOf,
  type Explanation,
  isSystemPid,
  mapYielding,
  type ObjectRecord,
  parsePid,
  pidToUri,
  PREDICATES,
  sameRelation,
  ScriniumError,
  takesMember,
  yieldIfBusy,
} from '@scrinium/model';
import type { ContentModels } from '../models/content-models.js';
import type { Access } from '../access/access.js';
import type { Editor, LockSet } from '../writes/editor.js';
import type { Edit } from '../writes/edit.js';

export const invalidMember = (message: string, facts?: Explanation): ScriniumError =>
  new ScriniumError('invalid-member', message, facts);

const enclosureIn = (holder: string) => ({ predicate: PREDICATES.memberOf, object: pidToUri(holder) });

/** Each PID once. A request can name hundreds of thousands, so other requests get their turns in between. */
export async function* distinct(pids: string[]): AsyncGenerator<string> {
  const seen = new Set<string>();
  for (const pid of pids) {
    await yieldIfBusy();
    if (!seen.has(pid)) yield pid;
    seen.add(pid);
  }
}

/** The rules for joining and leaving a list, whichever route asks for it. */
export class Membership {
  constructor(
    private readonly editor: Editor,
    private readonly access: Access,
    private readonly catalog: Catalog,
    private readonly models: ContentModels,
  ) {}

  containerKindOf(record: ObjectRecord): 'encloses' | 'lists' {
    const kind = containerKindOf(this.models.of(record));
    if (kind) return kind;
    throw invalidMember(
      `${record.pid || 'The object'} has the model ${record.model}. Only Collections and Containers have members.`,
    );
  }

  /** Refuses what is no PID, and gives what `join` must have locked. */
  async locksFor(members: string[]): Promise<LockSet> {
    return this.locksToJoin(await mapYielding(members, parsePid));
  }

  /**
   * `join` fails at the first object that is neither indexed nor `drafted` in the same write, so those after it need no
   * lock. Only a member that can itself hold others can close a cycle.
   */
  async locksToJoin(members: string[], drafted: string[] = []): Promise<LockSet> {
    const pids: string[] = [];
    let mayCloseCycle = false;
    for await (const pid of distinct(members)) {
      pids.push(pid);
      const member = await this.catalog.objects.find(pid);
      if (member) mayCloseCycle ||= containerKindOf(this.models.of(member.record)) !== undefined;
      else if (!drafted.includes(pid)) break;
    }
    return { pids, mayCloseCycle };
  }

  /** What `leave` must have locked: a PID without an object can only be in the holder's list. */
  async locksToLeave(members: string[]): Promise<LockSet> {
    const existing = await this.catalog.objects.existing(await mapYielding(members, parsePid));
    return { pids: [...existing], mayCloseCycle: false };
  }

  /** The holder's record, if the caller may change it. */
  async writable({ drafts, caller }: Edit, pid: string): Promise<ObjectRecord> {
    return drafts.get(pid)?.record ?? (await this.editor.check({ caller, pid })).object.record;
  }

  /** Appends to the holder's list the objects that are not in it yet. */
  async join(unit: Edit, holder: ObjectRecord, pids: string[]): Promise<void> {
    const kind = this.containerKindOf(holder);
    const model = this.models.of(holder);
    const list = Object.assign(unit.list(holder.pid), { holder });
    const above = new Set(await this.catalog.members.lineOf(holder.pid));
    // Lists that this same write puts the holder into.
    for (const [otherPid, other] of unit.lists) {
      if (other.change.place.includes(holder.pid))
        for (const pid of await this.catalog.members.lineOf(otherPid)) above.add(pid);
    }
    const placed = new Set(list.change.place);
    for await (const pid of distinct(pids)) {
      const member =
        unit.drafts.get(pid)?.record ?? (await this.access.viewIfVisible(unit.caller, pid))?.object.record;
      if (!member || isSystemPid(pid))
        throw invalidMember(`There is no object ${pid} to add to ${holder.pid}.`);
      if (placed.has(pid) || (await this.catalog.members.has(holder.pid, pid))) continue;
      if (above.has(pid) || unit.lists.get(pid)?.change.place.includes(holder.pid)) {
        throw new ScriniumError(
          'invalid-relation',
          `Adding ${pid} to ${holder.pid} would make a cycle.`,
          because('member-cycle'),
        );
      }
      if (!takesMember(model, this.models.of(member))) {
        const allowed = model.members.flatMap(({ models = [] }) => models).join(', ');
        throw new ScriniumError(
          'model-violation',
          `${pid} has the model ${member.model}, but members of a ${model.id} must be: ${allowed}.`,
          because('member-model'),
        );
      }
      if (kind === 'encloses') {
        const draft = await unit.draft(pid);
        const { relations } = draft.record;
        if (!relations.some((relation) => sameRelation(relation, enclosureIn(holder.pid))))
          draft.setRelations([...relations, enclosureIn(holder.pid)]);
        // A Container is one unit, so what its team deposits into it is its owner's.
        if (!draft.before && !unit.caller.admin) draft.setOwner(holder.owner);
      }
      list.change.place.push(pid);
      list.joining.push(member);
    }
  }

  /** Takes an object out of a list; false if it was no member. A member can always leave a Container, even one that is lost. Leaving its home ends that too. */
  async leave(unit: Edit, holderPid: string, pid: string): Promise<boolean> {
    const holder = await this.catalog.objects.find(holderPid);
    const member = await this.catalog.objects.find(pid);
    const isEnclosed =
      member?.record.relations.some((relation) => sameRelation(relation, enclosureIn(holderPid))) ?? false;
    if (isEnclosed) {
      const draft = await unit.draft(pid, true);
      draft.setRelations(draft.record.relations.filter((one) => !sameRelation(one, enclosureIn(holderPid))));
    }
    if (member?.record.home === holderPid && !unit.drafts.has(pid)) await unit.draft(pid, true);
    const draft = unit.drafts.get(pid);
    if (draft?.record.home === holderPid) draft.setHome(undefined);
    if (!holder || !(await this.catalog.members.has(holderPid, pid))) return isEnclosed;
    const list = Object.assign(unit.list(holderPid), { holder: holder.record });
    list.change.remove.push(pid);
    if (member) list.leaving.push(member.record);
    return true;
  }
}
