// The form's changes, applied by the server's own writer.
import { changeRecord, valuesOf } from '@scrinium/metadata';
import fc from 'fast-check';
import { changesOf } from '../apps/web/src/describe/changes.js';
import { merged } from '../apps/web/src/describe/merge.js';
import { rowOf, valueOf } from '../apps/web/src/describe/rows.js';
import { SHIPPED_FIELDS } from './harness/fields.js';

const fieldOf = (id) => SHIPPED_FIELDS.find((field) => field.id === id);

async function after(field, values, changes) {
  const additions = values.map((value) => ({ op: 'add', field: field.id, value }));
  const bytes = await changeRecord(Buffer.from('{}'), SHIPPED_FIELDS, [...additions, ...changes]);
  return valuesOf(JSON.parse(bytes), field);
}

test.each([
  ['keyword', (text, isOther) => ({ text, language: isOther ? 'deu' : 'eng' })],
  ['agent', (family, isOther) => ({ family, role: isOther ? 'pht' : 'aut', type: 'person' })],
])('whatever is retyped, added, removed or moved in %s is stored as the form shows it', async (id, make) => {
  const field = fieldOf(id);
  const byRole = (values) =>
    ['aut', 'pht', undefined].map((role) => values.filter((one) => one.role === role));
  const words = fc.shuffledSubarray([...'abcdefg']);
  const flags = fc.infiniteStream(fc.boolean());
  const origins = fc.shuffledSubarray([0, 1, 2, 3, 4, 5, 6], { minLength: 7 });
  await fc.assert(
    fc.asyncProperty(words, words, origins, flags, async (old, typed, from, flag) => {
      const stored = await after(
        field,
        old.map((word) => make(word, flag.next().value)),
        [],
      );
      const rows = typed.map((word, at) => ({ ...make(word, flag.next().value), stored: stored[from[at]] }));
      expect(byRole(await after(field, stored, changesOf(field, stored, rows)))).toEqual(
        byRole(rows.map(valueOf)),
      );
    }),
    { seed: 18, numRuns: 500 },
  );
});

test('a correction sets one part, another term takes the whole place, and a faulty value is left alone', () => {
  const mill = {
    text: 'mil',
    iri: 'https://example.org/1',
    translations: [{ text: 'Mühle', language: 'deu' }],
  };
  expect(changesOf(fieldOf('keyword'), [mill], [{ ...rowOf(mill), text: 'mill ' }, {}])).toMatchObject([
    { op: 'set', value: { text: 'mill' } },
  ]);
  const weir = { text: 'weir', iri: 'https://example.org/2', stored: mill };
  expect(changesOf(fieldOf('keyword'), [mill], [weir])).toMatchObject([{ op: 'remove' }, { op: 'add' }]);
  const day = { text: '1931-02-31' };
  expect(changesOf(fieldOf('created'), [day], [rowOf(day)])).toEqual([]);
});

/** "a>x" is the value a, retyped as x. A letter that the form did not begin with is added. */
test.each([
  ['both add', 'a', 'a x', 'a y', 'a y x', false],
  ['each changes another value', 'a b', 'a>x b', 'a y', 'x y', false],
  ['one removes, the other changes another', 'a b c', 'b c', 'a b y', 'b y', false],
  ['one moves, the other adds', 'a b', 'b a', 'a b y', 'b a y', false],
  ['the other moves', 'a b', 'a>x b', 'b a', 'b x', false],
  ['both remove the same', 'a b', 'b', 'b', 'b', false],
  ['the answer to the same save was lost', 'a b c', 'z a>x c', 'z x c', 'z x c', false],
  ['both change the same', 'a b', 'a>x b', 'y b', 'x b', true],
  ['one changes what the other removed', 'a b', 'a>x b', 'b', 'b x', true],
  ['one removes what the other changed', 'a b', 'b', 'y b', 'b', true],
  ['both fill a field of one value', '', 'x', 'y', 'x', true],
])('two editors: %s', async (_name, began, mine, theirs, result, isConflict) => {
  const field = { ...fieldOf('keyword'), repeat: began !== '' };
  const values = (words) => (words ? words.split(' ').map((text) => ({ text })) : []);
  const rows = mine.split(' ').map((word) => {
    const [old, text = old] = word.split('>');
    return { text, stored: values(began).find((value) => value.text === old) };
  });
  const merge = merged(field, values(began), rows, values(theirs));
  const saved = await after(field, values(theirs), changesOf(field, values(theirs), merge.rows));
  expect([saved, merge.isConflict]).toEqual([values(result), isConflict]);
});
