import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { bagOf, download, folderOf, submit, tarOf, zipOf } from './harness/bags.js';
import { expectProblem, file, form, ok } from './harness/client.js';
import { filesIn, hash, temporaryFolder } from './harness/files.js';
import { addMembers, membersOf } from './harness/lists.js';
import { markedPicture, RESTRICTED } from './harness/samples.js';
import { passwordOf, scrinium, suiteServer, until } from './harness/server.js';
import { flipByte, footprint, removeStored, storedFile } from './harness/store.js';
import { begin, patch } from './harness/tus.js';

const { server, visitor, ada, bob } = suiteServer({
  SCRINIUM_MAX_BAG_SIZE: '5MB',
  SCRINIUM_MAX_BAG_FILES: '40',
});

const at = ({ pid }) => ({ path: `objects/${pid}` });
const shell = (args) =>
  scrinium(args, { SCRINIUM_URL: server.url, SCRINIUM_USER: 'ada', SCRINIUM_PASSWORD: passwordOf('ada') });

describe('a submission', () => {
  test('becomes a Container of its folders and files, with a receipt', async () => {
    const picture = await markedPicture(8, 8).png().toBuffer();
    const files = bagOf(
      { 'scans/10.png': picture, 'scans/2.png': picture, 'readme.txt': 'about' },
      { 'bag-info.txt': 'External-Description: The mill\n  papers\nContact-Name: private-contact\n' },
    );
    const answer = await submit(ada, files, `rights=${JSON.stringify(RESTRICTED)}`);
    const { pid, objects } = answer.body;
    expect([answer.status, answer.headers.location]).toEqual([201, `${server.url}/api/v1/objects/${pid}`]);
    expect(objects.map(({ label, model, source }) => [label, model, source])).toEqual([
      ['The mill papers', 'Container', 'data'],
      ['readme.txt', 'Asset', 'data/readme.txt'],
      ['scans', 'Container', 'data/scans'],
      ['2.png', 'Picture', 'data/scans/2.png'],
      ['10.png', 'Picture', 'data/scans/10.png'],
    ]);
    expect(objects[3].files).toEqual([
      {
        datastream: 'OCTETS',
        path: 'data/scans/2.png',
        size: picture.length,
        digest: `sha512:${hash(picture)}`,
      },
    ]);
    expect(await membersOf(ada, at(objects[2]))).toEqual([objects[3].pid, objects[4].pid]);
    expect(await visitor.status(`objects/${objects[4].pid}/datastreams/OCTETS`)).toBe(401);
    const { provenance, fixity } = (await ada.get(`objects/${objects[1].pid}/oais`)).body;
    expect(provenance.origin).toEqual({ kind: 'bag', name: 'bag', id: 'data/readme.txt' });
    expect(fixity.datastreams[0].checksums).toEqual([`md5:${hash('about', 'md5')}`]);

    ok(await ada.put(`objects/${pid}/rights`, { access: 'open' }));
    const { id } = (await ada.get(`objects/${pid}`)).body.datastreams.find(
      ({ filename }) => filename === 'bag-info.txt',
    );
    expect((await ada.get(`objects/${pid}/datastreams/${id}`)).text).toBe(files['bag-info.txt']);
    expect(await bob.status(`objects/${pid}/datastreams/${id}`)).toBe(403);
    await server.expectSound();
  });

  test('comes as a tar, gzipped, without a top folder, in a form or as an upload; a repeat makes nothing new', async () => {
    const files = bagOf({ 'one.txt': 'one' }, {}, 'sha512');
    const tar = await tarOf(files);
    const upload = await begin(ada, tar.length, 'bag.tar');
    ok(await patch(ada, upload, 0, tar));
    const answers = [
      await ada.post('bags', tar, { 'Idempotency-Key': 'once' }),
      await ada.post('bags', gzipSync(tar)),
      await ada.post('bags', await zipOf(files, '')),
      await ada.post('bags', form({ file: file(tar), state: 'Inactive' })),
      await ada.post(`bags?upload=${upload}`),
      await ada.post('bags', await tarOf({ ...files, 'data/._one.txt': 'attributes' }, [{ name: '._bag' }])),
    ];
    for (const { body } of answers.map(ok))
      expect(body.objects).toMatchObject([{ label: 'one.txt', model: 'Asset' }]);
    expect(await visitor.status(`objects/${answers[3].body.pid}`)).toBe(404);
    expect((await ada.post('bags', tar, { 'Idempotency-Key': 'once' })).body).toEqual(answers[0].body);
  });

  test('as a Collection, gives its rights to each object', async () => {
    const { objects } = ok(
      await submit(
        ada,
        bagOf({ a: 'a', 'more/b': 'b' }),
        `model=Collection&rights=${JSON.stringify(RESTRICTED)}`,
      ),
    ).body;
    expect(objects.map(({ model }) => model)).toEqual(['Collection', 'Asset', 'Collection', 'Asset']);
    for (const { pid } of objects)
      expect((await visitor.get(`objects/${pid}`)).body.access).toBe('restricted');
  });

  test('keeps names as they are, however they are written', async () => {
    const names = ['100%.txt', 'a%0A.txt', 'line\nbreak.txt', 'cerámica.pdf'];
    const files = bagOf(Object.fromEntries(names.map((name) => [name, name])));
    const labelled = async (bytes) =>
      ok(await ada.post('bags', bytes))
        .body.objects.slice(1)
        .map(({ source }) => source.slice(5))
        .sort();
    const manifest = files['manifest-md5.txt'];
    for (const written of [manifest, manifest.replaceAll('%25', '%'), manifest.normalize('NFD')])
      expect(await labelled(await zipOf({ ...files, 'manifest-md5.txt': written }))).toEqual(
        names.toSorted(),
      );

    // In CP437, 0x82 is é; the flag for UTF-8 is bit 3 of the second flag byte.
    const zip = await zipOf({
      ...bagOf({ 'révisé/a.txt': 'a', b: 'b' }),
      'data/révisé/a.txt': undefined,
      'data/r#vis#/a.txt': 'a',
    });
    const legacy = Buffer.from(zip.toString('latin1').replaceAll('r#vis#', 'r\x82vis\x82'), 'latin1');
    for (const { index } of legacy.toString('latin1').matchAll(/PK\cA\cB/g)) legacy[index + 9] &= ~8;
    expect(await labelled(legacy)).toContain('révisé/a.txt');

    const twins = ok(await submit(ada, bagOf({ é: 'composed', ['é'.normalize('NFD')]: 'decomposed' }))).body;
    expect(twins.objects).toHaveLength(3);
    expect(twins.warnings).toEqual([expect.stringContaining('different Unicode forms')]);
  });

  test('that is faulty or unsafe is refused with its cause, and leaves nothing', async () => {
    const good = bagOf({ a: 'a', b: 'b' });
    const before = footprint(server);
    const broken = {
      ...good,
      'data/a': 'changed',
      'data/b': undefined,
      'data/c': 'c',
      'fetch.txt': `${server.url}/health - data/b\n`,
    };
    expect((await submit(ada, broken)).body.errors).toEqual([
      expect.stringMatching(/"data\/b", which is missing.*never followed/),
      '"data/c" is not in manifest-md5.txt.',
      '"data/a" does not match its md5 checksum.',
    ]);
    const tar = await tarOf(good);
    const escaping = Buffer.from(
      (await zipOf({ ...good, 'xx/xx/evil': 'x' })).toString('latin1').replaceAll('xx/xx', '../..'),
      'latin1',
    );
    const refusals = [
      [await zipOf({ ...good, 'data/a': 'A' }), 422, /does not match/],
      [escaping, 422, /leads out/],
      [await tarOf(good, [{ name: '/etc/evil' }]), 422, /leads out/],
      [await tarOf(good, [{ name: 'bag/data/c', type: 'symlink', linkname: 'a' }]), 422, /is a link/],
      [await tarOf(good, [{ name: 'bag/data/c', type: 'link', linkname: 'bag/data/a' }]), 422, /is a link/],
      [await zipOf(good, 'bag/', { 'data/a': { mode: 0o120777 } }), 422, /is a link/],
      [await tarOf(good, [{ name: 'bag/data/a' }]), 422, /twice/],
      [await tarOf(good, [{ name: 'bag/data/s', pax: { 'GNU.sparse.major': '1' } }]), 422, /sparse/],
      [await tarOf(good, [{ name: 'beside' }]), 422, /Pack that folder alone/],
      [
        await zipOf({ ...good, 'manifest-md5.txt': `${hash('a', 'md5')}  data/../../a\n` }),
        422,
        /outside the bag/,
      ],
      [tar.subarray(0, 1600), 422, /cannot be read/],
      [gzipSync(tar).subarray(0, 100), 422, /cannot be read/],
      [(await zipOf(good)).subarray(0, 200), 422, /cannot be read/],
      [Buffer.from('plain text'), 422, /not a ZIP/],
      [await zipOf(bagOf({ zeros: Buffer.alloc(5_000_001) })), 413, /5000000 bytes/],
      [gzipSync(Buffer.concat([tar, Buffer.alloc(20_000_000)])), 413, /limit/],
      [
        await zipOf(bagOf(Object.fromEntries(Array.from({ length: 39 }, (_, name) => [name, 'x'])))),
        413,
        /40 files/,
      ],
    ];
    for (const [bytes, status, detail] of refusals)
      expectProblem(
        await ada.post('bags', bytes),
        status,
        status === 413 ? 'too-large' : 'invalid-bag',
        detail,
      );
    expectProblem(await submit(ada, good, 'model=Book'), 422, 'model-violation', /data\/a.*data\/b/);
    expectProblem(await submit(ada, good, 'collection=o:9999'), 404, 'not-found');
    expectProblem(await submit(ada, good, 'pids=new'), 400, 'invalid-request', /no archival package/);
    expectProblem(await ada.post('bags'), 400, 'invalid-request', /Send one bag/);
    expect(footprint(server)).toEqual(before);
  });

  test('that takes long is a job, whose outcome outlives a restart', async () => {
    const ended = async (files) => {
      const answer = await submit(ada, files, '', { Prefer: 'respond-async' });
      expect([answer.status, answer.headers.location]).toEqual([202, answer.body.url]);
      const path = `jobs/${answer.body.id}`;
      await until(async () => (await ada.get(path)).body.state !== 'running');
      return path;
    };
    const [done, failed] = [
      await ended(bagOf({ a: 'abc' })),
      await ended({ ...bagOf({ a: 'a' }), 'data/a': 'b' }),
    ];
    await server.restart();
    const { progress, result } = (await ada.get(done)).body;
    expect(progress).toEqual({ step: 'depositing', done: progress.total, total: expect.any(Number) });
    expect((await ada.get(`objects/${result.pid}/datastreams/OCTETS`)).text).toBe('abc');
    expect((await ada.get(failed)).body).toMatchObject({
      state: 'failed',
      error: { code: 'invalid-bag', errors: [expect.any(String)] },
    });
    expectProblem(await bob.get(done), 404, 'not-found');
  });
});

