import { Readable } from 'node:stream';
import { base64, FEDORA } from '../../../../test/harness/fedora.js';
import {
  EMBARGO,
  inCollection,
  ISLANDORA,
  ISLANDORA_INT,
  islandoraFoxml,
  issueOf,
  pageOf,
  partOf,
  xacml,
} from '../../../../test/harness/islandora.js';
import { readFoxml } from '../fedora/foxml-object.js';

async function interpretationOf(object, pid = 'isl:1') {
  const bytes = Readable.from([Buffer.from(islandoraFoxml(pid, object))]);
  return (await readFoxml(bytes, { interprets: true })).interpretation;
}

/** From ids, each with its type after a colon. */
const filesOf = (list) =>
  Object.fromEntries(list.split(' ').map((one) => [one.split(':')[0], ['bytes', one.split(':')[1]]]));

test('an object with nothing of Islandora has no interpretation', async () => {
  const other = { model: 'demo:Image', relations: inCollection('demo:1'), policy: '<Policy/>' };
  expect(await interpretationOf(other)).toBeUndefined();
});

test.each([
  ['sp_large_image_cmodel', 'OBJ:image/tiff JP2:image/jp2 TN', 'Picture', { OCTETS: 'OBJ' }],
  ['pageCModel', 'PDF JPG JP2:image/jp2 OCR HOCR', 'Page', { OCTETS: 'JP2' }],
  ['sp_pdf', 'OBJ FULL_TEXT', 'PDFDocument', { OCTETS: 'OBJ', FULLTEXT: 'FULL_TEXT' }],
  ['ir:thesisCModel', 'OBJ PDF', undefined, { OCTETS: 'PDF' }],
  ['newspaperIssueCModel', 'PDF:application/pdf TN', 'Book', { OCTETS: 'PDF' }],
  ['newspaperCModel', 'OBJ TN', 'Collection', { THUMBNAIL: 'TN' }],
  [['sp_pdf', 'compoundCModel'], 'OBJ:application/pdf TN', 'Container', { OCTETS: 'OBJ', THUMBNAIL: 'TN' }],
  ['sp-audioCModel', 'PROXY_MP3:audio/mpeg TN', 'Audio', { OCTETS: 'PROXY_MP3', THUMBNAIL: 'TN' }],
  ['sp_web_archive', 'OBJ JPG:image/jpeg', 'Website', { OCTETS: 'OBJ' }],
  ['personCModel', 'MADS TN', undefined, { THUMBNAIL: 'TN' }],
  ['oralhistoriesCModel', 'TRANSCRIPT:application/xml', undefined, {}],
  [
    'oralhistoriesCModel',
    'MEDIATRACK_IT TRANSCRIPT_IT:application/xml TRANSCRIPT:text/vtt',
    undefined,
    { CAPTIONS: 'TRANSCRIPT', 'CAPTIONS.2': 'MEDIATRACK_IT' },
  ],
])('%s with %s', async (model, files, here, aliases) => {
  const found = await interpretationOf({ model, files: filesOf(files) });
  expect([found.model, found.aliases]).toEqual([here, aliases]);
});

test('a derivative is shown for an OBJ that is not Active', async () => {
  const datastreams = [base64('OBJ', 'bytes', 'image/tiff').replace('STATE="A"', 'STATE="I"')];
  const { aliases } = await interpretationOf({
    model: 'pageCModel',
    files: filesOf('JP2:image/jp2'),
    datastreams,
  });
  expect(aliases).toEqual({ OCTETS: 'OBJ', WEBVERSION: 'JP2' });
});

