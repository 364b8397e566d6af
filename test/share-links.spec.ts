import { expectProblem, file, ok } from './harness/client.js';
import { membersOf } from './harness/lists.js';
import { markedPicture, RESTRICTED } from './harness/samples.js';
import { TestServer } from './harness/server.js';
import { everythingKept } from './harness/store.js';
import { expectCause, grant, homeOf, PRIVATE, teamServer } from './harness/teams.js';

const { server, visitor, admin, ada, bob, editor, curator } = teamServer(new TestServer());
const linkTo = async (client, { path }, fields = {}) => ok(await client.post(`${path}/links`, fields)).body;
const local = (url) => url.replace(server.url, '');

test('a link opens a private Book to a IIIF client that knows only the address of its manifest', async () => {
  const picture = file(await markedPicture().png().toBuffer(), 'page.png');
  const book = await ada.deposit({ title: 'Book', model: 'Book', file: [picture, picture], rights: PRIVATE });
  const { token, url, expires } = await linkTo(ada, book);
  expect([url, expires]).toEqual([`${server.url}/detail/${book.pid}?share=${token}`, null]);

  const { iiif } = ok(await visitor.get(`${book.path}?share=${token}`)).body;
  const manifest = ok(await visitor.get(local(iiif.manifest))).body;
  expect(manifest.items).toHaveLength(2);
  const { body } = manifest.items[1].items[0].items[0];
  const info = ok(await visitor.get(`${local(body.service[0].id)}/info.json`)).body;
  for (const address of [body.id, manifest.thumbnail[0].id, `${info.id}/0,0,100,100/max/0/default.jpg`])
    expect(ok(await visitor.get(local(address))).headers).toMatchObject({
      'cache-control': 'private, no-cache',
      'referrer-policy': 'no-referrer',
    });

  expect((await visitor.get(`/${book.pid}?page=2&share=${token}`)).headers.location).toBe(
    `/detail/${book.pid}?page=2&share=${token}`,
  );
  for (const path of [local(url), `/embed/${book.pid}?share=${token}`, `${book.path}/bag?share=${token}`])
    ok(await visitor.get(path));
  expect(ok(await visitor.get(`${book.path}/members?share=${token}`)).body.total).toBe(2);
  expect(await visitor.status(`${book.path}/versions?share=${token}`)).toBe(401);
  expect((await bob.patch(`${book.path}?share=${token}`, { label: 'No' })).status).toBe(404);
  expect((await visitor.get(book.path)).status).toBe(404);
  expect(everythingKept(server).includes(token)).toBe(false);
});

test('a link to a Collection does not open what is in it', async () => {
  const home = await homeOf(ada, undefined, { rights: PRIVATE });
  const inside = await ada.deposit({ title: 'Inside', home: home.pid, rights: PRIVATE });
  const { token } = await linkTo(ada, home);
  expect(ok(await visitor.get(`${home.path}/members?share=${token}`)).body).toMatchObject({
    total: 0,
    items: [],
  });
  expect([await visitor.status(`${inside.path}?share=${token}`), await membersOf(ada, home)]).toEqual([
    404,
    [inside.pid],
  ]);
});

test("a link ends when it is revoked, and with its maker's right to share", async () => {
  const home = await homeOf(ada);
  const object = await ada.deposit({ file: file('text'), home: home.pid, rights: RESTRICTED });
  const statusWith = ({ token }) => visitor.status(`${object.path}/datastreams/OCTETS?share=${token}`);
  const [revoked, curators, owners] = [
    await linkTo(ada, object),
    await linkTo(curator, object, { label: 'Press' }),
    await linkTo(ada, object),
  ];
  expect(await Promise.all([revoked, curators, owners, { token: 'guessed' }].map(statusWith))).toEqual([
    200, 200, 200, 401,
  ]);
  expectProblem(await editor.get(`${object.path}/links`), 403, 'forbidden');
  expectProblem(await ada.delete(`${home.path}/links/${revoked.id}`), 404, 'not-found');
  expectProblem(
    await ada.post(`${object.path}/links`, { expires: '2000-01-01' }),
    400,
    'invalid-request',
    /expired/,
  );

  ok(await curator.delete(`${object.path}/links/${revoked.id}`));
  await grant(ada, home, { user: 'curator', role: 'editor' });
  expect(await Promise.all([revoked, curators, owners].map(statusWith))).toEqual([401, 401, 200]);
  const { items } = ok(await ada.get(`${object.path}/links`)).body;
  expect(items).toMatchObject([
    { id: owners.id, live: true },
    { label: 'Press', createdBy: 'curator', live: false },
  ]);
  expect(JSON.stringify(items)).not.toMatch(/shr_|hash/);

  ok(await admin.put(`${object.path}/hold`, { reason: 'Court' }));
  expect(await statusWith(owners)).toBe(451);
  ok(await admin.delete(`${object.path}/hold`));
  ok(await admin.patch('users/ada', { disabled: true }));
  expect(await statusWith(owners)).toBe(401);
  ok(await admin.patch('users/ada', { disabled: false }));
});

