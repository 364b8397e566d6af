import {
  type Caller,
  changesTarget,
  confirmsSuccession,
  DamagedCopy,
  findDatastream,
  isEditionLink,
  isGuard,
  type ObjectRecord,
  type Page,
  type PageRequest,
  type Relation,
  sameRelation,
  ScriniumError,
  slicePage,
  type State,
  type StoredObject,
  targetOf,
  yieldIfBusy,
} from '@scrinium/model';
import { headOf, type Inventory } from '@scrinium/ocfl';
import type { Archive } from '../archive/archive.js';
import { objectId } from '../../platform/ids.js';
import { namingDamage } from '../archive/loader.js';
import { describeVersions, type Version } from '../archive/versions.js';
import type { Access } from '../access/access.js';
import type { ObjectView } from '../access/object-view.js';
import type { Draft } from '../writes/draft.js';
import type { Change, Editor } from '../writes/editor.js';

/** Datastreams that say who may read, or what happened. A restore leaves them as they are today. */
const NOT_RESTORED = ['RIGHTS', 'POLICY', 'AUDIT'];
const concernsRights = (relation: Relation): boolean => isGuard(relation) || changesTarget(relation);

/** Earlier versions, which are for those who may inspect the object. */
export class History {
  constructor(
    private readonly archive: Archive,
    private readonly access: Access,
    private readonly editor: Editor,
  ) {}

  async list(
    caller: Caller,
    pid: string,
    request: PageRequest & { datastream?: string | undefined },
  ): Promise<Page<Version>> {
    const inventory = await this.inventoryOf(await this.access.view(caller, pid));
    const versions = describeVersions(inventory);
    const { datastream } = request;
    return slicePage(
      datastream ? versions.filter((one) => one.datastreams.includes(datastream)) : versions,
      request,
    );
  }

  async read(caller: Caller, pid: string, version: number): Promise<StoredObject> {
    return this.objectAt(await this.access.view(caller, pid), version);
  }

  /** The object as it stood at a moment; undefined before its first version. */
  async asOf(view: ObjectView, time: string): Promise<StoredObject | undefined> {
    if (time >= view.object.record.lastModified) return view.object;
    const then = describeVersions(await this.inventoryOf(view)).findLast(({ created }) => created <= time);
    return then && this.objectAt(view, then.version);
  }

  async objectAt(view: ObjectView, version: number): Promise<StoredObject> {
    const { record, damaged } = view.object;
    return { ...(await this.load(record.pid, await this.inventoryOf(view), version)), damaged };
  }

  /** Every version of the object up to the view's, oldest first, from one reading of the inventory. */
  async *objectsOf(view: ObjectView): AsyncGenerator<StoredObject> {
    const { record, damaged, version: latest } = view.object;
    const inventory = latest > 1 ? await this.inventoryOf(view) : undefined;
    for (let version = 1; version < latest; version++) {
      await yieldIfBusy();
      yield { ...(await this.load(record.pid, inventory, version)), damaged };
    }
    yield view.object;
  }

  /** Brings back content and description, or one datastream, as a new version. */
  async restore(change: Change, version: number, only?: string): Promise<ObjectView> {
    return this.editor.edit(change, async (draft) => {
      const { record: then } = await this.load(change.pid, draft.inventory, version);
      if (only !== undefined && NOT_RESTORED.includes(only))
        throw new ScriniumError('invalid-request', `${only} is never restored.`);
      if (only !== undefined && !findDatastream(then, only)) {
        throw new ScriniumError(
          'not-found',
          `Version ${version} of ${change.pid} has no datastream ${only}.`,
        );
      }
      const states = await this.latestStates(draft, then, version);
      const ids = only === undefined ? [...states.keys()].filter((id) => !NOT_RESTORED.includes(id)) : [only];
      for (const id of ids) restoreDatastream(draft, then, id, states.get(id));
      // Recognised text that is brought back by itself is a person's choice, and so stays whatever the scan is.
      const chosen = only === 'OCR' && findDatastream(draft.record, only);
      if (chosen) draft.set({ ...chosen, recognised: undefined });
      if (only === undefined) restoreDescription(draft, then, await this.editionLinksOf(draft.record));
      return `Restored ${only ? `${only} from ` : ''}version ${version}`;
    });
  }

  /** The links to its new editions. A restore keeps them, as those editions go on existing. */
  private async editionLinksOf(record: ObjectRecord): Promise<Relation[]> {
    const links: Relation[] = [];
    for (const relation of record.relations.filter(isEditionLink)) {
      const other = await this.access.find(targetOf(relation) ?? '');
      if (other && confirmsSuccession(record, other.record)) links.push(relation);
    }
    return links;
  }

  /** Each datastream's state today or, for one of `then` that has since been removed, at its removal. */
  private async latestStates(
    { record, inventory }: Draft,
    then: ObjectRecord,
    version: number,
  ): Promise<Map<string, State>> {
    const states = new Map(record.datastreams.map(({ id, state }) => [id, state]));
    for (
      let at = headOf(inventory) - 1;
      at >= version && then.datastreams.some(({ id }) => !states.has(id));
      at--
    ) {
      for (const { id, state } of (await this.load(record.pid, inventory, at)).record.datastreams) {
        if (!states.has(id)) states.set(id, state);
      }
    }
    return states;
  }

  async inventoryOf(view: ObjectView): Promise<Inventory> {
    view.demand('inspect');
    const { pid } = view.object.record;
    // Under the lock, because a writer replaces the inventory and its digest one after the other.
    const inventory = await this.archive.withLock([objectId(pid)], () =>
      this.archive.inventory(objectId(pid)),
    );
    if (!inventory) throw new DamagedCopy(pid, 'its inventory is missing');
    return inventory;
  }

  private async load(pid: string, inventory: Inventory | undefined, version: number): Promise<StoredObject> {
    const head = headOf(inventory);
    if (inventory && version >= 1 && version <= head)
      return namingDamage(pid, this.archive.loader.object(inventory, version));
    throw new ScriniumError('not-found', `${pid} has no version ${version}; its latest is ${head}.`);
  }
}

function restoreDescription(draft: Draft, then: ObjectRecord, editionLinks: Relation[]): void {
  const { record } = draft;
  draft.setLabel(then.label);
  const wanted = [
    ...record.relations.filter(concernsRights),
    ...editionLinks,
    ...then.relations.filter((one) => !concernsRights(one)),
  ];
  const kept = record.relations.filter((one) => wanted.some((other) => sameRelation(one, other)));
  draft.setRelations([...kept, ...wanted.filter((one) => !kept.some((other) => sameRelation(one, other)))]);
}

function restoreDatastream(draft: Draft, then: ObjectRecord, id: string, latest: State = 'Active'): void {
  const earlier = findDatastream(then, id);
  if (!earlier) {
    draft.remove(id);
    return;
  }
  // A datastream's state says who reads it, so the closer of the two states holds.
  draft.set({
    ...earlier,
    state: latest === 'Active' ? earlier.state : latest,
  });
}