test.each([
  ['a page', pageOf('b:1', '007'), { 'b:1': 7 }],
  ['a page with only a page number', pageOf('b:1', 4).toSpliced(2, 1), { 'b:1': 4 }],
  ['a page with no number', pageOf('b:1', 'iv'), { 'b:1': undefined }],
  ['an issue', issueOf('n:1', 2, '1914-07-28'), { 'n:1': 2 }],
  ['an issue with only a date', issueOf('n:1', undefined, '1914-07'), { 'n:1': 19140700 }],
  ['a child of two compounds', [...partOf('c:1', 2), ...partOf('c:a_b', 5)], { 'c:1': 2, 'c:a_b': 5 }],
  ['a page in a compound', [...pageOf('b:1', 9), partOf('c:1', 1)[0]], { 'b:1': 9, 'c:1': undefined }],
  [
    'a child by another predicate',
    [[`${FEDORA}isPartOf`, { pid: 'c:1' }], partOf('c:1', 3)[1]],
    { 'c:1': 3 },
  ],
  ['a child that was taken out', [partOf('c:1', 3)[1]], {}],
  [
    'an article of a serial',
    [
      [`${ISLANDORA}isComponentOf`, { pid: 's:1' }],
      [`${ISLANDORA}sequence_position`, 6],
    ],
    { 's:1': 6 },
  ],
])('the places of %s', async (_, relations, places) => {
  const { holders } = await interpretationOf({ relations });
  expect(holders).toEqual(Object.entries(places).map(([id, position]) => ({ id, position })));
});

test('only what was taken in is understood', async () => {
  const { understood } = await interpretationOf({
    model: ['pageCModel', 'islandora:mapCModel'],
    relations: [...partOf('c:1', 1), partOf('c:2', 1)[1], [`${ISLANDORA}isSection`, 1]],
    files: filesOf('HOCR TECHMD'),
    policy: {},
  });
  expect(understood.filter((name) => !name.endsWith('#hasModel')).sort()).toEqual([
    'HOCR',
    'POLICY',
    `${ISLANDORA}isSequenceNumberOfc_1`,
    `${FEDORA}isConstituentOf`,
    'islandora:pageCModel',
  ]);
});

const STAFF = { roles: ['staff'] };
const staff = [{ group: 'staff' }, { group: 'administrator' }];
const admins = [{ group: 'administrator' }];
const [LATER, LATEST, PAST] = ['2990-01-01T00:00:00Z', '2999-01-01T00:00:00Z', '2001-01-01T00:00:00Z'];
const embargoed = (ends, files = { ids: Object.keys(ends), ...STAFF }) => ({
  policy: files && { files },
  fileRelations: Object.fromEntries(Object.entries(ends).map(([id, end]) => [id, [[EMBARGO, end]]])),
});
const viewableBy = (role) => [[`${ISLANDORA}isViewableByRole`, role]];
const OPEN = { access: 'open' };
const forStaff = (access, more) => ({ access, allow: staff, ...more });

/** The object, its rights, and what one of its declarations says. */
const ACCESS = {
  'management is limited': [{ policy: { manage: STAFF } }, OPEN],
  'visitors may view': [{ policy: { view: { roles: ['anonymous user'] } } }, OPEN],
  'the user anonymous may view': [{ policy: { view: { users: ['anonymous'] } } }, OPEN],
  'viewing is limited': [
    { policy: { view: { users: ['ada', 'nobody'] }, manage: STAFF } },
    { access: 'private', allow: [{ user: 'ada' }, ...staff] },
  ],
  'only the policy limits viewing': [{ policy: xacml({ view: STAFF }) }, forStaff('private')],
  'only relations limit viewing': [
    { relations: viewableBy('staff'), policy: xacml({ view: { roles: ['anonymous user'] } }) },
    { access: 'private', allow: [{ group: 'staff' }] },
  ],
  'they name different viewers': [
    { relations: [...viewableBy('staff'), ...viewableBy('guests')], policy: xacml({ view: STAFF }) },
    { access: 'private', allow: [{ group: 'staff' }] },
    /different viewers/,
  ],
  'all who are signed in may view': [
    { policy: { view: { roles: ['authenticated user'] } } },
    { access: 'private', allow: [{ group: 'authenticated user' }, ...admins] },
    /signed in/,
  ],
  'they may view, and staff read OBJ': [
    { policy: { view: { roles: ['authenticated user'] }, files: { ids: ['OBJ'], ...STAFF } } },
    forStaff('private'),
    /only its OBJ/,
  ],
  'OBJ is limited': [
    { policy: { files: { ids: ['OBJ'], ...STAFF } } },
    forStaff('restricted'),
    /only its OBJ/,
  ],
  'only RELS-INT limits OBJ': [
    { fileRelations: { OBJ: [[`${ISLANDORA_INT}isViewableByUser`, 'ada']] } },
    { access: 'restricted', allow: [{ user: 'ada' }] },
    /only its OBJ/,
  ],
  'pictures are limited by a pattern': [
    { policy: { files: { typePatterns: ['^image/(tiff|jp2)'], ...STAFF } } },
    forStaff('restricted'),
    /that match/,
  ],
  ...Object.fromEntries(
    [{ ids: ['MODS'] }, { types: ['text/xml'] }, { idPatterns: ['^M.*'] }, { idPatterns: ['(x*)*y'] }].map(
      (files) => [
        `the description may be limited by ${JSON.stringify(files)}`,
        [{ policy: { files: { ...files, ...STAFF } } }, forStaff('private'), /private, as .*MODS/],
      ],
    ),
  ),
  'two files have embargoes': [
    embargoed({ OBJ: LATEST, TN: LATER }),
    forStaff('restricted', { openFrom: LATEST }),
    /only its OBJ, TN/,
  ],
  'an embargo has no zone and no policy': [
    embargoed({ OBJ: '2990-01-01T00:00:00' }, false),
    { access: 'restricted', openFrom: LATER },
    /only its OBJ/,
  ],
  'another file is limited for good': [
    embargoed({ OBJ: LATER }, { ids: ['OBJ', 'TN'], ...STAFF }),
    forStaff('restricted'),
    /only its OBJ, TN/,
  ],
  'an embargo is indefinite': [embargoed({ OBJ: 'indefinite' }), forStaff('restricted'), /only its OBJ/],
  'an embargo ends on no date': [
    embargoed({ OBJ: '2001-02-30' }, false),
    { access: 'restricted' },
    /only its/,
  ],
  'an embargo was not lifted': [embargoed({ OBJ: PAST }), forStaff('restricted'), /not lifted/],
  'an embargo is over': [embargoed({ OBJ: PAST }, false), OPEN],
  'an embargo hides it': [
    { relations: [[EMBARGO, LATER]], policy: { view: STAFF } },
    forStaff('private'),
    /ends on 2990-01-01.*does not open by itself/,
  ],
  'an embargo on it has no policy': [
    { relations: [[EMBARGO, LATER]] },
    { access: 'restricted', openFrom: LATER },
    /no policy enforces/,
  ],
};

