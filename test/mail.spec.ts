import { expectProblem, file, ok } from './harness/client.js';
import { Mailbox } from './harness/mail.js';
import { RESTRICTED } from './harness/samples.js';
import { TestServer, until } from './harness/server.js';
import { everythingKept, flipByte, loseIndex, storedFile } from './harness/store.js';
import { addTeam, expectCause, homeOf, review } from './harness/teams.js';

const HOUR_MS = 60 * 60 * 1000;
const mailbox = new Mailbox();
const server = new TestServer({
  SCRINIUM_NAME: 'Mill archive',
  SCRINIUM_MAIL_FROM: 'archive@example.org',
  SCRINIUM_AUDIT_DAYS: '0',
});
const { visitor, admin } = server;
const [ada, contributor, curator] = ['ada', 'contributor', 'curator'].map((name) => server.as(name));
const take = (name, subject) => mailbox.take(`${name}@example.org`, subject);
const tasks = async () =>
  ok(await admin.get('tasks')).body.items.filter(({ kind }) => ['notify', 'mail'].includes(kind));

/** The mail that has come and was not taken, once none is on its way. */
async function rest() {
  await until(async () => (await tasks()).length === 0);
  return mailbox.mails.splice(0).map(({ to }) => to);
}

let home;
beforeAll(async () => {
  Object.assign(server.settings, (await mailbox.start()).settings);
  await addTeam(await server.start());
  ok(await contributor.patch('users/contributor', { language: 'de' }));
  home = await homeOf(ada, { review: true });
});
afterAll(() => mailbox.stop());

test('a new role is told to whoever gets it, in their language', async () => {
  const { subject, body, link, headers } = await take('curator');
  expect([subject, link, headers.from]).toEqual([
    'Shared with you: Home',
    `${server.url}/detail/${home.pid}`,
    'Mill archive <archive@example.org>',
  ]);
  expect(body).toContain('ada has made you a curator');
  expect((await take('contributor')).subject).toBe('Für Sie freigegeben: Home');
  expect((await rest()).sort()).toEqual(['editor@example.org', 'viewer@example.org']);
});

test("the steps of a review go to the home's curators and back, and a title stays text", async () => {
  const title = 'Mühlen {by} <b>\nBcc: spy@example.org';
  const thesis = await contributor.deposit({ title, home: home.pid });
  ok(await review(contributor, thesis, 'submit'));
  const { subject, link, headers } = await take('curator');
  expect([subject, link, headers.bcc, headers['content-type']]).toEqual([
    `To review: ${title.replace('\n', ' ')}`,
    `${server.url}/reviews`,
    undefined,
    'text/plain; charset=utf-8',
  ]);
  expect(await rest()).toEqual(['ada@example.org']);

  ok(await review(curator, thesis, 'return', { note: 'Seite 3\nfehlt' }));
  expect((await take('contributor', /^An Sie zurückgegeben/)).body).toContain('> Seite 3\n> fehlt');
  ok(await review(contributor, thesis, 'submit'));
  await take('curator', /To review/);
  ok(await review(curator, thesis, 'approve'));
  await take('contributor', /^Angenommen/);
  expect(await rest()).toEqual(['ada@example.org']);
});

test('a request for access mails nothing to its address until a curator acts, and outlasts an outage and a rebuild', async () => {
  const letter = await ada.deposit({
    file: file('text'),
    title: 'Letter',
    rights: RESTRICTED,
    accessRequests: 'true',
  });
  for (const name of ['reader', 'other'])
    ok(
      await visitor.post(
        `${letter.path}/access-requests`,
        { email: `${name}@example.org`, reason: 'Research' },
        { 'Accept-Language': name === 'other' ? 'de-AT' : 'en' },
      ),
    );
  expect((await take('ada', /^Request for access: Letter/)).body).toContain('> Research');
  expect(await rest()).toEqual(['ada@example.org']);
  const [first, second] = ok(await ada.get('access-requests')).body.items;
  ok(await ada.post(`access-requests/${second.id}`, { action: 'decline', note: 'Nur im Lesesaal' }));
  expect((await take('other', /^Ihre Anfrage/)).body).toContain('Nur im Lesesaal');

  mailbox.isRefusing = true;
  expect(ok(await ada.post(`access-requests/${first.id}`, { action: 'grant' })).body.mailed).toBe(true);
  await until(async () => (await tasks()).some(({ error }) => /reader@example.org.*Try later/s.test(error)));
  await server.stop();
  loseIndex(server);
  mailbox.isRefusing = false;
  await server.start();
  const token = new URL((await take('reader', /^You may read/)).link).searchParams.get('share');
  expect(ok(await visitor.get(`${letter.path}/datastreams/OCTETS?share=${token}`)).text).toBe('text');
  expect(await rest()).toEqual([]);
  expect(everythingKept(server).includes(token)).toBe(false);
});

