import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { changeFields, runBatch, set } from './harness/batches.js';
import { selfSigned } from './harness/certificate.js';
import { expectProblem, file, ok } from './harness/client.js';
import { temporaryFolder } from './harness/files.js';
import { addMembers } from './harness/lists.js';
import { identifiersOf, PUBLIC_URL, register, suiteRegistrars, synced } from './harness/registrars.js';
import { record } from './harness/samples.js';
import { scrinium, TestServer, until } from './harness/server.js';
import { objectFolder, readStored, removeStored, storedFile } from './harness/store.js';
import { expectCause, homeOf, PRIVATE, review, teamServer } from './harness/teams.js';

const { datacite, handles, settings } = await suiteRegistrars();
const { server, visitor, admin, ada, bob, contributor, editor, curator } = teamServer(
  new TestServer({ ...settings, SCRINIUM_REGISTRATION_SECONDS: '5' }),
);

const DRAFT = { state: 'Inactive' };
const HOUR = 60 * 60 * 1000;
let hoursPassed = 0;
const passHours = (hours) => server.instrument('moveClock', (hoursPassed += hours) * HOUR);
const doiOf = async (value) => synced(server).then(() => datacite.held.get(value));
const sentFor = (value) => datacite.requestsFor(value).map(({ body }) => body?.data.attributes);
const retitle = async (object, title) => ok(await changeFields(ada, object, set('title', title)));
const setState = async ({ path }, state) => ok(await ada.patch(path, { state }));
const tombstoneOf = async ({ path }, client = visitor) => (await client.get(path)).body.tombstone;

async function registered(fields) {
  const object = await ada.deposit(fields);
  const doi = await register(ada, object);
  await synced(server);
  return { ...object, doi };
}

async function untilSync(object, sync, error = /./) {
  await until(async () => {
    const [first] = await identifiersOf(ada, object);
    return first.sync === sync && error.test(first.error);
  });
}

