import { actionsAfter, actionsBefore } from './change-actions.js';
import { ACTIONS } from './grants.js';
import { may, viewerOf } from './policy.js';
import { movedBetween, newRecord } from './record-changes.js';
import { PREDICATES } from './relation.js';

const NOBODY = [{ kind: 'user', value: 'nobody' }];
const objectOf = ({ rules = [], ...more } = {}) => ({
  record: {
    ...newRecord(
      { pid: 'o:1', label: '', model: 'Asset', state: 'Active', owner: 'ada' },
      { author: 'ada', time: '0' },
    ),
    ...more,
  },
  rules,
});
const ENCLOSED = { relations: [{ predicate: PREDICATES.memberOf, object: 'info:fedora/o:2' }] };
const DRAFT = { state: 'Inactive' };
const SUBMITTED = { ...DRAFT, review: [{ action: 'submit' }] };
const REVIEW = { depositRules: { review: true } };
const bobAs = (role, more = {}) => ({ grants: [{ kind: 'user', value: 'bob', role, ...more }] });

/** `box` is a Container around it, and `homes` its home and that one's home. Both are cyd's. */
function standingOf({ box, homes, ...own }) {
  const others = (more, at) => objectOf({ pid: `o:${at + 2}`, owner: 'cyd', ...more });
  return {
    object: objectOf({ ...(box && ENCLOSED), ...(homes && { home: 'o:3' }), ...own }),
    guards: box ? [{ encloses: true, object: others(box, 0) }] : [],
    homes: homes
      ? [{ pid: 'o:3', line: homes.map((home, at) => others(home, at + 1)), isBroken: homes.length === 0 }]
      : [],
  };
}

const accountOf = (username, may) => ({
  username,
  may,
  groups: [],
  faculty: [],
  department: [],
  affiliation: [],
});
const CALLERS = {
  visitor: undefined,
  owner: accountOf('ada'),
  'owner who may submit': accountOf('ada', 'submit'),
  'owner who may read': accountOf('ada', 'read'),
  bob: accountOf('bob'),
  'bob who may submit': accountOf('bob', 'submit'),
  cyd: accountOf('cyd'),
  link: { link: { pid: 'o:1' } },
  'link for a request': { link: { pid: 'o:2', onlyReads: true } },
  'link to the Container': { link: { pid: 'o:2' } },
  'link to the home': { link: { pid: 'o:3' } },
};
const TEAM = 'see read inspect deposit';
const EDITOR = `${TEAM} edit submit`;
const CURATOR = `${EDITOR} prepare publish share`;

