import { createHash } from 'node:crypto';
import type { FileToPack } from '../archive/pack.js';
import { Spool } from './spool.js';
import { encodePath } from './tag-files.js';

export interface FileToBag extends FileToPack {
  /** Called with the file's SHA-512 before its last chunk is sent. It throws to abort the bag. */
  check?: (digest: string) => void;
}

export interface BagContents {
  name: string;
  info: [label: string, value: string][];
  /** Files with paths in `data/` are the payload; the others are tag files. */
  files: AsyncIterable<FileToBag>;
}

export function textFile(path: string, text: string | Buffer): FileToPack {
  const bytes = Buffer.from(text);
  return { path, size: bytes.length, chunks: [bytes] };
}

/** A file name that is one step of a path on any system that allows it at all. */
export function fileNameIn(name: string): string {
  let safe = name.toWellFormed().replace(/[/\\\0]|^\.{1,2}$|^\s|\s$/g, '_');
  // A long name keeps its end, which holds the extension.
  while (Buffer.byteLength(safe) > 255) safe = safe.replace(/^./su, '');
  return safe || '_';
}

/**
 * The files of a BagIt 1.0 bag. The manifests come last, so a bag that is cut short is never valid.
 * A long payload manifest is kept in the file `spool` until then.
 */
export async function* writeBag(
  { name, info, files }: BagContents,
  spool: string,
): AsyncGenerator<FileToPack> {
  const manifest = new Spool(spool);
  let bytes = 0;
  let count = 0;
  let tagManifest = '';
  const listed = ({ path, size, chunks, check }: FileToBag): FileToPack => ({
    path: `${name}/${path}`,
    size,
    chunks: hashed(chunks, async (digest) => {
      check?.(digest);
      const line = `${digest}  ${encodePath(path)}\n`;
      if (!path.startsWith('data/')) return void (tagManifest += line);
      [bytes, count] = [bytes + size, count + 1];
      await manifest.append(line);
    }),
  });
  try {
    yield listed(textFile('bagit.txt', 'BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n'));
    for await (const file of files) yield listed(file);
    const labels = [
      ...info,
      ['Bagging-Date', new Date().toISOString().slice(0, 10)],
      ['Payload-Oxum', `${bytes}.${count}`],
    ];
    yield listed(
      textFile('bag-info.txt', labels.map((pair) => `${pair.join(': ').replace(/\s+/g, ' ')}\n`).join('')),
    );
    yield listed({
      path: 'manifest-sha512.txt',
      size: manifest.size,
      chunks: manifest.read(),
    });
    yield textFile(`${name}/tagmanifest-sha512.txt`, tagManifest);
  } finally {
    await manifest.remove();
  }
}

/** Hashes a file as it passes. It holds back the last chunk, so that a file which `end` refuses never arrives whole. */
async function* hashed(
  chunks: FileToPack['chunks'],
  end: (digest: string) => Promise<void>,
): AsyncGenerator<Buffer> {
  const hash = createHash('sha512');
  let held: Buffer | undefined;
  for await (const chunk of chunks) {
    hash.update(chunk);
    if (held?.length) yield held;
    held = chunk;
  }
  await end(hash.digest('hex'));
  if (held?.length) yield held;
}
