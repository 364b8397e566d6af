// The baseline of a reindex: reads and parses the inventory and the object.json of each object below a folder.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const parse = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

function readObject(folder) {
  const { head, manifest, versions } = parse(folder, 'inventory.json');
  for (const [digest, names] of Object.entries(versions[head].state))
    if (names.includes('object.json')) parse(folder, manifest[digest][0]);
}

function walk(folder) {
  const entries = readdirSync(folder, { withFileTypes: true });
  if (entries.some(({ name }) => name === 'inventory.json')) return readObject(folder);
  for (const entry of entries) if (entry.isDirectory()) walk(join(folder, entry.name));
}

walk(process.argv[2]);
