import { earlierBytesOf, hidesMembers, isConcealed, type ObjectRecord, publicStateOf } from './object.js';
import { isEnclosure } from './relation.js';
import { isSubmitted, reviewAfter } from './review.js';
import { labelFrom } from './text.js';

// The rules that tie one part of a record to another. Drafts and imported histories both go through them.

export type Properties = Pick<ObjectRecord, 'pid' | 'label' | 'model' | 'state' | 'owner'>;

/** Who makes a version, and when. */
export interface Stamp {
  author: string;
  time: string;
}

export function newRecord(properties: Properties, { author, time }: Stamp): ObjectRecord {
  return {
    format: 1,
    ...properties,
    created: time,
    createdBy: author,
    lastModified: time,
    lastModifiedBy: author,
    relations: [],
    datastreams: [],
  };
}

/** The label of a new object: the first of these texts that says anything. */
export function firstLabel(...texts: (string | undefined)[]): string | undefined {
  return texts.map((text) => labelFrom(text ?? '')).find(Boolean);
}

/** The label follows the title when that changes. So a label that was set by hand survives other edits of the record. */
export function labelAfter({ label, pid }: ObjectRecord, titleBefore = '', title = ''): string {
  const hasChanged = labelFrom(title) !== labelFrom(titleBefore);
  return firstLabel(hasChanged ? title : undefined) ?? (label || pid);
}

/** A change of state or the loss of its home ends a review, whichever route made it. */
export function withReviewEnded(record: ObjectRecord, { author, time }: Stamp): ObjectRecord {
  if (!isSubmitted(record) || (record.state === 'Inactive' && record.home !== undefined)) return record;
  const action = record.state === 'Active' ? 'approve' : 'withdraw';
  return { ...record, review: reviewAfter(record, { action, by: author, time }) };
}

/** A record as it is stored: with its time, and with what follows from its state and from the version before. */
export function stamped(
  record: ObjectRecord,
  before: ObjectRecord | undefined,
  { author, time }: Stamp,
  isNewDigest: (digest: string) => boolean,
): ObjectRecord {
  const isPublic = publicStateOf(record) === 'Active';
  const isEnclosed = record.relations.some(isEnclosure);
  const { published, onlyEnclosed, stateChanged } = before ?? record;
  const wasOnItsOwn = published !== undefined && !onlyEnclosed;
  return {
    ...record,
    lastModified: time,
    lastModifiedBy: author,
    published: published ?? (isPublic ? time : undefined),
    stateChanged: before && publicStateOf(before) !== publicStateOf(record) ? time : stateChanged,
    inHiddenContainer: isEnclosed ? record.inHiddenContainer : undefined,
    onlyEnclosed: isPublic ? (!wasOnItsOwn && isEnclosed) || undefined : onlyEnclosed,
    deletedWhileInactive: (record.state === 'Deleted' && hidesMembers(before ?? record)) || undefined,
    earlierBytes: before ? earlierBytesOf(record, before, isNewDigest) : record.earlierBytes,
  };
}

/** Names mean other people in another repository, so what was given to them there holds only there. */
export function movedBetween(record: ObjectRecord, from: string, to: string): ObjectRecord {
  const foreign = (origin = from) => (origin === to ? undefined : origin);
  return {
    ...record,
    grants: record.grants?.map((grant) => ({ ...grant, repository: foreign(grant.repository) })),
    readersFrom: record.private && foreign(record.readersFrom),
  };
}

/** What a purge leaves: enough to tell readers and harvesters that the object is gone. */
export function tombstoneOf(record: ObjectRecord, stamp: Stamp): ObjectRecord {
  const { pid, model, owner, created, createdBy, published, onlyEnclosed } = record;
  return {
    ...newRecord({ pid, label: '', model, state: 'Deleted', owner }, stamp),
    created,
    createdBy,
    published,
    onlyEnclosed,
    deletedWhileInactive: hidesMembers(record) || isConcealed(record) || undefined,
    private: record.private,
    purged: true,
    registrations: record.registrations,
    tombstone: record.tombstone,
  };
}
