import { isDeepStrictEqual } from 'node:util';
import type { BatchVersion, Catalog } from '@scrinium/catalog';
import { revertRecord } from '@scrinium/metadata';
import {
  type Account,
  type Batch,
  batchNamedIn,
  findDatastream,
  type ObjectRecord,
  type StoredObject,
} from '@scrinium/model';
import { type Loader, namingDamage } from '../../core/archive/loader.js';
import { describeVersions } from '../../core/archive/versions.js';
import type { ContentModels } from '../../core/models/content-models.js';
import type { Homes } from '../../core/teams/homes.js';
import type { Draft } from '../../core/writes/draft.js';
import type { Edit } from '../../core/writes/edit.js';
import type { LockSet } from '../../core/writes/editor.js';
import { PRIVATE_RECORD, storedRecord } from '../../core/writes/records.js';
import type { ChangesParts } from './changes-step.js';
import type { BatchStep } from './step.js';

export interface UndoParts extends ChangesParts {
  catalog: Catalog;
  loader: Loader;
  models: ContentModels;
  homes: Homes;
}

/** One version that the batch made, and the one before it. */
interface Made {
  before: StoredObject;
  after: StoredObject;
}

type Part = (record: ObjectRecord) => unknown;

const bytesOf =
  (id: string): Part =>
  (record) => {
    const { digest, url } = findDatastream(record, id) ?? {};
    return digest ?? url;
  };
const rightsIn: Part = (record) => [record.private, record.readersFrom, bytesOf('RIGHTS')(record)];

/** All that somebody can have edited. */
function contentOf(record: ObjectRecord): unknown {
  const { label, state, owner, home, grants, hold, relations, statements, depositRules } = record;
  const datastreams = record.datastreams.map(({ id, state: own }) =>
    [id, own, bytesOf(id)(record)].join(' '),
  );
  return [
    label,
    state,
    owner,
    home,
    grants,
    hold,
    relations,
    statements,
    depositRules,
    record.private,
    datastreams.sort(),
  ];
}

function restoreDatastream(draft: Draft, { record }: StoredObject, id: string): void {
  const earlier = findDatastream(record, id);
  // A datastream's state says who reads it, and no batch changes that.
  if (earlier) draft.set({ ...earlier, state: findDatastream(draft.record, id)?.state ?? earlier.state });
  else draft.remove(id);
}

const undoMessageOf = (batch: string): string => `Undid ${batch}`;

/** Whether an undo of the batch stands in an object's history. What looks like the batch's change is then a later edit. */
function isUndone(batch: string, messages: string[]): boolean {
  return messages.some((message, at) => {
    const undo = message.startsWith(`${undoMessageOf(batch)} `) ? batchNamedIn(message) : undefined;
    return undo !== undefined && !isUndone(undo, messages.slice(at + 1));
  });
}

/** Takes back what a batch did to one object, as far as nobody has changed the same things since. */
export class UndoStep implements BatchStep {
  readonly message: string;

  constructor(
    private readonly parts: UndoParts,
    private readonly caller: Account,
    private readonly undone: NonNullable<Batch['undoes']>,
    /** Those that the batch made of the objects in hand. */
    private readonly versions: BatchVersion[],
  ) {
    this.message = undoMessageOf(undone.id);
  }

  private ownVersionsOf(pid: string): number[] {
    return this.versions.filter((one) => one.pid === pid && one.holder === '').map(({ version }) => version);
  }

  private listChangesOf(pid: string): BatchVersion[] {
    return this.versions.filter((one) => one.pid === pid && one.holder !== '');
  }

  async admit(pid: string): Promise<void> {
    const { editor, access } = this.parts;
    if (this.ownVersionsOf(pid).length > 0)
      await editor.check({ caller: this.caller, pid }, { evenDeleted: true });
    else await access.view(this.caller, pid, { evenDeleted: true });
  }

  async locksFor(pid: string): Promise<LockSet> {
    const pids = this.listChangesOf(pid).map(({ holder }) => holder);
    const { mayCloseCycle } = await this.parts.membership.locksFor(pids.length > 0 ? [pid] : []);
    return { pids, mayCloseCycle };
  }

  async apply(unit: Edit, pid: string): Promise<string[]> {
    const own = this.ownVersionsOf(pid);
    const draft = own.length > 0 ? await unit.draft(pid, true) : undefined;
    const { inventory } = draft ?? {};
    const kept: string[] = [];
    const homes: (string | undefined)[] = [];
    if (draft && inventory) {
      const messages = describeVersions(inventory).map(({ message }) => message);
      if (isUndone(this.undone.id, messages)) return [];
      const load = (version: number) => namingDamage(pid, this.parts.loader.object(inventory, version));
      const last = own.at(-1) ?? 1;
      const at = async (version: number) =>
        version === draft.before?.version ? draft.before : load(version);
      if (own[0] === 1) return this.takeBackDeposit(draft, await at(last));
      for (const version of own.toReversed()) {
        const made = { before: await load(version - 1), after: await at(version) };
        kept.push(
          ...(await this.revertProperties(draft, made)),
          ...(await this.revertDatastreams(draft, made)),
        );
        if (made.before.record.home !== made.after.record.home)
          homes.push(made.before.record.home, made.after.record.home);
      }
    }
    for (const change of this.listChangesOf(pid).toReversed()) {
      const isHome = homes.includes(change.holder);
      if (!isHome || !kept.includes('home'))
        kept.push(...(await this.revertListChange(unit, change, isHome)));
    }
    return [...new Set(kept)];
  }

