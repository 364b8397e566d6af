import { randomBytes } from 'node:crypto';
import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expectProblem, file, form, ok } from '../harness/client.js';
import { cachedFiles, disseminate, prepared } from '../harness/derivatives.js';
import { hash, temporaryFolder } from '../harness/files.js';
import { depositMany } from '../harness/lists.js';
import { anotherNode, startWorker } from '../harness/nodes.js';
import { BUNDLED } from '../harness/recordings.js';
import { markedPicture, wav } from '../harness/samples.js';
import { passwordOf, suiteServer, TestServer, until } from '../harness/server.js';
import { newPerson, statisticsOf } from '../harness/statistics.js';
import { archiveOf, auditAll, storedFilesIn, uploadsOf } from '../harness/store.js';
import { begin, patch, TUS } from '../harness/tus.js';

const { server: first, ada, admin } = suiteServer({ SCRINIUM_BACKGROUND_WORK: 'false' });
const second = anotherNode(first);
let worker;
beforeAll(async () => ([worker] = await Promise.all([startWorker(first), second.start()])));

test('an upload begun on one node finishes on the other', async () => {
  const bytes = randomBytes(40_000_000);
  const url = await begin(ada, bytes.length, 'large.bin');
  ok(await patch(ada, url, 0, bytes.subarray(0, 25_000_000)));
  const other = second.as('ada');
  expect((await other.head(url, TUS)).headers['upload-offset']).toBe('25000000');
  ok(await patch(other, url, 25_000_000, bytes.subarray(25_000_000)));
  const { path } = await other.deposit({ upload: url, checksum: `sha512:${hash(bytes)}` });
  const range = await ada.get(`${path}/datastreams/OCTETS`, { Range: 'bytes=16777210-16777230' });
  expect(range.bytes).toEqual(bytes.subarray(16_777_210, 16_777_231));
  expect(hash((await ada.get(`${path}/datastreams/OCTETS`)).bytes)).toBe(hash(bytes));
  expect(storedFilesIn(uploadsOf(first)).filter((name) => name.includes('pieces'))).toEqual([]);
});

test("the nodes' counts add up, and each writes its own unasked", async () => {
  const { pid, path } = await ada.deposit({ file: file('counted') });
  for (const node of [first, second, second])
    ok(await node.visitor.get(`${path}/datastreams/OCTETS`, newPerson()));
  const downloadsOn = async (node) => (await statisticsOf(node.visitor, `pid=${pid}`)).downloads;
  await until(async () => (await downloadsOn(first)) === 3 && (await downloadsOn(second)) === 3);
});

test('of two nodes that take the same stretch of an upload, one does, however late the other comes', async () => {
  for (let delay = 0; delay < 60; delay += 2) {
    const url = await begin(ada, 8, 'raced.txt');
    const answers = await Promise.all([
      patch(ada, url, 0, 'left'),
      sleep(delay).then(() => patch(second.as('ada'), url, 0, 'rite')),
    ]);
    expect(answers.map(({ status }) => status).sort()).toEqual([204, 409]);
    ok(await patch(ada, url, 4, 'over'));
    const { path } = await ada.deposit({ upload: url });
    expect((await ada.get(`${path}/datastreams/OCTETS`)).text).toBe(
      answers[0].status === 204 ? 'leftover' : 'riteover',
    );
  }
});

test('a change of rights, of a group or of a credential holds on the other node from the next request', async () => {
  const { pid, path } = await ada.deposit({ file: file(await markedPicture(900, 600).png().toBuffer()) });
  const paths = [
    `${path}/datastreams/OCTETS`,
    `${path}/disseminators/THUMBNAIL`,
    `/iiif/3/${pid}/0,0,512,512/max/0/default.jpg`,
  ];
  const statuses = (client) => Promise.all(paths.map((one) => client.status(one)));
  const bob = second.as('bob');
  expect(await statuses(bob)).toEqual([200, 200, 200]);
  ok(await ada.put(`${path}/rights`, { access: 'restricted', allow: [{ group: 'staff' }] }));
  expect(await statuses(bob)).toEqual([403, 403, 403]);
  ok(await admin.post('groups', { name: 'staff', members: ['bob'] }));
  expect(await statuses(bob)).toEqual([200, 200, 200]);

  const { id, token } = ok(await first.as('bob').post('tokens', { name: 'script' })).body;
  const script = second.with({ Authorization: `Bearer ${token}` });
  expect(await statuses(script)).toEqual([200, 200, 200]);
  ok(await first.as('bob').delete(`tokens/${id}`));
  expect(await statuses(script)).toEqual([401, 401, 401]);
  ok(await admin.put('users/bob/password', { password: 'another password' }));
  expect(await statuses(bob)).toEqual([401, 401, 401]);
});