describe('a dissemination package', () => {
  test('holds what the caller may read of a whole collection, and lists what was withheld', async () => {
    const [collection, inner] = [
      await ada.deposit({ title: 'All', model: 'Collection' }),
      await ada.deposit({ title: 'Inner', model: 'Collection' }),
    ];
    const open = await ada.deposit({
      file: file('open bytes', '100%.txt'),
      'JSON-LD-PRIVATE': file('"secret-note"'),
    });
    ok(await ada.put(`${open.path}/datastreams/FAR?url=https://example.org/far`));
    const closed = await ada.deposit({
      title: 'Closed',
      file: file('secret-bytes', 'secret.txt'),
      rights: { ...RESTRICTED, openFrom: '2999-01-01' },
    });
    const draft = await ada.deposit({ title: 'secret-draft', state: 'Inactive' });
    ok(await addMembers(ada, inner, [open, closed]));
    ok(await addMembers(ada, collection, [inner, open, draft]));

    const folder = ({ pid }) => `data/${pid.replace(':', '_')}`;
    const files = await download(visitor, collection);
    expect(String(files[`${folder(open)}/datastreams/OCTETS/100%.txt`])).toBe('open bytes');
    expect(String(files['manifest-sha512.txt'])).toContain('OCTETS/100%25.txt\n');
    expect(JSON.parse(files[`${folder(collection)}/object.json`]).members).toEqual([inner.pid, open.pid]);
    expect(String(files['withheld.txt'])).toBe(
      `${open.pid}\tFAR is kept elsewhere, at https://example.org/far\n${closed.pid}\tIts content is restricted until 2999-01-01T00:00:00Z.\n`,
    );
    expect(Object.entries(files).join()).not.toMatch(new RegExp(`secret|${draft.pid}\\b`));
    expect(Object.entries(await download(ada, collection)).join()).toMatch(
      /secret-note.*secret-draft.*secret-bytes/s,
    );
    expect((await scrinium(['bag', 'validate', folderOf(files)], {})).code).toBe(0);
    expectProblem(await bob.get(`${collection.path}/bag?package=archival`), 403, 'forbidden');
    expectProblem(await bob.get(`${draft.path}/bag`), 404, 'not-found');
  });

  test('is not taken back in unless its sender says who may read it', async () => {
    const files = await download(ada, await ada.deposit({ file: file('secret-bytes'), rights: RESTRICTED }));
    expectProblem(await submit(ada, files), 400, 'invalid-request', /archival package/);
    for (const query of ['state=Inactive', `rights=${JSON.stringify(RESTRICTED)}`]) {
      const { objects } = ok(await submit(ada, files, query)).body;
      const copy = objects.find(({ source }) => source.includes('/OCTETS/'));
      const path = `objects/${copy.pid}/datastreams/OCTETS`;
      expect((await ada.get(path)).text).toBe('secret-bytes');
      expect((await visitor.get(path)).status).toBeGreaterThan(400);
    }
  });

  test('breaks off visibly at a file that is missing or changed, and the command saves nothing', async () => {
    const object = await ada.deposit({ file: file('x'.repeat(300_000)) });
    const stored = storedFile(server, object.pid, 'datastreams/OCTETS');
    const folder = temporaryFolder();
    for (const spoil of [flipByte, removeStored]) {
      spoil(stored);
      for (const query of ['format=zip', 'format=tar', 'package=archival'])
        await expect(ada.get(`${object.path}/bag?${query}`)).rejects.toThrow();
      expect((await shell(['export', object.pid, join(folder, 'bag.zip')])).code).toBe(2);
    }
    expect(filesIn(folder)).toEqual([]);
    await until(() => filesIn(join(server.data, 'staging')).every((path) => path.startsWith('uploads')));
  });
});

