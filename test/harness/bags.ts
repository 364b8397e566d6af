import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { pack } from 'tar-stream';
import yauzl from 'yauzl';
import { ZipFile } from 'yazl';
import { ok } from './client.js';
import { hash, temporaryFolder } from './files.js';

/** A bag's files by path, from its payload's. `tags` adds files, or replaces them. */
export function bagOf(payload, tags = {}, algorithm = 'md5') {
  const files = Object.entries(payload).map(([path, bytes]) => [`data/${path}`, bytes]);
  const escape = (path) => path.replace(/[%\r\n]/g, encodeURIComponent);
  return {
    'bagit.txt': 'BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n',
    [`manifest-${algorithm}.txt`]: files
      .map(([path, bytes]) => `${hash(bytes, algorithm)}  ${escape(path)}\n`)
      .join(''),
    ...Object.fromEntries(files),
    ...tags,
  };
}

export function zipOf(files, top = 'bag/', options = {}) {
  const zip = new ZipFile();
  for (const [path, bytes] of Object.entries(files))
    if (bytes !== undefined) zip.addBuffer(Buffer.from(bytes), top + path, options[path]);
  zip.end();
  return buffer(zip.outputStream);
}

/** `more` are further headers, as they are. */
export function tarOf(files, more = []) {
  const tar = pack();
  for (const [path, bytes] of Object.entries(files)) tar.entry({ name: `bag/${path}` }, Buffer.from(bytes));
  for (const header of more) tar.entry(header, '');
  tar.finalize();
  return buffer(tar);
}

export function folderOf(files) {
  const folder = temporaryFolder();
  for (const [path, bytes] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), bytes);
  }
  return folder;
}

/** By their paths below the top folder. */
export async function unzip(bytes) {
  const zip = await yauzl.fromBufferPromise(bytes);
  const files = {};
  for await (const entry of zip.eachEntry())
    files[entry.fileName.replace(/^[^/]+\//, '')] = await buffer(await zip.openReadStreamPromise(entry));
  return files;
}

export const submit = async (client, files, query = '', headers = {}) =>
  client.post(`bags?${query}`, await zipOf(files), headers);

export const download = async (client, { path }, query = '') =>
  unzip(ok(await client.get(`${path}/bag?${query}`)).bytes);
