// What a registered identifier names must stay what it was, so its original files change only by a new edition.
import { isDeepStrictEqual } from 'node:util';
import { baseId, type Datastream, isContentFile } from './datastream.js';
import type { ObjectRecord } from './object.js';
import { isRegistered } from './registration.js';
import { containersOf, recordsAround, type Standing } from './standing.js';

const ORIGINALS = ['OCTETS', 'LINK'];
/** These are made from the originals, or help to read them. */
const AIDS = ['WEBVERSION', 'THUMBNAIL', 'FULLTEXT', 'OCR', 'CAPTIONS', 'CONTENTS'];

/** A Container that was purged holds its members no more. */
const fixesFiles = (record: ObjectRecord): boolean => isRegistered(record) && !record.purged;

/** When it, or a Container around it, was first registered. */
function fixedSince(standing: Standing): string | undefined {
  return recordsAround(standing)
    .filter(fixesFiles)
    .flatMap(({ registrations = [] }) => registrations.flatMap(({ registered }) => registered ?? []))
    .sort()[0];
}

/** A file under an id of its own counts if it was there at the registration. */
function originalsIn({ datastreams }: ObjectRecord, since: string): Datastream[] {
  return datastreams.filter((one) =>
    ORIGINALS.includes(baseId(one.id))
      ? one.state !== 'Deleted'
      : isContentFile(one) && !AIDS.includes(baseId(one.id)) && one.created <= since,
  );
}

/** The datastreams that only an admin may replace or remove. Undefined where nothing is registered. */
export function fixedFilesOf(standing: Standing): Datastream[] | undefined {
  const since = fixedSince(standing);
  return since === undefined ? undefined : originalsIn(standing.object.record, since);
}

/** The registered Containers that it is a living member of. */
function registeredHoldersOf(standing: Standing | undefined): string[] {
  if (!standing || standing.object.record.state === 'Deleted') return [];
  return containersOf(standing).flatMap(({ record }) => (fixesFiles(record) ? record.pid : []));
}

/**
 * The registered object whose original files this change would alter, if there is one. `after` has its Containers as
 * they are stored, so that one write can both fill and register a Container.
 */
export function registeredAlteredBy(before: Standing | undefined, after: Standing): string | undefined {
  const left = registeredHoldersOf(before);
  const joined = registeredHoldersOf(after);
  const holder = [...left, ...joined].find((pid) => left.includes(pid) !== joined.includes(pid));
  const since = before && fixedSince(before);
  if (holder !== undefined || !before || since === undefined) return holder;
  const contentOf = ({ object }: Standing) =>
    new Map(originalsIn(object.record, since).map(({ id, digest, url }) => [id, digest ?? url]));
  if (isDeepStrictEqual(contentOf(before), contentOf(after))) return undefined;
  return recordsAround(before).find(fixesFiles)?.pid;
}