const picture = { model: 'sp_basic_image', files: filesOf('OBJ:image/tiff TN MODS:text/xml') };

test.each(Object.keys(ACCESS))('rights where %s', async (name) => {
  const [object, rights, reason] = ACCESS[name];
  const found = await interpretationOf({ ...picture, ...object });
  expect([found.rights, found.closedBy]).toEqual([rights, []]);
  expect(found.declared).toEqual(
    reason ? expect.arrayContaining([{ respect: 'access', reason: expect.stringMatching(reason) }]) : [],
  );
});

test.each([
  ['a policy of its own', { policy: '<Policy/>' }, /XACML policy that is not/],
  ['rightsMetadata', { files: filesOf('rightsMetadata') }, /rightsMetadata/],
  ['a viewer that is no name', { relations: viewableBy({ pid: 'x:y' }) }, /isViewableByRole/],
  ['a rule of another system', { relations: [['urn:other#isGovernedBy', { pid: 'x:y' }]] }, /isGovernedBy/],
  ['a RELS-INT that is no RDF', { files: { 'RELS-INT': '<rdf/>' } }, /RELS-INT cannot be read/],
  [
    'an unknown rule after a known one',
    {
      fileRelations: {
        OBJ: [
          [EMBARGO, PAST],
          ['urn:other#embargo-until', LATER],
        ],
      },
    },
    /under embargo-until/,
  ],
  [
    '1001 viewers',
    { policy: { view: { users: Array.from({ length: 1001 }, (_, at) => `u${at}`) } } },
    /more users/,
  ],
])('%s closes it', async (_, object, reason) => {
  const { closedBy } = await interpretationOf({ ...picture, ...object });
  expect(closedBy).toEqual([expect.stringMatching(reason)]);
});

test.each([
  ['isl:1', 'fedora-system:ContentModel-3.0'],
  ['isl:1', 'fedora-system:ServiceDefinition-3.0'],
  ['isl:1', 'fedora-system:ServiceDeployment-3.0'],
  ['fedora-system:FedoraObject-3.0', undefined],
])('%s with the model %s is private, and says why', async (pid, model) => {
  expect(await interpretationOf({ model }, pid)).toMatchObject({
    rights: { access: 'private' },
    closedBy: ['it is a system object'],
    declared: [{ respect: 'access' }],
  });
});
