import { statSync } from 'node:fs';
import { join } from 'node:path';
import { basic, expectProblem, file, ok } from './harness/client.js';
import { RESTRICTED } from './harness/samples.js';
import { passwordOf, suiteServer } from './harness/server.js';
import { everythingKept } from './harness/store.js';

const { server, visitor, admin, ada, bob } = suiteServer();
const whoIs = async (client) => (await client.get('session')).body.user?.username;
afterEach(() => server.instrument('moveClock', 0));

async function signIn(username) {
  const { headers, body } = ok(await visitor.post('session', { username, password: passwordOf(username) }));
  return {
    setCookie: headers['set-cookie'],
    browser: server.with({ Cookie: headers['set-cookie'].split(';')[0] }),
    csrf: { 'X-CSRF-Token': body.csrfToken },
  };
}

async function tokenOf(client, details = {}) {
  const { id, token } = ok(await client.post('tokens', details)).body;
  return {
    id,
    token,
    bearer: server.with({ Authorization: `Bearer ${token}` }),
  };
}

describe('accounts', () => {
  test('only admins make and list them', async () => {
    const body = { username: 'eve', password: 'long enough' };
    expectProblem(await visitor.post('users', body), 401, 'unauthenticated');
    expectProblem(await ada.post('users', body), 403, 'forbidden');
    expect([await ada.status('users'), await ada.status('users/bob'), await ada.status('users/ada')]).toEqual(
      [403, 403, 200],
    );
    const first = (await admin.get('users?limit=2')).body;
    const second = (await admin.get(`users?cursor=${first.next}`)).body;
    expect([...first.items, ...second.items].map(({ username }) => username)).toEqual([
      'ada',
      'admin',
      'bob',
    ]);
  });

  test.each([
    [{ username: 'ada' }, 409],
    [{ username: 'nobody' }, 400],
    [{ username: 'a:b' }, 400],
    [{ username: 'eve', password: 'short' }, 400],
    [{ username: 'eve', groups: ['unmade'] }, 400],
  ])('%j is refused', async (details, status) => {
    expect((await admin.post('users', { password: 'long enough', ...details })).status).toBe(status);
    expect(await whoIs(ada)).toBe('ada');
  });

  test('users change their name, but nothing that decides what they may read', async () => {
    expect(ok(await ada.patch('users/ada', { name: 'Ada' })).body.name).toBe('Ada');
    for (const change of [{ admin: true }, { groups: [] }, { faculty: ['F12'] }]) {
      expectProblem(await ada.patch('users/ada', change), 403, 'forbidden');
    }
    expectProblem(await ada.patch('users/bob', { name: 'X' }), 403, 'forbidden');
    expectProblem(await ada.put('users/bob/password', { password: 'long enough' }), 403, 'forbidden');
    expectProblem(await admin.patch('users/admin', { admin: false }), 409, 'conflict');
  });

  test('disabling ends every way in at once', async () => {
    const carol = await server.addUser('carol');
    const [{ bearer }, { browser }] = [await tokenOf(carol), await signIn('carol')];
    const statuses = () => Promise.all([carol, bearer, browser].map((client) => client.status('tokens')));
    expect(await statuses()).toEqual([200, 200, 200]);
    ok(await admin.delete('users/carol'));
    expect(await statuses()).toEqual([401, 401, 401]);
  });

  test('a new password needs the old one, holds at once, and ends other sessions', async () => {
    const dave = await server.addUser('dave');
    const [mine, other] = [await signIn('dave'), await signIn('dave')];
    const password = 'pässwort: mit Größe';
    const change = (currentPassword) =>
      mine.browser.put('users/dave/password', { password, currentPassword }, mine.csrf);
    expect([(await change(undefined)).status, (await change('wrong')).status]).toEqual([400, 401]);
    ok(await change(passwordOf('dave')));
    expect(await dave.status('session')).toBe(401);
    const inLatin1 = server.with({
      Authorization: `Basic ${Buffer.from(`dave:${password}`, 'latin1').toString('base64')}`,
    });
    const clients = [mine.browser, other.browser, server.as('dave', password.normalize('NFD')), inLatin1];
    expect(await Promise.all(clients.map(whoIs))).toEqual(['dave', undefined, 'dave', 'dave']);
  });
});

