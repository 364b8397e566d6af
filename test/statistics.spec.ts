import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import sharp from 'sharp';
import { expectProblem, file, ok } from './harness/client.js';
import { temporaryFolder } from './harness/files.js';
import { wav } from './harness/samples.js';
import { suiteServer, TestServer, until } from './harness/server.js';
import { BROWSER, FIREFOX, newPerson, statisticsOf } from './harness/statistics.js';

const { server, visitor, admin, ada, bob } = suiteServer({
  SCRINIUM_AUDIT_DAYS: '0',
  SCRINIUM_TRUSTED_PROXIES: '127.0.0.1',
  SCRINIUM_PUBLIC_URL: 'http://archive.example.org',
  SCRINIUM_LOG_FORMAT: 'text',
});
const DAY = 24 * 60 * 60 * 1000;

const picture = async (fields = {}) => {
  const create = { width: 1200, height: 600, channels: 3, background: 'teal' } as const;
  return ada.deposit({ file: file(await sharp({ create }).png().toBuffer(), 'a.png'), ...fields });
};
const text = (title, fields = {}) => ada.deposit({ title, file: file('Some words', 'a.txt'), ...fields });
const octets = ({ path }) => `${path}/datastreams/OCTETS`;
const download = async (object, times = 1) => {
  for (let done = 0; done < times; done++) ok(await visitor.get(octets(object), newPerson()));
};
const countsOf = async ({ pid }, client = admin) => {
  const { views, downloads } = await statisticsOf(client, `pid=${pid}`);
  return [views, downloads];
};

let offset = 0;
const setClock = (time) => server.instrument('moveClock', (offset = time - Date.now()));
const wait = (seconds) => server.instrument('moveClock', (offset += seconds * 1000));
afterEach(() => server.instrument('moveClock', (offset = 0)));

