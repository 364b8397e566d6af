import { randomBytes } from 'node:crypto';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { psql, startPostgres } from '../test/services/postgres.js';
import { formWith, inParallel, startScrinium } from './support.js';

const [OBJECTS, FILE_BYTES] = [3000, 1000];

/** Made-up words, of which a few are common and most are rare. */
const words = (count) =>
  Array.from({ length: count }, () => `word${Math.floor(50_000 ** Math.random()).toString(36)}`).join(' ');

function described() {
  const form = formWith(new Blob([randomBytes(FILE_BYTES)]), 'scan.bin');
  const label = (text) => ({ 'skos:prefLabel': [{ '@value': text, '@language': 'eng' }] });
  const record = {
    'dce:title': [{ '@type': 'bf:Title', 'bf:mainTitle': [{ '@value': words(8), '@language': 'eng' }] }],
    'role:aut': [{ '@type': 'schema:Person', 'schema:name': [{ '@value': words(2) }] }],
    'bf:note': [{ '@type': 'bf:Note', ...label(words(60)) }],
    'dce:subject': [1, 2, 3].map(() => ({ '@type': 'skos:Concept', ...label(words(1)) })),
    'dcterms:created': ['1921-03-04'],
  };
  form.append('metadata', JSON.stringify(record));
  return form;
}

function measure(folder) {
  const all = readdirSync(folder, { recursive: true }).map((name) => statSync(join(folder, name)));
  const files = all.filter((one) => one.isFile());
  return {
    files: files.length,
    bytes: files.reduce((sum, { size }) => sum + size, 0),
    blocks: all.reduce((sum, { blocks }) => sum + blocks * 512, 0),
  };
}

async function grownBy(settings, indexBytes) {
  const { api, data, stop } = await startScrinium({ SCRINIUM_AUDIT_DAYS: '0', ...settings });
  await inParallel(OBJECTS, 8, () => api('POST', 'objects', described()));
  await stop();
  return { ...measure(join(data, 'ocfl')), index: indexBytes(data) };
}

/** What an object takes beside its content. */
export default async function sizing() {
  const each = (total) => Math.round(total / OBJECTS);
  const disk = await grownBy({}, (data) => statSync(join(data, 'index.sqlite')).size);
  console.log(
    `archive: ${each(disk.files)} files, ${each(disk.bytes) - FILE_BYTES} bytes, ${each(disk.blocks)} bytes in blocks with its folders`,
  );
  console.log(`SQLite: ${each(disk.index)} bytes`);
  const postgres = await startPostgres();
  const size =
    "SELECT SUM(pg_total_relation_size(relid)) FROM pg_stat_user_tables WHERE schemaname = 'public'";
  const shared = await grownBy({ SCRINIUM_DATABASE_URL: postgres.url }, () =>
    psql(postgres.url, size),
  ).finally(postgres.remove);
  console.log(`PostgreSQL: ${each(shared.index)} bytes`);
}
