import { createHmac, generateKeyPairSync, sign } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { Settings } from '../../platform/settings.js';
import { SignOn } from './sign-on.js';

const SECRET = 'hush';
const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
let issuer, provider, nonce, userInfoCalls, warnings;

function idToken() {
  const now = Math.floor(Date.now() / 1000);
  const claims = {
    iss: issuer,
    sub: '1',
    aud: 'scrinium',
    iat: now,
    exp: now + 600,
    nonce,
    preferred_username: 'ada',
  };
  const signed = [{ alg: 'RS256' }, claims]
    .map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'))
    .join('.');
  return `${signed}.${sign('sha256', Buffer.from(signed), privateKey).toString('base64url')}`;
}

/** The ways in which a token request proves that it has the secret. */
function proofsIn({ authorization }, form) {
  const [header, payload, signature] = form.get('client_assertion')?.split('.') ?? [];
  return [
    authorization === `Basic ${btoa(`scrinium:${SECRET}`)}` && 'client_secret_basic',
    form.get('client_secret') === SECRET && 'client_secret_post',
    signature === createHmac('sha256', SECRET).update(`${header}.${payload}`).digest('base64url') &&
      'client_secret_jwt',
  ].filter(Boolean);
}

const server = createServer(async (request, response) => {
  const answer = (status, body, headers = {}) =>
    response.writeHead(status, { 'Content-Type': 'application/json', ...headers }).end(JSON.stringify(body));
  const {
    offers,
    takes = 'client_secret_basic',
    userInfo = [200, { sub: '1', groups: ['readers'] }],
  } = provider;
  if (request.url === '/token') {
    const proofs = proofsIn(request.headers, new URLSearchParams(await text(request)));
    if (proofs.join() !== takes) return answer(401, { error: 'invalid_client' });
    return answer(200, { token_type: 'Bearer', access_token: 'access', id_token: idToken() });
  }
  if (request.url === '/userinfo') {
    userInfoCalls++;
    return answer(...userInfo);
  }
  return answer(200, {
    issuer,
    authorization_endpoint: `${issuer}/authorize`,
    token_endpoint: `${issuer}/token`,
    userinfo_endpoint: `${issuer}/userinfo`,
    token_endpoint_auth_methods_supported: offers,
  });
});

beforeAll(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  issuer = `http://127.0.0.1:${server.address().port}`;
});
afterAll(() => server.close().closeAllConnections());

async function signOnAt(behaviour, environment = {}) {
  provider = behaviour;
  userInfoCalls = 0;
  warnings = [];
  const { oidc } = new Settings({
    SCRINIUM_OIDC_ISSUER: issuer,
    SCRINIUM_OIDC_CLIENT_ID: 'scrinium',
    SCRINIUM_OIDC_CLIENT_SECRET: SECRET,
    ...environment,
  });
  const directory = { changing: (work) => work(), isTaken: () => false, save() {} };
  const catalog = { accounts: { findByIdentity() {} }, archived: { isNamed: () => false } };
  const signOn = new SignOn(oidc, directory, catalog, (message) => warnings.push(message));
  const returnUrl = `${issuer}/callback`;
  const { pending } = await signOn.begin(returnUrl);
  nonce = pending.nonce;
  return signOn.finish(`${returnUrl}?code=code&state=${pending.state}`, pending);
}

test.each([
  ['client_secret_post', ['client_secret_post']],
  ['client_secret_jwt', ['private_key_jwt', 'client_secret_jwt']],
  ['client_secret_basic', ['client_secret_post', 'client_secret_basic']],
  ['client_secret_basic', undefined],
])('the secret goes by %s where discovery offers %j', async (takes, offers) => {
  expect(await signOnAt({ offers, takes })).toMatchObject({ username: 'ada', claimedGroups: ['readers'] });
});

test.each([
  ['401 with a challenge', [401, {}, { 'WWW-Authenticate': 'Bearer error="invalid_token"' }]],
  ['401', [401, {}]],
  ['403', [403, {}]],
])('the ID token is enough when UserInfo answers %s', async (_name, userInfo) => {
  expect(await signOnAt({ userInfo })).toMatchObject({ username: 'ada', claimedGroups: [] });
  expect(warnings).toEqual([expect.stringContaining('SCRINIUM_OIDC_USERINFO')]);
});

test.each([
  ['is out of order', [503, {}]],
  ['tells of someone else', [200, { sub: '2' }]],
])('nobody signs in when UserInfo %s', async (_name, userInfo) => {
  await expect(signOnAt({ userInfo })).rejects.toMatchObject({ code: 'forbidden' });
});

test('a setting leaves UserInfo out', async () => {
  const account = await signOnAt({ userInfo: [503, {}] }, { SCRINIUM_OIDC_USERINFO: 'false' });
  expect([account.username, userInfoCalls]).toEqual(['ada', 0]);
});