test('a change to a group holds from the next request, and its name is never reused', async () => {
  const { path } = await ada.deposit({
    file: file('x'),
    rights: { ...RESTRICTED, allow: [{ group: 'Lesesaal Süd' }] },
  });
  const bobGets = () => bob.status(`${path}/datastreams/OCTETS`);
  const group = 'groups/Lesesaal Süd';
  expectProblem(await bob.post('groups', { name: 'Lesesaal Süd', members: ['bob'] }), 403, 'forbidden');
  expectProblem(
    await admin.post('groups', {
      name: 'Lesesaal Süd',
      members: ['bob', 'ghost'],
    }),
    400,
    'invalid-request',
    /ghost/,
  );
  expect(await bobGets()).toBe(403);
  ok(await admin.post('groups', { name: 'Lesesaal Süd', members: ['bob'] }));
  expect(await bobGets()).toBe(200);
  expect([(await admin.get(group)).body.members, (await ada.get('groups')).body.items[0].members]).toEqual([
    ['bob'],
    undefined,
  ]);
  ok(await admin.delete(`${group}/members/bob`));
  expect((await bob.put(`${group}/members/bob`)).status).toBe(403);
  expect(await bobGets()).toBe(403);
  ok(await admin.put(`${group}/members/bob`));
  expect(await bobGets()).toBe(200);
  ok(await admin.delete(group));
  expect(await bobGets()).toBe(403);
  expectProblem(await admin.post('groups', { name: 'Lesesaal Süd' }), 409, 'conflict');
});

test('a token works until it is revoked or expires, and is shown once', async () => {
  const { id, token, bearer } = await tokenOf(ada, { name: 'script' });
  expect((await bearer.deposit({ title: 'T' })).owner).toBe('ada');
  expect((await ada.get('tokens')).text).not.toContain(token);
  expect(await whoIs(server.with({ Cookie: `scrinium_session=${token}` }))).toBeUndefined();
  expect((await bob.delete(`tokens/${id}`)).status).toBe(404);
  ok(await ada.delete(`tokens/${id}`));
  expectProblem(await bearer.get('objects'), 401, 'bad-credentials');

  const brief = await tokenOf(ada, {
    expires: new Date(Date.now() + 3_600_000).toISOString(),
  });
  expect(await whoIs(brief.bearer)).toBe('ada');
  await server.instrument('moveClock', 7_200_000);
  expect(await brief.bearer.status('session')).toBe(401);
});

test.each([
  ['users', { username: 'twice', password: 'long enough' }],
  ['groups', { name: 'twice' }],
  ['tokens', { name: 'twice', expires: '2131-01-01' }],
])('POST /%s honours Idempotency-Key', async (path, body) => {
  const key = { 'Idempotency-Key': 'k' };
  const [first, second] = await Promise.all([admin.post(path, body, key), admin.post(path, body, key)]);
  expect([first.status, second.status, second.body]).toEqual([201, 201, first.body]);
  expectProblem(await admin.post(path, { ...body, name: 'other' }, key), 422, 'idempotency-key-reused');
  expect((await ada.post(path, body, key)).body).not.toEqual(first.body);
});

