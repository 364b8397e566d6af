import { harvestStatusOf } from './policy.js';
import { firstLabel, labelAfter, newRecord, stamped } from './record-changes.js';
import { PREDICATES } from './relation.js';

const ENCLOSED = { relations: [{ predicate: PREDICATES.memberOf, object: 'info:fedora/o:2' }] };
const first = newRecord(
  { pid: 'o:1', label: '', model: 'Asset', state: 'Inactive', owner: 'ada' },
  { author: 'ada', time: '0' },
);

/** The record after a series of versions, whose times are 1, 2 and so on. */
const after = (...changes) =>
  changes.reduce(
    (before, change, at) =>
      stamped(
        { ...(before ?? first), ...change },
        before,
        { author: 'ada', time: String(at + 1) },
        () => true,
      ),
    undefined,
  );

test.each([
  [[{}], undefined, {}],
  [[{}, { state: 'Active' }, { label: 'Mill' }], 'record', { published: '2', stateChanged: '2' }],
  [
    [{ state: 'Active' }, { state: 'Deleted' }],
    'deleted',
    { published: '1', deletedWhileInactive: undefined },
  ],
  [[{}, { state: 'Deleted' }, { owner: 'bob' }], undefined, { deletedWhileInactive: true }],
  [[{}, { state: 'Deleted' }, { state: 'Active' }], 'record', { deletedWhileInactive: undefined }],
  [[{ state: 'Active', ...ENCLOSED }, { state: 'Deleted' }], undefined, { onlyEnclosed: true }],
  [[{ state: 'Active', private: true }, { state: 'Deleted' }], undefined, { published: undefined }],
  [[{ state: 'Active' }, { private: true }], 'deleted', { stateChanged: '2' }],
  [[{ state: 'Active' }, { hold: { reason: 'Court' } }], 'deleted', { stateChanged: '2' }],
  [[{ state: 'Active', private: true }, { private: undefined }], 'record', { published: '2' }],
  [[{ state: 'Active' }, ENCLOSED], 'deleted', { onlyEnclosed: undefined }],
  [[{ state: 'Active', ...ENCLOSED }, { relations: [] }], 'record', { onlyEnclosed: undefined }],
])('after %j, harvesters get %s', (changes, status, facts) => {
  const record = after(...changes);
  expect(record).toMatchObject(facts);
  expect(harvestStatusOf({ record, rules: [] })).toBe(status);
});

test.each([
  ['By hand', 'Mill', 'Mill', 'By hand'],
  ['By hand', 'Mill', 'Weir', 'Weir'],
  ['Mill', 'Mill', undefined, 'Mill'],
  ['', undefined, undefined, 'o:1'],
])('the label %j, when the title %j becomes %j, is %j', (label, before, title, expected) => {
  expect(labelAfter({ ...first, label }, before, title)).toBe(expected);
});

test('a first label is the first text that says anything', () => {
  expect([firstLabel(undefined, ' ', 'mill.jpg'), firstLabel('')]).toEqual(['mill.jpg', undefined]);
});
