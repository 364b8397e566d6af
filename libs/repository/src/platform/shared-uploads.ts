import { randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { appendFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { forEachLimited, KeyedMutex, onceSuccessful, ScriniumError } from '@scrinium/model';
import { digestOf, flushFile, type Storage } from '@scrinium/ocfl';
import type { Intake, StagedFile } from './staging.js';
import {
  CHECKPOINT_BYTES,
  isUploadId,
  parseUploadRecord,
  type UploadRecord,
  type UploadStore,
} from './upload-store.js';

const REQUESTS_AT_ONCE = 16;

const folderOf = (id: string): string => `uploads/${id}`;
const recordOf = (id: string): string => `${folderOf(id)}/record.json`;
const markersOf = (owner: string): string => `upload-owners/${digestOf(owner, 'sha256')}`;
/** Each waiting upload has a marker, whose name holds its size: one listing then gives an owner's sum. */
const markerOf = ({ owner, id, size }: UploadRecord): string => `${markersOf(owner)}/${id}.${size}`;
const bytesOf = (record: UploadRecord): Buffer => Buffer.from(JSON.stringify(record));

/** Resumable uploads that any machine can go on with: pieces that never change, and a record that names them. */
export class SharedUploads implements UploadStore {
  private readonly mutex = new KeyedMutex();
  /** An earlier release wrote no markers, and a crash can come between a record and its marker. */
  private readonly markEarlier = onceSuccessful(async () => {
    await forEachLimited(await this.ids(), REQUESTS_AT_ONCE, async (id) => {
      const record = await this.read(id);
      if (record && !record.usedBy) await this.mark(record);
    });
  });

  constructor(
    private readonly storage: Storage,
    private readonly scratch: string,
  ) {}

  async ids(): Promise<string[]> {
    return (await this.storage.list('uploads')).map(({ name }) => name);
  }

  async waiting(owner: string): Promise<ReadonlyMap<string, number>> {
    await this.markEarlier();
    const markers = (await this.storage.list(markersOf(owner))).map(({ name }) => name.split('.'));
    return new Map(markers.map(([id = '', size]) => [id, Number(size)]));
  }

  async read(id: string): Promise<UploadRecord | undefined> {
    const bytes = isUploadId(id) ? await this.storage.read(recordOf(id)) : undefined;
    return bytes && parseUploadRecord(bytes.toString());
  }

  readSettled(id: string): Promise<UploadRecord | undefined> {
    return this.mutex.run([id], () => this.read(id));
  }

  async create(record: UploadRecord): Promise<void> {
    await this.save(record);
    await this.mark(record);
  }

  append(start: UploadRecord, source: AsyncIterable<Buffer>): Promise<number> {
    return this.mutex.run([start.id], async () => {
      const file = join(this.scratch, randomUUID());
      let record = start;
      let size = 0;
      const checkpoint = async () => {
        const held = size;
        size = 0;
        if (held > 0)
          record = await this.addPiece(record, file, held).finally(() => rm(file, { force: true }));
      };
      try {
        for await (const chunk of source) {
          await appendFile(file, chunk);
          if ((size += chunk.length) >= CHECKPOINT_BYTES) await checkpoint();
        }
      } finally {
        await checkpoint();
      }
      return record.offset;
    });
  }

  stage(record: UploadRecord, intake: Intake): Promise<StagedFile> {
    return intake.stage(this.stream(record), () => undefined);
  }

  async withFile<T>(
    record: UploadRecord,
    part: 'start' | 'all',
    use: (file: string) => Promise<T>,
  ): Promise<T> {
    const file = join(this.scratch, randomUUID());
    try {
      await pipeline(
        this.stream(record, part === 'start' ? CHECKPOINT_BYTES : Infinity),
        createWriteStream(file),
      );
      return await use(file);
    } finally {
      await rm(file, { force: true });
    }
  }

  async spend(record: UploadRecord, usedBy: UploadRecord['usedBy']): Promise<void> {
    await this.save({ ...record, metadata: {}, pieces: [], usedBy });
    await this.storage.removeFolder(markerOf(record));
    await this.storage.removeFolder(`${folderOf(record.id)}/pieces`);
  }

  remove(id: string): Promise<void> {
    return this.mutex.run([id], async () => {
      const record = await this.read(id);
      if (record) await this.storage.removeFolder(markerOf(record));
      await this.storage.removeFolder(folderOf(id));
    });
  }

  private save(record: UploadRecord): Promise<void> {
    return this.storage.placeFile(recordOf(record.id), bytesOf(record));
  }

  /** A marker is a folder, as a storage removes only folders. */
  private mark(record: UploadRecord): Promise<void> {
    return this.storage.placeFile(`${markerOf(record)}/waiting`, Buffer.alloc(0));
  }

  /** If two machines receive the same range of bytes, only one gets its piece into the record. */
  private async addPiece(record: UploadRecord, file: string, size: number): Promise<UploadRecord> {
    const name = randomUUID();
    await flushFile(file);
    await this.storage.placeFile(`${folderOf(record.id)}/pieces/${name}`, { file });
    const next = {
      ...record,
      offset: record.offset + size,
      pieces: [...(record.pieces ?? []), name],
      touched: Date.now(),
    };
    const isUnmoved = (bytes: Buffer | undefined) =>
      bytes !== undefined && parseUploadRecord(bytes.toString()).offset === record.offset;
    if (await this.storage.replaceIf(recordOf(record.id), bytesOf(next), isUnmoved)) return next;
    throw new ScriniumError('conflict', 'Another request has moved this upload on. Ask for its offset.');
  }

  private stream({ id, pieces = [] }: UploadRecord, enough = Infinity): Readable {
    const { storage } = this;
    async function* chunks() {
      let done = 0;
      for (const name of pieces) {
        if (done >= enough) return;
        const { stream, size } = await storage.open(`${folderOf(id)}/pieces/${name}`);
        done += size;
        yield* stream;
      }
    }
    return Readable.from(chunks(), { objectMode: false });
  }
}
