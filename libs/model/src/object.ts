import { z } from 'zod';
import { type Datastream, datastreamSchema, type State, stateSchema } from './datastream.js';
import { ScriniumError } from './errors.js';
import { isRecord, parseWith } from './parse.js';
import { registrationSchema, tombstoneSchema } from './registration.js';
import { relationSchema } from './relation.js';
import { agreementSchema, depositRulesSchema, reviewStepSchema } from './review.js';
import type { Rule } from './rights.js';
import { roleGrantSchema } from './roles.js';
import { statementSchema } from './statement.js';

export const OBJECT_FILE = 'object.json';
const LATEST_FORMAT = 2;

/** `object.json`, as docs/storage.md describes it. Released data must always fit this schema. */
const objectRecordSchema = z.object({
  format: z.literal([1, LATEST_FORMAT]),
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
  accessRequests: z.literal(true).optional(),
  private: z.literal(true).optional(),
  /** The uuid of the repository in which a private object's readers were named, if that is another. */
  readersFrom: z.string().optional(),
  hold: z.object({ reason: z.string(), by: z.string(), time: z.string() }).optional(),
  home: z.string().optional(),
  grants: z.array(roleGrantSchema).readonly().optional(),
  depositRules: depositRulesSchema.optional(),
  agreed: agreementSchema.optional(),
  review: z.array(reviewStepSchema).readonly().optional(),
  /** A Container in format 2 has hidden it. An older release cannot read that Container, and would show it. */
  inHiddenContainer: z.literal(true).optional(),
  /** Its place in its Container's tree. It is never a place on disk. */
  path: z.string().optional(),
  registrations: z.array(registrationSchema).readonly().optional(),
  tombstone: tombstoneSchema.optional(),
});
/** It changes only through the functions in `record-changes.ts`, each of which gives a new one. */
export type ObjectRecord = Readonly<z.infer<typeof objectRecordSchema>>;

/** An older release would ignore these to the object's harm. */
const FORMAT_2_KEYS = [
  'private',
  'hold',
  'home',
  'grants',
  'depositRules',
  'agreed',
  'review',
  'inHiddenContainer',
  'registrations',
] as const;

/** The lowest format that holds all of it. */
export function formatOf(record: ObjectRecord): ObjectRecord['format'] {
  return FORMAT_2_KEYS.some((key) => record[key] !== undefined) ? 2 : 1;
}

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
  if (isRecord(value) && typeof value.format === 'number' && value.format > LATEST_FORMAT) {
    throw new ScriniumError(
      'damaged',
      `${OBJECT_FILE} has format ${value.format}, which needs a later Scrinium.`,
    );
  }
  return parseWith(objectRecordSchema, value, OBJECT_FILE, 'damaged');
}

/** Going through the schema fixes the order of keys, so that equal records have equal bytes. */
export function serializeObjectRecord(record: ObjectRecord): string {
  return `${JSON.stringify(objectRecordSchema.parse({ ...record, format: formatOf(record) }), null, 2)}\n`;
}

export function findDatastream(record: ObjectRecord, id: string): Datastream | undefined {
  return record.datastreams.find((datastream) => datastream.id === id);
}

/** Deleting an Inactive Container must not bring its members to light. */
export function hidesMembers(record: ObjectRecord): boolean {
  return record.state === 'Inactive' || record.deletedWhileInactive === true;
}

/** Whether the public must not know of it, whatever its state. */
export const isConcealed = (record: ObjectRecord): boolean =>
  record.private === true || record.hold !== undefined;

/** Whether it hides its members in a way that a release which knows only format 1 cannot learn of. */
export function hidesMembersInFormat2(record: ObjectRecord): boolean {
  return (
    formatOf(record) === 2 &&
    (hidesMembers(record) || isConcealed(record) || record.inHiddenContainer === true)
  );
}

/** The state as the public meets it: concealing an object withdraws it. */
export function publicStateOf(record: ObjectRecord): State {
  return record.state === 'Active' && isConcealed(record) ? 'Inactive' : record.state;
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
