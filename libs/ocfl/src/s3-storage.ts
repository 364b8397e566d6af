import { createReadStream } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { Readable } from 'node:stream';
import {
  DeleteObjectCommand,
  GetObjectCommand,
  paginateListObjectsV2,
  PutObjectCommand,
  S3Client,
  S3ServiceException,
} from '@aws-sdk/client-s3';
import { Upload } from '@aws-sdk/lib-storage';
import { codeOf, forEachLimited, messageOf, outage } from '@scrinium/model';
import { INVENTORY } from './inventory.js';
import type { ByteRange, Entry, Source, Storage } from './storage.js';

const AT_ONCE = 8;
const [PART_BYTES, MAX_PARTS] = [8 * 1024 * 1024, 9000];
/** Until an answer begins, or a small request ends. */
const TIMEOUT_MS = 60_000;

const statusOf = (error: unknown) =>
  error instanceof S3ServiceException ? error.$metadata.httpStatusCode : undefined;
const isMissing = (error: unknown): boolean =>
  error instanceof S3ServiceException && error.name === 'NoSuchKey';

/** Whatever goes wrong says nothing of the files, so none of it may be taken for damage. */
function failed(error: unknown): never {
  if (isMissing(error))
    throw Object.assign(new Error('There is no such key in the bucket.'), { code: 'ENOENT' });
  throw outage(
    `the bucket: ${error instanceof S3ServiceException ? error.name : (codeOf(error) ?? messageOf(error))}`,
  );
}

/** The credentials, the region and the endpoint come from the SDK's own settings. */
export function s3Client(): S3Client {
  // Its version is pinned for this Node, and the warning would be no JSON in a log.
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= 'true';
  return new S3Client({
    region: process.env.AWS_REGION ?? 'us-east-1',
    forcePathStyle: Boolean(process.env.AWS_ENDPOINT_URL_S3 ?? process.env.AWS_ENDPOINT_URL),
    requestChecksumCalculation: 'WHEN_REQUIRED',
    responseChecksumValidation: 'WHEN_REQUIRED',
    // Each download has a connection for as long as its reader takes.
    requestHandler: {
      connectionTimeout: 5000,
      httpAgent: { maxSockets: 2000 },
      httpsAgent: { maxSockets: 2000 },
    },
  });
}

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
    const Body = createReadStream(source.file, { highWaterMark: 1024 * 1024 });
    const partSize = Math.max(PART_BYTES, Math.ceil(size / MAX_PARTS));
    await new Upload({ client: this.client, params: { ...this.at(path), Body }, partSize, queueSize: 2 })
      .done()
      .catch(failed)
      .finally(() => Body.destroy());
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
