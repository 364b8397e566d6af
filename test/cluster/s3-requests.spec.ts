import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { jest } from '@jest/globals';
import {
  contentOf,
  stageVersion,
  objectPath,
  openBucket,
  planVersion,
  commitRoot,
  StorageRoot,
} from '@scrinium/ocfl';
import { newBucket, s3 } from '../harness/cluster.js';
import { temporaryFolder } from '../harness/files.js';
import { refuse, suiteS3Proxy } from '../harness/s3-proxy.js';

jest.setTimeout(30_000);

const TIMEOUT_SECONDS = 2;
const NO_ANSWER = /EUNAVAILABLE.*no answer for 2 s/;
const proxy = suiteS3Proxy();
const buckets = [];
let settings, storage;

async function open(changes = {}, config = '') {
  const file = join(temporaryFolder(), 'config');
  writeFileSync(file, config);
  for (const name of Object.keys(process.env))
    if (name.startsWith('AWS_')) Reflect.deleteProperty(process.env, name);
  const files = { AWS_CONFIG_FILE: file, AWS_SHARED_CREDENTIALS_FILE: `${file}.none` };
  Object.assign(process.env, settings, { AWS_ENDPOINT_URL: proxy.url }, files, changes);
  buckets.push(await openBucket(settings.SCRINIUM_STORAGE_URL, TIMEOUT_SECONDS));
  return buckets.at(-1).archive;
}

beforeAll(async () => {
  settings = newBucket();
  storage = await open();
});
afterAll(() => buckets.forEach((bucket) => bucket.close()));

test.each([
  ['the default profile', {}, '[default]\nregion = eu-central-1', 'eu-central-1'],
  [
    'a named profile',
    { AWS_PROFILE: 'archive', AWS_ACCESS_KEY_ID: '', AWS_SECRET_ACCESS_KEY: '' },
    '[profile archive]\nregion = eu-west-3\naws_access_key_id = any\naws_secret_access_key = any',
    'eu-west-3',
  ],
  [
    'AWS_REGION, before the file',
    { AWS_REGION: 'eu-north-1' },
    '[default]\nregion = eu-west-3',
    'eu-north-1',
  ],
  ['the last resort', {}, '', 'us-east-1'],
])('requests are signed for the region of %s', async (_name, changes, config, region) => {
  let signature;
  proxy.handle = (request, response) => {
    signature = request.headers.authorization;
    refuse(response, 404, 'NoSuchKey', 'None.');
  };
  await (await open(changes, config)).read('any');
  expect(signature).toContain(`/${region}/s3/aws4_request`);
});

test.each([
  ['a new folder', (path) => storage.addFolder(path, new Map([['file', Buffer.from('new')]]))],
  ['a conditional write', (path) => storage.replaceIf(`${path}/file`, Buffer.from('new'), () => true)],
  ['a plain write', (path) => storage.replaceFile(`${path}/file`, Buffer.from('new'))],
])('%s that meets a 409 is sent again', async (name, write) => {
  let conflicts = 2;
  proxy.handle = (request, response, forward) =>
    request.method === 'PUT' && conflicts-- > 0
      ? refuse(response, 409, 'ConditionalRequestConflict', 'A conflicting operation occurred.')
      : forward();
  await write(name);
  expect(String(await storage.read(`${name}/file`))).toBe('new');
});

test("a late writer's sidecar does not stay in the place of the latest one", async () => {
  const id = 'info:fedora/o:1';
  const root = new StorageRoot(storage);
  const commit = async (words) => {
    const info = {
      created: new Date().toISOString(),
      message: words,
      user: { name: 'a', address: 'info:a' },
    };
    const files = new Map([['file', contentOf(words)]]);
    const plan = planVersion({ id, previous: await root.inventory(id), files, info });
    await stageVersion(storage, plan);
    await commitRoot(storage, plan);
  };
  await commit('first');
  let isRaced = false;
  proxy.handle = (request, _response, forward) => {
    if (!isRaced && request.headers['if-match'] && request.url.includes('.sha512')) {
      isRaced = true;
      const prefix = settings.SCRINIUM_STORAGE_URL.slice('s3://'.length);
      s3('PUT', `${prefix}/${objectPath(id)}/inventory.json.sha512`, '0123 inventory.json\n');
    }
    forward();
  };
  await commit('second');
  expect([isRaced, (await root.inventory(id)).head]).toEqual([true, 'v2']);
});

test('each page of a listing has a deadline of its own', async () => {
  let pages = 0;
  proxy.handle = async (_request, response) => {
    const more = ++pages < 5 ? `<NextContinuationToken>${pages}</NextContinuationToken>` : '';
    await sleep(TIMEOUT_SECONDS * 250);
    response.end(
      `<ListBucketResult><Contents><Key>ocfl/slow/${pages}</Key></Contents>${more}</ListBucketResult>`,
    );
  };
  expect((await storage.list('slow')).map(({ name }) => name)).toEqual(['1', '2', '3', '4', '5']);

  proxy.handle = () => {};
  await Promise.all(
    [storage.list('slow'), storage.read('slow')].map((one) => expect(one).rejects.toThrow(NO_ANSWER)),
  );
});

test('a body that stalls ends as an outage, and one that is read slowly does not', async () => {
  const whole = 'x'.repeat(1_000_000);
  await storage.replaceFile('whole', Buffer.from(whole));
  const slow = (await storage.open('whole')).stream[Symbol.asyncIterator]();
  const { value: start } = await slow.next();

  proxy.handle = (_request, response) => response.writeHead(200, { 'Content-Length': 100 }).write('half');
  await expect(text((await storage.open('stalled')).stream)).rejects.toThrow(NO_ANSWER);
  expect(start.length + (await text(slow)).length).toBe(whole.length);
});
