import { type Account, type Group, type LoggedChange, yieldIfBusy } from '@scrinium/model';
import type { EntityManager } from 'typeorm';
import { eachOf, sql } from '../sql.js';
import { type Chronicle, writeChronicles } from './chronicle-writes.js';
import { AccountRow, GroupMemberRow, GroupRow } from './entities.js';
import { applyChanges } from './member-writes.js';
import { type IndexedObject, writeOwnRows } from './object-rows.js';
import { passOn, rewriteObject } from './object-writes.js';
import { ArchivedRow } from './preservation-entities.js';
import { writeAccountPrincipals, writeGroupPrincipal } from './principals.js';
import { countGrowth, forgetOverhead, type Growth } from './usage.js';

/** What storage now holds under a key. Without a value, it holds nothing usable. */
export type IndexEntry = {
  chronicle?: Chronicle;
  growth?: Growth;
  /** The id of an OCFL object that is no more. */
  removed?: string;
} & (
  | { kind: 'object'; key: string; value: IndexedObject | undefined }
  | { kind: 'members'; key: string; value: LoggedChange[] | undefined }
  | { kind: 'account'; key: string; value: Account | undefined }
  | { kind: 'group'; key: string; value: Group | undefined }
);

/** How many entries share their statements. More would hold the thread too long. */
const AT_ONCE = 50;

function* slicesOf<T>(items: T[]): Generator<T[]> {
  for (let from = 0; from < items.length; from += AT_ONCE) yield items.slice(from, from + AT_ONCE);
}

/** Gives the objects that the index does not know their own rows, and returns their PIDs. Other writes can go on beside it. */
export async function addNewObjects(manager: EntityManager, entries: IndexEntry[]): Promise<Set<string>> {
  const added = new Set<string>();
  for (const some of slicesOf(entries.filter((entry) => entry.kind === 'object'))) {
    const query = `SELECT pid FROM object WHERE pid IN ${eachOf('pids')}`;
    const known = await sql<{ pid: string }>(manager, query, {
      pids: JSON.stringify(some.map(({ key }) => key)),
    });
    const fresh = some.flatMap(({ key, value }) =>
      value && !known.some(({ pid }) => pid === key) ? value : [],
    );
    await writeOwnRows(manager, fresh);
    for (const { stored } of fresh) added.add(stored.record.pid);
  }
  return added;
}

/** Call it after `addNewObjects`, with what that has `added`. */
export async function writeEntries(
  manager: EntityManager,
  entries: IndexEntry[],
  added: Set<string>,
  completeUpTo: number | undefined,
): Promise<void> {
  const objects = entries.filter((entry) => entry.kind === 'object');
  for (const some of slicesOf(objects.filter(({ key }) => added.has(key))))
    await passOn(
      manager,
      some.map(({ key, value }) => ({ pid: key, indexed: value })),
    );
  for (const some of slicesOf(entries)) {
    for (const { kind, key, value } of some) {
      await yieldIfBusy();
      if (kind === 'object' && !added.has(key)) await rewriteObject(manager, key, value);
      if (kind === 'members') await applyChanges(manager, key, value ?? []);
      if (kind === 'account') await writeAccount(manager, key, value);
      if (kind === 'group') await writeGroup(manager, key, value);
    }
    const growths = some.flatMap(({ kind, key, growth }) =>
      growth ? { ...growth, pid: kind === 'object' || kind === 'members' ? key : null } : [],
    );
    await countGrowth(manager, growths);
    await writeChronicles(
      manager,
      some.flatMap(({ chronicle }) => chronicle ?? []),
      completeUpTo,
    );
    const removed = some.flatMap((entry) => entry.removed ?? []);
    await forgetOverhead(manager, removed);
    for (const id of removed) await manager.delete(ArchivedRow, { id });
  }
}

async function writeAccount(
  manager: EntityManager,
  username: string,
  stored: Account | undefined,
): Promise<void> {
  await manager.delete(AccountRow, { username });
  await manager.delete(GroupMemberRow, { username });
  await writeAccountPrincipals(manager, username, stored);
  if (!stored) return;
  await manager.insert(AccountRow, { username, identity: stored.identity ?? null, stored });
  for (const groupName of stored.groups) await manager.insert(GroupMemberRow, { groupName, username });
}

async function writeGroup(manager: EntityManager, name: string, stored: Group | undefined): Promise<void> {
  await manager.delete(GroupRow, { name });
  await writeGroupPrincipal(manager, name, stored);
  if (stored)
    await manager.insert(GroupRow, { name, deleted: stored.deleted, owner: stored.owner ?? null, stored });
}
