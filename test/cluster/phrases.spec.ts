import { join } from 'node:path';
import { Postgres } from '@scrinium/catalog';
import { parseQuery } from '@scrinium/model';
import { INDEX_SCHEMA } from '../../libs/catalog/src/index-db/catalog.js';
import { writeDescriptions } from '../../libs/catalog/src/index-db/passages.js';
import { queryOf, textIndexOf } from '../../libs/catalog/src/index-db/text-index.js';
import { sql } from '../../libs/catalog/src/sql.js';
import { Sqlite } from '../../libs/catalog/src/sqlite.js';
import { newDatabase } from '../harness/cluster.js';
import { temporaryFolder } from '../harness/files.js';

const numbered = (count, stem = 'w') => Array.from({ length: count }, (_, at) => stem + at).join(' ');
const DESCRIPTIONS = {
  'o:1': { title: 'Repeats', text: `${'the river '.repeat(300)} the mill` },
  'o:2': { title: 'Many words', text: `${numbered(17_000)} tidal barrage` },
  'o:3': { title: 'Many bytes', text: `${numbered(4000, 'x'.repeat(300))} last sluice` },
  'o:4': {
    title: `${'old '.repeat(300)} weir`,
    text: `gate ${'a '.repeat(250)} ${numbered(90)} ${'a '.repeat(400)}`,
  },
  'o:5': { title: '', text: '' },
};
const HITS = [
  ['"the mill"', ['o:1']],
  ['"river the mi"*', ['o:1']],
  ['"the river"', ['o:1']],
  ['"river mill"', []],
  ['"tidal barrage"', ['o:2']],
  ['"w16378 w16379 w16380 w16381 w16382 w16383 w16384"', ['o:2']],
  ['"barrage tidal"', []],
  ['sluice', ['o:3']],
  ['"old weir"', ['o:4']],
  ['"weir gate"', []],
  [`"a a a a ${numbered(90)} a a a a a a"`, ['o:4']],
  ['o:4', ['o:4']],
  ['o:5', ['o:5']],
];

let postgres, sqlite;
beforeAll(async () => {
  postgres = await Postgres.connect(newDatabase().SCRINIUM_DATABASE_URL, 'command', 60);
  await postgres.migrate();
  sqlite = await Sqlite.open(join(temporaryFolder(), 'index.sqlite'), INDEX_SCHEMA);
  for (const database of [postgres, sqlite])
    for (const [pid, facts] of Object.entries(DESCRIPTIONS))
      await database.write((manager) => writeDescriptions(manager, new Map([[pid, facts]])));
});
afterAll(() => Promise.all([postgres.close(), sqlite.close()]));

async function hitsIn({ read }, words) {
  const query = textIndexOf(read).matching(':term', true);
  const parameters = { term: queryOf(read, parseQuery(words)[0]) };
  const rows = await sql(read, `SELECT pid FROM (${query}) found JOIN passage USING (id)`, parameters);
  return rows.map(({ pid }) => pid);
}

test.each(HITS)('both databases give the same hits for %s', async (words, pids) => {
  expect([await hitsIn(sqlite, words), await hitsIn(postgres, words)]).toEqual([pids, pids]);
});

test('a description that is replaced leaves none of its words', async () => {
  await postgres.write((manager) =>
    writeDescriptions(manager, new Map([['o:1', { title: 'Short', text: '' }]])),
  );
  expect(await postgres.read.query("SELECT id FROM passage_text WHERE words @@ 'river | mill'")).toEqual([]);
});
