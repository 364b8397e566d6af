import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { objectPath } from '@scrinium/ocfl';
import { dump, psql } from '../services/postgres.js';
import { keysIn, s3 } from './cluster.js';
import { despiteRenames, filesIn } from './files.js';
import { until } from './server.js';

// A place is a path on the disk, or `s3:/bucket/key`.
const inBucket = (place) => /^s3:\/([^/]+)\/(.*)/.exec(place)?.slice(1);

export const archiveOf = ({ data, settings }) =>
  settings.SCRINIUM_STORAGE_URL?.replace('//', '/') ?? join(data, 'ocfl');

export function storedFilesIn(place) {
  const [bucket, key] = inBucket(place) ?? [];
  return bucket ? keysIn(bucket, `${key}/`).map((one) => one.slice(key.length + 1)) : filesIn(place);
}

export const readStored = (place) =>
  inBucket(place) ? s3('GET', inBucket(place).join('/')) : readFileSync(place);

export const writeStored = (place, bytes) =>
  inBucket(place) ? s3('PUT', inBucket(place).join('/'), bytes) : writeFileSync(place, bytes);

export function removeStored(place) {
  const [bucket, key] = inBucket(place) ?? [];
  if (!bucket) return rmSync(place, { recursive: true });
  for (const one of [key, ...keysIn(bucket, `${key}/`)]) s3('DELETE', `${bucket}/${one}`);
}

export const objectFolder = (server, pid) => join(archiveOf(server), objectPath(`info:fedora/${pid}`));

export const inventoryOf = (server, pid) =>
  JSON.parse(readStored(join(objectFolder(server, pid), 'inventory.json')));

/** The file that holds a logical path of the latest version. */
export function storedFile(server, pid, logicalPath) {
  const { manifest, versions, head } = inventoryOf(server, pid);
  const [digest] = Object.entries(versions[head].state).find(([, paths]) => paths.includes(logicalPath));
  return join(objectFolder(server, pid), manifest[digest][0]);
}

/** Where resumable uploads wait. */
export const uploadsOf = (server) =>
  server.settings.SCRINIUM_STORAGE_URL
    ? `${archiveOf(server)}.work/uploads`
    : join(server.data, 'staging/uploads');

/** Where derivatives are kept. With a bucket, the cache holds only copies, and a purge drops them all. */
export const derivativesOf = (server) =>
  server.settings.SCRINIUM_STORAGE_URL ? `${archiveOf(server)}.work/derivatives` : join(server.data, 'cache');

/** What a refused request must leave exactly as it was. */
export function footprint(server) {
  const database = server.settings.SCRINIUM_DATABASE_URL;
  return [
    storedFilesIn(archiveOf(server)),
    filesIn(join(server.data, 'staging')),
    database ? psql(database, 'SELECT name FROM journal') : filesIn(join(server.data, 'journal')),
  ];
}

/** The name and the text of all that the server keeps: its files, its bucket's and its database's rows. */
export function everythingKept(server) {
  const { SCRINIUM_DATABASE_URL: database, SCRINIUM_STORAGE_URL: bucket } = server.settings;
  const places = [server.data, ...(bucket ? [archiveOf(server), `${archiveOf(server)}.work`] : [])];
  const files = places.flatMap((place) =>
    despiteRenames(() =>
      storedFilesIn(place).map((name) => [name, readStored(join(place, name)).toString('latin1')]),
    ),
  );
  return database ? [...files, ['database', dump(database)]] : files;
}

/** The next start has to rebuild it. */
export function loseIndex({ data, settings }) {
  if (settings.SCRINIUM_DATABASE_URL)
    psql(settings.SCRINIUM_DATABASE_URL, 'TRUNCATE index_fact, object CASCADE');
  else rmSync(join(data, 'index.sqlite'));
}

/** Doing it again puts the byte back. */
export function flipByte(place) {
  const bytes = readStored(place);
  bytes[bytes.length >> 1] ^= 1;
  writeStored(place, bytes);
}

/** Has every object checked, and gives the audit's status at the end. */
export async function auditAll(admin) {
  expect((await admin.post('audit')).status).toBe(202);
  await until(async () => (await admin.get('audit')).body.state === 'idle');
  return (await admin.get('audit')).body;
}
