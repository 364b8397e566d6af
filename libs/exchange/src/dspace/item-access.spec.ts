import { parseXml } from '@scrinium/metadata';
import { RECORD_LIMITS } from './dspace-object.js';
import { itemAccess } from './item-access.js';
import { policiesIn } from './mets-rights.js';
import { readContentsLine } from './saf-contents.js';

const group = (name, dates = {}) => ({ kind: 'group', name, ...dates });
const anyone = (dates = {}) => group('Anonymous', dates);
const stated = (read) => read && { read, faults: [] };
const INSIDE = { Readers: ['Readers', 'Staff'], Everybody: ['Everybody', 'Anonymous'] };

const OPEN = { access: 'open' };
const CLOSED = { access: 'restricted' };
const PRIVATE = { access: 'private' };
const STAFF = { allow: [{ group: 'Staff' }] };
const from = (day) => ({ access: 'restricted', openFrom: `${day}T00:00:00Z` });

/** An item with a file for each list of policies. */
function accessOf({ item, bundle, files = [undefined], fields = {} }) {
  const values = Object.entries(fields).map(([field, text]) => ({ field, text }));
  const originals = files.map((read) => ({ policies: stated(read), bundlePolicies: stated(bundle) }));
  return itemAccess({ policies: stated(item), values }, originals, (name) => INSIDE[name] ?? [name]);
}

test.each([
  ['anyone may read', {}, OPEN],
  ['the file has no policy', { file: [] }, CLOSED],
  ['the file is for admins', { file: [group('Administrator')] }, CLOSED],
  ['the file is for a group', { file: [group('Staff')] }, { ...CLOSED, ...STAFF }],
  ['the file is for a group and for anyone', { file: [group('Staff'), anyone()] }, OPEN],
  [
    'a group holds another',
    { file: [group('Readers')] },
    { ...CLOSED, allow: [{ group: 'Readers' }, { group: 'Staff' }] },
  ],
  ['a group holds everybody', { file: [group('Everybody')] }, OPEN],
  [
    'a group is named for a handle',
    { file: [group('COLLECTION_hdl:1/2_ADMIN')] },
    { ...CLOSED, allow: [{ group: 'COLLECTION_hdl:1-2_ADMIN' }] },
  ],
  [
    'a person is called Anonymous',
    { file: [{ kind: 'user', name: 'Anonymous' }] },
    { ...CLOSED, allow: [{ user: 'Anonymous' }] },
  ],
  [
    'a group may read until a day',
    { file: [group('Staff', { start: '2001-01-01', end: '2998-12-31' })] },
    { ...CLOSED, allow: [{ group: 'Staff', until: '2999-01-01T00:00:00Z' }] },
  ],
  [
    'the file is under embargo',
    { file: [anyone({ start: '2999-05-01' }), group('Staff')] },
    { ...from('2999-05-01'), ...STAFF },
  ],
  ['its embargo has ended', { file: [anyone({ start: '2001-05-01' })] }, from('2001-05-01')],
  ["the item's embargo has ended", { item: [anyone({ start: '2001-05-01' })] }, OPEN],
  [
    'item and file are for a group',
    { item: [group('Staff')], file: [group('Staff')] },
    { ...PRIVATE, ...STAFF },
  ],
  ['the item has no policy', { item: [], file: [] }, PRIVATE],
])('rights say the same as DSpace where %s', (_name, { item = [anyone()], file = [anyone()] }, rights) => {
  expect(accessOf({ item, files: [file] }).own).toEqual({ rights, closedBy: [], declared: [] });
});

