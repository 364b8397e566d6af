import { expectProblem, file, ok } from './harness/client.js';
import { markedPicture, RESTRICTED, rightsXml } from './harness/samples.js';
import { suiteServer } from './harness/server.js';
import { objectFolder, removeStored, storedFile, writeStored } from './harness/store.js';

const { server, visitor, admin, ada, bob } = suiteServer();
const reader = server.as('reader');
const picture = await markedPicture().png().toBuffer();
const DAY = 24 * 60 * 60 * 1000;
const inDays = (days) => new Date(Date.now() + days * DAY).toISOString().replace(/\.\d+/, '');

beforeAll(async () => {
  ok(await admin.post('groups', { name: 'staff' }));
  await server.addUser('reader', {
    groups: ['staff'],
    faculty: 'F12',
    department: ['D1'],
    affiliation: ['alum'],
  });
});
afterEach(() => server.instrument('moveClock', 0));

const deposit = (fields = {}) =>
  ada.deposit({
    file: file(picture, 'a.png'),
    title: 'T',
    CUSTOM: file('x'),
    'JSON-LD-PRIVATE': file('{}'),
    ...fields,
  });
const statuses = (path, clients = [visitor, bob, reader, ada, admin]) =>
  Promise.all(clients.map((client) => client.status(path)));
const content = ({ path }, clients = undefined) => statuses(`${path}/datastreams/OCTETS`, clients);
const relate = async (from, predicate, to) =>
  ok(await ada.post(`${from.path}/relations`, { predicate, object: to.pid }));

const DESCRIPTION = ['', '/datastreams/JSON-LD', '/relations'];
const CONTENT = [
  '/datastreams/OCTETS',
  '/datastreams/CUSTOM',
  '/disseminators/THUMBNAIL',
  '/disseminators/IMAGE_PRESENTATION',
];
const PRIVATE = [
  '/rights',
  '/versions',
  '/versions/1',
  '/datastreams/JSON-LD-PRIVATE',
  '/datastreams/OCTETS?version=1',
];

// For a visitor, a stranger, a listed reader, the owner and an admin.
const ALL = [200, 200, 200, 200, 200];
const LISTED = [401, 403, 200, 200, 200];
const OWNER = [401, 403, 403, 200, 200];
const HIDDEN = [404, 404, 404, 200, 200];

test.each([
  ['open', {}, ALL, ALL, OWNER],
  ['restricted', { rights: { ...RESTRICTED, allow: [{ user: 'reader' }] } }, ALL, LISTED, OWNER],
  ['embargoed', { rights: { ...RESTRICTED, openFrom: inDays(10) } }, ALL, OWNER, OWNER],
  [
    'Inactive',
    {
      state: 'Inactive',
      rights: { ...RESTRICTED, allow: [{ user: 'reader' }] },
    },
    HIDDEN,
    HIDDEN,
    HIDDEN,
  ],
])('who reads what of an object that is %s', async (_name, fields, ...expected) => {
  const { path } = await deposit(fields);
  ok(await ada.patch(path, { label: 'Version 2' }));
  for (const [at, parts] of [DESCRIPTION, CONTENT, PRIVATE].entries()) {
    for (const part of parts) expect([part, await statuses(path + part)]).toEqual([part, expected[at]]);
  }
});

test.each([
  [{}, [401, 403, 403]],
  [{ state: 'Inactive' }, [401, 404, 404]],
])('others never write (%j)', async (fields, expected) => {
  const { path } = await deposit({
    ...fields,
    rights: { ...RESTRICTED, allow: [{ user: 'reader' }] },
  });
  for (const [method, part, body] of [
    ['PATCH', '', { label: 'X' }],
    ['DELETE', ''],
    ['DELETE', '?purge=true'],
    ['PUT', '/datastreams/NEW', 'x'],
    ['PATCH', '/datastreams/CUSTOM', { label: 'X' }],
    ['DELETE', '/datastreams/CUSTOM'],
    ['PUT', '/rights', { access: 'open' }],
    ['POST', '/relations', { predicate: 'identifier', object: 'x' }],
    ['DELETE', '/relations', { predicate: 'identifier', object: 'x' }],
    ['POST', '/versions/1/restore'],
  ]) {
    const answers = await Promise.all(
      [visitor, bob, reader].map((client) => client.send(method, path + part, body)),
    );
    expect([method, part, answers.map(({ status }) => status)]).toEqual([method, part, expected]);
  }
  expect((await ada.get(path)).body.version).toBe(1);
});

test.each([{ group: 'staff' }, { faculty: 'F12' }, { department: 'D1' }, { affiliation: 'alum' }])(
  'a rule can name %j',
  async (rule) => {
    expect(await content(await deposit({ rights: { ...RESTRICTED, allow: [rule] } }))).toEqual(LISTED);
  },
);

test('a rule of one kind does not match a name of another', async () => {
  expect(
    await content(
      await deposit({
        rights: {
          ...RESTRICTED,
          allow: [{ group: 'reader' }, { user: 'staff' }],
        },
      }),
    ),
  ).toEqual(OWNER);
});

