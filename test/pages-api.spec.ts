// What the API offers for the pages' sake.
import { expectProblem, file, ok } from './harness/client.js';
import { hits, pidsOf } from './harness/lists.js';
import { writeFiles } from './harness/moving.js';
import { text } from './harness/records.js';
import { markedPicture } from './harness/samples.js';
import { scrinium, suiteServer, TestServer } from './harness/server.js';
import { patch, TUS } from './harness/tus.js';

const SCRINIUM_SITE = writeFiles({
  'imprint.md': '# Imprint\n\nOurs.',
  'imprint.de.md': '# Impressum\n\nUnseres.',
});
const { server, visitor, admin, ada, bob } = suiteServer({ SCRINIUM_SITE });
const BROWSER = { Accept: 'text/html,*/*', 'Upgrade-Insecure-Requests': '1', 'Accept-Language': 'de' };

async function upload(bytes, deposit = 'none') {
  const headers = { ...TUS, 'Upload-Length': bytes.length, 'Upload-Metadata': `deposit ${btoa(deposit)}` };
  const url = ok(await ada.post('uploads', undefined, headers)).headers.location;
  ok(await patch(ada, url, 0, bytes));
  return url.replace(/.*\//, '');
}

test("an unfinished deposit is its owner's alone, is never saved over unseen, and is discarded with its uploads", async () => {
  const form = { title: 'Mills', files: 1, values: '{"a":1}' };
  const path = 'deposits/first-one';
  expect(ok(await ada.put(path, { ...form, revision: 0 })).body).toMatchObject({
    id: 'first-one',
    revision: 1,
  });
  for (const revision of [0, 2])
    expectProblem(await ada.put(path, { ...form, revision }), 412, 'precondition-failed');
  ok(await ada.put(path, { ...form, values: '{"a":2}', revision: 1 }));
  expectProblem(await ada.put('deposits/a', { ...form, revision: 0 }), 400, 'invalid-request', /8 to 64/);
  const [own, other] = [await upload(Buffer.from('a'), 'first-one'), await upload(Buffer.from('b'))];
  for (const outsider of [bob, admin]) {
    expectProblem(await outsider.get(path), 404, 'not-found');
    ok(await outsider.delete(path));
  }
  await server.restart();
  expect(ok(await ada.get(path)).body).toMatchObject({ values: '{"a":2}', revision: 2 });
  expect(ok(await ada.get('uploads?deposit=first-one')).body.items).toMatchObject([{ id: own }]);
  ok(await ada.delete(path));
  expect([(await ada.get('deposits')).body.items, (await ada.get('uploads')).body.items]).toMatchObject([
    [],
    [{ id: other }],
  ]);
});

test('an account has at most 100 unfinished deposits, and keeps its latest 100 finished ones', async () => {
  const save = (at, finished, revision = 0) =>
    bob.put(`deposits/number-${at}`, { title: '', files: 0, values: '', revision, finished });
  for (let at = 1; at <= 100; at++) ok(await save(at, false));
  expect((await save(101, false)).body).toMatchObject({
    status: 409,
    cause: 'too-many-deposits',
    parameters: { most: 100 },
  });
  for (let at = 1; at <= 101; at++) ok(await save(at, true, at <= 100 ? 1 : 0));
  expect([
    (await bob.get('deposits?finished')).body.items.length,
    await bob.status('deposits/number-1'),
  ]).toEqual([100, 404]);
});

test('an upload says whether it can be shown, and a repeat with it says that it is one', async () => {
  const jpeg = await markedPicture().jpeg().toBuffer();
  const ids = [await upload(jpeg), await upload(jpeg.subarray(0, -400)), await upload(Buffer.from('Words'))];
  const checks = await Promise.all(
    ids.map(async (id) => ok(await ada.get(`uploads/${id}/check`)).body.readable),
  );
  expect(checks).toEqual([true, false, true]);
  const send = async (state) =>
    ok(await ada.post('objects', { upload: ids[0], title: 'Mill', state }, { 'Idempotency-Key': 'k' }));
  const answers = [await send('Active'), await send('Inactive')];
  expect(answers.map(({ headers, body }) => [headers['idempotent-replayed'], body.state])).toEqual([
    [undefined, 'Active'],
    ['true', 'Active'],
  ]);
});

test('the names that rights can use are found by any part, best first', async () => {
  await server.addUser('otto', { name: 'Ölmühle 100%', faculty: ['History'] });
  await server.addUser('lotto', { faculty: ['History'] });
  await server.addUser('otto2', { disabled: true });
  ok(await admin.post('groups', { name: 'staff', label: 'Reading room' }));
  const { group } = ok(await bob.post('/api/group/add?name=Room%20mates')).body;
  const names = async (client, query) =>
    ok(await client.get(`principals?${new URLSearchParams(query)}`)).body.items.map(({ name }) => name);
  expect(await names(ada, { q: 'Otto' })).toEqual(['otto', 'lotto']);
  expect([
    await names(ada, { q: 'öl' }),
    await names(ada, { q: '%' }),
    await names(ada, { q: 'o_to' }),
  ]).toEqual([['otto'], ['otto'], []]);
  expect(await names(ada, { kind: 'faculty', q: 'hist' })).toEqual(['History']);
  expect(await names(ada, { kind: 'group', q: 'room' })).toEqual(['staff']);
  expect((await names(bob, { kind: 'group', q: 'room' })).sort()).toEqual([group, 'staff']);
  expect(await visitor.status('principals')).toBe(401);
});

test('lists leave out members, models and what a Container holds, and say what is public', async () => {
  const box = await ada.deposit({ title: 'Sluice box', model: 'Container', state: 'Inactive' });
  const inner = await ada.deposit({ title: 'Sluice plan', collection: box.pid });
  const list = await ada.deposit({ title: 'Sluice list', model: 'Collection' });
  const listed = await ada.deposit({ title: 'Sluice gate', collection: list.pid });
  expect(await hits(ada, 'sluice', `notIn=${list.pid}`)).toEqual([box.pid]);
  expect(await hits(ada, 'sluice', 'notModel=Container,Collection')).toEqual([listed.pid]);
  const own = async (query) => pidsOf(ok(await ada.get(`objects?owner=ada&${query}`)).body.items);
  expect([(await own('')).includes(inner.pid), (await own('enclosed=false')).includes(inner.pid)]).toEqual([
    true,
    false,
  ]);
  expectProblem(await visitor.get(`objects?notIn=${box.pid}`), 404, 'not-found');
  expect(ok(await ada.get(inner.path)).body).toMatchObject({ state: 'Active', public: false });
  ok(await ada.patch(box.path, { state: 'Active' }));
  expect(ok(await ada.get(inner.path)).body.public).toBe(true);
});

test("the server's own HTML is in the reader's language", async () => {
  const titles = [
    ['Mill', 'eng'],
    ['Mühle', 'deu'],
  ].map((one) => ({ '@type': 'bf:Title', 'bf:mainTitle': text(...one) }));
  const { pid, path } = await ada.deposit({
    file: file('Words', 'a.txt'),
    metadata: { 'dce:title': titles },
    rights: { access: 'restricted', openFrom: '2999-01-01' },
  });
  expect(ok(await visitor.get(path)).body.titles).toEqual([
    { value: 'Mill', language: 'en' },
    { value: 'Mühle', language: 'de' },
  ]);
  const { text: html, headers } = ok(await visitor.get(`/detail/${pid}`, BROWSER));
  for (const part of [
    '<html lang="de" dir="ltr">',
    '<h1 lang="de" dir="auto">Mühle</h1>',
    'bis 1. Januar 2999 gesperrt',
    'name="citation_title" content="Mill"',
  ])
    expect(html).toContain(part);
  expect(headers.vary).toContain('Accept-Language');
  expect(ok(await ada.get(`/detail/${pid}?lang=de`)).text).toContain('a.txt herunterladen');
  expect(
    ok(await visitor.get('/pages/imprint', { ...BROWSER, Cookie: 'scrinium_language=en' })).text,
  ).toContain('<p>Ours.</p>');
  expect((await visitor.get(`/${pid}?page=7`)).headers.location).toBe(`/detail/${pid}?page=7`);
});

test('a refusal is a page only for a browser that goes to the address, and a problem has its cause', async () => {
  const page = await visitor.get('/a/b', BROWSER);
  expect([page.status, page.headers['content-type'], page.text]).toEqual([
    404,
    'text/html; charset=utf-8',
    expect.stringContaining('Nicht gefunden'),
  ]);
  for (const headers of [{ Accept: 'text/html, */*' }, { ...BROWSER, 'Sec-Fetch-Dest': 'empty' }])
    expectProblem(await visitor.get('objects/o:999', headers), 404, 'not-found');
  expect((await admin.post('users', { username: 'ada', password: 'long enough' })).body).toMatchObject({
    code: 'conflict',
    detail: 'The account ada already exists.',
    cause: 'account-exists',
    parameters: { username: 'ada' },
  });
});

test('a faulty file of the site stops the start, with its name', async () => {
  const { settings } = new TestServer({ SCRINIUM_SITE: writeFiles({ 'imprint.md': 'No title' }) });
  const { code, output } = await scrinium(['serve'], settings);
  expect([code, output]).toEqual([2, expect.stringMatching(/imprint\.md: it must start with its title/)]);
});
