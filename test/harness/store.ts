import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { objectPath } from '@scrinium/ocfl';
import { filesIn } from './files.js';
import { until } from './server.js';

export const objectFolder = (server, pid) => join(server.data, 'ocfl', objectPath(`info:fedora/${pid}`));

export const inventoryOf = (server, pid) =>
  JSON.parse(readFileSync(join(objectFolder(server, pid), 'inventory.json'), 'utf8'));

/** The file that holds a logical path of the latest version. */
export function storedFile(server, pid, logicalPath) {
  const { manifest, versions, head } = inventoryOf(server, pid);
  const [digest] = Object.entries(versions[head].state).find(([, paths]) => paths.includes(logicalPath));
  return join(objectFolder(server, pid), manifest[digest][0]);
}

/** What a refused request must leave exactly as it was. */
export const footprint = (server) =>
  ['ocfl', 'staging', 'journal'].map((name) => filesIn(join(server.data, name)));

/** Doing it again puts the byte back. */
export function flipByte(path) {
  const bytes = readFileSync(path);
  bytes[bytes.length >> 1] ^= 1;
  writeFileSync(path, bytes);
}

/** Has every object checked, and gives the audit's status at the end. */
export async function auditAll(admin) {
  expect((await admin.post('audit')).status).toBe(202);
  await until(async () => (await admin.get('audit')).body.state === 'idle');
  return (await admin.get('audit')).body;
}
