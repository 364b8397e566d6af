// The two records that hold the values of fields: the public one, and JSON-LD-PRIVATE.
import { readFile } from 'node:fs/promises';
import {
  type DescriptiveRecord,
  parseJson,
  RECORD_IDS,
  readRecord,
  recordIn,
  serializeRecord,
} from '@scrinium/metadata';
import {
  type Datastream,
  findDatastream,
  hexOf,
  isRecord,
  type ObjectRecord,
  ScriniumError,
  type StoredObject,
} from '@scrinium/model';
import { type Loader, namingDamage, STORED_LIMITS } from '../archive/loader.js';
import type { Draft } from './draft.js';

export const PRIVATE_RECORD = 'JSON-LD-PRIVATE';
export const EMPTY_RECORD = Buffer.from('{}');

/** The datastream that holds an object's public or private record, if one does. */
export function recordDatastreamOf(record: ObjectRecord, isPrivate: boolean): Datastream | undefined {
  const ids = isPrivate ? [PRIVATE_RECORD] : RECORD_IDS;
  return ids.map((id) => findDatastream(record, id)).find((one) => one?.state === 'Active');
}

/** A record as JSON in PHAIDRA's profile. One that is in XML is crossed over. */
export function recordJson(id: string, bytes: Buffer): Buffer {
  if (id === 'JSON-LD') return readRecord(bytes, STORED_LIMITS).bytes;
  return id === PRIVATE_RECORD ? bytes : serializeRecord(recordIn(id, bytes, STORED_LIMITS));
}

/** JSON-LD-PRIVATE can be any JSON. What is no object has no fields. */
export function parseRecord(json: Buffer): DescriptiveRecord {
  const parsed = parseJson(json, 'The record', STORED_LIMITS);
  return isRecord(parsed) ? parsed : {};
}

export function demandObject(json: Buffer): void {
  if (isRecord(parseJson(json, PRIVATE_RECORD, STORED_LIMITS))) return;
  const message = `${PRIVATE_RECORD} is no JSON object, so it cannot hold private fields. Replace it.`;
  throw new ScriniumError('conflict', message);
}

export async function storedRecord(
  object: StoredObject,
  loader: Loader,
  isPrivate: boolean,
): Promise<Buffer> {
  const { id, digest } = recordDatastreamOf(object.record, isPrivate) ?? {};
  if (id === undefined) return EMPTY_RECORD;
  return recordJson(id, await namingDamage(object.record.pid, loader.datastream(object, id, digest)));
}

/** The record that an object has in a draft, with the changes so far. */
export async function draftRecord(draft: Draft, loader: Loader, isPrivate: boolean): Promise<Buffer> {
  const { id, digest } = recordDatastreamOf(draft.record, isPrivate) ?? {};
  if (id === undefined || digest === undefined) return EMPTY_RECORD;
  const { inventory, record } = draft;
  const source = draft.sourceOf(digest);
  if (source) return recordJson(id, Buffer.isBuffer(source) ? source : await readFile(source.file));
  // A restore brings back bytes that only an earlier version has.
  const paths = inventory ? { [digest]: loader.root.contentPath(inventory, hexOf(digest)) } : {};
  return recordJson(id, await namingDamage(record.pid, loader.datastream({ paths }, id, digest)));
}
