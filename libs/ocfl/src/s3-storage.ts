import { createHash } from 'node:crypto';
import { open, readFile, stat } from 'node:fs/promises';
import { Readable } from 'node:stream';
import {
  AbortMultipartUploadCommand,
  type CompletedPart,
  CompleteMultipartUploadCommand,
  CreateMultipartUploadCommand,
  DeleteObjectCommand,
  GetObjectCommand,
  ListObjectsV2Command,
  PutObjectCommand,
  type S3Client,
  UploadPartCommand,
} from '@aws-sdk/client-s3';
import { type ByteRange, forEachLimited } from '@scrinium/model';
import { INVENTORY } from './inventory.js';
import { failed, isMissing, statusOf } from './s3-client.js';
import { failingOnStall, request, type Send } from './s3-requests.js';
import type { Entry, Source, Storage } from './storage.js';

const AT_ONCE = 8;
const PARTS_AT_ONCE = 3;
const PART_BYTES = 8 * 1024 * 1024;
const MAX_PARTS = 9000;
/** A store can take minutes to join the parts of a large file, so that gets this many times the timeout. */
const COMPLETION_FACTOR = 15;

/** The store checks the bytes against the digest, and with Object Lock retention it takes none without. */
const withMd5 = (Body: Buffer) => ({ Body, ContentMD5: createHash('md5').update(Body).digest('base64') });

interface Condition {
  IfMatch?: string;
  IfNoneMatch?: string;
}

/** A bucket has no folders and no rename, so a folder is added and removed file by file. */
export class S3Storage implements Storage {
  constructor(
    private readonly client: S3Client,
    private readonly bucket: string,
    private readonly prefix: string,
    /** The time allowed until a small request ends, a response begins, or more of a body comes. */
    private readonly timeoutMs: number,
  ) {}

  async list(folder: string): Promise<Entry[]> {
    const start = this.at(folder && `${folder}/`).Key;
    const { keys, folders } = await this.keysUnder(start, '/');
    const entries = [
      ...keys.map((key): Entry => ({ name: key.slice(start.length), kind: 'file' })),
      ...folders.map((key): Entry => ({ name: key.slice(start.length, -1), kind: 'folder' })),
    ];
    // Some tools copy a folder as an empty file of its name.
    return entries.filter(({ name }) => name !== '');
  }

  async read(path: string): Promise<Buffer | undefined> {
    return (await this.get(path))?.bytes;
  }