describe('giving an identifier', () => {
  test('a draft tells nothing but its DOI, and publishing registers both in the same version', async () => {
    const draft = await ada.deposit({ title: 'Thesis', ...DRAFT });
    const add = () => ada.post(`${draft.path}/identifiers`, { type: 'doi' });
    const answers = await Promise.all([add(), add(), add()]);
    expect(answers.map(({ status }) => status).sort()).toEqual([200, 200, 201]);
    const { value: doi } = answers[0].body;
    expect(doi).toMatch(/^10\.5072\/\w{4}-\w{4}-\w{4}$/);
    expect(answers.map(({ body }) => [body.value, body.state])).toEqual(Array(3).fill([doi, 'reserved']));
    const handle = await register(ada, draft, 'handle');
    await retitle(draft, 'Mills');
    await synced(server);
    expect([sentFor(doi), handles.requestsFor(handle)]).toEqual([[{ doi }], []]);
    expect(ok(await ada.get(`${draft.path}/identifiers`)).body.onPublishing).toEqual(['handle', 'doi']);

    const { version } = (await setState(draft, 'Active')).body;
    const url = `${PUBLIC_URL}/${draft.pid}`;
    expect(await doiOf(doi)).toEqual({ state: 'findable', url, xml: expect.stringContaining('>Mills<') });
    expect(handles.held.get(handle)).toMatchObject({ url, admin: { handle: '20.500.1/ADMIN', index: 300 } });
    expect(ok(await ada.get(draft.path)).body.version).toBe(version);
    expect(await identifiersOf(visitor, draft)).toEqual([
      { type: 'handle', value: handle, url: `https://hdl.handle.net/${handle}`, source: 'registration' },
      { type: 'doi', value: doi, url: `https://doi.org/${doi}`, source: 'registration' },
    ]);

    ok(await ada.post(`${draft.path}/versions/1/restore`));
    await synced(server);
    expect(await identifiersOf(ada, draft)).toMatchObject(
      Array(2).fill({ state: 'registered', sync: 'done', resolves: true }),
    );
  });

  test("in a home with review it is the curator's to give, and approval registers it", async () => {
    const home = await homeOf(ada, { review: true });
    const draft = await contributor.deposit({ title: 'Thesis', home: home.pid });
    const add = (client, body = { type: 'doi' }) => client.post(`${draft.path}/identifiers`, body);
    expectCause(await add(contributor), 403, 'home-reviews');
    expect([(await add(visitor)).status, (await add(bob)).status, (await add(editor)).status]).toEqual([
      401, 404, 403,
    ]);
    expectProblem(await add(curator, { type: 'ark' }), 400, 'invalid-request', /type/);
    const doi = await register(curator, draft);
    expect(await identifiersOf(contributor, draft)).toMatchObject([{ value: doi, state: 'reserved' }]);
    ok(await review(contributor, draft, 'submit'));
    ok(await review(curator, draft, 'approve'));
    expect((await doiOf(doi)).state).toBe('findable');
  });

  test('a batch, a change of rights and a Container each register what they make public', async () => {
    const draft = await registered({ title: 'Draft', ...DRAFT });
    const secret = await registered({ title: 'Secret', rights: PRIVATE });
    const box = await ada.deposit({ title: 'Box', model: 'Container', ...DRAFT });
    const member = await registered({ file: file('member'), collection: box.pid });
    const all = [draft, secret, member];
    for (const { doi } of all) expect(sentFor(doi)).toEqual([{ doi }]);
    await runBatch(ada, [draft], [set('state', 'Active')]);
    ok(await ada.put(`${secret.path}/rights`, { access: 'open' }));
    await setState(box, 'Active');
    for (const object of all) {
      expect((await doiOf(object.doi)).state).toBe('findable');
      expect(await identifiersOf(visitor, object)).toMatchObject([{ value: object.doi }]);
    }
    await setState(box, 'Inactive');
    expect((await doiOf(member.doi)).state).toBe('registered');
  });

  test("a home's rules give one to what is published there from then on, unless it has one", async () => {
    const home = await homeOf(ada);
    const earlier = await ada.deposit({ title: 'Earlier', home: home.pid });
    ok(await ada.put(`${home.path}/deposit-rules`, { identifiers: ['handle', 'doi'] }));
    // A client that does not know of them leaves them.
    expect(ok(await ada.put(`${home.path}/deposit-rules`, {})).body.identifiers).toEqual(['doi', 'handle']);
    await retitle(earlier, 'Still earlier');
    const metadata = record('Article', { 'rdam:P30004': [{ '@type': 'ids:doi', '@value': '10.5555/own' }] });
    const article = await contributor.deposit({ metadata, home: home.pid });
    const box = await contributor.deposit({
      title: 'Data',
      file: [file('a'), file('b')],
      home: home.pid,
      model: 'Container',
    });
    const [member] = ok(await ada.get(`${box.path}/members`)).body.items;
    const draft = await ada.deposit({ title: 'Draft', home: home.pid, ...DRAFT });
    const kindsOf = async ({ pid }) =>
      (await identifiersOf(ada, { path: `objects/${pid}` })).map(({ type, source }) => `${type} ${source}`);
    const both = ['handle registration', 'doi registration'];
    expect(await Promise.all([earlier, article, box, member, draft].map(kindsOf))).toEqual([
      [],
      ['handle registration', 'doi record'],
      both,
      [],
      [],
    ]);
    await setState(draft, 'Active');
    expect([await kindsOf(draft), box.version]).toEqual([both, 1]);
  });
});

