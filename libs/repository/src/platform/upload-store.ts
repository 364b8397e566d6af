import { z } from 'zod';
import type { Intake, StagedFile } from './staging.js';

const recordSchema = z.object({
  id: z.string(),
  owner: z.string(),
  size: z.int(),
  /** How many bytes are known to be stored. */
  offset: z.int(),
  metadata: z.record(z.string(), z.string().nullable()),
  /** In milliseconds since 1970. */
  created: z.number(),
  touched: z.number(),
  /** The names of the stored pieces, where a store cannot append to a file. */
  pieces: z.array(z.string()).optional(),
  /** The object that took its bytes, and the Idempotency-Key of that deposit. */
  usedBy: z.object({ pid: z.string(), key: z.string().optional() }).optional(),
});
export type UploadRecord = z.infer<typeof recordSchema>;

/** A crash loses no more of an upload than this. */
export const CHECKPOINT_BYTES = 16 * 1024 * 1024;

export const isUploadId = (id: string): boolean => /^[0-9a-f]{32}$/.test(id);

export const parseUploadRecord = (text: string): UploadRecord => recordSchema.parse(JSON.parse(text));

/** The records of all the uploads in a store. */
export async function* eachUpload(store: UploadStore): AsyncGenerator<UploadRecord> {
  for (const id of await store.ids()) {
    const record = await store.read(id);
    if (record) yield record;
  }
}

/** Where resumable uploads are kept: for each, its bytes and a record. */
export interface UploadStore {
  ids(): Promise<string[]>;
  /** The sizes, by id, of an owner's uploads that no object has taken. It reads no records, so it can include expired ones. */
  waiting(owner: string): Promise<ReadonlyMap<string, number>>;
  read(id: string): Promise<UploadRecord | undefined>;
  /** Waits until a transfer that has broken off has saved what it got. */
  readSettled(id: string): Promise<UploadRecord | undefined>;
  create(record: UploadRecord): Promise<void>;
  /** Keeps what has arrived, even if the source then fails. Returns the new offset. */
  append(record: UploadRecord, source: AsyncIterable<Buffer>): Promise<number>;
  stage(record: UploadRecord, intake: Intake): Promise<StagedFile>;
  /** Lends a file with all its bytes, or with enough to tell their type. */
  withFile<T>(record: UploadRecord, part: 'start' | 'all', use: (file: string) => Promise<T>): Promise<T>;
  /** Removes the bytes and the file's name. The record stays, so that a repeated deposit can be answered. */
  spend(record: UploadRecord, usedBy: UploadRecord['usedBy']): Promise<void>;
  remove(id: string): Promise<void>;
}
