import type { Catalog } from '@scrinium/catalog';
import {
  type Account,
  type Action,
  because,
  containerKindOf,
  containersOf,
  type Explanation,
  isDraft,
  isRefusal,
  isRegistered,
  isSucceededBy,
  MAX_EDITIONS,
  type ObjectRecord,
  pidToUri,
  PREDICATES,
  ScriniumError,
  storedBytesOf,
  SYSTEM_VIEWER,
  type StoredObject,
  targetsOf,
  viewerOf,
  yieldIfBusy,
} from '@scrinium/model';
import type { Staging } from '../../platform/staging.js';
import type { Access } from '../access/access.js';
import type { ObjectView } from '../access/object-view.js';
import { remembering } from '../access/standing.js';
import type { Quotas } from '../accounts/quotas.js';
import type { Archive } from '../archive/archive.js';
import type { Pids } from '../archive/pids.js';
import type { Membership } from '../members/membership.js';
import type { ContentModels } from '../models/content-models.js';
import type { Advance } from '../operations/jobs.js';
import type { Edit } from '../writes/edit.js';
import type { Change, Editor } from '../writes/editor.js';
import { draftOfCopy } from './edition-draft.js';
import { copiedFilesOf, EditionFiles } from './edition-files.js';
import type { EditionLists } from './edition-lists.js';

/** At any depth. An edition is one commit. */
export const MAX_EDITION_MEMBERS = 10_000;

interface Parts {
  archive: Archive;
  catalog: Catalog;
  access: Access;
  editor: Editor;
  membership: Membership;
  models: ContentModels;
  pids: Pids;
  quotas: Quotas;
  staging: Staging;
  lists: EditionLists;
}

/** An object that is copied, with its members in their order. */
interface Original {
  object: StoredObject;
  members: string[];
}

const isUnpublished = (record: ObjectRecord): boolean =>
  record.state === 'Inactive' && record.published === undefined && !isRegistered(record);

const conflict = (message: string, facts: Explanation) => new ScriniumError('conflict', message, facts);

/** A new edition is only a draft, so those may make one who can change a published object only through review. */
const actionToSucceed = (view: ObjectView): Action => (isDraft(view) ? 'edit' : 'submit');

/** Makes new editions: drafts that succeed an object, with copies of its description, files and members. */
export class Editions {
  constructor(private readonly parts: Parts) {}

  /** Where the next edition is a draft already, it gives that one. */
  async create(change: Change, advance: Advance): Promise<{ view: ObjectView; isNew: boolean }> {
    const { archive, access, editor } = this.parts;
    const action = actionToSucceed(await access.view(change.caller, change.pid));
    await editor.check({ ...change, precondition: undefined }, { action });
    return archive.withLock([`edition ${change.pid}`], async () => {
      await archive.catchUp();
      const begun = await this.begunAfter(await access.view(change.caller, change.pid));
      return { view: begun ?? (await this.make(change, action, advance)), isNew: !begun };
    });
  }

  /** Whether `create` would take the caller and the object. Its members and its size are checked only then. */
  async takesEdition(view: ObjectView): Promise<boolean> {
    if (!view.may(actionToSucceed(view))) return false;
    try {
      await this.begunAfter(view);
      return true;
    } catch (error) {
      if (isRefusal(error)) return false;
      throw error;
    }
  }

  /** Refuses an object that can have no new edition. */
  private async begunAfter(view: ObjectView): Promise<ObjectView | undefined> {
    const { record } = view.object;
    const { pid } = record;
    const whole = containersOf(view).at(-1)?.record.pid;
    if (whole !== undefined)
      throw conflict(
        `${pid} is a part of ${whole}. Make a new edition of that.`,
        because('edition-of-member', { pid: whole }),
      );
    if (isUnpublished(record))
      throw conflict(
        `${pid} is a draft that was never published. Change it as it is.`,
        because('edition-of-draft'),
      );
    const editions = await this.parts.lists.all(view.object);
    const later = editions.slice(editions.indexOf(view.object) + 1);
    const newest = later.findLast((one) => one.record.state !== 'Deleted')?.record;
    if (!newest) {
      if (editions.length < MAX_EDITIONS) return undefined;
      throw new ScriniumError('too-large', `A work has at most ${MAX_EDITIONS} editions.`);
    }
    const seen = await this.parts.access.viewIfVisible(view.caller, newest.pid);
    // A draft that was copied from another edition lacks what this one corrects.
    if (seen && isUnpublished(newest) && isSucceededBy(record, newest)) return seen;
    throw conflict(
      `${pid} has a later edition${seen ? `, ${newest.pid}` : ''}. Only the newest can have a new one, and a draft counts until it is deleted.`,
      because('edition-not-newest'),
    );
  }

