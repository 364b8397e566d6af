import {
  type Action,
  actionToRead,
  findDatastream,
  hexOf,
  type MediaKind,
  mediaKindOf,
  type StoredObject,
} from '@scrinium/model';

/** A stored datastream that derivatives are made from. */
export interface Source {
  pid: string;
  id: string;
  kind: MediaKind | undefined;
  mimeType: string;
  size: number;
  /** SHA-512, in hex. */
  digest: string;
  /** In the storage root. */
  path: string;
  action: Action;
  isDamaged: boolean;
}

export function sourceOf({ record, paths, damaged }: StoredObject, id: string): Source | undefined {
  const datastream = findDatastream(record, id);
  const path = paths[datastream?.digest ?? ''];
  if (!datastream?.digest || !path || datastream.state === 'Deleted') return undefined;
  const { mimeType, size = 0, digest } = datastream;
  return {
    pid: record.pid,
    id,
    kind: mediaKindOf(mimeType),
    mimeType,
    size,
    digest: hexOf(digest),
    path,
    action: actionToRead(datastream),
    isDamaged: damaged?.includes(digest) ?? false,
  };
}

// Asked for each tile. A stored object never changes; its next version is another one.
const candidates = new WeakMap<StoredObject, Source[]>();

/** What viewers can show of an object, best first: an Active WEBVERSION of the same kind, then OCTETS. */
export function candidatesOf(object: StoredObject): Source[] {
  const known = candidates.get(object) ?? findCandidates(object);
  candidates.set(object, known);
  return known;
}

function findCandidates(object: StoredObject): Source[] {
  const web = sourceOf(object, 'WEBVERSION');
  const original = sourceOf(object, 'OCTETS');
  // OCTETS can be external, and then has a type but no bytes.
  const kind = mediaKindOf(findDatastream(object.record, 'OCTETS')?.mimeType ?? '');
  const isPreferred = web?.action === 'read' && web.kind !== undefined && web.kind === kind;
  return [isPreferred ? web : undefined, original].filter((source) => source !== undefined);
}
