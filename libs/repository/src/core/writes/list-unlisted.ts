import type { Catalog } from '@scrinium/catalog';
import { messageOf, SYSTEM_USER } from '@scrinium/model';
import type { Archive } from '../archive/archive.js';
import { objectId } from '../../platform/ids.js';
import type { Log } from '../../platform/log.js';
import { UnitOfWork } from './unit-of-work.js';

/** Adds to a Container's list the objects that name it but are not in it: older data has no lists, and a log can be lost. */
export async function listUnlisted(archive: Archive, catalog: Catalog, log: Log): Promise<void> {
  const byHolder = new Map<string, string[]>();
  for (const { holder, member } of await catalog.members.unlisted()) {
    if (!byHolder.get(holder)?.push(member)) byHolder.set(holder, [member]);
  }
  for (const [holder, place] of byHolder) {
    const write = (locked: ReadonlySet<string>) => {
      const unit = new UnitOfWork(archive, locked, SYSTEM_USER);
      unit.list(holder).change.place = place;
      return unit.commit('Listed the objects that name this Container');
    };
    await archive.withLock([objectId(holder)], write).catch((error: unknown) => {
      log(`${place.length} members of ${holder} could not be listed: ${messageOf(error)}`);
    });
  }
}