test.each([
  ['the file closes on a day', { file: [anyone({ end: '2999-01-01' })] }, CLOSED, /until 2999-01-01/],
  [
    'a group may read from a day to come',
    { file: [group('Staff', { start: '2999-01-01' })] },
    CLOSED,
    /Staff/,
  ],
  ['the bundle is for a group', { bundle: [group('Staff')] }, { ...CLOSED, ...STAFF }, /bundle/],
  [
    'the bundle opens later',
    { bundle: [anyone({ start: '2999-01-01' })], file: [anyone({ start: '2998-01-01' })] },
    from('2999-01-01'),
    /bundle/,
  ],
  [
    'bundle and file are for different groups',
    { bundle: [group('A')], file: [group('B')] },
    CLOSED,
    /bundle/,
  ],
  [
    'the item is hidden and the file is not',
    { item: [group('Staff')] },
    { ...PRIVATE, ...STAFF },
    /item's policies/,
  ],
  [
    'fewer read the file than see the item',
    { item: [group('Staff'), group('A')], file: [group('Staff')] },
    { ...PRIVATE, ...STAFF },
    /description/,
  ],
  ['the item is under embargo', { item: [anyone({ start: '2999-01-01' })] }, PRIVATE, /from 2999-01-01/],
  [
    'the item is not discoverable',
    { fields: { 'local.discoverable': 'false' } },
    PRIVATE,
    /not discoverable/,
  ],
  ['a field has an embargo', { fields: { 'dc.embargo.lift': '2999-01-01' } }, from('2999-01-01'), /embargo/],
])('rights are closer than in DSpace, and say so, where %s', (_name, given, rights, reason) => {
  const { item = [anyone()], file = [anyone()] } = given;
  const { own } = accessOf({ ...given, item, files: [file] });
  expect(own.rights).toEqual(rights);
  expect(own.declared).toContainEqual({ respect: 'access', reason: expect.stringMatching(reason) });
});

test('a Container has the rights of its files only if they are all alike', () => {
  const embargo = [anyone({ start: '2999-05-01' })];
  expect(accessOf({ item: [anyone()], files: [embargo, embargo] }).own.rights).toEqual(from('2999-05-01'));
  const { own, files } = accessOf({ item: [anyone()], files: [embargo, [anyone()]] });
  expect([own, ...files].map(({ rights }) => rights)).toEqual([OPEN, from('2999-05-01'), OPEN]);
});

test('more readers than rights can name close the file', () => {
  const many = Array.from({ length: 1001 }, (_, at) => group(`group ${at}`));
  expect(accessOf({ files: [many] }).own).toMatchObject({
    rights: CLOSED,
    closedBy: [/too many/].map(expect.stringMatching),
  });
});

test.each([
  [{ 'local.embargo.terms': '2999-05' }, from('2999-05-01')],
  [{ 'dc.date.embargoedUntil': '31.5.2999' }, from('2999-05-31')],
  [{ 'dc.embargo.terms': '6 months', 'dc.embargo.lift': '2999-01-01T10:00:00Z' }, from('2999-01-01')],
  [
    {
      'dc.date': 'info:eu-repo/date/embargoEnd/2999-01-01',
      'dc.rights': 'info:eu-repo/semantics/embargoedAccess',
    },
    from('2999-01-01'),
  ],
  [{ 'dc.date.accessioned': '2020-01-01T09:00:00Z', 'dc.date.available': '2999-01-01' }, from('2999-01-01')],
  [{ 'dc.date.accessioned': '2020-01-01T09:00:00Z', 'dc.date.available': '2020-01-01T09:00:01Z' }, OPEN],
  [{ 'dc.date.available': '2020-01-01' }, OPEN],
  [{ 'dc.description.embargo': 'No embargo' }, OPEN],
  [{ 'dc.rights': 'info:eu-repo/semantics/openAccess' }, OPEN],
  [{ 'dc.embargo.terms': 'forever', 'dc.embargo.lift': '2001-01-01' }, CLOSED],
  [{ 'dc.embargo.terms': '6 months' }, CLOSED],
  [{ 'dc.embargo.terms': '01/02/2001' }, CLOSED],
  [{ 'dc.embargo.terms': '2001-02-31' }, CLOSED],
  [{ 'dc.embargo.terms': '2001', 'dc.embargo.lift': '01/02/2999' }, CLOSED],
  [{ 'dc.rights.accessRights': 'Embargoed Access' }, CLOSED],
  [{ 'datacite.rights': 'http://purl.org/coar/access_right/c_16ec', 'dc.embargo.lift': '2001' }, CLOSED],
])('without policies, the fields %j decide', (fields, rights) => {
  expect(accessOf({ fields }).own.rights).toEqual(rights);
});

