import { onlyCloses, storedBytesOf } from '@scrinium/model';
import type { QuotaDemand } from '../accounts/quotas.js';
import type { Draft } from './draft.js';
import { isMetadata } from './known-datastreams.js';
import type { UnitOfWork } from './unit-of-work.js';

const sum = (numbers: number[]): number => numbers.reduce((all, one) => all + one, 0);

/** Call once the drafts have been made into versions, which sets their `earlierBytes`. */
export function quotaDemandOf({ drafts, lists }: UnitOfWork): QuotaDemand {
  const changed = [...drafts.values()].filter((draft) => draft.isChanged);
  return {
    bytes: sum(changed.map(growthOf)),
    addsFiles: changed.some((draft) => growthOf(draft) > newMetadataBytes(draft)),
    onlyCloses:
      changed.every((draft) => draft.before && onlyCloses(draft.before, draft, Date.now())) &&
      [...lists.values()].every(({ change }) => change.place.length === 0),
  };
}

function growthOf({ before, record }: Draft): number {
  return storedBytesOf(record) - (before ? storedBytesOf(before.record) : 0);
}

function newMetadataBytes(draft: Draft): number {
  const added = draft.record.datastreams.filter((one) => isMetadata(one.id) && draft.isNew(one));
  return sum([...new Map(added.map(({ digest, size = 0 }) => [digest, size])).values()]);
}