describe('what counts', () => {
  test('views and downloads on every face, and nothing else', async () => {
    const object = await picture();
    const { pid, path } = object;
    const expected = {
      view: `/detail/${pid} /embed/${pid} ${path} ${path}/description ${path}/metadata/dc ${path}/datastreams/DC
        ${path}/disseminators/IMAGE_PRESENTATION /iiif/3/${pid}/0,0,512,512/512,/0/default.jpg
        /api/object/${pid}/info /api/object/${pid}/metadata /api/object/${pid}/preview
        /api/imageserver?IIIF=${pid}.tif/full/full/0/default.jpg
        /fedora/objects/${pid} /fedora/get/${pid}/scrinium:disseminators/IMAGE_PRESENTATION`,
      download: `${octets(object)} ${path}/disseminators/IMAGE_PRESENTATION?download ${path}/bag
        /api/object/${pid}/download /api/object/${pid}/get /api/object/${pid}/octets
        /fedora/objects/${pid}/datastreams/OCTETS/content /fedora/get/${pid}/OCTETS`,
      nothing: `/${pid} ${path}/disseminators/THUMBNAIL ${path}/disseminators/IMAGE_PRESENTATION?maxWidth=240
        /api/object/${pid}/thumbnail /iiif/3/${pid}/full/!200,200/0/default.jpg /iiif/3/${pid}/info.json
        /iiif/3/${pid}/manifest objects statistics?pid=${pid} /api/stats/${pid}`,
    };
    const steps = { view: [1, 0], download: [0, 1], nothing: [0, 0] };
    for (const [kind, paths] of Object.entries(expected))
      for (const one of paths.split(/\s+/)) {
        const before = await countsOf(object);
        expect([one, (await visitor.get(one, newPerson())).status < 400]).toEqual([one, true]);
        const step = (await countsOf(object)).map((count, at) => count - before[at]);
        expect([one, step]).toEqual([one, steps[kind]]);
      }
  });

  test('no robot, HEAD, refusal, prefetch, draft or read for a list does; scripts count apart', async () => {
    const object = await text('Closed', { rights: { access: 'restricted' } });
    const draft = await text('Draft', { state: 'Inactive' });
    ok(await ada.get(octets(draft), BROWSER));
    ok(await ada.get(octets(object), { 'User-Agent': 'Mozilla/5.0 (compatible; bingbot/2.0)' }));
    ok(await ada.head(octets(object), BROWSER));
    ok(await ada.get(`/detail/${object.pid}`, { ...BROWSER, 'Sec-Purpose': 'prefetch' }));
    ok(await ada.get(object.path, { ...BROWSER, 'Sec-Fetch-Site': 'same-origin' }));
    ok(await ada.get(object.path, { ...BROWSER, Referer: `${server.url}/search` }));
    expect(await visitor.status(octets(object), BROWSER)).toBe(401);
    expect(await ada.status(octets(object), { ...BROWSER, Range: 'bytes=900-' })).toBe(416);
    expect(await ada.status(`${object.path}/datastreams/NONE`, BROWSER)).toBe(404);
    expect(await statisticsOf(ada, `pid=${draft.pid}`)).toMatchObject({ series: [] });
    expect(await statisticsOf(ada, `pid=${object.pid}`)).toMatchObject({ series: [] });

    ok(await ada.get(octets(object), { 'User-Agent': 'curl/8.5.0' }));
    expect(await statisticsOf(ada, `pid=${object.pid}`)).toMatchObject({ downloads: 0, machineDownloads: 1 });
  });

  test('a double click is one use, on any face; later it is another, in the same session', async () => {
    const object = await text('Clicked');
    await setClock(Math.ceil(Date.now() / DAY) * DAY);
    const { etag } = ok(await visitor.get(octets(object), BROWSER)).headers;
    ok(await visitor.get(`/api/object/${object.pid}/download`, BROWSER));
    expect(await countsOf(object)).toEqual([0, 1]);
    await wait(31);
    expect(await visitor.status(octets(object), { ...BROWSER, 'If-None-Match': etag })).toBe(304);
    expect(await statisticsOf(ada, `pid=${object.pid}`)).toMatchObject({ downloads: 2, uniqueDownloads: 1 });
  });

  test('visitors are told apart by the address that a trusted proxy gives, and users by their names', async () => {
    const object = await text('Proxied');
    const from = (client, address) => client.get(octets(object), { ...BROWSER, 'X-Forwarded-For': address });
    for (const address of ['203.0.113.71', '203.0.113.72', '198.51.100.1, 203.0.113.72'])
      ok(await from(visitor, address));
    expect(await countsOf(object)).toEqual([0, 2]);
    for (const address of ['203.0.113.71', '203.0.113.73']) ok(await from(bob, address));
    expect(await countsOf(object)).toEqual([0, 3]);
  });

  test('a ranged download, a played recording and a zoomed picture count once, however slow', async () => {
    const [zoomed, fetched] = [await picture(), await text('Ranged')];
    const played = await ada.deposit({ file: file(wav(), 'a.wav') });
    ok(await visitor.get(`/detail/${zoomed.pid}`, BROWSER));
    for (const step of [0, 1, 2]) {
      const Range = `bytes=${step}-${step}`;
      ok(await visitor.get(`/iiif/3/${zoomed.pid}/${step * 512},0,512,512/max/0/default.jpg`, BROWSER));
      ok(await visitor.get(octets(fetched), { ...BROWSER, Range }));
      ok(await visitor.get(octets(played), { ...BROWSER, Range, 'Sec-Fetch-Dest': 'audio' }));
      await wait(300);
    }
    expect(await countsOf(zoomed)).toEqual([1, 0]);
    expect(await countsOf(fetched)).toEqual([0, 1]);
    expect(await countsOf(played)).toEqual([1, 0]);
  });

  test('a long download counts as it begins, and not again when it is broken off', async () => {
    const object = await ada.deposit({ file: file(Buffer.alloc(40_000_000), 'a.bin') });
    const answer = await fetch(`${server.url}/api/v1/${octets(object)}`, { headers: newPerson() });
    await until(async () => (await countsOf(object))[1] === 1);
    await wait(60);
    await answer.body.cancel();
    await download(object);
    expect(await countsOf(object)).toEqual([0, 2]);
  });

  test("a Book's pages count once, for the Book", async () => {
    const book = await ada.deposit({ title: 'Book', model: 'Book' });
    const relations = JSON.stringify([{ predicate: 'memberOf', object: book.pid }]);
    const pages = [await picture({ relations }), await picture({ relations })];
    for (const page of pages) {
      ok(await visitor.get(`/iiif/3/${page.pid}/full/max/0/default.jpg`, BROWSER));
      ok(await visitor.get(octets(page), BROWSER));
      await wait(120);
    }
    const secret = await picture({ relations, rights: { access: 'private' } });
    ok(await ada.get(octets(secret), BROWSER));
    expect(await countsOf(book, visitor)).toEqual([1, 1]);
    expect(await countsOf(secret)).toEqual([0, 1]);
    expect(await statisticsOf(visitor, `pid=${pages[0].pid}`)).toMatchObject({
      views: 0,
      countedFor: book.pid,
    });
  });
});

