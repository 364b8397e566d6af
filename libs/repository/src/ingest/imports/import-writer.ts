import { join } from 'node:path';
import type { Catalog } from '@scrinium/catalog';
import {
  ADMIN,
  changesTarget,
  clock,
  hidesMembersInFormat2,
  type MemberChange,
  type Origin,
  SYSTEM_USER,
} from '@scrinium/model';
import { digestOf, headOf } from '@scrinium/ocfl';
import type { Accounts } from '../../core/accounts/accounts.js';
import { type Archive, versionInfo } from '../../core/archive/archive.js';
import { objectId } from '../../platform/ids.js';
import { arrivalLog, type ImportFacts } from '../../core/archive/object-log.js';
import type { Pids } from '../../core/archive/pids.js';
import type { Staging } from '../../platform/staging.js';
import { UnitOfWork } from '../../core/writes/unit-of-work.js';
import { MintedPids } from './minted-pids.js';
import { accountOrigin, type Names } from './names.js';
import type { Plan } from './plan.js';
import type { Translated } from './translation.js';
import type { Update } from './updates/object-updates.js';
import { IMPORTED, UPDATED } from './updates/parts.js';

interface Parts {
  archive: Archive;
  catalog: Catalog;
  pids: Pids;
  accounts: Accounts;
  staging: Staging;
}

/** All that an import writes. Each object is one commit, so a run can be stopped anywhere. */
export class ImportWriter {
  constructor(private readonly parts: Parts) {}

  get writesAtOnce(): number {
    return this.parts.archive.writesAtOnce;
  }

  /** Gives PIDs to those that need new ones. They are noted first, as objects name each other before all are there. */
  async mint(plan: Plan, names: Names): Promise<void> {
    const { pids, staging } = this.parts;
    // Also those that fail or are only pointed to, so that none is given to another object.
    for (const ids of [plan.found.entries.keys(), plan.found.named])
      for (const id of ids) pids.note(names.wanted(id) ?? '');
    const file = join(staging.folder, `import-${digestOf(names.options.source, 'sha256').slice(0, 16)}.json`);
    const minted = await MintedPids.read(file);
    for (const id of plan.unminted()) {
      const earlier = minted.get(id);
      const pid = earlier !== undefined && !(await names.isTaken(earlier)) ? earlier : await pids.mint();
      pids.note(pid);
      minted.set(id, pid);
      plan.pids.set(id, pid);
    }
    await pids.save();
    await minted.save();
  }

  /** Whether an account had to be made for the owner. */
  async reserve(owner: string, origin: Origin): Promise<boolean> {
    return owner !== ADMIN && this.parts.accounts.reserve(owner, { ...origin, id: accountOrigin(owner) });
  }

  async write(plan: Plan, origin: Origin, { versions, record, facts }: Translated): Promise<void> {
    const { catalog } = this.parts;
    const { pid } = record;
    const members = await plan.pidsOf(plan.membersOf(origin.id));
    // A holder that this run writes lists all its members itself.
    const holders = await plan.pidsOf(
      plan.holdersOf(origin.id).filter((id) => !plan.isFresh(id) && !plan.refusals.has(id)),
    );

    await this.withLock([pid, ...holders], async (begin) => {
      const unit = begin();
      const logs = arrivalLog(
        origin,
        versionInfo(SYSTEM_USER, clock.timestamp(), IMPORTED),
        versions.length,
        facts,
      );
      unit.addImported(objectId(pid), versions, logs);
      unit.list(pid).change.place = members;
      for (const holder of holders)
        if (!(await catalog.members.has(holder, pid))) unit.list(holder).change.place = [pid];
      await unit.commit(IMPORTED);
    });
  }

  /** Commits the versions that `workOut` gives under the object's lock, one after the other. */
  update(pid: string, origin: Origin, workOut: () => Promise<Update>): Promise<Update> {
    return this.withLock([pid], async (begin) => {
      const update = await workOut();
      if (update.steps.length > 0) await this.reserve(update.owner, origin);
      for (const step of update.steps) {
        const unit = begin();
        step(await unit.draft(pid));
        await unit.commit(UPDATED);
      }
      return update;
    });
  }

  async updateList(
    pid: string,
    workOut: () => Promise<MemberChange | undefined>,
  ): Promise<MemberChange | undefined> {
    const change = await this.withLock([pid], async (begin) => {
      const unit = begin();
      const change = await workOut();
      if (change) unit.list(pid).change = change;
      await unit.commit(UPDATED);
      return change;
    });
    await this.markHiddenMembers(pid);
    return change;
  }

  /** For a member whose file its source has removed. It is private too, as it is to leave the Container that may hide it. */
  async withdraw(pid: string): Promise<void> {
    await this.withLock([pid], async (begin) => {
      const unit = begin();
      const draft = await unit.draft(pid);
      draft.setState('Deleted');
      draft.setAccess({ access: 'private' });
      draft.setRelations(draft.record.relations.filter((one) => !changesTarget(one)));
      await unit.commit(UPDATED);
    });
  }

  async noteUpdate(pid: string, origin: Origin, facts: ImportFacts): Promise<void> {
    const { archive } = this.parts;
    const id = objectId(pid);
    await archive.withLock([id], async () => {
      const version = headOf(await archive.inventory(id));
      await archive.note(id, {
        type: 'update',
        time: clock.timestamp(),
        agent: SYSTEM_USER,
        version,
        origin,
        ...facts,
      });
      if (facts.handles) await archive.refresh([id]);
    });
  }

  /** For members that were added here. Those of the source are marked by their own update. */
  private async markHiddenMembers(pid: string): Promise<void> {
    const { objects, members } = this.parts.catalog;
    const holder = await objects.findUncached(pid);
    for (const member of holder && hidesMembersInFormat2(holder.record)
      ? await members.enclosedIn(pid)
      : []) {
      if ((await objects.findUncached(member))?.record.inHiddenContainer !== undefined) continue;
      await this.withLock([member], async (begin) => {
        const unit = begin();
        (await unit.draft(member)).markInHiddenContainer();
        await unit.commit(UPDATED);
      });
    }
  }

  withLock<T>(pids: string[], work: (begin: () => UnitOfWork) => Promise<T>): Promise<T> {
    const { archive } = this.parts;
    return archive.withLock(pids.map(objectId), (locked) =>
      work(() => new UnitOfWork(archive, locked, SYSTEM_USER)),
    );
  }
}