describe('later changes', () => {
  test('the description follows, also from other objects and the clock, and nothing else is sent', async () => {
    const openFrom = new Date(Date.now() + 48 * HOUR).toISOString().slice(0, 10);
    const object = await registered({ file: file('text'), rights: { access: 'restricted', openFrom } });
    const { doi } = object;
    ok(await ada.put(`${object.path}/datastreams/NOTES`, 'notes'));
    expect([(await doiOf(doi)).xml, sentFor(doi).length]).toEqual([expect.stringContaining('embargoed'), 1]);
    await retitle(object, 'Weirs & <sluices>');
    expect((await doiOf(doi)).xml).toContain('Weirs &#38; &#60;sluices&#62;');

    const list = await ada.deposit({ title: 'List', model: 'Collection' });
    ok(await addMembers(ada, list, [object]));
    expect((await doiOf(doi)).xml).toContain(`${PUBLIC_URL}/${list.pid}<`);
    ok(await ada.put(`${list.path}/rights`, PRIVATE));
    expect((await doiOf(doi)).xml).not.toContain(`${PUBLIC_URL}/${list.pid}<`);

    await passHours(72);
    await until(async () => {
      ok(await admin.post('tasks/retry', { kind: 'doi' }));
      return datacite.held.get(doi).xml.includes('openAccess');
    });
    // A restart sets the clock back, and the embargo must not return with it.
    ok(await ada.put(`${object.path}/rights`, { access: 'open' }));
    await synced(server);
  });

  test('each edition has its own DOI, and all follow when one comes or goes', async () => {
    const editions = [await registered({ file: file('first') })];
    for (const number of [1, 2]) {
      const { pid } = ok(await ada.post(`${editions[number - 1].path}/editions`)).body;
      const edition = { path: `objects/${pid}` };
      expect(await identifiersOf(ada, edition)).toEqual([]);
      const doi = await register(ada, edition);
      expect((await doiOf(editions[0].doi)).xml).not.toMatch(new RegExp(`${doi}|/${pid}<`));
      await setState(edition, 'Active');
      editions.push({ ...edition, doi });
    }
    const [first, , third] = editions;
    expect((await doiOf(first.doi)).xml).toContain(`IsPreviousVersionOf">${third.doi}<`);
    expect((await doiOf(third.doi)).xml).toContain(`IsNewVersionOf">${first.doi}<`);
    ok(await ada.put(`${third.path}/rights`, PRIVATE));
    expect((await doiOf(first.doi)).xml).not.toContain(third.doi);
  });

  test.each([
    [
      'withdrawn',
      ({ path }) => ada.patch(path, DRAFT),
      ({ path }) => ada.patch(path, { state: 'Active' }),
      404,
    ],
    [
      'private',
      ({ path }) => ada.put(`${path}/rights`, PRIVATE),
      ({ path }) => ada.put(`${path}/rights`, { access: 'open' }),
      404,
    ],
    [
      'held',
      ({ path }) => admin.put(`${path}/hold`, { reason: 'Court' }),
      ({ path }) => admin.delete(`${path}/hold`),
      451,
    ],
  ])('while an object is %s, its DOI is hidden and learns nothing new', async (_, close, open, status) => {
    const object = await registered({ title: 'Public' });
    const { doi, pid } = object;
    ok(await close(object));
    ok(await changeFields(admin, object, set('title', 'Secret')));
    await synced(server);
    expect(sentFor(doi).slice(1)).toEqual([{ doi, event: 'hide', url: `${PUBLIC_URL}/${pid}` }]);
    const page = await visitor.get(`/${pid}`, { Accept: 'text/html' });
    expect([page.status, page.text]).toEqual([status, expect.stringMatching(/has been withdrawn|Court/)]);
    ok(await open(object));
    expect(await doiOf(doi)).toMatchObject({ state: 'findable', xml: expect.stringContaining('Secret') });
  });
});

describe('a service in trouble', () => {
  test.each(['doi', 'handle'])('a %s outlasts a hang, a lost answer, a pause and a refusal', async (type) => {
    const service = type === 'doi' ? datacite : handles;
    const before = service.held.size;
    const object = await ada.deposit({ title: 'Patient' });
    service.trouble = 'hang';
    const value = await register(ada, object, type);
    await untilSync(object, 'failed', /no answer within 5 s/);
    service.trouble = 'lose';
    await register(ada, object, type);
    await untilSync(object, 'failed', /cannot be reached/);

    service.trouble = [429, undefined, { 'Retry-After': '1800' }];
    await register(ada, object, type);
    await untilSync(object, 'failed', /busy/);
    const asked = service.requests.length;
    const other = await ada.deposit({ title: 'Next in line' });
    await register(ada, other, type);
    await untilSync(other, 'failed', /asked for a pause/);
    expect(service.requests.length).toBe(asked);

    service.trouble = [
      400,
      { errors: [{ title: 'No, datacite-secret' }], responseCode: 2, message: 'No, handle-secret' },
    ];
    await passHours(1);
    await register(ada, object, type);
    await untilSync(object, 'refused', /answered 400: No, …/);
    expect(ok(await admin.get(`tasks?kind=${type}&state=failed`)).body.items).toContainEqual(
      expect.objectContaining({ key: object.pid }),
    );
    const refused = service.requestsFor(value).length;
    ok(await ada.put(`${object.path}/datastreams/NOTES`, 'notes'));
    await untilSync(object, 'refused');
    expect(service.requestsFor(value).length).toBe(refused);

    service.trouble = undefined;
    await synced(server);
    expect([service.held.size, service.held.has(value)]).toEqual([before + 2, true]);
    expect(await identifiersOf(ada, object)).toMatchObject([{ value, sync: 'done' }]);
    expect(server.process.output).not.toMatch(/-secret/);
  });

  test('a change whose answer was lost is put right when it is taken back', async () => {
    const object = await registered({ title: 'First' });
    datacite.trouble = 'lose';
    await retitle(object, 'Second');
    await untilSync(object, 'failed');
    datacite.trouble = [503];
    await retitle(object, 'First');
    datacite.trouble = undefined;
    expect((await doiOf(object.doi)).xml).toContain('>First<');
  });

  test('an event that DataCite ignores is no success', async () => {
    const object = await ada.deposit({ title: 'Ignored' });
    datacite.trouble = [200, { data: { attributes: { state: 'draft' } } }];
    await register(ada, object);
    await untilSync(object, 'refused', /left it as draft/);
    expect(await identifiersOf(ada, object)).toMatchObject([{ state: 'registered', resolves: false }]);
  });

  test('what was closed or deleted during an outage is never described, and a tombstone still resolves', async () => {
    datacite.trouble = [503];
    const [closed, deleted] = [await ada.deposit({ title: 'Brief' }), await ada.deposit({ title: 'Brief' })];
    const dois = [await register(ada, closed), await register(ada, deleted)];
    ok(await ada.put(`${closed.path}/rights`, PRIVATE));
    ok(await ada.delete(deleted.path));
    await until(() => dois.every((doi) => sentFor(doi).at(-1)?.event === 'hide'));
    datacite.trouble = undefined;
    expect(await doiOf(dois[0])).toEqual({ state: 'draft' });
    expect(await doiOf(dois[1])).toMatchObject({
      state: 'registered',
      xml: expect.not.stringContaining('Brief'),
    });
  });
});