  private async make(change: Change, action: Action, advance: Advance): Promise<ObjectView> {
    const { archive, access, editor, quotas, staging } = this.parts;
    const { caller, pid } = change;
    const { owner } = (await editor.check(change, { action })).object.record;
    const planned = await this.originalsOf(caller, pid);
    const total = planned.reduce((sum, { object }) => sum + bytesToCopy(object.record), 0);
    await quotas.demandRoom(caller, total, owner);
    await staging.checkRoom(total);
    return staging.receiving(async (intake) => {
      let done = 0;
      const files = new EditionFiles(archive.loader, intake, (bytes) =>
        advance({ step: 'copying', done: (done += bytes), total }),
      );
      for (const { object } of planned) await files.stage(object);
      const locks = async () => ({
        pids: homesOf(await this.originalsOf(caller, pid)),
        mayCloseCycle: false,
      });
      let made = '';
      await editor.transact(change, locks, async (unit) => {
        await editor.check(change, { action });
        const earlier = await unit.draft(pid, false, action);
        // Read again, as files and rights may have changed while the bytes were copied.
        made = await this.draftIn(unit, await this.originalsOf(caller, pid), files);
        const successor = { predicate: PREDICATES.hasSuccessor, object: pidToUri(made) };
        earlier.setRelations([...earlier.record.relations, successor]);
        return `Made ${made} as a new edition of ${pid}`;
      });
      return access.viewAfterWrite(caller, made);
    });
  }

  /** The object, and then all that it encloses. A Collection's members are only listed again. */
  private async originalsOf(caller: Account, pid: string): Promise<Original[]> {
    const { access, catalog, models } = this.parts;
    const find = remembering(access.find);
    const found = new Map<string, Original>([
      [pid, { object: (await access.view(caller, pid)).object, members: [] }],
    ]);
    let count = 0;
    // The loop also visits those that it adds.
    for (const [holder, { object, members }] of found) {
      const kind = containerKindOf(models.of(object.record));
      if (!kind) continue;
      const viewer = kind === 'lists' ? viewerOf(caller) : SYSTEM_VIEWER;
      for await (const member of catalog.members.each(holder, viewer)) {
        if (++count > MAX_EDITION_MEMBERS)
          throw new ScriniumError('too-large', `An edition has at most ${MAX_EDITION_MEMBERS} members.`);
        members.push(member.record.pid);
        if (kind === 'lists' || found.has(member.record.pid)) continue;
        if (!(await access.viewOf(caller, member, find)).may('inspect'))
          throw new ScriniumError(
            'forbidden',
            `${pid} has members that you may not copy. Ask an admin to make the edition.`,
            because('edition-members'),
          );
        found.set(member.record.pid, { object: member, members: [] });
      }
    }
    await this.demandNoneOpens(found);
    return [...found.values()];
  }

  /** A copy is in no Container outside its edition, and so would escape the rights of one. */
  private async demandNoneOpens(originals: Map<string, Original>): Promise<void> {
    for (const [pid, { object }] of originals) {
      for (const other of targetsOf(object.record, PREDICATES.memberOf)) {
        if (originals.has(other) || (await this.parts.access.viewIfReadable(undefined, other))) continue;
        throw conflict(
          `${pid} is also in a Container that is closed, so its copy would be more open. Take it out of that first.`,
          because('edition-would-open', { pid }),
        );
      }
    }
  }

  /** Gives the new edition's PID. */
  private async draftIn(unit: Edit, originals: Original[], files: EditionFiles): Promise<string> {
    const { access, membership } = this.parts;
    const pids = new Map<string, string>();
    for (const { object } of originals) pids.set(object.record.pid, await unit.mint(this.parts.pids));
    const copyOf = (pid: string) => pids.get(pid) ?? pid;
    for (const { object } of originals) {
      await yieldIfBusy();
      await files.copy(object, unit.add(draftOfCopy(object, pids, unit.author)), pids);
    }
    const [earlier = ''] = pids.keys();
    const edition = await unit.draft(copyOf(earlier));
    edition.setState('Inactive');
    edition.setRelations([
      ...edition.record.relations,
      { predicate: PREDICATES.replaces, object: pidToUri(earlier) },
    ]);
    for (const { object, members } of originals) {
      const { record } = await unit.draft(copyOf(object.record.pid));
      if (members.length > 0) await membership.join(unit, record, members.map(copyOf));
      // It keeps the home, with its review, even where the caller could not deposit there.
      const home = record.home === undefined ? undefined : await access.find(record.home);
      if (home && !home.record.purged) await membership.join(unit, home.record, [record.pid]);
    }
    return copyOf(earlier);
  }
}

const homesOf = (originals: Original[]): string[] =>
  originals.flatMap(({ object }) => object.record.home ?? []);

const bytesToCopy = (record: ObjectRecord): number =>
  storedBytesOf({ ...record, datastreams: copiedFilesOf(record), earlierBytes: 0 });
