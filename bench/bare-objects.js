import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { contentOf, objectPath, planVersion } from '../dist/libs/ocfl/src/index.js';

const sha512 = (bytes) => `sha512:${createHash('sha512').update(bytes).digest('hex')}`;

/** The folder and the files of an OCFL object as Scrinium stores a deposit, made without it. */
export function objectFiles(number, title, bytes, more = {}, properties = {}) {
  const { pid = `o:${number}` } = properties;
  const created = new Date(Date.UTC(2020, 0) + number * 1000).toISOString();
  const record = JSON.stringify({
    'dce:title': [{ '@type': 'bf:Title', 'bf:mainTitle': [{ '@value': title }] }],
    ...more,
  });
  const stamps = { state: 'Active', created, lastModified: created, lastModifiedBy: 'admin' };
  const contents = [
    ['OCTETS', 'application/octet-stream', bytes],
    ['JSON-LD', 'application/json', record],
  ];
  const datastreams = contents.map(([id, mimeType, content]) => ({
    id,
    label: id,
    mimeType,
    size: Buffer.byteLength(content),
    digest: sha512(content),
    ...stamps,
  }));
  const object = {
    format: 1,
    pid,
    label: title,
    model: 'Asset',
    owner: 'admin',
    createdBy: 'admin',
    published: created,
  };
  const files = new Map([
    [
      'object.json',
      contentOf(JSON.stringify({ ...object, ...stamps, relations: [], datastreams, ...properties })),
    ],
    ...contents.map(([id, , content]) => [`datastreams/${id}`, contentOf(content)]),
  ]);
  const info = {
    created,
    message: 'Deposited',
    user: { name: 'admin', address: 'info:scrinium/account/admin' },
  };
  const id = `info:fedora/${pid}`;
  return { folder: objectPath(id), files: planVersion({ id, files, info }).files };
}

/** Fills an archive quickly, without flushing. */
export function placeObject(data, { folder, files }) {
  mkdirSync(join(data, 'ocfl', folder, dirname([...files.keys()].find((name) => name.includes('content')))), {
    recursive: true,
  });
  for (const [name, bytes] of files) writeFileSync(join(data, 'ocfl', folder, name), bytes);
}
