import {
  type Action,
  actionToRead,
  baseId,
  findDatastream,
  hexOf,
  isSystemPid,
  type MediaKind,
  mediaKindOf,
  type StoredObject,
} from '@scrinium/model';
import { digestOf } from '@scrinium/ocfl';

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

/** Where an object's text can come from, best first: FULLTEXT, or else its file. */
export function textSourcesOf(object: StoredObject, isAllowed: (source: Source) => boolean): Source[] {
  const fulltext = sourceOf(object, 'FULLTEXT');
  if (fulltext && isAllowed(fulltext)) return [fulltext];
  return candidatesOf(object).filter(
    (source) => (source.kind === 'text' || source.kind === 'pdf') && isAllowed(source),
  );
}

/** For each file that search may use, which is none that only the owner reads, and for the annotations: where its text can come from. */
export function searchSourcesOf(object: StoredObject): Source[][] {
  if (isSystemPid(object.record.pid)) return [];
  const isShared = ({ action }: Source) => action === 'read';
  const further = object.record.datastreams
    .flatMap(({ id }) => (id !== 'OCTETS' && baseId(id) === 'OCTETS' && sourceOf(object, id)) || [])
    .filter((source) => (source.kind === 'text' || source.kind === 'pdf') && isShared(source));
  const annotations = sourceOf(object, 'ANNOTATIONS');
  if (annotations && isShared(annotations)) further.push(annotations);
  return [textSourcesOf(object, isShared), ...further.map((source) => [source])].filter(
    ({ length }) => length > 0,
  );
}

export function textSourceKey(object: StoredObject): string | null {
  const digests = searchSourcesOf(object).flatMap((sources) => sources.map(({ digest }) => digest));
  return digests.length > 0 ? digestOf(digests.join(' '), 'sha1') : null;
}
