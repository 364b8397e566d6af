import type { Catalog } from '@scrinium/catalog';
import { clock, messageOf, SYSTEM_USER } from '@scrinium/model';
import { type Archive, versionInfo } from '../archive/archive.js';
import { objectId } from '../../platform/ids.js';
import type { Log } from '../../platform/log.js';
import { MemberLog } from './member-log.js';

/** Adds to a Container's list the objects that name it but are not in it: older data has no lists, and a log can be lost. */
export async function listUnlisted(archive: Archive, catalog: Catalog, log: Log): Promise<void> {
  const byHolder = new Map<string, string[]>();
  for (const { holder, member } of await catalog.members.unlisted()) {
    if (!byHolder.get(holder)?.push(member)) byHolder.set(holder, [member]);
  }
  for (const [holder, place] of byHolder) {
    const info = versionInfo(SYSTEM_USER, clock.timestamp(), 'Listed the objects that name this Container');
    const write = async () =>
      archive.commit([
        await new MemberLog(archive, catalog).nextVersion(holder, { format: 1, remove: [], place }, info),
      ]);
    await archive.withLock([objectId(holder)], write).catch((error: unknown) => {
      log(`${place.length} members of ${holder} could not be listed: ${messageOf(error)}`);
    });
  }
}
