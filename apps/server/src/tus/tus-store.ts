import type { Readable } from 'node:stream';
import type { Account } from '@scrinium/model';
import type { ResumableUploads, UploadRecord } from '@scrinium/repository';
import { DataStore, ERRORS, Upload } from '@tus/server';

/** One caller's uploads, as the tus library wants them. The controller has checked whose an id is. */
export class TusStore extends DataStore {
  override extensions = ['creation', 'creation-with-upload', 'termination', 'expiration'];

  constructor(
    private readonly uploads: ResumableUploads,
    private readonly caller: Account,
  ) {
    super();
  }

  override async create(upload: Upload): Promise<Upload> {
    const { id, size = 0, metadata = {} } = upload;
    await this.uploads.create(this.caller, { id, size, metadata });
    return upload;
  }

  override async getUpload(id: string): Promise<Upload> {
    const { size, offset, metadata, touched } = await this.record(id);
    return new Upload({
      id,
      size,
      offset,
      metadata: Object.keys(metadata).length > 0 ? metadata : undefined,
      // The library counts an upload's life from this.
      creation_date: new Date(touched).toISOString(),
    });
  }

  override async write(stream: Readable, id: string, offset: number): Promise<number> {
    const record = await this.record(id);
    // Another machine can move it on after the library has compared the offsets.
    if (record.offset !== offset) throw Object.assign(new Error(), ERRORS.INVALID_OFFSET);
    return this.uploads.folder.append(record, stream);
  }

  override async remove(id: string): Promise<void> {
    await this.uploads.folder.remove(id);
  }

  override getExpiration(): number {
    return this.uploads.lifetime;
  }

  private async record(id: string): Promise<UploadRecord> {
    const record = await this.uploads.folder.readSettled(id);
    if (record) return record;
    throw Object.assign(new Error(), ERRORS.FILE_NOT_FOUND);
  }
}