describe('reports', () => {
  const TITLE = '=SUM(A1), "Größe"';
  let list, first, second, hidden;

  beforeAll(async () => {
    [first, second] = [await text(TITLE), await text('Second')];
    hidden = await bob.deposit({ title: 'Hidden', file: file('x') });
    const holding = (...members) =>
      ada.deposit({
        title: 'List',
        model: 'Collection',
        members: JSON.stringify(members.map(({ pid }) => pid)),
      });
    list = await holding(first, hidden, await holding(first, second));
    for (const [day, object, times] of [
      ['2040-12-31', first, 1],
      ['2041-01-01', second, 2],
      ['2041-01-20', first, 3],
      ['2041-01-21', hidden, 5],
    ]) {
      await setClock(Date.parse(`${day}T12:00Z`));
      await download(object, times);
    }
    await server.instrument('moveClock', 0);
    ok(await bob.put(`${hidden.path}/rights`, { access: 'private' }));
  });

  const shortly = async (client, query) => {
    const { downloads, series, top } = await statisticsOf(client, query);
    const list = (rows, key) => rows.map((row) => `${row[key]} ${row.downloads}`).join(', ');
    return [downloads, list(series, 'date'), list(top, 'label')];
  };

  test('by object, collection and period, with only what the caller sees', async () => {
    const ofList = `collection=${list.pid}`;
    expect(await shortly(ada, ofList)).toEqual([
      6,
      '2040-12-31 1, 2041-01-01 2, 2041-01-20 3',
      `${TITLE} 4, Second 2`,
    ]);
    expect(await shortly(admin, `${ofList}&interval=month&top=1`)).toEqual([
      11,
      '2040-12 1, 2041-01 10',
      'Hidden 5',
    ]);
    expect(await shortly(ada, `${ofList}&from=2040-12-31&until=2041-01-01&interval=year`)).toEqual([
      3,
      '2040 1, 2041 2',
      `Second 2, ${TITLE} 1`,
    ]);
    expect(await shortly(visitor, `pid=${first.pid}&from=2041-01-01`)).toEqual([
      3,
      '2041-01-20 3',
      `${TITLE} 3`,
    ]);
    expect(await shortly(bob, 'from=2040-01-01')).toEqual([5, '2041-01-21 5', 'Hidden 5']);
    expect((await shortly(admin, 'from=2040-01-01'))[0]).toBe(11);
  });

  test("a collection's are for its team", async () => {
    expect(await visitor.status('statistics')).toBe(401);
    expect(await visitor.status(`statistics?collection=${list.pid}`)).toBe(401);
    expect(await bob.status(`statistics?collection=${list.pid}`)).toBe(403);
    expectProblem(await ada.get(`statistics?pid=${hidden.pid}`), 404, 'not-found');
    ok(await ada.put(`${list.path}/grants`, { items: [{ user: 'bob', role: 'curator' }] }));
    expect((await shortly(bob, `collection=${list.pid}`))[0]).toBe(11);
  });

  test('as CSV, in which a title is no formula', async () => {
    const METRICS = 'views,downloads,uniqueViews,uniqueDownloads,machineViews,machineDownloads';
    const query = `statistics?collection=${list.pid}`;
    const series = ok(await ada.get(`${query}&interval=year`, { Accept: 'text/csv' }));
    expect(series.headers['content-type']).toBe('text/csv; charset=utf-8');
    expect(series.text).toBe(`\uFEFFdate,${METRICS}\r\n2040,0,1,0,1,0,0\r\n2041,0,5,0,5,0,0\r\n`);
    const rows = [`${first.pid},"'=SUM(A1), ""Größe""",0,4,0,4,0,0`, `${second.pid},Second,0,2,0,2,0,0`];
    const linesOf = async (table) =>
      ok(await ada.get(`${query}&format=csv&table=${table}`)).text.split('\r\n');
    expect(await linesOf('top')).toEqual([`\uFEFFpid,label,${METRICS}`, ...rows, '']);
    expect((await linesOf('objects')).slice(1, -1).sort()).toEqual(rows.sort());
  });

  test("in PHAIDRA's shapes", async () => {
    const read = async (path) => ok(await visitor.get(`/api/${path}`));
    const stats = { downloads: 4, detail_page: 0 };
    expect((await read(`stats/${first.pid}`)).body).toEqual({ stats, alerts: [], status: 200 });
    expect((await read(`stats/${first.pid}/downloads`)).text).toBe('4');
    expect((await read(`stats/${first.pid}/detail_page`)).text).toBe('0');
    expect((await read(`stats/${first.pid}/chart`)).body.stats).toEqual({
      downloads: { xx: { '2040-12-31': 1, '2041-01-20': 3 } },
      detail_page: {},
    });
    expect((await read(`object/${first.pid}/info?mode=full`)).body.info.stats).toEqual(stats);
    expect(await visitor.status(`/api/stats/${hidden.pid}`)).toBe(404);
  });

  test('a bad query is told why', async () => {
    for (const [query, detail] of [
      ['from=2026-02-30', /from.*must be a day/],
      ['from=2026-02-02&until=2026-02-01', /after its end/],
      ['top=101', /top/],
      [`colection=${list.pid}`, /colection/],
      [`pid=${first.pid}&collection=${list.pid}`, /not both/],
      [`collection=${first.pid}`, /no members/],
    ])
      expectProblem(await ada.get(`statistics?${query}`), 400, 'invalid-request', detail);
  });
});