  /** It is deleted, not purged, and it keeps its places in lists, so that this too can be undone. */
  private async takeBackDeposit(draft: Draft, left: StoredObject): Promise<string[]> {
    const { record } = draft;
    if (record.state !== 'Deleted') {
      if (!isDeepStrictEqual(contentOf(record), contentOf(left.record))) return ['deposit'];
      if (await this.parts.catalog.batchVersions.hasOtherMembers(this.undone, record.pid)) return ['deposit'];
    }
    draft.setState('Deleted');
    // A later run skips what was deleted, but is meant to make this anew.
    draft.setRequest(undefined);
    return [];
  }

  private async revertProperties(draft: Draft, { before, after }: Made): Promise<string[]> {
    const was = before.record;
    const restorers: [name: string, part: Part, restore: () => unknown][] = [
      ['state', ({ state }) => state, () => draft.setState(was.state)],
      ['owner', ({ owner }) => owner, () => draft.setOwner(was.owner)],
      ['home', ({ home }) => home, () => this.restoreHome(draft, was)],
      ['rights', rightsIn, () => draft.restoreAccess(before)],
    ];
    const kept: string[] = [];
    for (const [name, part, restore] of restorers) {
      const isAs = (record: ObjectRecord) => isDeepStrictEqual(part(draft.record), part(record));
      if (isDeepStrictEqual(part(was), part(after.record)) || isAs(was)) continue;
      if (isAs(after.record)) await restore();
      else kept.push(name);
    }
    // Unless a later run has made the object anew, a run knows it again by its request.
    const { request } = was;
    if (request && !draft.record.request && !(await this.parts.catalog.objects.findByRequest(request.key)))
      draft.setRequest(request);
    return kept;
  }

  private async restoreHome(draft: Draft, { home, agreed }: ObjectRecord): Promise<void> {
    if (home !== undefined) await this.parts.homes.open(this.caller, home);
    draft.restoreHome(home, agreed);
  }

  private async revertDatastreams(draft: Draft, made: Made): Promise<string[]> {
    const { before, after } = made;
    const { label } = draft.record;
    const kept: string[] = [];
    const ids = new Set([before, after].flatMap(({ record }) => record.datastreams.map(({ id }) => id)));
    for (const id of ids) {
      const [was, left, now] = [before.record, after.record, draft.record].map(bytesOf(id));
      if (id === 'RIGHTS' || was === left || was === now) continue;
      if (now === left) {
        restoreDatastream(draft, before, id);
        if (id === 'JSON-LD' && label === after.record.label) draft.setLabel(before.record.label);
      } else if (now !== undefined && (id === 'JSON-LD' || id === PRIVATE_RECORD))
        kept.push(...(await this.revertFields(draft, made, id === PRIVATE_RECORD)));
      else kept.push(id);
    }
    return kept;
  }

  private async revertFields(draft: Draft, made: Made, isPrivate: boolean): Promise<string[]> {
    const { loader, models, fields } = this.parts;
    const before = await storedRecord(made.before, loader, isPrivate);
    const after = await storedRecord(made.after, loader, isPrivate);
    const declared = models.of(draft.record).fields.filter((field) => field.private === isPrivate);
    let kept: string[] = [];
    await fields.rewriteIn(draft, isPrivate, async (now) => {
      const reverted = await revertRecord({ before, after, now }, declared);
      kept = reverted.kept;
      return reverted.bytes;
    });
    return kept;
  }

  /** A home's list follows its objects, so changing it for that takes no right to edit the home. */
  private async revertListChange(
    unit: Edit,
    { pid, holder, joined }: BatchVersion,
    isHome: boolean,
  ): Promise<string[]> {
    const { membership, catalog } = this.parts;
    if ((await catalog.members.has(holder, pid)) !== joined) return [];
    // An earlier undo has taken it back, and somebody has done the same again since.
    if ((await catalog.batchVersions.wasLastJoined(pid, holder)) !== joined) return [];
    const record = unit.drafts.get(pid)?.record ?? (await catalog.objects.find(pid))?.record;
    if (joined ? record?.home === holder : record?.state === 'Deleted') return ['collection'];
    const list = await catalog.objects.find(holder);
    const isGone = !list || list.record.state === 'Deleted';
    if (!isGone && !isHome && !unit.drafts.has(holder)) await membership.writable(unit, holder);
    // Also one that is deleted, as a Container would go on closing its members.
    if (joined) await membership.leave(unit, holder, pid);
    else if (isGone) return ['collection'];
    else await membership.join(unit, list.record, [pid]);
    return [];
  }
}
