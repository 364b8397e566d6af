import { readdirSync, readFileSync } from 'node:fs';
import {
  changeRecord,
  readRecord,
  revertRecord,
  splitCompoundRecord,
  uncoveredIn,
  valuesOf,
} from '@scrinium/metadata';
import { partsOf, readDate } from '@scrinium/model';
import fc from 'fast-check';
import { add, runBatch, sendSheet, undo } from '../harness/batches.js';
import { file, ok } from '../harness/client.js';
import { SHIPPED_FIELDS } from '../harness/fields.js';
import { corpusPath } from '../harness/files.js';
import { allOf } from '../harness/lists.js';
import { FULL_RECORD, ODD_RECORDS } from '../harness/records.js';
import { suiteServer } from '../harness/server.js';

const { ada } = suiteServer();
const LIMITS = { metadataBytes: Infinity, metadataDepth: 100 };
const corpus = (path) => readFileSync(corpusPath(path), 'utf8');
const bytesOf = (json) => Buffer.from(JSON.stringify(json));

/** Each record of the corpus, and one that has the keys of all. */
const CORPUS = readdirSync(corpusPath('phaidra/jsonld'))
  .flatMap((name) => [JSON.parse(corpus(`phaidra/jsonld/${name}`))].flat().map(bytesOf))
  .flatMap((bytes) => {
    const compound = splitCompoundRecord(bytes, LIMITS);
    return compound ? [compound.container, ...compound.members.values()] : [readRecord(bytes, LIMITS).bytes];
  });
CORPUS.push(bytesOf(Object.assign({}, ...CORPUS.map((bytes) => JSON.parse(bytes)))));
const RECORDS = [...CORPUS, ...[FULL_RECORD, ...ODD_RECORDS].map(bytesOf)];

const SAMPLES = {
  language: 'fra',
  translations: [{ text: 'Novum', language: 'lat' }],
  iri: 'https://example.org/new',
  url: 'https://example.org/page',
  role: 'pht',
  type: 'organization',
  orcid: '0000-0001-5109-3700',
  latitude: '12.5',
  longitude: '-3.25',
  scheme: 'isbn',
};
const sampleOf = (field, part, number) =>
  SAMPLES[part] ?? (field.kind === 'date' ? String(1500 + number) : `Fresh ${part} ${number}`);

/** A change of one of the record's values, or a new value of any field. */
function changeFor(bytes, [kind, fieldAt, valueAt, partAt, number]) {
  const record = JSON.parse(bytes);
  const used = SHIPPED_FIELDS.filter((field) => valuesOf(record, field).length > 0);
  const isNew = kind === 'add' || used.length === 0;
  const field = isNew ? SHIPPED_FIELDS[fieldAt % SHIPPED_FIELDS.length] : used[fieldAt % used.length];
  const parts = partsOf(field);
  if (isNew) return add(field.id, sampleOf(field, parts[0], number));
  const values = valuesOf(record, field);
  const where = values[valueAt % values.length];
  const part = parts[partAt % parts.length];
  const about = { field: field.id, where };
  if (kind === 'remove') return { op: 'remove', ...about };
  if (kind === 'move') return { op: 'move', ...about, to: number % 3 };
  if (kind === 'replace' && !['date', 'url'].includes(field.kind))
    return { op: 'replace', field: field.id, find: 'e', with: 'E' };
  return { op: 'set', ...about, value: { [part]: kind === 'empty' ? null : sampleOf(field, part, number) } };
}

const STEP = fc.tuple(
  fc.constantFrom('add', 'set', 'set', 'empty', 'remove', 'replace', 'move'),
  ...Array(4).fill(fc.nat(400)),
);
const leavesOf = (json) =>
  json && typeof json === 'object' ? Object.values(json).flatMap(leavesOf) : [json];
const has = (value, parts) =>
  Object.entries(parts).every(([part, text]) => JSON.stringify(value[part]) === JSON.stringify(text));

