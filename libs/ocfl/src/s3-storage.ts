import { open, readFile, stat } from 'node:fs/promises';
import { Readable } from 'node:stream';
import {
  AbortMultipartUploadCommand,
  type CompletedPart,
  CompleteMultipartUploadCommand,
  CreateMultipartUploadCommand,
  DeleteObjectCommand,
  GetObjectCommand,
  paginateListObjectsV2,
  PutObjectCommand,
  type S3Client,
  UploadPartCommand,
} from '@aws-sdk/client-s3';
import { forEachLimited } from '@scrinium/model';
import { INVENTORY } from './inventory.js';
import { failed, isMissing, statusOf } from './s3-client.js';
import type { ByteRange, Entry, Source, Storage } from './storage.js';

const [AT_ONCE, PARTS_AT_ONCE] = [8, 3];
const [PART_BYTES, MAX_PARTS] = [8 * 1024 * 1024, 9000];
/** Until an answer begins, or a small request ends. */
const TIMEOUT_MS = 60_000;

/** A bucket has no folders and no rename, so a folder is added and removed file by file. */
export class S3Storage implements Storage {
  constructor(
    private readonly client: S3Client,
    private readonly bucket: string,
    private readonly prefix: string,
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
    const waiting = new AbortController();
    const deadline = setTimeout(() => waiting.abort(), TIMEOUT_MS);
    const request = new GetObjectCommand({
      ...this.at(path),
      Range: range && `bytes=${range.start}-${range.end}`,
    });
    const answer = await this.client
      .send(request, { abortSignal: waiting.signal })
      .catch((error: unknown) => (statusOf(error) === 416 ? undefined : failed(error)))
      .finally(() => clearTimeout(deadline));
    // It is shorter than its caller knows it to be.
    if (!answer) return { stream: Readable.from([]), size: -1 };
    const body = answer.Body as Readable;
    async function* chunks() {
      try {
        yield* body;
      } catch (error) {
        // Unless its reader has left.
        if (!stream.destroyed) failed(error);
      }
    }
    const stream: Readable = Readable.from(chunks(), { objectMode: false }).once('close', () =>
      body.destroy(),
    );
    body.on('error', () => undefined);
    return { stream, size: Number(answer.ContentRange?.replace(/.*\//, '') ?? answer.ContentLength) };
  }

  localPath(): undefined {
    return undefined;
  }

  /** Its first file is the claim: only the writer who puts that one writes the others. */
  async addFolder(folder: string, files: Map<string, Source>): Promise<void> {
    const add = async ([name, source]: [string, Source]) => {
      const path = `${folder}/${name}`;
      if (!Buffer.isBuffer(source)) return this.placeFile(path, source);
      // The same bytes are there when a request was repeated.
      if ((await this.put(path, source, { IfNoneMatch: '*' })) || (await this.read(path))?.equals(source))
        return;
      throw Object.assign(new Error(`${path} exists already.`), { code: 'EEXIST' });
    };
    const [claim, ...rest] = files;
    if (claim) await add(claim);
    await forEachLimited(rest, AT_ONCE, add);
  }

  async replaceFile(path: string, bytes: Buffer): Promise<void> {
    await this.put(path, bytes, {});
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
    return (await this.put(path, bytes, condition)) || ((await this.read(path))?.equals(bytes) ?? false);
  }

  async placeFile(path: string, source: Source): Promise<void> {
    if (Buffer.isBuffer(source)) return this.replaceFile(path, source);
    const { size } = await stat(source.file);
    if (size <= PART_BYTES) return this.replaceFile(path, await readFile(source.file));
    const at = this.at(path);
    const { UploadId } = await this.client
      .send(new CreateMultipartUploadCommand(at), this.inTime())
      .catch(failed);
    try {
      const Parts = await this.putParts({ ...at, UploadId }, source.file, size);
      await this.client
        .send(new CompleteMultipartUploadCommand({ ...at, UploadId, MultipartUpload: { Parts } }))
        .catch(failed);
    } catch (error) {
      await this.client
        .send(new AbortMultipartUploadCommand({ ...at, UploadId }), this.inTime())
        .catch(() => undefined);
      throw error;
    }
  }

  /** Inventories go last, as they tell whose the rest is. */
  async removeFolder(folder: string): Promise<void> {
    const { keys } = await this.keysUnder(this.at(`${folder}/`).Key);
    const remove = async (Key: string) => {
      await this.client
        .send(new DeleteObjectCommand({ Bucket: this.bucket, Key }), this.inTime())
        .catch(failed);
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

  /** Through the same few buffers, where the SDK's own uploader would leave a new one behind for each part. */
  private async putParts(
    upload: { Bucket: string; Key: string; UploadId: string | undefined },
    file: string,
    size: number,
  ): Promise<CompletedPart[]> {
    const partSize = Math.max(PART_BYTES, Math.ceil(size / MAX_PARTS));
    const parts: CompletedPart[] = Array.from({ length: Math.ceil(size / partSize) }, (_, at) => ({
      PartNumber: at + 1,
    }));
    const [handle, spare] = [await open(file), [] as Buffer[]];
    await forEachLimited(parts.entries(), PARTS_AT_ONCE, async ([at, part]) => {
      const [buffer, length] = [
        spare.pop() ?? Buffer.allocUnsafe(partSize),
        Math.min(partSize, size - at * partSize),
      ];
      if ((await handle.read(buffer, 0, length, at * partSize)).bytesRead < length)
        throw new Error(`${file} is cut short.`);
      const request = new UploadPartCommand({
        ...upload,
        PartNumber: part.PartNumber,
        Body: buffer.subarray(0, length),
      });
      part.ETag = (await this.client.send(request, this.inTime()).catch(failed)).ETag;
      spare.push(buffer);
    }).finally(() => handle.close());
    return parts;
  }

  private async get(path: string): Promise<{ bytes: Buffer; tag: string } | undefined> {
    try {
      const { Body, ETag = '' } = await this.client.send(new GetObjectCommand(this.at(path)), this.inTime());
      return { bytes: Buffer.from((await Body?.transformToByteArray()) ?? []), tag: ETag };
    } catch (error) {
      return isMissing(error) ? undefined : failed(error);
    }
  }

  /** False if the condition does not hold. */
  private put(
    path: string,
    Body: Buffer,
    condition: { IfMatch?: string; IfNoneMatch?: string },
  ): Promise<boolean> {
    return this.client
      .send(new PutObjectCommand({ ...this.at(path), Body, ...condition }), this.inTime())
      .then(
        () => true,
        (error: unknown) =>
          isMissing(error) || [409, 412].includes(statusOf(error) ?? 0) ? false : failed(error),
      );
  }

  private async keysUnder(
    Prefix: string,
    Delimiter?: string,
  ): Promise<{ keys: string[]; folders: string[] }> {
    const found = { keys: [] as string[], folders: [] as string[] };
    try {
      for await (const page of paginateListObjectsV2(
        { client: this.client },
        { Bucket: this.bucket, Prefix, Delimiter },
        this.inTime(),
      )) {
        found.keys.push(...(page.Contents ?? []).flatMap(({ Key }) => Key ?? []));
        found.folders.push(...(page.CommonPrefixes ?? []).flatMap((one) => one.Prefix ?? []));
      }
    } catch (error) {
      failed(error);
    }
    return found;
  }

  private at(path: string): { Bucket: string; Key: string } {
    return { Bucket: this.bucket, Key: `${this.prefix}/${path}` };
  }

  private inTime(): { abortSignal: AbortSignal } {
    return { abortSignal: AbortSignal.timeout(TIMEOUT_MS) };
  }
}