  async open(path: string, range?: ByteRange): Promise<{ stream: Readable; size: number }> {
    const command = new GetObjectCommand({
      ...this.at(path),
      Range: range && `bytes=${range.start}-${range.end}`,
    });
    const answer = await this.request((options) => this.client.send(command, options)).catch(
      (error: unknown) => (statusOf(error) === 416 ? undefined : failed(error)),
    );
    // A 416 means that the file is shorter than recorded. The size -1 makes the caller see it as damaged.
    if (!answer) return { stream: Readable.from([]), size: -1 };
    const stream = failingOnStall(answer.Body as Readable, this.timeoutMs);
    return { stream, size: Number(answer.ContentRange?.replace(/.*\//, '') ?? answer.ContentLength) };
  }

  localPath(): undefined {
    return undefined;
  }

  /** The first file claims the folder: only the writer whose put of it succeeds writes the others. */
  async addFolder(folder: string, files: Map<string, Source>): Promise<void> {
    const add = async ([name, source]: [string, Source]) => {
      const path = `${folder}/${name}`;
      if (!Buffer.isBuffer(source)) return this.placeFile(path, source);
      // The same bytes are there when a request was repeated.
      if ((await this.putIf(path, source, { IfNoneMatch: '*' })) || (await this.read(path))?.equals(source))
        return;
      throw Object.assign(new Error(`${path} exists already.`), { code: 'EEXIST' });
    };
    const [claim, ...rest] = files;
    if (claim) await add(claim);
    await forEachLimited(rest, AT_ONCE, add);
  }

  async replaceFile(path: string, bytes: Buffer): Promise<void> {
    await this.put(path, bytes).catch(failed);
  }

  async appendFile(path: string, bytes: Buffer): Promise<void> {
    await this.replaceFile(path, Buffer.concat([(await this.read(path)) ?? Buffer.alloc(0), bytes]));
  }

  async replaceIf(
    path: string,
    bytes: Buffer,
    mayReplace: (current: Buffer | undefined) => Promise<boolean> | boolean,
  ): Promise<boolean> {
    const current = await this.get(path);
    if (current?.bytes.equals(bytes)) return true;
    if (!(await mayReplace(current?.bytes))) return false;
    // Ceph compares the tag without its quotes, and Amazon takes it either way.
    const condition = current ? { IfMatch: current.tag.replaceAll('"', '') } : { IfNoneMatch: '*' };
    return (await this.putIf(path, bytes, condition)) || ((await this.read(path))?.equals(bytes) ?? false);
  }

  async placeFile(path: string, source: Source): Promise<void> {
    if (Buffer.isBuffer(source)) return this.replaceFile(path, source);
    const { size } = await stat(source.file);
    if (size <= PART_BYTES) return this.replaceFile(path, await readFile(source.file));
    const at = this.at(path);
    const { UploadId } = await this.request((options) =>
      this.client.send(new CreateMultipartUploadCommand(at), options),
    ).catch(failed);
    try {
      const Parts = await this.putParts({ ...at, UploadId }, source.file, size);
      const complete = new CompleteMultipartUploadCommand({ ...at, UploadId, MultipartUpload: { Parts } });
      await request(
        (options) => this.client.send(complete, options),
        COMPLETION_FACTOR * this.timeoutMs,
      ).catch(failed);
    } catch (error) {
      const abort = new AbortMultipartUploadCommand({ ...at, UploadId });
      await this.request((options) => this.client.send(abort, options)).catch(() => undefined);
      throw error;
    }
  }

  /** Inventories are removed last, as they show which write the other files belong to. */
  async removeFolder(folder: string): Promise<void> {
    const { keys } = await this.keysUnder(this.at(`${folder}/`).Key);
    const remove = async (Key: string) => {
      const command = new DeleteObjectCommand({ Bucket: this.bucket, Key });
      await this.request((options) => this.client.send(command, options)).catch(failed);
    };
    const isLast = (key: string) => key.endsWith(`/${INVENTORY}`);
    await forEachLimited(
      keys.filter((key) => !isLast(key)),
      AT_ONCE,
      remove,
    );
    for (const key of keys.filter(isLast).sort(new Intl.Collator('en', { numeric: true }).compare))
      await remove(key);
  }

  /** Uploads the parts through a few reused buffers. The SDK's own uploader would allocate one for each part. */
  private async putParts(
    upload: { Bucket: string; Key: string; UploadId: string | undefined },
    file: string,
    size: number,
  ): Promise<CompletedPart[]> {
    const partSize = Math.max(PART_BYTES, Math.ceil(size / MAX_PARTS));
    const parts: CompletedPart[] = Array.from({ length: Math.ceil(size / partSize) }, (_, at) => ({
      PartNumber: at + 1,
    }));
    const handle = await open(file);
    const spare: Buffer[] = [];
    await forEachLimited(parts.entries(), PARTS_AT_ONCE, async ([at, part]) => {
      const buffer = spare.pop() ?? Buffer.allocUnsafe(partSize);
      const length = Math.min(partSize, size - at * partSize);
      if ((await handle.read(buffer, 0, length, at * partSize)).bytesRead < length)
        throw new Error(`${file} is cut short.`);
      const command = new UploadPartCommand({
        ...upload,
        PartNumber: part.PartNumber,
        ...withMd5(buffer.subarray(0, length)),
      });
      part.ETag = (await this.request((options) => this.client.send(command, options)).catch(failed)).ETag;
      spare.push(buffer);
    }).finally(() => handle.close());
    return parts;
  }

  private get(path: string): Promise<{ bytes: Buffer; tag: string } | undefined> {
    return this.request(async (options) => {
      const { Body, ETag = '' } = await this.client.send(new GetObjectCommand(this.at(path)), options);
      return { bytes: Buffer.from((await Body?.transformToByteArray()) ?? []), tag: ETag };
    }).catch((error: unknown) => (isMissing(error) ? undefined : failed(error)));
  }

  private async put(path: string, bytes: Buffer, condition: Condition = {}): Promise<void> {
    const command = new PutObjectCommand({ ...this.at(path), ...withMd5(bytes), ...condition });
    await this.request((options) => this.client.send(command, options));
  }

  /** False if the condition does not hold. */
  private putIf(path: string, bytes: Buffer, condition: Condition): Promise<boolean> {
    return this.put(path, bytes, condition).then(
      () => true,
      (error: unknown) => (isMissing(error) || statusOf(error) === 412 ? false : failed(error)),
    );
  }

  private async keysUnder(
    Prefix: string,
    Delimiter?: string,
  ): Promise<{ keys: string[]; folders: string[] }> {
    const found = { keys: [] as string[], folders: [] as string[] };
    let ContinuationToken: string | undefined;
    do {
      const command = new ListObjectsV2Command({ Bucket: this.bucket, Prefix, Delimiter, ContinuationToken });
      const page = await this.request((options) => this.client.send(command, options)).catch(failed);
      found.keys.push(...(page.Contents ?? []).flatMap(({ Key }) => Key ?? []));
      found.folders.push(...(page.CommonPrefixes ?? []).flatMap((one) => one.Prefix ?? []));
      ContinuationToken = page.NextContinuationToken;
    } while (ContinuationToken);
    return found;
  }

  private at(path: string): { Bucket: string; Key: string } {
    return { Bucket: this.bucket, Key: `${this.prefix}/${path}` };
  }

  private request<T>(send: Send<T>): Promise<T> {
    return request(send, this.timeoutMs);
  }
}