test('from a shell, a folder is submitted, exported in each form and validated', async () => {
  const source = folderOf(bagOf({ 'Größe 测试.txt': 'one', 'two.txt': 'two' }));
  const { pid, objects } = JSON.parse(
    (await shell(['bag', 'submit', source, '--json', '--title', 'Two', '--message', 'By hand'])).stdout,
  );
  expect((await ada.get(`objects/${pid}/versions`)).body.items[0].message).toBe('By hand');
  expect(await scrinium(['bag', 'submit', source], { SCRINIUM_URL: server.url })).toMatchObject({
    code: 2,
    output: expect.stringContaining('--user'),
  });
  const folder = temporaryFolder();
  for (const name of ['bag', 'bag.zip', 'bag.tar'])
    expect(await shell(['export', pid, join(folder, name)])).toMatchObject({
      code: 0,
      output: expect.stringContaining('a valid bag'),
    });
  expect(
    readFileSync(
      join(folder, `bag/data/${objects[1].pid.replace(':', '_')}/datastreams/OCTETS/Größe 测试.txt`),
      'utf8',
    ),
  ).toBe('one');
  expect(await shell(['export', pid, join(folder, 'bag.zip')])).toMatchObject({
    code: 2,
    output: expect.stringContaining('exists already'),
  });
  expect(existsSync(join(folder, 'bag/bagit.txt'))).toBe(true);
  await shell(['export', pid, join(folder, 'all.zip'), '--archival']);
  expect(
    await shell(['bag', 'submit', join(folder, 'all.zip'), '--user', `admin:${passwordOf('admin')}`]),
  ).toMatchObject({ code: 0, output: expect.stringContaining('All of it was here already') });

  flipByte(join(source, 'data/two.txt'));
  expect(await shell(['bag', 'validate', source])).toMatchObject({
    code: 1,
    output: expect.stringContaining('"data/two.txt" does not match'),
  });
  expect(await shell(['bag', 'submit', source])).toMatchObject({
    code: 1,
    output: expect.stringContaining('nothing was deposited'),
  });
  symlinkSync('two.txt', join(source, 'data/link'));
  expect(JSON.parse((await shell(['bag', 'validate', '--json', source])).stdout)).toMatchObject({
    valid: false,
    errors: [expect.stringContaining('is a link')],
  });
});
