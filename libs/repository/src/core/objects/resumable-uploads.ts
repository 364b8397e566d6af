import { randomBytes } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { identifyFile, type Media, type SourceFile } from '@scrinium/media';
import { type Account, because, ignoreMissing, quoted, ScriniumError } from '@scrinium/model';
import { digestOf } from '@scrinium/ocfl';
import { demandWriter } from '../access/access.js';
import type { Quotas } from '../accounts/quotas.js';
import type { Intake, StagedFile, Staging } from '../../platform/staging.js';
import { parseFilename } from '../writes/known-datastreams.js';
import type { Settings } from '../../platform/settings.js';
import { eachUpload, type UploadRecord, type UploadStore } from '../../platform/upload-store.js';
import { type Embedded, embeddedOf } from './embedded-fields.js';

const HOUR = 60 * 60 * 1000;
const PREVIEW_SIZE = 256;

const hashOf = (key: string | undefined) => key && digestOf(key, 'sha256');

export const filenameOf = ({ metadata }: Pick<UploadRecord, 'metadata'>): string | undefined =>
  [metadata.filename, metadata.name].find(Boolean) ?? undefined;

/** Files that arrive in pieces, before there is an object for them. Each is its uploader's alone. */
export class ResumableUploads {
  readonly lifetime: number;
  private sweptAt = -Infinity;

  constructor(
    readonly folder: UploadStore,
    private readonly quotas: Quotas,
    private readonly staging: Staging,
    private readonly media: Media,
    settings: Settings,
  ) {
    this.lifetime = settings.limits.uploadDays * 24 * HOUR;
  }

  /** The task that removes abandoned uploads. */
  async sweep(): Promise<void> {
    await this.living();
  }

  /** True at the start, and then once in each hour. */
  takeSweepDue(): boolean {
    if (performance.now() - this.sweptAt < HOUR) return false;
    this.sweptAt = performance.now();
    return true;
  }

  async create(caller: Account, given: Pick<UploadRecord, 'id' | 'size' | 'metadata'>): Promise<void> {
    demandWriter(caller);
    parseFilename(filenameOf(given) ?? '');
    await this.staging.checkRoom(given.size);
    if (this.quotas.limitOf(caller) !== undefined) await this.demandRoom(caller, given.size);
    await this.folder.create({
      ...given,
      owner: caller.username,
      offset: 0,
      created: Date.now(),
      touched: Date.now(),
    });
  }

  /** Makes an upload of a file that arrived whole, and gives its id. */
  async keep(caller: Account, { file, size }: StagedFile): Promise<string> {
    const id = randomBytes(16).toString('hex');
    await this.create(caller, { id, size, metadata: {} });
    await this.folder.append(
      await this.find(caller, id),
      createReadStream(file, { highWaterMark: 1024 * 1024 }),
    );
    return id;
  }

  /** The caller's waiting uploads, oldest first: all, or those whose metadata names an unfinished deposit. */
  async list(caller: Account, deposit?: string): Promise<UploadRecord[]> {
    return (await this.living())
      .filter(({ owner, usedBy }) => owner === caller.username && !usedBy)
      .filter(({ metadata }) => deposit === undefined || metadata.deposit === deposit)
      .sort((a, b) => a.created - b.created);
  }

  /** `name` is the upload's id or its URL. */
  async find(caller: Account, name: string): Promise<UploadRecord> {
    const record = await this.own(caller, name);
    if (record && !record.usedBy) return record;
    throw record?.usedBy
      ? new ScriniumError('gone', `This upload is already in ${record.usedBy.pid}.`, {
          pid: record.usedBy.pid,
        })
      : new ScriniumError(
          'not-found',
          `You have no upload ${quoted(name)}. It may have expired; send the file again.`,
          because('upload-expired'),
        );
  }

  /** The object that a deposit with this key has already made of the upload. */
  async depositedAs(caller: Account, name: string, key: string): Promise<string | undefined> {
    const usedBy = (await this.own(caller, name))?.usedBy;
    return usedBy?.key === hashOf(key) ? usedBy?.pid : undefined;
  }

  /** The upload's media type; undefined until it is complete. */
  async typeOf(record: UploadRecord): Promise<string | undefined> {
    return record.offset < record.size
      ? undefined
      : (await ignoreMissing(this.folder.withFile(record, 'start', identifyFile)))?.mimeType;
  }

