import { onlyCloses, storedBytesOf } from '@scrinium/model';
import type { Find } from '../access/standing.js';
import type { QuotaDemand } from '../accounts/quotas.js';
import type { Draft } from './draft.js';
import { isMetadata } from './known-datastreams.js';
import type { UnitOfWork } from './unit-of-work.js';

const sum = (numbers: number[]): number => numbers.reduce((all, one) => all + one, 0);

/**
 * By owner, whoever writes. Call once the drafts have been made into versions, which sets their `earlierBytes`.
 * A list's owner is asked only where nothing else changes, so that a full quota keeps nobody else from depositing there.
 */
export async function quotaDemandsOf(
  { drafts, lists }: UnitOfWork,
  find: Find,
): Promise<Map<string, () => QuotaDemand>> {
  const changed = [...drafts.values()].filter((draft) => draft.isChanged);
  const owners = new Set(changed.map(({ record }) => record.owner));
  for (const holder of changed.length > 0 ? [] : lists.keys())
    owners.add((await find(holder))?.record.owner ?? '');
  const onlyRemoves = [...lists.values()].every(({ change }) => change.place.length === 0);
  const demandOf = (own: Draft[]): QuotaDemand => ({
    bytes: sum(own.map(growthOf)),
    addsFiles: own.some((draft) => growthOf(draft) > newMetadataBytes(draft)),
    onlyCloses:
      onlyRemoves && own.every((draft) => draft.before && onlyCloses(draft.before, draft, Date.now())),
  });
  return new Map(
    [...owners].map((owner) => [
      owner,
      () => demandOf(changed.filter(({ record }) => record.owner === owner)),
    ]),
  );
}

function growthOf({ before, record }: Draft): number {
  return storedBytesOf(record) - (before ? storedBytesOf(before.record) : 0);
}

function newMetadataBytes(draft: Draft): number {
  const added = draft.record.datastreams.filter((one) => isMetadata(one.id) && draft.isNew(one));
  return sum([...new Map(added.map(({ digest, size = 0 }) => [digest, size])).values()]);
}
