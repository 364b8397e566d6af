import { randomUUID } from 'node:crypto';
import { open, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { ignoreMissing, Turns } from '@scrinium/model';
import { makeFolderFlushed, replaceFlushed } from '@scrinium/ocfl';
import { z } from 'zod';

const recordSchema = z.object({
  id: z.string(),
  owner: z.string(),
  size: z.int(),
  /** How many bytes are known to be on the disk. */
  offset: z.int(),
  metadata: z.record(z.string(), z.string().nullable()),
  /** In milliseconds since 1970. */
  created: z.number(),
  touched: z.number(),
  /** The object that took its bytes, and the Idempotency-Key of that deposit. */
  usedBy: z.object({ pid: z.string(), key: z.string().optional() }).optional(),
});
export type UploadRecord = z.infer<typeof recordSchema>;

const ID = /^[0-9a-f]{32}$/;
/** A crash loses no more of an upload than this. */
const CHECKPOINT_BYTES = 16 * 1024 * 1024;

/** Resumable uploads on the disk: for each, its bytes and a record. */
export class UploadFolder {
  private readonly turns = new Turns();

  constructor(private readonly staging: string) {}

  fileOf(id: string): string {
    return join(this.staging, 'uploads', id);
  }

  async ids(): Promise<string[]> {
    const names = (await ignoreMissing(readdir(this.fileOf('')))) ?? [];
    return names.filter((name) => name.endsWith('.json')).map((name) => name.slice(0, -'.json'.length));
  }

  async read(id: string): Promise<UploadRecord | undefined> {
    const text = ID.test(id) ? await ignoreMissing(readFile(`${this.fileOf(id)}.json`, 'utf8')) : undefined;
    return text === undefined ? undefined : recordSchema.parse(JSON.parse(text));
  }

  /** Waits until a transfer that has broken off has saved what it got. */
  async readSettled(id: string): Promise<UploadRecord | undefined> {
    return this.turns.take([id], () => this.read(id));
  }

  async create(record: UploadRecord): Promise<void> {
    await makeFolderFlushed(this.fileOf(''));
    await this.save(record);
    await writeFile(this.fileOf(record.id), '');
  }

  /** Keeps what has arrived, even if the source then fails. Returns the new offset. */
  async append(record: UploadRecord, source: AsyncIterable<Buffer>): Promise<number> {
    return this.turns.take([record.id], async () => {
      const handle = await open(this.fileOf(record.id), 'a');
      let [offset, saved] = [record.offset, record.offset];
      const checkpoint = async () => {
        await handle.datasync();
        await this.save({ ...record, offset: (saved = offset), touched: Date.now() });
      };
      try {
        await handle.truncate(offset);
        for await (const chunk of source) {
          await handle.appendFile(chunk);
          if ((offset += chunk.length) - saved >= CHECKPOINT_BYTES) await checkpoint();
        }
        return offset;
      } finally {
        await checkpoint().finally(() => handle.close());
      }
    });
  }

  /** Only a note stays, without the file's name, so that a repeated deposit can be answered. */
  async spend(record: UploadRecord, usedBy: UploadRecord['usedBy']): Promise<void> {
    await this.save({ ...record, metadata: {}, usedBy });
    await rm(this.fileOf(record.id), { force: true });
  }

  async remove(id: string): Promise<void> {
    await this.turns.take([id], async () => {
      for (const suffix of ['', '.json']) await rm(this.fileOf(id) + suffix, { force: true });
    });
  }

  private async save(record: UploadRecord): Promise<void> {
    const temporary = join(this.staging, randomUUID());
    await replaceFlushed(`${this.fileOf(record.id)}.json`, Buffer.from(JSON.stringify(record)), temporary);
  }
}