test('without mail, a request for access is granted with a link for the curator to pass on', async () => {
  const home = await homeOf(ada);
  const [closed, open] = [
    await ada.deposit({ file: file('text'), home: home.pid, rights: RESTRICTED }),
    await ada.deposit({ title: 'Open', home: home.pid }),
  ];
  const ask = ({ path }, email = 'reader@example.org') =>
    visitor.post(`${path}/access-requests`, { email, reason: 'Research' });
  expectCause(await ask(closed), 403, 'requests-closed');
  ok(await curator.patch(home.path, { accessRequests: true }));
  expect(ok(await visitor.get(closed.path)).body.takesRequests).toBe(true);
  expectCause(await ask(open), 403, 'requests-closed');
  expectProblem(await ask(closed, 'a@example.org\r\nBcc: b@example.org'), 400, 'invalid-request');
  for (let time = 0; time < 2; time++) expect((await ask(closed)).status).toBe(202);

  expect(ok(await editor.get('access-requests')).body.total).toBe(0);
  const { items } = ok(await curator.get('access-requests')).body;
  expect(items).toMatchObject([
    { pid: closed.pid, email: 'reader@example.org', reason: 'Research', state: 'waiting' },
  ]);
  const decide = (client) => client.post(`access-requests/${items[0].id}`, { action: 'grant' });
  expectProblem(await decide(editor), 404, 'not-found');
  const answers = await Promise.all([decide(curator), decide(ada)]);
  expect(answers.map(({ status }) => status).sort()).toEqual([200, 409]);
  const { link, mailed } = answers.find(({ status }) => status === 200).body;
  expect([mailed, Math.round((Date.parse(link.expires) - Date.now()) / 86_400_000)]).toEqual([false, 30]);
  ok(await visitor.get(`${closed.path}/datastreams/OCTETS?share=${link.token}`));
  expect(ok(await ada.get(`${closed.path}/links`)).body.total).toBe(1);

  for (let time = 2; time < 10; time++) ok(await ask(closed, `reader${time}@example.org`));
  const refused = await ask(closed, 'more@example.org');
  expectCause(refused, 429, 'too-many-requests');
  expect(Number(refused.headers['retry-after'])).toBeGreaterThan(3000);
});

test('the link for a request opens what the visitor could see, and no private member', async () => {
  const box = await ada.deposit({
    title: 'Box',
    model: 'Container',
    file: [file('a'), file('b')],
    rights: RESTRICTED,
    accessRequests: 'true',
  });
  const members = await membersOf(ada, box);
  ok(await ada.put(`objects/${members[1]}/rights`, PRIVATE));
  await server.instrument('moveClock', 2 * 60 * 60 * 1000);
  ok(await visitor.post(`${box.path}/access-requests`, { email: 'reader@example.org', reason: 'Research' }));
  const [{ id }] = ok(await ada.get(`access-requests?pid=${box.pid}`)).body.items;
  const { token } = ok(await ada.post(`access-requests/${id}`, { action: 'grant' })).body.link;
  const statusOf = (pid) => visitor.status(`objects/${pid}/datastreams/OCTETS?share=${token}`);
  expect(await Promise.all(members.map(statusOf))).toEqual([200, 404]);
});

test('without mail, an invitation is a link too, and a forgotten password is for an admin to set', async () => {
  ok(await admin.post('users', { username: 'new' }));
  expect(await server.as('new').status('session')).toBe(401);
  const { url, mailed } = ok(await admin.post('users/new/invitation')).body;
  expect(mailed).toBe(false);
  ok(await visitor.post('new-password', { token: new URL(url).hash.slice(1), password: 'new-password' }));
  expect(await server.as('new').status('session')).toBe(200);
  expectCause(await visitor.post('forgotten-password', { name: 'new' }), 501, 'mail-off');
});