function expectRestStays(before, after, change) {
  const [old, next] = [before, after].map((bytes) => JSON.parse(bytes));
  const field = SHIPPED_FIELDS.find(({ id }) => id === change.field);
  const others = (record) =>
    SHIPPED_FIELDS.filter((one) => one !== field).map((one) => valuesOf(record, one));
  expect(others(next)).toEqual(others(old));
  const isOwn = (key) => field.keys.some((path) => key.startsWith(path.split(/[/*]/)[0]));
  const foreign = (record) => Object.entries(record).filter(([key]) => !isOwn(key));
  expect(foreign(next)).toEqual(foreign(old));
  const unnamed = valuesOf(old, field).filter(
    (value) => change.op !== 'replace' && !(change.where && has(value, change.where)),
  );
  expect(valuesOf(next, field)).toEqual(expect.arrayContaining(unnamed));

  // Whatever no field shows stays too, such as a name in a second script, unless its value is gone.
  const isValueGone = valuesOf(next, field).length < valuesOf(old, field).length;
  if (isValueGone || change.op === 'replace' || (field.plain && change.op === 'set')) return;
  const [part] = Object.keys(change.op === 'set' ? change.value : {});
  const named =
    part === 'name' ? ['name', 'given', 'family'] : part === 'text' ? ['text', 'language'] : [part];
  const replaced = named.flatMap((one) => leavesOf(change.where?.[one]));
  const left = new Set(leavesOf(next).map(String));
  const lost = leavesOf(old).filter(
    (leaf) => leaf && !left.has(String(leaf)) && !replaced.includes(String(leaf).trim()),
  );
  // A type or a language goes with the part that it is of.
  const isOfPart = (leaf) =>
    part && (/^(schema|ids):\w+$|^[a-z]{3}$/.test(leaf) || (part === 'orcid' && leaf.includes('orcid')));
  expect(lost.filter((leaf) => !isOfPart(String(leaf)))).toEqual([]);
}

test('random changes to each record leave all else, and can be taken back beneath a later edit', async () => {
  const later = [add('shelfmark', 'Later'), add('keyword', 'Later')];
  for (const [seed, original] of RECORDS.entries()) {
    const property = fc.asyncProperty(fc.array(STEP, { minLength: 1, maxLength: 3 }), async (steps) => {
      let bytes = original;
      for (const step of steps) {
        const change = changeFor(bytes, step);
        const next = await changeRecord(bytes, SHIPPED_FIELDS, [change]);
        expectRestStays(bytes, next, change);
        bytes = next;
      }
      const now = await changeRecord(bytes, SHIPPED_FIELDS, later);
      const reverted = await revertRecord({ before: original, after: bytes, now }, SHIPPED_FIELDS);
      const wanted = JSON.parse(await changeRecord(original, SHIPPED_FIELDS, later));
      expect([JSON.parse(reverted.bytes), reverted.kept]).toEqual([wanted, []]);
    });
    await fc.assert(property, { seed, numRuns: original.length > 2000 ? 100 : 12 });
  }
});

test('every text of a record is in a field, or is listed as in none', () => {
  const all = JSON.parse(CORPUS.at(-1));
  const uncovered = uncoveredIn(all, SHIPPED_FIELDS).map(({ key }) => key);
  expect(uncovered).toEqual(expect.arrayContaining(['bf:awards', 'ebucore:filename', 'schema:width']));
  expect(uncovered).not.toContain('dce:title');
});

describe('stored records', () => {
  const objects = [];
  beforeAll(async () => {
    for (const bytes of CORPUS) objects.push({ ...(await ada.deposit({ metadata: String(bytes) })), bytes });
    for (const [id, path] of [
      ['MODS', 'mods/map-1931.xml'],
      ['UWMETADATA', 'uwmetadata/minimal.xml'],
    ])
      objects.push({ ...(await ada.deposit({ [id]: file(corpus(`phaidra/${path}`)) })), bytes: '{}' });
  });
  const stateOf = async ({ path }) => {
    const { label, datastreams } = ok(await ada.get(path)).body;
    return [label, datastreams.map(({ id, digest }) => [id, digest])];
  };

  test('come back from a sheet unchanged', async () => {
    const sheet = ok(await ada.get('sheets')).bytes;
    const { rows, faults } = ok(await ada.post('sheets/check?batch=any', sheet)).body;
    expect([faults, rows.map(({ outcome }) => outcome)]).toEqual([[], objects.map(() => 'unchanged')]);
    await sendSheet(ada, sheet);
    expect((await allOf(ada, 'objects?owner=ada')).map(({ version }) => version)).toEqual(
      objects.map(() => 1),
    );
  });

  test('are as they were, to the byte, after a batch of random changes and its undo', async () => {
    const steps = fc.sample(STEP, { seed: 18, numRuns: objects.length });
    for (const [at, object] of objects.entries()) {
      const before = await stateOf(object);
      const batch = await runBatch(
        ada,
        [object],
        [changeFor(object.bytes, steps[at]), add('title', 'Another')],
      );
      expect([batch.changed, (await undo(ada, batch)).changed]).toEqual([1, 1]);
      expect(await stateOf(object)).toEqual(before);
    }
  });
});

describe('the EDTF strings of the corpus', () => {
  const rows = corpus('vocabularies/edtf-strings.tsv')
    .split('\n')
    .slice(1, -1)
    .map((line) => line.split('\t'));

  test('are taken as they are where they are valid at levels 0 and 1', () => {
    const valid = rows.filter(([, verdict, level]) => verdict === 'valid' && level < 2).map(([text]) => text);
    expect([valid.length, valid.filter((text) => readDate(text).edtf !== text)]).toEqual([85, []]);
  });

  test('are refused where they are invalid, with these differences', () => {
    const invalid = rows.filter(([, verdict]) => verdict === 'invalid').map(([text]) => text);
    const taken = [
      // Spaces around what is typed are dropped.
      ...[' 1863-03-29', '1863-03-29 '],
      // A day with the year first, which is stored as 2000-12-12.
      '2000/12-12',
      // They are not taken as EDTF, but kept as words, as "ca. 1930" is.
      ...['NONE/', '2001-21^southernHemisphere', '2012/2013/1234/55BULBASAUR'],
      // The corpus holds an end against its first day, so that "from 3 January to January" is reversed. Here an end
      // reaches to its last day, as it does in searches.
      ...['0000-01-03/0000-01', '0000-02/0000', '2004-06-11%/2004-%06', '2004-06-11%/2004-06~'],
    ];
    expect([invalid.length, invalid.filter((text) => !readDate(text).fault).sort()]).toEqual([
      54,
      taken.sort(),
    ]);
  });
});