test('a change of rights holds from the next request, whatever is cached or asked', async () => {
  const { path } = await deposit();
  for (const part of ['/datastreams/OCTETS', '/disseminators/THUMBNAIL']) {
    ok(await ada.put(`${path}/rights`, { access: 'open' }));
    const { headers } = ok(await visitor.get(path + part));
    expect(headers['cache-control']).toBe('public, no-cache');
    ok(await ada.put(`${path}/rights`, RESTRICTED));
    expect((await ada.get(path + part)).headers['cache-control']).toMatch(/^private/);
    for (const answer of [
      await visitor.head(path + part),
      await visitor.get(path + part, { Range: 'bytes=0-1' }),
      await visitor.get(path + part, { Range: 'bytes=9999999-' }),
      await visitor.get(path + part, { 'If-None-Match': headers.etag }),
    ]) {
      expect([answer.status, answer.headers.etag, answer.headers['cache-control']]).toEqual([
        401,
        undefined,
        'private, no-store',
      ]);
    }
  }
});

test('an object lists only the datastreams that the caller may read, and a refusal tells nothing of the rest', async () => {
  const { path } = await deposit({ rights: RESTRICTED });
  expect((await bob.get(path)).body.datastreams.map(({ id }) => id)).toEqual(['JSON-LD']);
  expect(await bob.status(`${path}/datastreams/ABSENT`)).toBe(403);
});

test('a datastream that is not Active is private, and so is what is made from it', async () => {
  const object = await deposit();
  const preview = `${object.path}/disseminators/THUMBNAIL`;
  const { bytes } = await visitor.get(preview);
  ok(await ada.patch(`${object.path}/datastreams/OCTETS`, { state: 'Inactive' }));
  expect(await content(object)).toEqual(OWNER);
  expect((await visitor.get(preview)).bytes).not.toEqual(bytes);
  expect(await ada.get(preview)).toMatchObject({
    bytes,
    headers: { 'cache-control': 'private, no-cache' },
  });
  expect(await statuses(`${object.path}/disseminators/IMAGE_PRESENTATION`)).toEqual(OWNER);
});

test('a deleted draft stays unknown to others', async () => {
  const { path } = await deposit({ state: 'Inactive' });
  ok(await ada.delete(path));
  expect(await statuses(path)).toEqual([404, 404, 404, 410, 410]);
});

describe('dates', () => {
  test('an embargo shows its end, and ends with no job', async () => {
    const rights = {
      ...RESTRICTED,
      openFrom: inDays(10),
      allow: [{ user: 'reader', until: inDays(5) }, { user: 'bob' }],
    };
    const object = await deposit({ rights });
    expect((await ada.get(`${object.path}/rights`)).body).toEqual(rights);
    expect((await visitor.get(object.path)).body).toMatchObject({
      access: 'restricted',
      openFrom: rights.openFrom,
    });
    expect(await content(object)).toEqual([401, 200, 200, 200, 200]);
    await server.instrument('moveClock', 6 * DAY);
    expect(await content(object)).toEqual([401, 200, 403, 200, 200]);
    await server.instrument('moveClock', 11 * DAY);
    expect(await content(object)).toEqual(ALL);
    expect((await visitor.get(object.path)).body.access).toBe('open');
  });

  test("when a guest's time passes, the object stays closed", async () => {
    const object = await deposit({
      rights: { ...RESTRICTED, allow: [{ user: 'reader', until: inDays(1) }] },
    });
    await server.instrument('moveClock', 2 * DAY);
    expect(await content(object)).toEqual(OWNER);
  });

  test('no stored rule outlasts the embargo', async () => {
    const { path } = await deposit({
      rights: {
        ...RESTRICTED,
        openFrom: '2131-05-01',
        allow: [{ group: 'a<b', until: '2140-01-01T00:00:00+02:00' }],
      },
    });
    const { text } = await ada.get(`${path}/datastreams/RIGHTS`);
    expect(text).toContain('<uwr:username expires="2131-05-01T00:00:00Z">nobody</uwr:username>');
    expect(text).toContain(
      '<uwr:gruppe expires="2131-05-01T00:00:00Z" until="2139-12-31T22:00:00Z">a&#60;b</uwr:gruppe>',
    );
  });
});

test("PHAIDRA's XML is kept as it is, and its last expiry reads as openFrom", async () => {
  const [early, late] = [inDays(1), inDays(2)];
  const xml = rightsXml(
    `<uwr:username expires="${early}">reader</uwr:username><uwr:spl expires="${late}">1</uwr:spl>`,
  );
  const object = await deposit({ RIGHTS: file(xml) });
  const rights = (await ada.get(`${object.path}/rights`)).body;
  expect(rights).toEqual({
    ...RESTRICTED,
    openFrom: late,
    allow: [{ user: 'reader', until: early }],
  });
  ok(await ada.put(`${object.path}/rights`, rights));
  expect((await ada.get(`${object.path}/datastreams/RIGHTS`)).text).toBe(xml);
  expect(await content(object)).toEqual(LISTED);
  ok(await ada.put(`${object.path}/datastreams/RIGHTS`, rightsXml('')));
  expect(await content(object)).toEqual(ALL);
});

