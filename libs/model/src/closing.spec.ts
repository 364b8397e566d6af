import { onlyCloses } from './closing.js';
import { PREDICATES } from './relation.js';
import { rulesFromRights } from './rights.js';

const OCTETS = { id: 'OCTETS', state: 'Active', digest: 'sha512:1' };
const GUARD = { predicate: PREDICATES.hasRights, object: 'info:fedora/o:1' };
const REFERENCE = { predicate: PREDICATES.references, object: 'info:fedora/o:2' };

const restricted = (more = {}) => ({ rules: rulesFromRights({ access: 'restricted', ...more }) });
const readers = (...users) => restricted({ allow: users.map((user) => ({ user })) });
const version = ({ rules = [], ...record }) => ({
  rules,
  record: { state: 'Active', label: '', relations: [], datastreams: [OCTETS], ...record },
});
const closes = (before, after) => onlyCloses(version(before), version(after), Date.parse('2030-01-01'));

test.each([
  ['withdrawing', {}, { state: 'Inactive' }],
  ['deleting a draft', { state: 'Inactive' }, { state: 'Deleted' }],
  ['restricting', {}, readers('ada')],
  ['a first embargo', {}, restricted({ openFrom: '2031-01-01' })],
  ['taking the end off an embargo', restricted({ openFrom: '2031-01-01' }), restricted()],
  ['removing a reader', readers('ada', 'bob'), readers('bob')],
  ['a first hasRights', {}, { relations: [GUARD] }],
  ['removing a relation', { relations: [REFERENCE] }, {}],
  ['removing a datastream', {}, { datastreams: [] }],
  ['making a datastream private', {}, { datastreams: [{ ...OCTETS, state: 'Inactive' }] }],
  ['withdrawing a statement', { statements: [{ id: 'a' }] }, {}],
])('%s only closes, and its reverse does not', (_name, before, after) => {
  expect([closes(before, after), closes(after, before)]).toEqual([true, false]);
});

test.each([
  ['a new label', {}, { label: 'Other' }],
  [
    'a later end of an embargo',
    restricted({ openFrom: '2031-01-01' }),
    restricted({ openFrom: '2032-01-01' }),
  ],
  ['an embargo that is over', {}, restricted({ openFrom: '2020-01-01' })],
  ['one reader for another', readers('ada'), readers('bob')],
  [
    'a second hasRights',
    { relations: [GUARD] },
    { relations: [GUARD, { ...GUARD, object: 'info:fedora/o:3' }] },
  ],
  ['withdrawing with new bytes', {}, { state: 'Inactive', datastreams: [{ ...OCTETS, digest: 'sha512:2' }] }],
])('%s is more than closing', (_name, before, after) => {
  expect(closes(before, after)).toBe(false);
});
