import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import Provider from 'oidc-provider';
import {
  expectAccessible,
  field,
  follow,
  press,
  pressAndAgree,
  see,
  suiteBrowser,
} from '../harness/browser.js';
import { expectProblem, file, ok } from '../harness/client.js';
import { TestServer } from '../harness/server.js';

const open = suiteBrowser();
const people = {
  historian: { preferred_username: 'historian', ou: 'History', groups: ['readers'] },
  chemist: { preferred_username: 'chemist', ou: 'Chemistry' },
  namesake: { preferred_username: 'admin' },
};
let server, provider, letter, notes;
const asked = [];

/** The provider's sign-in page. Its own one would fetch fonts from elsewhere. */
async function signInPage(request, response) {
  const { params } = await provider.interactionDetails(request, response);
  asked.push(params);
  if (request.method === 'GET')
    return response
      .setHeader('Content-Type', 'text/html')
      .end('<form method="post"><input name="who"><button>Go on</button></form>');
  const accountId = new URLSearchParams(await text(request)).get('who');
  if (!people[accountId]) return provider.interactionFinished(request, response, { error: 'access_denied' });
  const grant = new provider.Grant({ accountId, clientId: params.client_id });
  grant.addOIDCScope(params.scope);
  await provider.interactionFinished(request, response, {
    login: { accountId },
    consent: { grantId: await grant.save() },
  });
}

const front = createServer((request, response) =>
  request.url.startsWith('/interaction/')
    ? signInPage(request, response)
    : provider.callback()(request, response),
);

beforeAll(async () => {
  await once(front.listen(0, '127.0.0.1'), 'listening');
  const issuer = `http://localhost:${front.address().port}`;
  server = await new TestServer({
    SCRINIUM_OIDC_ISSUER: issuer,
    SCRINIUM_OIDC_CLIENT_ID: 'scrinium',
    SCRINIUM_OIDC_CLIENT_SECRET: 'a secret',
    SCRINIUM_OIDC_CLAIMS: 'faculty=ou',
    SCRINIUM_OIDC_NAME: 'the university',
  }).start();
  const key = generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey.export({ format: 'jwk' });
  provider = new Provider(issuer, {
    clients: [
      {
        client_id: 'scrinium',
        client_secret: 'a secret',
        redirect_uris: [`${server.url}/api/v1/session/oidc/callback`],
      },
    ],
    claims: { openid: ['sub'], profile: ['preferred_username', 'ou', 'groups'], email: ['email'] },
    findAccount: (_context, sub) => ({ accountId: sub, claims: () => ({ sub, ...people[sub] }) }),
    features: { devInteractions: { enabled: false } },
    pkce: { required: () => true },
    jwks: { keys: [{ ...key }] },
    ttl: Object.fromEntries(
      ['AccessToken', 'Grant', 'IdToken', 'Interaction', 'Session'].map((name) => [name, 600]),
    ),
  });
  const closed = (words, rule) =>
    server.admin.deposit({
      file: file(words, 'closed.txt'),
      rights: { access: 'restricted', allow: [rule] },
    });
  letter = await closed('For historians only', { faculty: 'History' });
  notes = await closed('For readers only', { group: 'readers' });
});
afterAll(() => front.close().closeAllConnections());

async function signOn(who, start = '/deposit') {
  const { page } = await open();
  await page.goto(server.url + start);
  if (start.startsWith('/detail')) await page.getByRole('link', { name: 'Sign in' }).first().click();
  if (!start.startsWith('/api'))
    await page.getByRole('link', { name: 'Sign in with the university' }).click();
  await page.locator('[name=who]').fill(who);
  await press(page, 'Go on');
  await page.waitForURL(`${server.url}/**`);
  const get = (path) => page.request.get(`${server.url}/api/v1/${path}`);
  return { page, get, statusOf: async ({ path }) => (await get(`${path}/datastreams/OCTETS`)).status() };
}

test('someone signs in through the provider, and reads what only their unit may read', async () => {
  const historian = await signOn('historian', `/detail/${letter.pid}`);
  await see(historian.page, 'For historians only');
  expect(asked.at(-1)).toMatchObject({ response_type: 'code', code_challenge_method: 'S256' });
  const chemist = await signOn('chemist');
  for (const object of [letter, notes])
    expect([await historian.statusOf(object), await chemist.statusOf(object)]).toEqual([200, 403]);

  people.historian = { preferred_username: 'renamed', ou: 'Chemistry' };
  const moved = await signOn('historian');
  expect((await (await moved.get('session')).json()).user.username).toBe('historian');
  for (const object of [letter, notes])
    expect([await moved.statusOf(object), await historian.statusOf(object)]).toEqual([403, 403]);
});

test('an outside identity never becomes the local account of its name', async () => {
  const { get, statusOf } = await signOn('namesake');
  const { user } = await (await get('session')).json();
  expect(user).toMatchObject({ username: expect.stringMatching(/^admin\.\w{8}$/), admin: false });
  expect(await statusOf(letter)).toBe(403);
  expect(await server.as(user.username, '').status('session')).toBe(401);

  ok(await server.admin.delete(`users/${user.username}`));
  await see((await signOn('namesake')).page, 'This account is disabled.');
});

test('a refusal is explained, and the way back leads to no other site', async () => {
  await see((await signOn('stranger')).page, 'Your institution did not sign you in.');
  expect((await signOn('chemist', '/api/v1/session/oidc?next=//localhost:1/')).page.url()).toContain(
    server.url,
  );
  expectProblem(
    await server.visitor.get('session/oidc/callback?code=a&state=b'),
    400,
    'invalid-request',
    /not begun/,
  );
});

test('such an account has no password to change, makes tokens, and is an admin like any other', async () => {
  people.keeper = { preferred_username: 'keeper', name: 'Keeper', ou: 'History', groups: ['readers'] };
  const { page } = await signOn('keeper', '/account');
  await see(page, 'you have no password here');
  expect(await page.locator('.terms').innerText()).toMatch(/Groups\s+readers\s+Faculty\s+History/);
  expect(await page.locator('[type=password]').count()).toBe(0);
  await field(page, 'What it is for').fill('Script');
  await press(page, 'Make a token');
  const script = server.with({
    Authorization: `Bearer ${await page.locator('.copyable .code').textContent()}`,
  });
  expect((await script.get('session')).body.user.username).toBe('keeper');
  await page.goto(`${server.url}/admin`);
  await see(page, 'This page is for administrators.');

  ok(await server.admin.patch('users/keeper', { admin: true }));
  ok(await server.admin.post('groups', { name: 'staff' }));
  await page.reload();
  await press(page, 'Edit keeper');
  await see(page, 'Each sign-in sets its name, address and units anew');
  await field(page, 'In staff').check();
  await expectAccessible(page);
  await press(page, 'Save');
  await see(page, 'The account keeper is saved.');
  await press(page, 'Edit chemist');
  await field(page, 'Disabled').check();
  expect(await pressAndAgree(page, 'Save')).toContain('signed out everywhere');
  await see(page, 'The account chemist is saved.');
  await follow(page, 'Groups');
  await field(page, 'Remove keeper').waitFor();

  const again = await signOn('keeper');
  expect((await (await again.get('session')).json()).user).toMatchObject({
    admin: true,
    groups: ['staff'],
    claimedGroups: ['readers'],
  });
  await see((await signOn('chemist')).page, 'This account is disabled.');
});