test('with policies, words in a field close nothing', () => {
  const fields = { 'dc.embargo.terms': '6 months', 'dc.rights': 'info:eu-repo/semantics/embargoedAccess' };
  expect(accessOf({ item: [anyone()], fields }).own.rights).toEqual(OPEN);
});

describe('METSRights', () => {
  const READ = 'DISCOVER="true" DISPLAY="true" MODIFY="false" DELETE="false"';
  const read = (context, permissions = READ, inner = '') => {
    const xml = `<r><Context ${context}>${inner}<Permissions ${permissions}/></Context></r>`;
    return policiesIn([parseXml(Buffer.from(xml), 'rights', RECORD_LIMITS)], 'it');
  };
  const PUBLIC = 'CONTEXTCLASS="GENERAL PUBLIC"';

  test.each([
    'DISCOVER="true" DISPLAY="true" MODIFY="true" DELETE="false"',
    `${READ} OTHER="true" OTHERPERMITTYPE="READ ITEM CONTENTS"`,
    'DISCOVER="false" DISPLAY="true"',
    '',
  ])('the permissions %j are no leave to read', (permissions) => {
    expect(read(PUBLIC, permissions)).toEqual({ read: [], faults: [] });
  });

  test.each([
    ['CONTEXTCLASS="INSTITUTIONAL AFFILIATE"', ''],
    ['CONTEXTCLASS="MANAGED GRP"', ''],
    [`${PUBLIC} start-date="01.05.2031"`, ''],
    [`${PUBLIC} in-effect="false"`, ''],
    [PUBLIC, '<Constraints CONSTRAINTTYPE="TIME"/>'],
  ])('the policy %s %s closes the item, whatever else allows it', (context, inner) => {
    const { faults } = read(context, READ, inner);
    const { own } = itemAccess({ policies: { read: [anyone()], faults }, values: [] }, [], (name) => [name]);
    expect(own).toMatchObject({ rights: PRIVATE, closedBy: [expect.stringMatching(/^it has a policy/)] });
  });
});

describe('a line of contents', () => {
  const staff = { read: [group('Staff room')], faults: [] };
  test.each([
    ['a b.pdf', { path: 'a b.pdf', bundle: 'ORIGINAL' }],
    ['license.txt', { bundle: 'LICENSE' }],
    [
      'a.pdf\tbundle:TEXT\tprimary:true \tdescription:The bundle: all',
      { bundle: 'TEXT', isPrimary: true, description: 'The bundle: all' },
    ],
    [
      '-r -s 0 -f scans/a b.tif\tbundle:ORIGINAL',
      { path: 'scans/a b.tif', name: 'a b.tif', isRegistered: true },
    ],
    ["a.pdf\tpermissions:-r 'Staff room'", { policies: staff }],
    ['a.pdf\tpermissions: -r Staff room', { policies: staff }],
    [
      'a b.pdf   bundle:ORIGINAL Permissions:-r ‘Staff room’',
      { path: 'a b.pdf', bundle: 'ORIGINAL', policies: staff },
    ],
    ["a.pdf\tdescription:Text permissions:-r 'Staff room'", { description: 'Text', policies: staff }],
    ["a.pdf\tpermissions:-w 'Anonymous'", { policies: { read: [], faults: [] } }],
    ['a.jpg\tiiif-label:Cover', { unknownFields: ['iiif.label'] }],
  ])('%j is read', (line, expected) => expect(readContentsLine(line)).toMatchObject(expected));

  test.each([
    "permission:-r 'Staff'",
    'permissions:Staff',
    "permissions:-r 'A' -r 'B'",
    'embargo:2999-01-01',
    'secret',
  ])('the option %j is a fault', (option) =>
    expect(readContentsLine(`a.pdf\t${option}`).policies.faults).toHaveLength(1),
  );
});