describe('keeping', () => {
  // The instruments know only SQLite's calls.
  const failures = globalThis.IS_CLUSTER ? [] : ['commit', 'sync'];

  test('a write that fails, before its commit or after it, loses and doubles nothing', async () => {
    const object = await text('Failing');
    await download(object);
    await statisticsOf(ada);
    for (const failCall of failures) {
      await server.instrument('begin', { failCall, code: 'EIO' });
      await download(object);
      await statisticsOf(ada);
      expect((await server.instrument('end')).map(({ call }) => call)).toContain(failCall);
      await download(object);
      await statisticsOf(ada);
    }
    expect(await countsOf(object)).toEqual([0, 1 + 2 * failures.length]);
  });

  test('counts outlast a stop, a rebuild and a backup; a purge removes them; no address is stored', async () => {
    const [kept, purged] = [await text('Kept'), await text('Purged')];
    await download(purged);
    await statisticsOf(ada);
    // This one is still in memory at the purge.
    await download(purged);
    ok(await admin.delete(`${purged.path}?purge=true`));
    ok(await visitor.get(octets(kept), { ...BROWSER, 'X-Forwarded-For': '203.0.113.99' }));
    await server.stop();
    const backup = join(temporaryFolder(), 'backup');
    for (const command of [['reindex'], ['backup', backup]]) expect((await server.run(command)).code).toBe(0);

    const everything = [server.data, backup]
      .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)))
      .flatMap((path) => (statSync(path).isFile() ? readFileSync(path, 'latin1') : []));
    expect(everything.filter((one) => one.includes('203.0.113') || one.includes(FIREFOX))).toEqual([]);
    const copy = new Database(join(backup, 'secrets.sqlite'), { readonly: true });
    const rows = copy
      .prepare('SELECT pid, downloads FROM daily_count WHERE pid IN (?, ?)')
      .all(kept.pid, purged.pid);
    copy.close();
    expect(rows).toEqual([{ pid: kept.pid, downloads: 1 }]);

    server.settings.SCRINIUM_STATISTICS = 'false';
    await server.start();
    await download(kept);
    expect(await countsOf(kept, visitor)).toEqual([0, 1]);
  });

  test('a list of robots that cannot be read stops the start', async () => {
    const list = join(temporaryFolder(), 'robots.json');
    writeFileSync(list, '[{"pattern": "("}]');
    const { code, output } = await new TestServer({ SCRINIUM_ROBOTS: list }).run(['serve']);
    expect([code === 0, output]).toEqual([
      false,
      expect.stringMatching(/SCRINIUM_ROBOTS must be.*Unterminated group/),
    ]);
  });
});