test.each([
  { access: 'open', allow: [{ user: 'bob' }] },
  { access: 'open', openFrom: '2131-01-01' },
  { ...RESTRICTED, openFrom: '01/02/2131' },
  { ...RESTRICTED, openFrom: '2131-02-30' },
  { ...RESTRICTED, allow: [{ user: 'a', group: 'b' }] },
  { ...RESTRICTED, allow: [{ user: 'a', untill: '2131-01-01' }] },
  { ...RESTRICTED, allow: [{ user: 'nobody' }] },
  {},
])('the rights %j are refused', async (rights) => {
  expectProblem(await ada.put('objects/o:1/rights', rights), 400, 'invalid-request');
});

describe('rules from other objects', () => {
  const rightsObject = (rights) => ada.deposit({ title: 'Policy', model: 'Rights', rights });
  const container = (fields = {}) => ada.deposit({ title: 'Box', model: 'Container', ...fields });

  test('all must allow', async () => {
    const object = await deposit({
      rights: { ...RESTRICTED, allow: [{ user: 'reader' }, { user: 'bob' }] },
    });
    const policy = await rightsObject({
      ...RESTRICTED,
      allow: [{ group: 'staff' }],
    });
    await relate(object, 'hasRights', policy);
    expect(await content(object)).toEqual(LISTED);
    ok(await ada.put(`${policy.path}/rights`, { access: 'open' }));
    expect(await content(object)).toEqual([401, 200, 200, 200, 200]);
  });

  test('a Rights object that is not Active closes its objects', async () => {
    const [object, policy] = [await deposit(), await rightsObject({ access: 'open' })];
    await relate(object, 'https://example.org/other#hasRights', policy);
    for (const [state, expected] of Object.entries({
      Inactive: OWNER,
      Active: ALL,
      Deleted: OWNER,
    })) {
      ok(await ada.patch(policy.path, { state }));
      expect([state, await content(object), await statuses(object.path)]).toEqual([state, expected, ALL]);
    }
  });

  test('Containers pass on their rules and hide their members, at any depth', async () => {
    const [object, inner, outer, other] = [
      await deposit(),
      await container(),
      await container(),
      await deposit(),
    ];
    await relate(object, 'memberOf', inner);
    await relate(inner, 'memberOf', outer);
    await relate(object, 'references', other);
    const inbound = async () => (await bob.get(`${other.path}/relations`)).body.total;
    expect([await content(object), await inbound()]).toEqual([ALL, 1]);
    ok(
      await ada.put(`${outer.path}/rights`, {
        ...RESTRICTED,
        allow: [{ user: 'reader' }],
      }),
    );
    expect(await content(object)).toEqual(LISTED);
    ok(await ada.patch(outer.path, { state: 'Inactive' }));
    expect([await statuses(object.path), await content(object), await inbound()]).toEqual([
      HIDDEN,
      HIDDEN,
      0,
    ]);
    expect((await bob.get('objects?owner=ada&limit=1000')).body.items.map(({ pid }) => pid)).not.toContain(
      object.pid,
    );
    expectProblem(
      await ada.post(`${outer.path}/relations`, {
        predicate: 'memberOf',
        object: inner.pid,
      }),
      422,
      'invalid-relation',
      /cycle/,
    );
  });

  test('deleting or purging an Inactive Container does not bring its members to light', async () => {
    const [object, box, other] = [await deposit(), await container({ state: 'Inactive' }), await deposit()];
    await relate(object, 'memberOf', box);
    await relate(object, 'references', other);
    for (const query of ['', '?purge=true']) {
      ok(await admin.delete(box.path + query));
      expect([await statuses(object.path), (await bob.get(`${other.path}/relations`)).body.total]).toEqual([
        HIDDEN,
        0,
      ]);
    }
  });

  test('rights that are unreadable, damaged or missing close the object', async () => {
    const own = await deposit({
      rights: { ...RESTRICTED, allow: [{ user: 'reader' }] },
    });
    const [damaged, missing] = [await rightsObject({ access: 'open' }), await container()];
    const [underDamaged, underMissing] = [await deposit(), await deposit()];
    await relate(underDamaged, 'hasRights', damaged);
    await relate(underMissing, 'memberOf', missing);

    await server.stop();
    writeStored(storedFile(server, own.pid, 'datastreams/RIGHTS'), rightsXml(''));
    writeStored(`${objectFolder(server, damaged.pid)}/inventory.json`, '');
    removeStored(objectFolder(server, missing.pid));
    expect((await server.run(['reindex'])).output).toContain(`${own.pid}: indexed, but closed`);
    await server.start();
    for (const object of [own, underDamaged, underMissing]) expect(await content(object)).toEqual(OWNER);
    ok(await ada.put(`${own.path}/rights`, { access: 'open' }));
    expect(await content(own)).toEqual(ALL);
  });
});