describe('tombstones', () => {
  test('a deletion and a purge leave the last public citation and the reason, until an admin withholds them', async () => {
    const object = await registered({ title: 'Mills <b>' });
    const { path, pid, doi } = object;
    const { citation } = ok(await visitor.get(`${path}/description`)).body;
    await setState(object, 'Inactive');
    await retitle(object, 'Never public');
    expectProblem(await ada.delete(`${path}?reason=${'a'.repeat(1001)}`), 400, 'invalid-request', /reason/);
    ok(await ada.delete(`${path}?reason=Retracted <i>`));
    const identifiers = [{ type: 'doi', value: doi, url: `https://doi.org/${doi}` }];
    const whole = { citation, reason: 'Retracted <i>', identifiers };
    expect(await tombstoneOf(object)).toEqual(whole);
    const page = await visitor.get(`/detail/${pid}`);
    expect([page.status, page.text]).toEqual([
      410,
      expect.stringMatching(/Mills &#60;b.*\n.*Retracted &#60;i/),
    ]);

    const withhold = (client, withheld) => client.put(`${path}/tombstone`, { withheld });
    expectProblem(await withhold(ada, true), 403, 'forbidden');
    ok(await withhold(admin, true));
    await setState(object, 'Inactive');
    ok(await ada.delete(`${path}?reason=Retracted <i>`));
    expect([await tombstoneOf(object), await tombstoneOf(object, ada)]).toEqual([undefined, undefined]);
    expect(await tombstoneOf(object, admin)).toEqual({ ...whole, withheld: true });
    expect(await doiOf(doi)).toMatchObject({
      state: 'registered',
      xml: expect.not.stringContaining('Mills'),
    });
    const { deleted } = (await visitor.get(path)).body;
    ok(await withhold(admin, false));
    expect((await visitor.get(path)).body).toMatchObject({ deleted, tombstone: whole });

    ok(await admin.delete(`${path}?purge=true`));
    expect(await tombstoneOf(object)).toEqual(whole);
    ok(await withhold(admin, true));
    expect([await visitor.status(path), await tombstoneOf(object)]).toEqual([410, undefined]);
    expect(readStored(storedFile(server, pid, 'object.json')).toString()).not.toMatch(/Mills|Retracted/);
  });

  test('one that was private or held has no citation, whatever comes later', async () => {
    const secret = await registered({ title: 'Secret' });
    ok(await ada.put(`${secret.path}/rights`, PRIVATE));
    ok(await ada.delete(secret.path));
    expect(await visitor.status(secret.path)).toBe(404);
    const held = await registered({ title: 'Secret' });
    const purged = await registered({ title: 'Secret' });
    for (const { path } of [held, purged]) ok(await admin.put(`${path}/hold`, { reason: 'Court' }));
    ok(await admin.delete(held.path));
    ok(await admin.delete(`${held.path}/hold`));
    ok(await admin.delete(`${purged.path}?purge=true&reason=By order`));
    const identifiers = [expect.anything()];
    expect([await tombstoneOf(secret, ada), await tombstoneOf(held), await tombstoneOf(purged)]).toEqual([
      { identifiers },
      { identifiers },
      { identifiers, reason: 'By order' },
    ]);
  });

  test('a draft leaves none, and purging it gives up its DOI', async () => {
    const draft = await registered({ title: 'Draft', ...DRAFT });
    expectCause(await admin.put(`${draft.path}/tombstone`, { withheld: true }), 409, 'tombstone-none');
    ok(await admin.delete(`${draft.path}?purge=true`));
    expect([await doiOf(draft.doi), await visitor.status(draft.path)]).toEqual([undefined, 404]);
  });
});

test('a copy in another repository keeps the DOI and leaves it alone', async () => {
  const object = await registered({ title: 'Travelling' });
  const draft = await registered({ title: 'Draft', ...DRAFT });
  const other = await new TestServer(datacite.settings).start();
  const asked = datacite.requests.length;
  const copyOf = async ({ path }, query) => {
    const { bytes } = ok(await ada.get(`${path}/bag?package=archival`));
    return { path: `objects/${ok(await other.admin.post(`bags?${query}`, bytes)).body.pid}` };
  };
  const [copy, draftCopy] = [await copyOf(object, ''), await copyOf(draft, 'pids=new')];
  ok(await other.admin.patch(draftCopy.path, { state: 'Active' }));
  expect(await identifiersOf(other.admin, draftCopy)).toEqual([]);
  expect(await identifiersOf(other.admin, copy)).toEqual([
    { type: 'doi', value: object.doi, url: expect.any(String), source: 'registration' },
  ]);
  expectCause(await other.admin.post(`${copy.path}/identifiers`, { type: 'handle' }), 409, 'identifier-off');
  ok(await other.admin.delete(copy.path));
  await synced(other);
  await other.stop();
  expect(datacite.requests.length).toBe(asked);
});

test('an object that comes back from a backup older than its DOI keeps the DOI', async () => {
  const object = await ada.deposit({ title: 'Lost and found' });
  const backup = temporaryFolder();
  expect((await server.run(['backup', backup])).code).toBe(0);
  const doi = await register(ada, object);
  await synced(server);
  await server.stop();
  removeStored(objectFolder(server, object.pid));
  const { output } = await server.run(['verify', '--repair-from', backup, object.pid]);
  await server.start();
  expect(output).toContain('after 1, up to 2, are lost');
  await until(() => datacite.held.get(doi).state === 'registered');
  await setState(object, 'Active');
  expect(await doiOf(doi)).toMatchObject({ state: 'findable' });
});

test('the check tries the credentials, the prefix and the certificate, and leaves nothing', async () => {
  const stranger = join(temporaryFolder(), 'stranger.pem');
  writeFileSync(stranger, selfSigned().cert);
  const check = (changes) => scrinium(['identifiers', 'check'], { ...settings, ...changes });
  const sizes = [datacite.held.size, handles.held.size];
  expect(await check({})).toMatchObject({
    code: 0,
    output: expect.stringMatching(/^DOIs.*work\.\nHandles.*work\.\n$/),
  });
  expect([datacite.held.size, handles.held.size]).toEqual(sizes);
  expect(
    await check({ SCRINIUM_DATACITE_PASSWORD: 'wrong', SCRINIUM_HANDLE_PREFIX: '20.500.2' }),
  ).toMatchObject({
    code: 1,
    output: expect.stringMatching(/401: Bad credentials.*\n.*prefix is not on this server/),
  });
  const asked = handles.requests.length;
  expect(
    await check({ SCRINIUM_DATACITE_PREFIX: '10.9999', SCRINIUM_HANDLE_CERTIFICATE: stranger }),
  ).toMatchObject({
    code: 1,
    output: expect.stringMatching(/answered 403.*\n.*cannot be reached: \w*(CERT|SIGN)/),
  });
  expect(handles.requests.length).toBe(asked);
});

test('a rebuild sends nothing, and a new public URL reaches all that resolve', async () => {
  const object = await registered({ title: 'Moving' });
  const handle = await register(ada, object, 'handle');
  await synced(server);
  const asked = [datacite.requests.length, handles.requests.length];
  await server.stop();
  expect((await server.run(['reindex'])).code).toBe(0);
  await server.start();
  await synced(server);
  expect([datacite.requests.length, handles.requests.length]).toEqual(asked);

  server.settings.SCRINIUM_PUBLIC_URL = 'https://new.example.org';
  await server.restart();
  const url = `https://new.example.org/${object.pid}`;
  await until(() => datacite.held.get(object.doi).url === url && handles.held.get(handle).url === url);
});