test("the worker makes the pyramid that both nodes serve, and a purge clears every node's copies", async () => {
  const picture = await markedPicture(1500, 1100).png().toBuffer();
  const object = await prepared(ada, await ada.deposit({ file: file(picture) }));
  const isItsOwn = (name) => name.includes(hash(picture).slice(0, 20));
  const shared = () => storedFilesIn(`${archiveOf(first)}.work`).filter(isItsOwn);
  expect([shared().length > 0, cachedFiles(second).filter(isItsOwn)]).toEqual([true, []]);
  const tileOn = async ({ visitor }) =>
    ok(await visitor.get(`/iiif/3/${object.pid}/512,0,512,512/max/0/default.jpg`)).bytes;
  expect(await tileOn(second)).toEqual(await tileOn(first));

  ok(await admin.delete(`${object.path}?purge=true`));
  // The worker may still be at it, and then takes back what it adds.
  await until(() => shared().length === 0 && !cachedFiles(second).some(isItsOwn));
});

test('a derivative that one node finishes as another purges its source does not stay in the bucket', async () => {
  const folder = temporaryFolder();
  const [ffmpeg, afterwards] = [join(folder, 'ffmpeg'), join(folder, 'afterwards')];
  const script = `#!/bin/sh\n'${BUNDLED.ffmpeg}' "$@" || exit\n[ ! -e '${afterwards}' ] || sh '${afterwards}'\n`;
  writeFileSync(ffmpeg, script, { mode: 0o755 });
  symlinkSync(BUNDLED.ffprobe, join(folder, 'ffprobe'));
  const third = await anotherNode(first, { SCRINIUM_FFMPEG: ffmpeg }).start();
  for (const seconds of [2, 3, 4]) {
    const object = await prepared(ada, await ada.deposit({ file: file(wav(seconds)) }));
    const purge = `curl -fsS -X DELETE -u admin:${passwordOf('admin')} '${first.url}/api/v1/objects/${object.pid}?purge=true'`;
    writeFileSync(afterwards, `${purge} >/dev/null; true`);
    const answer = await disseminate(third.admin, object, 'SOUND_PRESENTATION');
    const isItsOwn = (name) => name.includes(hash(wav(seconds)).slice(0, 20));
    await until(() => !storedFilesIn(`${archiveOf(first)}.work`).some(isItsOwn));
    expectProblem(answer, 410, 'gone');
  }
  await third.stop();
});

test('the worker runs an audit that one node was asked for, and the other reports it', async () => {
  expect(await auditAll(admin)).toMatchObject({ neverChecked: 0, failed: 0 });
  expect((await second.admin.get('audit')).body).toMatchObject({ neverChecked: 0, failed: 0 });
  expect(worker.output).not.toMatch(/"level":"(error|warn)"/);
});

test('an audit and the writers of the objects that it checks do not block each other', async () => {
  const busy = await new TestServer({ SCRINIUM_AUDIT_DAYS: '0.000001' }).start();
  const objects = await depositMany(busy.admin, 8);
  const checks = async () => (await busy.admin.get('events?type=fixity.passed&limit=1000')).body.total;
  const enough = (await checks()) + 4 * objects.length;
  let isWriting = true;
  const writers = objects.map(async ({ path }) => {
    for (let turn = 0; isWriting; turn++) ok(await busy.admin.patch(path, { label: `Turn ${turn}` }));
  });
  // A check reads every version, so this takes most of a minute even on an idle machine.
  await until(async () => (await checks()) >= enough, 480_000).finally(() => (isWriting = false));
  await Promise.all(writers);
  await busy.stop();
  expect(busy.process.output).not.toMatch(/"level":"(error|warn)"/);
}, 600_000);

test('a deposit that is repeated on the other node is made once', async () => {
  const send = (client) =>
    client.post('objects', form({ file: file('once') }), { 'Idempotency-Key': 'twice' });
  const answers = await Promise.all([send(ada), send(second.as('ada'))]);
  expect(new Set(answers.map((answer) => ok(answer).body.pid)).size).toBe(1);
});

test('two writers that hold the same version cannot both change it', async () => {
  const { path } = await ada.deposit({ title: 'Contested' });
  const { etag } = (await ada.get(path)).headers;
  const answers = await Promise.all(
    [ada, second.as('ada')].map((client, at) =>
      client.patch(path, { label: `By ${at}` }, { 'If-Match': etag }),
    ),
  );
  expectProblem(
    answers.find(({ status }) => status !== 200),
    412,
    'precondition-failed',
  );
});

test('a vocabulary that is replaced or removed through one node is so on the other at once', async () => {
  const terms = () => second.visitor.get('vocabularies/techniques/terms');
  for (const text of ['Woodcut', 'Etching']) {
    ok(await admin.put('vocabularies/techniques', text));
    expect((await terms()).body.items).toEqual([{ text }]);
  }
  ok(await admin.delete('vocabularies/techniques'));
  expectProblem(await terms(), 404, 'not-found');
});

test('a reindex is refused while nodes run', async () => {
  expect(await first.run(['reindex'])).toMatchObject({
    code: 2,
    output: expect.stringContaining('3 servers or workers'),
  });
});
