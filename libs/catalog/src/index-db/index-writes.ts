import {
  type Account,
  foldText,
  type Group,
  hidesMembers,
  isEnclosure,
  isSystemPid,
  needsPreparing,
  type StoredObject,
  targetOf,
} from '@scrinium/model';
import type { EntityManager } from 'typeorm';
import { AccountRow, GroupMemberRow, GroupRow, ObjectRow, PreparationRow, RelationRow } from './entities.js';

/** What storage now holds under a key. Without a value, it holds nothing usable. */
export type IndexEntry =
  | { kind: 'object'; key: string; value: StoredObject | undefined }
  | { kind: 'account'; key: string; value: Account | undefined }
  | { kind: 'group'; key: string; value: Group | undefined };

export async function writeEntry(manager: EntityManager, entry: IndexEntry): Promise<void> {
  if (entry.kind === 'object') await writeObject(manager, entry.key, entry.value);
  else if (entry.kind === 'account') await writeAccount(manager, entry.key, entry.value);
  else await writeGroup(manager, entry.key, entry.value);
}

async function writeObject(
  manager: EntityManager,
  pid: string,
  stored: StoredObject | undefined,
): Promise<void> {
  await manager.delete(ObjectRow, { pid });
  await manager.delete(RelationRow, { subject: pid });
  if (!stored) return;
  const { record } = stored;
  await manager.insert(ObjectRow, {
    pid,
    model: record.model,
    owner: record.owner,
    state: record.state,
    title: foldText(record.label),
    created: record.created,
    lastModified: record.lastModified,
    listed: !record.purged && !isSystemPid(pid),
    enclosed: record.relations.some(isEnclosure),
    hidesMembers: hidesMembers(record),
    requestKey: record.request?.key ?? null,
    stored,
  });
  if (
    record.datastreams.some(
      ({ id, mimeType }) => ['OCTETS', 'WEBVERSION'].includes(id) && needsPreparing(mimeType),
    )
  ) {
    await manager.upsert(PreparationRow, { pid, queued: record.lastModified }, ['pid']);
  }
  for (const [position, relation] of record.relations.entries()) {
    const { predicate, object, literal = false } = relation;
    const target = targetOf(relation) ?? null;
    await manager.insert(RelationRow, {
      subject: pid,
      position,
      predicate,
      object,
      literal,
      target,
    });
  }
}

async function writeAccount(
  manager: EntityManager,
  username: string,
  stored: Account | undefined,
): Promise<void> {
  await manager.delete(AccountRow, { username });
  await manager.delete(GroupMemberRow, { username });
  if (!stored) return;
  await manager.insert(AccountRow, { username, stored });
  for (const groupName of stored.groups) await manager.insert(GroupMemberRow, { groupName, username });
}

async function writeGroup(manager: EntityManager, name: string, stored: Group | undefined): Promise<void> {
  await manager.delete(GroupRow, { name });
  if (stored) await manager.insert(GroupRow, { name, deleted: stored.deleted, stored });
}
