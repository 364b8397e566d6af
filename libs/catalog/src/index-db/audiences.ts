import { createHash } from 'node:crypto';
import { audienceOf, type StoredObject } from '@scrinium/model';
import type { EntityManager } from 'typeorm';
import { eachOf, insert, sql } from '../sql.js';
import { NEVER, OWNER_KEY, timeText } from './policy-sql.js';

// Lists take their totals from counts that are kept by who sees the objects, so a grant on a home changes no count.
// An object that others see beside its owner is counted twice: under a key that all with those others share, and under
// one that also names its owner. A viewer takes the first, and the second only where the first is not theirs.

function sharedKeyOf(others: object[]): string {
  const sorted = others.map((one) => JSON.stringify(one)).sort();
  return createHash('sha256').update(sorted.join()).digest('hex').slice(0, 32);
}

/** A principal, or the owner with a shared key. */
export function seenByOf(object: StoredObject): string {
  const { principal, others } = audienceOf(object);
  return others.length === 0 ? principal : `${OWNER_KEY}${principal} ${sharedKeyOf(others)}`;
}

/** The keys that an object is counted under. */
export function countKeysOf(seenBy: string): string[] {
  return seenBy.startsWith(OWNER_KEY) ? [seenBy, seenBy.slice(seenBy.lastIndexOf(' ') + 1)] : [seenBy];
}

/** Notes whom the object's keys stand for. That never changes, so the rows stay until a rebuild. */
export async function writeAudience(manager: EntityManager, object: StoredObject): Promise<void> {
  const { principal, others } = audienceOf(object);
  if (others.length === 0) return;
  const shared = sharedKeyOf(others);
  const rows = [
    { principal, key: seenByOf(object), until: NEVER, shared },
    ...others.map((one) => ({
      principal: one.principal,
      key: shared,
      until: timeText(one.until),
      shared: '',
    })),
  ];
  await insert(manager, 'audience', rows, 'ON CONFLICT DO NOTHING');
}

/** Keeps the table of homes in step, once the rows of these objects are written or gone. `named` are their homes. */
export async function writeHomes(manager: EntityManager, pids: string[], named: string[]): Promise<void> {
  const rows = [...new Set(named)].map((pid) => ({ pid, parent: '', isUsable: false }));
  await insert(manager, 'home', rows, 'ON CONFLICT DO NOTHING');
  await sql(
    manager,
    `UPDATE home SET parent = COALESCE((SELECT o.home FROM object o WHERE o.pid = home.pid), ''),
      "isUsable" = EXISTS (SELECT 1 FROM object o WHERE o.pid = home.pid AND o.listed) WHERE pid IN ${eachOf('homes')}`,
    { homes: JSON.stringify([...pids, ...named]) },
  );
}
