import type { Catalog } from '@scrinium/catalog';
import { CHANGES_PER_LOG, isEnclosure, type MemberChange, targetOf } from '@scrinium/model';
import { headOf } from '@scrinium/ocfl';
import { memberLogId } from '../../../platform/ids.js';
import type { Loader } from '../../../core/archive/loader.js';
import type { Plan } from '../plan.js';
import { isByImport } from './parts.js';

/** What people here have done to a list of members. */
interface Edits {
  removed: Set<string>;
  placed: Set<string>;
}

/** Works out the change that brings a list of members in line with its source. It writes nothing. */
export class ListUpdates {
  constructor(
    private readonly catalog: Catalog,
    private readonly loader: Loader,
    private readonly plan: Plan,
  ) {}

  /** Whether somebody here has moved a member that the source has too. The order then stays. */
  async isOrderedHere(id: string, pid: string): Promise<boolean> {
    const { placed } = await this.editsOf(pid);
    if (placed.size === 0) return false;
    return (await this.plan.pidsOf(this.plan.membersOf(id))).some((member) => placed.has(member));
  }

  /** The members that stand for files which their item no longer has. */
  async filesGoneFrom(id: string, pid: string): Promise<string[]> {
    const { found, names } = this.plan;
    const gone: string[] = [];
    for await (const member of found.entries.get(id)?.bringsItsFiles
      ? this.catalog.members.pidsIn(pid)
      : []) {
      const own = await names.idOf(member);
      if (own?.startsWith(`${id}/`) && !found.entries.has(own)) gone.push(member);
    }
    return gone;
  }

  /** None if the list is right. Call it once its members have been updated. */
  async changeOf(id: string, pid: string): Promise<MemberChange | undefined> {
    const { plan, catalog } = this;
    const { removed, placed } = await this.editsOf(pid);
    const wanted = (await plan.pidsOf(plan.membersOf(id))).filter((member) => !removed.has(member));
    const isWanted = new Set(wanted);
    const gone = new Set(await this.filesGoneFrom(id, pid));
    const stay = new Set<string>();
    const remove: string[] = [];
    for await (const member of catalog.members.pidsIn(pid)) {
      const mayStay = isWanted.has(member) || placed.has(member) || !(await this.hasLeft(member, id, pid));
      if (mayStay && !gone.has(member)) stay.add(member);
      else remove.push(member);
    }
    const added: string[] = [];
    for (const member of wanted)
      if (!stay.has(member) && (await this.mayJoin(member, id, pid))) added.push(member);

    const list = [...stay, ...added];
    const listed = new Set(list);
    // A source without the holder may have only some of its members, and cannot tell their order.
    const keepsOrder = !plan.found.entries.has(id) || wanted.some((member) => placed.has(member));
    const inOrder = wanted.filter((member) => listed.has(member)).reverse();
    const ordered = keepsOrder
      ? list
      : list.map((member) => (isWanted.has(member) && inOrder.pop()) || member);
    if (ordered.some((member, at) => member !== list[at]))
      return { format: 1, remove, place: ordered, after: null };
    return remove.length + added.length > 0 ? { format: 1, remove, place: added } : undefined;
  }

  /** Either side can state a membership, so only a source with both can tell that it has ended. */
  private async hasLeft(member: string, holderId: string, holder: string): Promise<boolean> {
    const { plan } = this;
    const id = await plan.names.idOf(member);
    const hasBoth = id !== undefined && plan.found.entries.has(id) && plan.found.entries.has(holderId);
    return hasBoth && !(await this.isEnclosedBy(member, holder));
  }

  /** A Container's list follows its members' relations, which may have been left as they were. */
  private async mayJoin(member: string, holderId: string, holder: string): Promise<boolean> {
    if (!(await this.catalog.objects.findUncached(member))) return false;
    if ((await this.catalog.members.lineOf(holder)).includes(member)) return false;
    return !this.plan.encloses(holderId) || this.isEnclosedBy(member, holder);
  }

  private async isEnclosedBy(member: string, holder: string): Promise<boolean> {
    const relations = (await this.catalog.objects.findUncached(member))?.record.relations ?? [];
    return relations.some((one) => isEnclosure(one) && targetOf(one) === holder);
  }

  private async editsOf(pid: string): Promise<Edits> {
    const edits: Edits = { removed: new Set(), placed: new Set() };
    const logs = Math.ceil((await this.catalog.members.logLength(pid)) / CHANGES_PER_LOG);
    for (let log = 1; log <= logs; log++) {
      const inventory = await this.loader.root.inventory(memberLogId(pid, log));
      for (let version = 1; inventory && version <= headOf(inventory); version++) {
        if (isByImport(inventory, version)) continue;
        const { remove, place } = await this.loader.memberChange(inventory, version);
        for (const member of remove) {
          edits.placed.delete(member);
          edits.removed.add(member);
        }
        for (const member of place) {
          edits.removed.delete(member);
          edits.placed.add(member);
        }
      }
    }
    return edits;
  }
}
