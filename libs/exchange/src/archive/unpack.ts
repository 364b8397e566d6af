import { createReadStream } from 'node:fs';
import { lstat, open, readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { codeOf, messageOf, quoted, ScriniumError } from '@scrinium/model';
import { streamOf } from '@scrinium/ocfl';
import { zipEntriesOf } from './zip-entries.js';

export interface ArchiveLimits {
  bagBytes: number;
  bagFiles: number;
}

/** A file in a folder or an archive. It can be read only until the next one is asked for. */
export interface ArchivedFile {
  path: string;
  size: number;
  /** What a ZIP says of its bytes. */
  crc32?: number;
  open(): Promise<Readable>;
}

type Entry = ArchivedFile & { kind: 'file' | 'folder' | 'other' };

/** What an archive holds, for the words and the code of a refusal. */
type Content = 'bag' | 'delivery';

const invalid = (what: Content, message: string) => new ScriniumError(`invalid-${what}`, message);
export const invalidBag = (message: string): ScriniumError => invalid('bag', message);

/** The files of a folder, a ZIP or a tar, which may be gzipped. Paths are checked, and never used to write. */
export async function* filesIn(
  source: string,
  { bagBytes, bagFiles }: ArchiveLimits,
  what: Content = 'bag',
): AsyncGenerator<ArchivedFile> {
  let bytes = 0;
  let files = 0;
  let folders = 0;
  try {
    for await (const { kind, ...entry } of await entriesIn(source, bagBytes + bagFiles * 4096, what)) {
      const path = safePath(entry.path, what);
      if (kind === 'other')
        throw invalid(what, `${quoted(path)} is a link or a special file, which a ${what} cannot hold.`);
      if ((kind === 'file' ? ++files : ++folders) > bagFiles)
        throw new ScriniumError('too-large', `The ${what} has more than the limit of ${bagFiles} files.`);
      if ((bytes += entry.size) > bagBytes) throw tooLarge(bagBytes, what);
      // macOS adds metadata entries to the archives that it makes. A delivery's report names them.
      const isSkipped = what === 'bag' && /^(__MACOSX\/|\._[^/]*$)/.test(path);
      if (kind === 'file' && !isSkipped) yield { ...entry, path };
    }
  } catch (error) {
    throw asRefusal(error, what);
  }
}

/** The errors of zlib and of the archive readers say that the archive is faulty; those of the disk do not. */
export function asRefusal(error: unknown, what: Content = 'bag'): unknown {
  const code = codeOf(error);
  const isOfArchive = code === undefined || code.startsWith('Z_') || code === 'STREAM_DESTROYED';
  return isOfArchive ? invalid(what, `The archive cannot be read: ${messageOf(error)}`) : error;
}

function tooLarge(limit: number, what: Content): ScriniumError {
  return new ScriniumError('too-large', `The ${what} unpacks to more than the limit of ${limit} bytes.`);
}

export function leavesBag(path: string): boolean {
  return /^([/\\]|[a-z]:[/\\]|~[^/]*\/)|\0/i.test(path) || path.split(/[/\\]/).includes('..');
}

export function safePath(path: string, what: Content): string {
  if (leavesBag(path)) throw invalid(what, `The entry ${quoted(path)} leads out of the ${what}.`);
  if (path.length > 4096) throw invalid(what, `The path ${quoted(path)} is longer than 4096 characters.`);
  return path
    .split('/')
    .filter((step) => step !== '' && step !== '.')
    .join('/');
}

async function entriesIn(source: string, maxBytes: number, what: Content): Promise<AsyncIterable<Entry>> {
  if ((await stat(source)).isDirectory()) return inFolder(source, '');
  const handle = await open(source);
  const { buffer: head } = await handle.read(Buffer.alloc(512), 0, 512, 0).finally(() => handle.close());
  if (head.toString('latin1', 0, 2) === 'PK' && head.readUInt8(2) < 9) return inZip(source, what);
  const isGzipped = head.readUInt16BE(0) === 0x1f8b;
  // A tar is recognised by the checksum field of its first header.
  if (isGzipped || /^ *[0-7]{3,}[\0 ]/.test(head.toString('latin1', 148, 156)))
    return inTar(source, isGzipped, maxBytes, what);
  throw invalid(what, 'It is not a ZIP, a tar or a gzipped tar.');
}

async function* inFolder(root: string, folder: string): AsyncGenerator<Entry> {
  for (const name of (await readdir(join(root, folder))).sort()) {
    const path = `${folder}${name}`;
    const facts = await lstat(join(root, path));
    const open = () => Promise.resolve(streamOf(join(root, path)));
    if (facts.isDirectory()) yield* inFolder(root, `${path}/`);
    else yield { path, size: facts.size, kind: facts.isFile() ? 'file' : 'other', open };
  }
}

async function* inZip(file: string, what: Content): AsyncGenerator<Entry> {
  for await (const { path, kind, entry, open } of zipEntriesOf(file)) {
    if (entry.isEncrypted()) throw invalid(what, `${quoted(path)} is encrypted.`);
    yield { path, kind, size: entry.uncompressedSize, crc32: entry.crc32, open };
  }
}

async function* inTar(
  file: string,
  isGzipped: boolean,
  maxBytes: number,
  what: Content,
): AsyncGenerator<Entry> {
  const { extract } = await import('tar-stream');
  const tar = extract();
  const source = createReadStream(file, { highWaterMark: 1024 * 1024 });
  const bytes: Readable = isGzipped
    ? pipeline(source, createGunzip({ chunkSize: 256 * 1024 }), () => undefined)
    : source;
  // Headers and padding count against no file's size, so they need a limit of their own.
  let size = 0;
  bytes.on(
    'data',
    (chunk: Buffer | string) => (size += chunk.length) > maxBytes && tar.destroy(tooLarge(maxBytes, what)),
  );
  bytes.on('error', (error: Error) => tar.destroy(error)).pipe(tar as unknown as NodeJS.WritableStream);
  try {
    for await (const entry of tar) {
      const { name: path, size, type, pax } = entry.header;
      // The tar reader gives no type for GNU's sparse files.
      if (!(type as string | null) || JSON.stringify(pax ?? {}).includes('"GNU.sparse.'))
        throw invalid(
          what,
          `${quoted(path)} is a sparse file, or of an unknown type. Pack the ${what} without --sparse.`,
        );
      const kind =
        type === 'directory' ? 'folder' : ['file', 'contiguous-file'].includes(type) ? 'file' : 'other';
      yield { path, size, kind, open: () => Promise.resolve(Readable.from(entry, { objectMode: false })) };
      entry.resume();
    }
  } finally {
    source.destroy();
    bytes.destroy();
  }
}