test.each([
  ['owner', {}, CURATOR],
  ['bob', { ...DRAFT, ...bobAs('viewer') }, 'see read'],
  ['bob', { ...DRAFT, ...bobAs('contributor') }, 'see deposit'],
  ['bob', { ...DRAFT, ...bobAs('editor') }, EDITOR],
  ['bob', { ...DRAFT, ...bobAs('curator') }, CURATOR],
  ['bob', { ...DRAFT, ...bobAs('curator', { until: '2000-01-01T00:00:00Z' }) }, ''],
  ['bob', { ...DRAFT, ...bobAs('curator', { repository: 'another' }) }, ''],
  ['bob', { ...DRAFT, homes: [{}, bobAs('editor')] }, EDITOR],
  ['bob', { ...DRAFT, homes: [bobAs('contributor')] }, 'deposit'],
  ['cyd', { ...DRAFT, homes: [{}] }, CURATOR],
  ['bob', { ...DRAFT, box: bobAs('viewer') }, 'see read'],
  ['cyd', { ...DRAFT, box: bobAs('viewer') }, CURATOR],
  ['cyd', { ...DRAFT, box: {} }, ''],

  ['visitor', { private: true }, ''],
  ['visitor', { private: true, rules: [{ kind: 'user', value: 'nobody', expires: 1 }] }, ''],
  ['visitor', { box: { private: true } }, ''],
  ['bob', { private: true, rules: [{ kind: 'user', value: 'bob' }] }, 'see read'],
  ['bob', { private: true, rules: [{ kind: 'user', value: 'bob' }], ...DRAFT }, ''],
  ['bob', { private: true, rules: [{ kind: 'user', value: 'bob' }], readersFrom: 'another' }, ''],
  ['bob', { box: { private: true, rules: [{ kind: 'user', value: 'bob' }] } }, 'see read'],
  ['owner', { hold: {} }, ''],
  ['owner', { box: { hold: {} } }, ''],
  ['cyd', { homes: [{ hold: {} }] }, CURATOR],

  ['link', { ...DRAFT, rules: NOBODY }, 'see read'],
  ['link', { hold: {} }, ''],
  ['link for a request', { box: { rules: NOBODY } }, 'see read'],
  ['link for a request', { box: { rules: NOBODY }, private: true }, ''],
  ['link to the Container', { ...DRAFT, box: {} }, 'see read'],
  ['link to the home', { ...DRAFT, homes: [{}] }, ''],

  ['owner', { ...DRAFT, homes: [REVIEW] }, `${EDITOR} prepare`],
  ['owner', { ...SUBMITTED, homes: [REVIEW] }, `${TEAM} submit`],
  ['owner', { homes: [REVIEW] }, `${TEAM} submit`],
  ['owner', { homes: [] }, `${TEAM} submit`],
  ['owner', { homes: [{}, REVIEW] }, `${TEAM} submit`],
  ['owner', { homes: [{ owner: 'ada', ...REVIEW }, REVIEW] }, `${TEAM} submit`],
  ['bob', { homes: [bobAs('curator'), REVIEW] }, CURATOR],
  ['bob', { homes: [{ ...DRAFT, ...bobAs('curator') }, REVIEW] }, `${TEAM} submit`],
  ['owner', { box: SUBMITTED, homes: [REVIEW] }, `${TEAM} submit`],
  ['bob', { homes: [REVIEW], ...bobAs('curator') }, `${TEAM} submit`],
  ['bob', { ...SUBMITTED, homes: [{ ...REVIEW, ...bobAs('editor') }] }, EDITOR],
  ['bob', { ...SUBMITTED, homes: [REVIEW, bobAs('curator')] }, CURATOR],

  ['owner who may submit', DRAFT, `${EDITOR} prepare share`],
  ['owner who may submit', {}, `${TEAM} submit`],
  ['bob who may submit', { ...SUBMITTED, homes: [bobAs('curator')] }, `${TEAM} submit`],
  ['owner who may read', DRAFT, 'see read inspect'],
])('%s, on %j, may: %s', (caller, situation, actions) => {
  const standing = standingOf(situation);
  expect(ACTIONS.filter((action) => may(viewerOf(CALLERS[caller]), action, standing)).join(' ')).toBe(
    actions,
  );
});

const RIGHTS = { datastreams: [{ id: 'RIGHTS', state: 'Active', digest: 'sha512:1' }] };
const fileThatIs = (state) => ({ datastreams: [{ id: 'OCTETS', state }] });

test.each([
  [{}, { label: 'Mill' }, []],
  [DRAFT, {}, ['publish']],
  [{}, DRAFT, ['publish']],
  [{}, RIGHTS, ['publish']],
  [{ private: true }, {}, ['publish']],
  [DRAFT, { ...DRAFT, ...RIGHTS }, ['prepare']],
  [DRAFT, { state: 'Deleted', deletedWhileInactive: true }, ['prepare']],
  [{ box: DRAFT }, { box: DRAFT, state: 'Deleted' }, ['prepare']],
  [fileThatIs('Inactive'), fileThatIs('Active'), ['publish']],
  [fileThatIs('Active'), fileThatIs('Inactive'), []],
  [{}, { box: {} }, ['share']],
  [{ box: {} }, {}, []],
  [{ box: DRAFT }, {}, ['publish']],
  [{ box: { rules: NOBODY } }, {}, ['publish']],
  [{ box: DRAFT, ...DRAFT }, DRAFT, []],
  [{}, bobAs('viewer'), ['share']],
  [{}, { home: 'o:3' }, ['share']],
  [{}, REVIEW, ['share']],
  [{}, { hold: {} }, ['hold']],
  [{}, { owner: 'bob' }, ['reassign']],
])('the change from %j to %j takes %j', (before, after, actions) => {
  expect(actionsBefore(standingOf(before), standingOf(after))).toEqual(actions);
});

test.each([
  [undefined, {}, ['publish']],
  [undefined, DRAFT, []],
  [undefined, { box: {} }, ['edit']],
  [undefined, { box: DRAFT }, []],
  [{}, { homes: [{}] }, ['publish']],
  [DRAFT, { ...DRAFT, homes: [{}] }, []],
])('what was %j and is to be %j takes %j there', (before, after, actions) => {
  expect(actionsAfter(before && standingOf(before), standingOf(after))).toEqual(actions);
});

test('what was given in one repository holds there again, by whichever others it comes back', () => {
  const { record } = objectOf({ private: true, ...bobAs('editor') });
  const away = movedBetween(movedBetween(record, 'first', 'second'), 'second', 'third');
  expect(away).toMatchObject({ readersFrom: 'first', grants: [{ repository: 'first' }] });
  expect(movedBetween(away, 'third', 'first')).toEqual(record);
});
