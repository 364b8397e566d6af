import { symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import { basename, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import yauzl from 'yauzl';
import { folderOf, tarOf, zipOf } from './harness/bags.js';
import { expectProblem, file, form, ok } from './harness/client.js';
import { alto, deliver, findingsOf, mets } from './harness/deliveries.js';
import { hash } from './harness/files.js';
import { allOf } from './harness/lists.js';
import { markedPicture, RESTRICTED, wav } from './harness/samples.js';
import { passwordOf, scrinium, suiteServer, TestServer } from './harness/server.js';
import { footprint, loseIndex, readStored, storedFile } from './harness/store.js';
import { begin, patch } from './harness/tus.js';

const { server, visitor, admin, ada, bob } = suiteServer({
  SCRINIUM_MAX_BAG_SIZE: '5MB',
  SCRINIUM_MAX_BAG_FILES: '40',
});

const scans = await Promise.all(
  [1, 2, 3].map((n) =>
    markedPicture(200 * n, 200)
      .jpeg()
      .toBuffer(),
  ),
);
const cutShort = scans[2].subarray(0, scans[2].length - 400);
const VTT = 'WEBVTT\n\n00:00.000 --> 00:01.000\nGood morning\n';
const SRT = '1\n00:00:00,000 --> 00:00:01,000\nGuten Morgen\n';
const SURVEY = {
  'raw/2023/data.csv': 'year\n2023\n',
  'raw/2024/data.csv': 'year\n2024\n',
  'README.md': 'About',
};

const read = async (path, client = ada) => ok(await client.get(`objects/${path}`)).body;
const membersOf = (pid, client = ada) => allOf(client, `objects/${pid}/members`);
const filesOf = async (pid) =>
  (await read(pid)).datastreams.flatMap(({ id, filename }) => (filename ? `${id} ${filename}` : []));

async function zipFrom(client, pid) {
  const zip = await yauzl.fromBufferPromise(ok(await client.get(`objects/${pid}/zip`)).bytes);
  const entries = [];
  for await (const entry of zip.eachEntry())
    entries.push([entry.fileName, await buffer(await zip.openReadStreamPromise(entry))]);
  return entries.sort(([a], [b]) => (a < b ? -1 : 1));
}
const entriesOf = (files) =>
  Object.entries(files)
    .map(([path, bytes]) => [path, Buffer.from(bytes)])
    .sort(([a], [b]) => (a < b ? -1 : 1));

async function upload(bytes, name) {
  const url = await begin(ada, Buffer.byteLength(bytes), name);
  ok(await patch(ada, url, 0, Buffer.from(bytes)));
  return basename(url);
}

describe('a book', () => {
  test('gets its description, order, labels, contents and text from the METS, and loses no file', async () => {
    const files = {
      'mets.xml': mets(
        [
          { hrefs: ['img/b.jpg', 'ocr/b.xml', 'small/b.jpg'], attributes: 'ORDER="2" ORDERLABEL="1"' },
          {
            hrefs: [
              ['img/a.jpg', `CHECKSUMTYPE="SHA-256" CHECKSUM="${hash(scans[0], 'sha256').toUpperCase()}"`],
              'a.txt',
            ],
            attributes: 'ORDER="1" ORDERLABEL="iv"',
          },
        ],
        {
          mods: '<titleInfo><title>كتاب</title></titleInfo><language><languageTerm type="code">ara</languageTerm></language>',
          more: `<structMap TYPE="LOGICAL"><div DMDID="dmd"><div ID="c" LABEL="Mills"/></div></structMap>
            <structLink><smLink xlink:from="c" xlink:to="p1"/></structLink>`,
        },
      ),
      'img/a.jpg': scans[0],
      'img/b.jpg': scans[2],
      'small/b.jpg': scans[1],
      'ocr/b.xml': alto('tidal', 'barrage'),
      'a.txt': 'The preface',
      'invoice.txt': 'Two scans',
    };
    const answer = await deliver(ada, { ...files, '.DS_Store': 'x' }, { fields: { keyword: ['water'] } });
    const { pid, report } = answer.body;
    expect([answer.status, answer.headers.location]).toEqual([201, `${server.url}/api/v1/objects/${pid}`]);
    expect(report).toMatchObject({
      as: 'book',
      files: 7,
      checksums: 1,
      pages: 2,
      pagesWithText: 2,
      faults: 0,
    });
    expect(findingsOf(report)).toEqual(['unnamed-file invoice.txt', 'left-out delivery/.DS_Store']);
    expect(await read(pid)).toMatchObject({ model: 'Book', label: 'كتاب', state: 'Active' });
    expect((await ada.get(`objects/${pid}/metadata/dc`)).text).toMatch(/كتاب.*water.*>ara</s);
    const [first, second] = await membersOf(pid);
    expect([first, second]).toMatchObject([
      { model: 'Page', label: 'iv', path: 'img/a.jpg' },
      { model: 'Page', label: '1', path: 'img/b.jpg' },
    ]);
    expect(await filesOf(pid)).toEqual(['METS mets.xml', 'ATTACHMENT invoice.txt']);
    expect(await filesOf(first.pid)).toEqual(['OCTETS a.jpg', 'FULLTEXT a.txt']);
    expect(await filesOf(second.pid)).toEqual(['OCTETS b.jpg', 'OCR b.xml', 'RENDITION b.jpg']);
    const mark = (label, page, member) => ({ label, page, member: { pid: member.pid, page: 1 } });
    expect(await read(`${pid}/datastreams/CONTENTS`)).toEqual({
      pid,
      format: 1,
      direction: 'right-to-left',
      items: [{ ...mark('Mills', 2, second), items: [] }],
      pageLabels: [mark('iv', 1, first), mark('1', 2, second)],
    });
    expect(await zipFrom(visitor, pid)).toEqual(entriesOf(files));
    expect(await read(`${pid}/datastreams/DELIVERY-REPORT`)).toEqual(report);
    expect(await visitor.status(`objects/${pid}/datastreams/DELIVERY-REPORT`)).toBe(401);

    ok(await ada.put(`objects/${second.pid}/rights`, RESTRICTED));
    expect((await zipFrom(bob, pid)).map(([path]) => path)).toEqual([
      'a.txt',
      'img/a.jpg',
      'invoice.txt',
      'mets.xml',
    ]);
  });

  test('with faults is reported, is refused whole, and is stored once they are accepted', async () => {
    const files = {
      'p1.jpg': scans[0],
      'p1.xml': alto('one'),
      'p2.xml': alto('two'),
      'p3.jpg': cutShort,
      'p10.jpg': scans[1],
      'sums.md5': `${hash(scans[0], 'md5')}  p1.jpg\r\n${hash('other', 'md5')} *p10.jpg\r\n${hash('', 'md5')}  p11.jpg\r\n`,
    };
    const before = footprint(server);
    const dry = await deliver(ada, files, { dryRun: 'true' });
    expect([dry.status, dry.body.pid]).toEqual([200, undefined]);
    expect(findingsOf(dry.body.report)).toEqual([
      '!missing-page p2.xml',
      '!wrong-checksum p10.jpg',
      '!damaged-image p3.jpg',
      '!missing-file p11.jpg',
      'gap p3 p10',
    ]);
    const refused = await deliver(ada, files);
    expectProblem(refused, 422, 'invalid-delivery', /nothing was stored.*"p2.xml"/);
    expect(refused.body.report).toEqual(dry.body.report);
    expect(footprint(server)).toEqual(before);

    const { pid } = ok(await deliver(ada, files, { acceptFaults: 'true', title: 'As it came' })).body;
    expect((await read(pid)).label).toBe('As it came');
    expect((await membersOf(pid)).map(({ label, state }) => `${label} ${state}`)).toEqual([
      'p1.jpg Active',
      'p2.xml Inactive',
      'p3.jpg Active',
      'p10.jpg Active',
    ]);
    expect(await zipFrom(ada, pid)).toEqual(entriesOf(files));
  });

  test('is given nothing from outside the delivery', async () => {
    const asked = [];
    const site = createServer((request, response) => (asked.push(request.url), response.end(scans[0])));
    await new Promise((resolve) => site.listen(0, '127.0.0.1', resolve));
    const outside = join(folderOf({ 'outside.jpg': scans[0] }), 'outside.jpg');
    const hrefs = [
      `http://127.0.0.1:${site.address().port}/1.jpg`,
      outside,
      `file://${outside}`,
      `${'../'.repeat(9)}${outside}`,
    ];
    const answer = await deliver(ada, { 'mets.xml': mets(hrefs.map((href) => ({ hrefs: [href] }))) });
    site.close();
    expectProblem(answer, 422, 'invalid-delivery');
    expect([answer.body.report.counts, asked]).toEqual([{ 'missing-page': 4, 'not-fetched': 1 }, []]);
  });
});

describe('a dataset', () => {
  test('keeps its tree, gives recordings their captions, and shows each caller what they may read', async () => {
    const files = { ...SURVEY, 'talk.wav': wav(), 'talk.de.srt': SRT, 'talk.vtt': VTT, 'empty.dat': '' };
    const { pid, report } = ok(await deliver(ada, files)).body;
    expect(report).toMatchObject({ as: 'dataset', title: 'delivery', files: 7, findings: [] });
    const members = await membersOf(pid, visitor);
    expect(members.map(({ path }) => path)).toEqual([
      'empty.dat',
      'raw/2023/data.csv',
      'raw/2024/data.csv',
      'README.md',
      'talk.wav',
    ]);
    expect(await filesOf(members[4].pid)).toEqual([
      'OCTETS talk.wav',
      'CAPTIONS talk.vtt',
      'CAPTIONS.2 talk.de.srt',
    ]);
    expect(await zipFrom(visitor, pid)).toEqual(entriesOf(files));
    expect((await visitor.head(`objects/${pid}/zip`)).headers).toMatchObject({
      'content-type': 'application/zip',
      'content-disposition': 'attachment; filename="delivery.zip"',
      'cache-control': 'private, no-cache',
    });

    ok(await ada.put(`objects/${members[1].pid}/rights`, RESTRICTED));
    ok(await ada.patch(`objects/${members[4].pid}`, { state: 'Inactive' }));
    expect((await allOf(bob, `objects/${pid}/tree`)).map(({ path, files }) => [path, files])).toEqual([
      ['empty.dat', [{ id: 'OCTETS', path: 'empty.dat', size: 0 }]],
      ['raw/2023/data.csv', []],
      ['raw/2024/data.csv', [{ id: 'OCTETS', path: 'raw/2024/data.csv', size: 10 }]],
      ['README.md', [{ id: 'OCTETS', path: 'README.md', size: 5 }]],
    ]);
    expect((await zipFrom(bob, pid)).map(([path]) => path)).toEqual([
      'README.md',
      'empty.dat',
      'raw/2024/data.csv',
    ]);
    ok(await ada.put(`objects/${pid}/rights`, RESTRICTED));
    expect([await visitor.status(`objects/${pid}/zip`), await bob.status(`objects/${pid}/zip`)]).toEqual([
      401, 403,
    ]);
  });

  test('comes as file parts or as uploads with their paths, and a repeat makes no second one', async () => {
    const home = await ada.deposit({ title: 'Surveys', model: 'Collection' });
    const send = (rename = (path) => path) =>
      ada.post(
        'deliveries',
        form({
          file: Object.entries(SURVEY).map(([path, text]) => file(text, rename(path))),
          home: home.pid,
          state: 'Inactive',
        }),
        { 'Idempotency-Key': 'parts' },
      );
    const { pid } = ok(await send()).body;
    expect(await read(pid)).toMatchObject({ model: 'Container', home: home.pid, state: 'Inactive' });
    expect(await zipFrom(ada, pid)).toEqual(entriesOf(SURVEY));
    expect(ok(await send()).body.pid).toBe(pid);
    expectProblem(await send((path) => `old/${path}`), 422, 'idempotency-key-reused');

    const uploads = [];
    for (const [path, text] of Object.entries(SURVEY))
      uploads.push(`survey/${path}=${await upload(text, 'any')}`);
    const request = { upload: uploads, name: 'survey', rights: RESTRICTED };
    expect(ok(await ada.post('deliveries', { ...request, dryRun: true })).body.report.files).toBe(3);
    expectProblem(await bob.post('deliveries', request), 404, 'not-found');
    const first = ok(await ada.post('deliveries', request, { 'Idempotency-Key': 'uploads' })).body;
    expect(ok(await ada.post('deliveries', request, { 'Idempotency-Key': 'uploads' })).body).toEqual(first);
    expect(await read(first.pid)).toMatchObject({ label: 'survey', access: 'restricted' });
    expect(await zipFrom(ada, first.pid)).toEqual(entriesOf(SURVEY));
  });

  test('keeps its paths through an archival package and a rebuilt index, in the format of every release', async () => {
    const files = { ...SURVEY, 'raw/talk.wav': wav(), 'raw/talk.vtt': VTT };
    const { pid } = ok(await deliver(ada, files)).body;
    const [member] = await membersOf(pid);
    expect(JSON.parse(readStored(storedFile(server, member.pid, 'object.json')))).toMatchObject({
      format: 1,
      path: member.path,
    });
    const other = await new TestServer().start();
    const bag = ok(await ada.get(`objects/${pid}/bag?package=archival`)).bytes;
    const moved = ok(await other.admin.post('bags?pids=new', bag)).body;
    await other.stop();
    loseIndex(other);
    await other.start();
    expect((await membersOf(moved.pid, other.visitor))[0].path).toBe('raw/2023/data.csv');
    expect(await zipFrom(other.visitor, moved.pid)).toEqual(entriesOf(files));
    await other.stop();
  });

  test('an ordinary Container takes captions for a member, and its ZIP keeps namesakes apart', async () => {
    const uploads = [
      `member_1=${await upload(wav(), 'talk.wav')}`,
      `CAPTIONS@member_1=${await upload(VTT, 'talk.vtt')}`,
      `member_2=${await upload('second', '../Talk.wav')}`,
    ];
    const { pid } = ok(
      await ada.post('objects', { title: 'Talks', model: 'Container', upload: uploads }),
    ).body;
    expect(await filesOf((await membersOf(pid))[0].pid)).toEqual(['OCTETS talk.wav', 'CAPTIONS talk.vtt']);
    expect((await zipFrom(ada, pid)).map(([path]) => path)).toEqual(['_/Talk.wav', 'talk.vtt', 'talk.wav']);
  });
});

test('what cannot be taken is refused with its cause, and leaves nothing behind', async () => {
  const flipped = await zipOf({ 'a.txt': 'sound bytes' }, '', { 'a.txt': { compress: false } });
  flipped[flipped.indexOf('sound')] ^= 1;
  const many = Object.fromEntries(Array.from({ length: 41 }, (_, at) => [`${at}.txt`, 'x']));
  const page = mets([{ hrefs: ['1.jpg'] }]);
  const small = await server.addUser('small');
  ok(await admin.patch('users/small', { quota: 100_000 }));
  const before = footprint(server);
  for (const [bytes, status, detail, fields, client = ada] of [
    ['plain text', 422, /not a ZIP/],
    [flipped, 422, /"a.txt" is damaged in the ZIP/],
    [await tarOf(SURVEY, [{ name: '../up.txt' }]), 422, /leads out of the delivery/],
    [await tarOf(SURVEY, [{ name: '/root.txt' }]), 422, /leads out/],
    [await tarOf(SURVEY, [{ name: 'a\\..\\..\\up.txt' }]), 422, /leads out/],
    [await tarOf(SURVEY, [{ name: 'link', type: 'symlink', linkname: 'bag/README.md' }]), 422, /is a link/],
    [await tarOf(SURVEY, [{ name: 'bag/README.md' }]), 422, /twice/],
    [await zipOf({ 'Thumbs.db': 'x' }), 422, /no files/],
    [await zipOf(SURVEY), 422, /no scans/, { as: 'book' }],
    [await zipOf({ 'a/mets.xml': page, 'b/mets.xml': page }), 422, /several folders/],
    [await zipOf({ 'mets.xml': page.slice(0, -9) }), 400, /mets.xml" cannot be read as XML/],
    [
      await zipOf({ 'mets.xml': mets(Array(6).fill({ hrefs: ['1.jpg'] })), '1.jpg': Buffer.alloc(1e6) }),
      413,
      /pages' files/,
    ],
    [await zipOf(SURVEY), 400, /xyz/, { ocr: 'xyz' }],
    [await zipOf(many), 413, /limit of 40 files/],
    [await zipOf({ zeros: Buffer.alloc(6_000_000) }), 413, /unpacks to more/],
    [await zipOf({ zeros: Buffer.alloc(200_000) }), 507, /no room/, {}, small],
    [await zipOf(SURVEY), 404, /no object/, { collection: 'o:9999', dryRun: 'true' }],
  ]) {
    const { body } = await client.post('deliveries', form({ file: file(bytes, 'sent.zip'), ...fields }));
    expect(body).toMatchObject({ status, detail: expect.stringMatching(detail) });
  }
  expectProblem(
    await ada.post('deliveries', form({ file: [file('a', 'a'), file('b', '../b')] })),
    422,
    'invalid-delivery',
  );
  expect(footprint(server)).toEqual(before);
});

test('scrinium ingest --as prints the report, stores once, and follows no link', async () => {
  const ingest = (...args) =>
    scrinium(['ingest', ...args], { SCRINIUM_URL: server.url, SCRINIUM_USER: `ada:${passwordOf('ada')}` });
  const book = folderOf({ 'tif/1.jpg': scans[0], 'alto/1.xml': alto('one'), 'alto/2.xml': alto('two') });
  const dry = await ingest(book, '--as', 'book', '--dry-run');
  expect([dry.code, dry.stdout]).toEqual([
    1,
    expect.stringMatching(/pages: 2; with text: 2.*\nfault: Page 2 .*\nDry run/),
  ]);

  const folder = folderOf(SURVEY);
  const store = async () =>
    JSON.parse((await ingest(folder, '--as', 'dataset', '--embargo', '2999-01-01', '--json')).stdout);
  const { pid } = await store();
  expect((await store()).pid).toBe(pid);
  expect(await read(pid)).toMatchObject({ label: basename(folder), openFrom: '2999-01-01T00:00:00Z' });
  expect(await zipFrom(ada, pid)).toEqual(entriesOf(SURVEY));

  symlinkSync(join(book, 'tif/1.jpg'), join(folder, 'z.jpg'));
  expect(await ingest(folder, '--as', 'dataset')).toMatchObject({
    code: 2,
    output: expect.stringMatching(/"z.jpg" is a link/),
  });
});
