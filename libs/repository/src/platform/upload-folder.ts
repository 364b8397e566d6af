import { randomUUID } from 'node:crypto';
import { open, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { ignoreMissing, KeyedMutex, onceSuccessful } from '@scrinium/model';
import { makeFolderFlushed, replaceFlushed } from '@scrinium/ocfl';
import type { Intake, StagedFile } from './staging.js';
import {
  CHECKPOINT_BYTES,
  eachUpload,
  isUploadId,
  parseUploadRecord,
  type UploadRecord,
  type UploadStore,
} from './upload-store.js';

/** Resumable uploads on the disk of the one server. */
export class UploadFolder implements UploadStore {
  private readonly mutex = new KeyedMutex();
  /** The sizes of the waiting uploads, by owner and id. No other process writes here, so memory can keep count. */
  private readonly sizes = new Map<string, Map<string, number>>();
  private readonly countEarlier = onceSuccessful(async () => {
    for await (const record of eachUpload(this)) this.count(record);
  });

  constructor(private readonly staging: string) {}

  private fileOf(id: string): string {
    return join(this.staging, 'uploads', id);
  }

  async ids(): Promise<string[]> {
    const names = (await ignoreMissing(readdir(this.fileOf('')))) ?? [];
    return names.filter((name) => name.endsWith('.json')).map((name) => name.slice(0, -'.json'.length));
  }

  async waiting(owner: string): Promise<ReadonlyMap<string, number>> {
    await this.countEarlier();
    return new Map(this.sizes.get(owner));
  }

  async read(id: string): Promise<UploadRecord | undefined> {
    const text = isUploadId(id)
      ? await ignoreMissing(readFile(`${this.fileOf(id)}.json`, 'utf8'))
      : undefined;
    return text === undefined ? undefined : parseUploadRecord(text);
  }

  async readSettled(id: string): Promise<UploadRecord | undefined> {
    return this.mutex.run([id], () => this.read(id));
  }

  async create(record: UploadRecord): Promise<void> {
    await makeFolderFlushed(this.fileOf(''));
    await this.save(record);
    this.count(record);
    await writeFile(this.fileOf(record.id), '');
  }

  async append(record: UploadRecord, source: AsyncIterable<Buffer>): Promise<number> {
    return this.mutex.run([record.id], async () => {
      const handle = await open(this.fileOf(record.id), 'a');
      let offset = record.offset;
      let saved = record.offset;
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

  stage({ id }: UploadRecord, intake: Intake): Promise<StagedFile> {
    return intake.adopt(this.fileOf(id));
  }

  withFile<T>({ id }: UploadRecord, _part: string, use: (file: string) => Promise<T>): Promise<T> {
    return use(this.fileOf(id));
  }

  async spend(record: UploadRecord, usedBy: UploadRecord['usedBy']): Promise<void> {
    await this.save({ ...record, metadata: {}, usedBy });
    this.sizes.get(record.owner)?.delete(record.id);
    await rm(this.fileOf(record.id), { force: true });
  }

  async remove(id: string): Promise<void> {
    await this.mutex.run([id], async () => {
      const record = await this.read(id);
      for (const suffix of ['', '.json']) await rm(this.fileOf(id) + suffix, { force: true });
      if (record) this.sizes.get(record.owner)?.delete(id);
    });
  }

  private count({ owner, id, size, usedBy }: UploadRecord): void {
    if (!usedBy) this.sizes.set(owner, (this.sizes.get(owner) ?? new Map<string, number>()).set(id, size));
  }

  private async save(record: UploadRecord): Promise<void> {
    const temporary = join(this.staging, randomUUID());
    await replaceFlushed(`${this.fileOf(record.id)}.json`, Buffer.from(JSON.stringify(record)), temporary);
  }
}
