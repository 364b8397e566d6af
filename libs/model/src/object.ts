import { z } from 'zod';
import { type Datastream, datastreamSchema, stateSchema } from './datastream.js';
import { ScriniumError } from './errors.js';
import { isRecord, parseWith } from './parse.js';
import { relationSchema } from './relation.js';
import type { Rule } from './rights.js';
import { statementSchema } from './statement.js';

export const OBJECT_FILE = 'object.json';
export const OBJECT_FORMAT = 1;

/** `object.json`, as docs/storage.md describes it. Released data must always fit this schema. */
const objectRecordSchema = z.object({
  format: z.literal(OBJECT_FORMAT),
  pid: z.string(),
  label: z.string(),
  model: z.string(),
  state: stateSchema,
  owner: z.string(),
  created: z.string(),
  createdBy: z.string(),
  lastModified: z.string(),
  lastModifiedBy: z.string(),
  published: z.string().optional(),
  stateChanged: z.string().optional(),
  onlyEnclosed: z.literal(true).optional(),
  deletedWhileInactive: z.literal(true).optional(),
  purged: z.literal(true).optional(),
  earlierBytes: z.number().optional(),
  request: z.object({ key: z.string(), fingerprint: z.string() }).optional(),
  relations: z.array(relationSchema).readonly(),
  datastreams: z.array(datastreamSchema).readonly(),
  statements: z.array(statementSchema).readonly().optional(),
});
/** It changes only through the functions in `record-changes.ts`, each of which gives a new one. */
export type ObjectRecord = Readonly<z.infer<typeof objectRecordSchema>>;

/** One version of an object, with all that is needed to guard and serve it. */
export interface StoredObject {
  record: ObjectRecord;
  version: number;
  /** The rules in RIGHTS. Unreadable rights close the object. */
  rules: Rule[] | 'unreadable';
  /** Where in the storage root each datastream's bytes are, by digest. */
  paths: Record<string, string>;
  /** The digests of the content that its last fixity check found damaged. */
  damaged?: string[] | undefined;
  /** Only in the index: the first title in each language, so that a list need not read the records. */
  titles?: { value: string; language: string }[] | undefined;
}

export function parseObjectRecord(value: unknown): ObjectRecord {
  if (isRecord(value) && typeof value.format === 'number' && value.format > OBJECT_FORMAT) {
    throw new ScriniumError(
      'damaged',
      `${OBJECT_FILE} has format ${value.format}, which needs a later Scrinium.`,
    );
  }
  return parseWith(objectRecordSchema, value, OBJECT_FILE, 'damaged');
}

/** Going through the schema fixes the order of keys, so that equal records have equal bytes. */
export function serializeObjectRecord(record: ObjectRecord): string {
  return `${JSON.stringify(objectRecordSchema.parse(record), null, 2)}\n`;
}

export function findDatastream(record: ObjectRecord, id: string): Datastream | undefined {
  return record.datastreams.find((datastream) => datastream.id === id);
}

/** Deleting an Inactive Container must not bring its members to light. */
export function hidesMembers(record: ObjectRecord): boolean {
  return record.state === 'Inactive' || record.deletedWhileInactive === true;
}

/** Call before serving stored bytes, or anything made of them. */
export function demandSound({ record, damaged }: StoredObject, { id, digest = '' }: Datastream): void {
  if (damaged?.includes(digest)) throw failedFixity(record.pid, id);
}

export function failedFixity(pid: string, id: string): ScriniumError {
  return new ScriniumError(
    'damaged',
    `The stored copy of ${pid} is damaged: ${id} failed its last fixity check.`,
  );
}

const sizesOf = ({ datastreams }: ObjectRecord) =>
  new Map(datastreams.flatMap(({ digest, size = 0 }) => (digest ? [[digest, size] as const] : [])));
const sum = (sizes: Iterable<number>): number => [...sizes].reduce((all, size) => all + size, 0);

/** Of its datastreams in all versions. Equal bytes count once. */
export function storedBytesOf(record: ObjectRecord): number {
  return sum(sizesOf(record).values()) + (record.earlierBytes ?? 0);
}

/** What only the versions before `record` hold. `isNew` tells a digest that none of them has. */
export function earlierBytesOf(
  record: ObjectRecord,
  before: ObjectRecord | undefined,
  isNew: (digest: string) => boolean,
): number | undefined {
  const old = [...sizesOf(record)].flatMap(([digest, size]) => (isNew(digest) ? [] : size));
  return (before && Math.max(storedBytesOf(before) - sum(old), 0)) || undefined;
}
