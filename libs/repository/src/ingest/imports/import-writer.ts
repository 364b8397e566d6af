import { randomUUID } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Catalog } from '@scrinium/catalog';
import { ADMIN, clock, ignoreMissing, type Origin, SYSTEM_USER } from '@scrinium/model';
import { digestOf, replaceFlushed } from '@scrinium/ocfl';
import type { Accounts } from '../../core/accounts/accounts.js';
import { type Archive, versionInfo } from '../../core/archive/archive.js';
import { objectId } from '../../platform/ids.js';
import { arrivalLog } from '../../core/archive/object-log.js';
import type { Pids } from '../../core/archive/pids.js';
import type { Staging } from '../../platform/staging.js';
import { UnitOfWork } from '../../core/writes/unit-of-work.js';
import { accountOrigin, type Names } from './names.js';
import type { Plan } from './plan.js';
import type { Translated } from './translation.js';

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

  /** Gives PIDs to those that need new ones. They are noted first, as objects name each other before all are there. */
  async mint(plan: Plan, names: Names): Promise<void> {
    const { pids, staging } = this.parts;
    // Also those that fail or are only pointed to, so that none is given to another object.
    for (const id of [...plan.found.entries.keys(), ...plan.found.named]) pids.note(names.wanted(id) ?? '');
    const file = join(staging.folder, `import-${digestOf(names.options.source, 'sha256').slice(0, 16)}.json`);
    const minted = new Map(
      JSON.parse((await ignoreMissing(readFile(file, 'utf8'))) ?? '[]') as [string, string][],
    );
    for (const { id } of plan.fresh.filter((entry) => !plan.pids.has(entry.id))) {
      const earlier = minted.get(id);
      const pid = earlier !== undefined && !(await names.isTaken(earlier)) ? earlier : await pids.mint();
      pids.note(pid);
      minted.set(id, pid);
      plan.pids.set(id, pid);
    }
    await pids.save();
    if (minted.size > 0)
      await replaceFlushed(
        file,
        Buffer.from(JSON.stringify([...minted])),
        join(staging.folder, randomUUID()),
      );
  }

  /** It gives the owner's name if it made an account for them. */
  async write(plan: Plan, origin: Origin, { versions, record }: Translated): Promise<string | undefined> {
    const { archive, catalog, accounts } = this.parts;
    const { pid, owner } = record;
    const isNew = owner !== ADMIN && (await accounts.reserve(owner, { ...origin, id: accountOrigin(owner) }));
    const pidsOf = async (ids: string[]) =>
      (await Promise.all(ids.map((id) => plan.pidOf(id)))).filter((one) => one !== undefined);
    const members = await pidsOf(plan.membersOf(origin.id));
    // A holder that this run writes lists all its members itself.
    const holders = await pidsOf(
      plan.holdersOf(origin.id).flatMap(({ id }) => (plan.isFresh(id) || plan.refusals.has(id) ? [] : id)),
    );

    await archive.withLock([pid, ...holders].map(objectId), async (locked) => {
      const unit = new UnitOfWork(archive, locked, SYSTEM_USER);
      const logs = arrivalLog(
        origin,
        versionInfo(SYSTEM_USER, clock.timestamp(), 'Imported'),
        versions.length,
      );
      unit.addImported(objectId(pid), versions, logs);
      unit.list(pid).change.place = members;
      for (const holder of holders)
        if (!(await catalog.members.has(holder, pid))) unit.list(holder).change.place = [pid];
      await unit.commit('Imported');
    });
    return isNew ? owner : undefined;
  }
}