describe('sessions', () => {
  test('write only with their CSRF token, and end on signing out', async () => {
    const { browser, csrf, setCookie } = await signIn('ada');
    expect(setCookie).toMatch(/HttpOnly; SameSite=Lax/);
    expect((await browser.get('session')).body.csrfToken).toBe(csrf['X-CSRF-Token']);
    for (const headers of [{}, (await signIn('bob')).csrf]) {
      expectProblem(await browser.post('objects', { title: 'T' }, headers), 403, 'cross-site-request');
    }
    ok(await browser.post('objects', { title: 'T' }, { ...csrf, Origin: server.url }));
    ok(await browser.delete('session', csrf));
    expect([await whoIs(browser), await browser.status('objects')]).toEqual([undefined, 200]);
  });

  test('end for good when the account is disabled, and an admin can then revoke its tokens', async () => {
    const { id, bearer } = await tokenOf(await server.addUser('leaver'), { name: 'script' });
    const { browser } = await signIn('leaver');
    ok(await admin.delete('users/leaver'));
    ok(await admin.patch('users/leaver', { disabled: false }));
    expect([await whoIs(browser), await whoIs(bearer)]).toEqual([undefined, 'leaver']);

    expect(ok(await admin.get('users/leaver/tokens')).body.items).toMatchObject([{ id, name: 'script' }]);
    expectProblem(await bob.get('users/leaver/tokens'), 403, 'forbidden');
    expectProblem(await bob.delete(`users/leaver/tokens/${id}`), 403, 'forbidden');
    expectProblem(await bob.delete(`users/bob/tokens/${id}`), 404, 'not-found');
    ok(await admin.delete(`users/leaver/tokens/${id}`));
    expect(await bearer.status('session')).toBe(401);
  });

  test('end when the account is given to another outside identity', async () => {
    await server.addUser('joined', { identity: 'https://id.example.org first' });
    const { browser } = await signIn('joined');
    ok(await admin.patch('users/joined', { name: 'Joined' }));
    expect(await whoIs(browser)).toBe('joined');
    ok(await admin.patch('users/joined', { identity: 'https://id.example.org second' }));
    expect(await whoIs(browser)).toBeUndefined();
  });

  test('end after a week', async () => {
    const { browser } = await signIn('ada');
    await server.instrument('moveClock', 8 * 24 * 3_600_000);
    expect(await whoIs(browser)).toBeUndefined();
  });
});

describe('other sites', () => {
  const Origin = 'https://viewer.example';

  test('read what is public, without credentials', async () => {
    const { headers } = await visitor.get('objects', { Origin });
    expect([headers['access-control-allow-origin'], headers['access-control-allow-credentials']]).toEqual([
      '*',
      undefined,
    ]);
    const asking = {
      Origin,
      'Access-Control-Request-Method': 'GET',
      'Access-Control-Request-Headers': 'range',
    };
    const preflight = await visitor.send('OPTIONS', 'objects/o:1/datastreams/OCTETS', undefined, asking);
    expect([preflight.status, preflight.headers['access-control-allow-headers']]).toEqual([204, 'range']);
  });

  test.each([{ Origin }, { Origin: 'null' }, { 'Sec-Fetch-Site': 'same-site' }])(
    'write only with a token (%j)',
    async (from) => {
      expectProblem(await ada.post('objects', { title: 'T' }, from), 403, 'cross-site-request');
      expectProblem(
        await visitor.post('session', { username: 'ada', password: passwordOf('ada') }, from),
        403,
        'cross-site-request',
      );
      ok(await (await tokenOf(ada)).bearer.post('objects', { title: 'T' }, from));
    },
  );
});

test('a client that always sends Basic pays for scrypt once', async () => {
  const erin = await server.addUser('erin');
  const before = await server.instrument('scrypts');
  (await Promise.all(Array.from({ length: 30 }, () => erin.get('session')))).forEach(ok);
  ok(await erin.get('session'));
  expect(await server.instrument('scrypts')).toBe(before + 1);
});

test('failed sign-ins are throttled, also when sent together', async () => {
  const frank = await server.addUser('frank');
  ok(await frank.get('session'));
  const guesses = await Promise.all(
    Array.from({ length: 14 }, (_, at) => visitor.get('session', basic('frank', `guess ${at}`))),
  );
  expect(guesses.map(({ status }) => status).sort()).toEqual([...Array(10).fill(401), ...Array(4).fill(429)]);
  expect(guesses.find(({ status }) => status === 401).headers['www-authenticate']).toMatch(/^Basic/);
  // Even the right password, or a guesser would know it by its answer.
  const refused = await visitor.post('session', {
    username: 'frank',
    password: passwordOf('frank'),
  });
  expectProblem(refused, 429, 'too-many-attempts');
  expect(Number(refused.headers['retry-after'])).toBeGreaterThan(0);
  expect(await whoIs(ada)).toBe('ada');
  await server.instrument('moveClock', 301_000);
  expect(await whoIs(frank)).toBe('frank');
});

test('no file holds a password or a token, and only its owner reads the secrets', async () => {
  const { token } = await tokenOf(ada);
  for (const [name, text] of everythingKept(server)) {
    expect([name, text.includes(passwordOf('ada')), text.includes(token)]).toEqual([name, false, false]);
    if (name.startsWith('secrets')) expect(statSync(join(server.data, name)).mode & 0o077).toBe(0);
    else if (name !== 'database') expect(text).not.toContain('scrypt$');
  }
});