describe('a link that sets a password', () => {
  const tokenIn = ({ link }) => new URL(link).hash.slice(1);
  const use = (token, password = 'another password') => visitor.post('new-password', { token, password });
  const forgot = (name) => visitor.post('forgotten-password', { name });

  test('is mailed as an invitation', async () => {
    ok(await admin.post('users', { username: 'new', email: 'new@example.org', language: 'de' }));
    expectProblem(await ada.post('users/new/invitation'), 403, 'forbidden');
    const { url, mailed } = ok(await admin.post('users/new/invitation')).body;
    expect([mailed, ok(await use(tokenIn(await take('new', /^Ihr Konto bei Mill archive/)))).body]).toEqual([
      true,
      { username: 'new' },
    ]);
    expectCause(await use(tokenIn({ link: url })), 410, 'password-link-stale');
  });

  test('works once, ends the sessions, and tells nobody which accounts there are', async () => {
    const cookie = ok(await visitor.post('session', { username: 'bob', password: 'bob-password' })).headers[
      'set-cookie'
    ].split(';')[0];
    const answers = await Promise.all(['BOB@example.org', 'nobody@example.org'].map(forgot));
    expect(answers.map(({ status, text }) => [status, text])).toEqual([
      [202, ''],
      [202, ''],
    ]);
    const token = tokenIn(await take('bob', /new password/));
    expect(await rest()).toEqual([]);
    expect(await visitor.status('tokens', { Authorization: `Bearer ${token}` })).toBe(401);
    expectProblem(await use(token, 'short'), 400, 'invalid-request');
    expect((await Promise.all([use(token), use(token)])).map(({ status }) => status).sort()).toEqual([
      200, 410,
    ]);
    expect([
      await server.as('bob').status('tokens'),
      await server.as('bob', 'another password').status('tokens'),
      await visitor.status('tokens', { Cookie: cookie }),
    ]).toEqual([401, 200, 401]);
    for (const name of ['stranger', 'stranger', 'stranger']) ok(await forgot(name));
    expectCause(await forgot('stranger'), 429, 'too-many-requests');
  });

  test('does not go to an address that a token alone has set, or to a disabled account', async () => {
    const thief = server.with({
      Authorization: `Bearer ${ok(await server.as('viewer').post('tokens')).body.token}`,
    });
    ok(await thief.patch('users/viewer', { email: 'thief@example.org' }));
    ok(await admin.patch('users/editor', { disabled: true }));
    for (const name of ['viewer', 'editor']) ok(await forgot(name));
    expect(await rest()).toEqual([]);
    ok(await thief.patch('users/viewer', { email: 'moved@example.org', currentPassword: 'viewer-password' }));
    ok(await forgot('viewer'));
    const token = tokenIn(await take('moved'));
    await server.instrument('moveClock', HOUR_MS + 1000);
    expectCause(await use(token), 410, 'password-link-stale');
  });
});

test('an owner is told of a hold', async () => {
  const { pid, path } = await ada.deposit({ title: 'Pamphlet' });
  ok(await admin.put(`${path}/hold`, { reason: 'Court order' }));
  expect((await take('ada', new RegExp(`^On hold: ${pid}`))).body).toContain('> Court order');
});

test('admins are told of failed fixity, at most once an hour', async () => {
  ok(await admin.patch('users/admin', { email: 'admin@example.org' }));
  const damage = async () => {
    const { pid, path } = await ada.deposit({ file: file('Some bytes to damage') });
    flipByte(storedFile(server, pid, 'datastreams/OCTETS'));
    ok(await ada.post(`${path}/fixity`));
    return pid;
  };
  const first = await damage();
  expect((await take('admin', /^Damage/)).body).toContain(`1 object has failed the fixity check: ${first}.`);
  expect(await rest()).toEqual([]);
  await damage();
  expect(await rest()).toEqual([]);
  await server.instrument('moveClock', 3 * HOUR_MS);
  await ada.deposit({ title: 'Any write' });
  expect((await take('admin', /^Damage/)).body).toContain('2 objects have');
});