  async preview(caller: Account, name: string): Promise<Buffer> {
    return this.decoding(caller, name, (source) => this.media.preview(source, PREVIEW_SIZE));
  }

  /** False for a picture, PDF or recording that could not be shown, such as one that is cut short. */
  async isReadable(caller: Account, name: string): Promise<boolean> {
    return this.decoding(caller, name, (source) => this.media.isReadable(source));
  }

  /** What the file says about itself. */
  async embedded(caller: Account, name: string, signal: AbortSignal): Promise<Embedded> {
    return this.decoding(caller, name, async (source, size) =>
      embeddedOf(await this.media.embedded(source, size, signal), source.mimeType),
    );
  }

  /** Whether OCR would have something to read in it. */
  async lacksText(caller: Account, name: string, signal: AbortSignal): Promise<boolean> {
    return this.decoding(caller, name, (source, size) => this.media.lacksText(source, size, signal));
  }

  /** The upload itself stays until it is spent, so a refused write loses nothing. */
  async stage(
    caller: Account,
    name: string,
    intake: Intake,
  ): Promise<{ staged: StagedFile; filename: string | undefined }> {
    const record = await this.complete(caller, name);
    const staged = await this.folder.stage(record, intake).finally(() => this.find(caller, name));
    if (staged.size !== record.size)
      throw new ScriniumError(
        'damaged',
        `The upload of ${labelOf(record)} is damaged. Discard it, and send the file again.`,
      );
    return { staged, filename: filenameOf(record) };
  }

  /** Marks uploads as used, after the commit. It never fails: an upload that it misses expires. */
  async spend(caller: Account, names: string[], pid: string, key?: string): Promise<void> {
    for (const name of names) {
      await this.find(caller, name)
        .then((record) => this.folder.spend(record, { pid, key: hashOf(key) }))
        .catch(() => undefined);
    }
  }

  /** The caller's waiting uploads count against the quota too, or they could fill the disk. */
  private async demandRoom(caller: Account, size: number): Promise<void> {
    const waiting = await this.folder.waiting(caller.username);
    let total = [...waiting.values()].reduce((sum, one) => sum + one, size);
    const { used, quota } = await this.quotas.usageOf(caller);
    if (used + total <= (quota ?? Infinity)) return;
    // The sum can include expired uploads, so their records are read before the caller is refused.
    for (const [id, counted] of waiting) {
      const record = await this.own(caller, id);
      if (!record || record.usedBy) total -= counted;
    }
    await this.quotas.demandRoom(caller, total);
  }

  private async decoding<T>(
    caller: Account,
    name: string,
    decode: (source: SourceFile, size: number) => Promise<T>,
  ): Promise<T> {
    const record = await this.complete(caller, name);
    const mimeType = (await this.typeOf(record)) ?? '';
    // If a deposit takes the file meanwhile, the second `find` reports that in place of a missing file.
    return this.folder
      .withFile(record, 'all', (file) => decode({ file, mimeType }, record.size))
      .finally(() => this.find(caller, name));
  }

  private async complete(caller: Account, name: string): Promise<UploadRecord> {
    const record = await this.find(caller, name);
    const { id, offset, size } = record;
    if (offset === size) return record;
    const message = `The upload of ${labelOf(record)} has only ${offset} of its ${size} bytes. Finish it or discard it.`;
    throw new ScriniumError('conflict', message, { upload: id });
  }

  private async own(caller: Account, name: string): Promise<UploadRecord | undefined> {
    const record = await this.folder.read(name.slice(name.lastIndexOf('/') + 1));
    return record?.owner === caller.username && !this.isExpired(record) ? record : undefined;
  }

  private isExpired({ touched }: UploadRecord): boolean {
    return touched + this.lifetime < Date.now();
  }

  private async living(): Promise<UploadRecord[]> {
    const records: UploadRecord[] = [];
    for await (const record of eachUpload(this.folder)) {
      if (this.isExpired(record)) await this.folder.remove(record.id);
      else records.push(record);
    }
    return records;
  }
}

const labelOf = (record: UploadRecord): string => quoted(filenameOf(record) ?? record.id);
