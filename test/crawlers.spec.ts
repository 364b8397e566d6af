import { expectProblem, file, ok } from './harness/client.js';
import { cachedFiles, prepared } from './harness/derivatives.js';
import { bookOf } from './harness/reading.js';
import { markedPicture } from './harness/samples.js';
import { suiteServer, TestServer, until } from './harness/server.js';

const { server, visitor, ada, admin } = suiteServer({
  SCRINIUM_VISITOR_PLACES: '1',
  SCRINIUM_VISITOR_WAIT_SECONDS: '2',
  SCRINIUM_SPARQL_SECONDS: '600',
  SCRINIUM_TRUSTED_PROXIES: '127.0.0.1',
  SCRINIUM_PUBLIC_URL: 'https://example.org',
});

const ENDLESS = `/sparql?query=${encodeURIComponent(`ASK { FILTER REGEX("${'a'.repeat(60)}!", "^(a+)+$") }`)}`;

const from = (address, headers = {}) => server.with({ 'X-Forwarded-For': address, ...headers });
const waiting = async () =>
  Number(/^scrinium_visitor_requests_waiting (\d+)/m.exec(ok(await admin.get('/metrics')).text)[1]);
const sized = (width) => `/iiif/3/${picture.pid}/full/${width},/0/default.jpg`;

let picture, book;
beforeAll(async () => {
  picture = await ada.deposit({
    title: 'Mill',
    file: file(await markedPicture(1200, 600).jpeg().toBuffer(), 'mill.jpg'),
  });
  book = await bookOf(ada, ['one', 'two']);
  await prepared(ada, picture);
});

test('a class behind one address and a burst of tiles wait their turn, and none is refused', async () => {
  const paths = Array.from({ length: 30 }, (_, at) => [
    `objects?q=mill&limit=${at + 1}`,
    `/iiif/3/${picture.pid}/${at * 16},0,256,256/128,/0/default.png`,
    `${picture.path}/zip`,
  ]).flat();
  const statuses = await Promise.all(paths.map((path) => from('198.51.100.1').status(path)));
  expect(statuses).toEqual(paths.map(() => 200));
});

test('downloads that nobody reads hold no place', async () => {
  const large = await ada.deposit({ file: file(Buffer.alloc(20_000_000)) });
  const stalled = await Promise.all(
    [1, 2, 3].map(() =>
      fetch(`${server.url}/api/v1/${large.path}/zip`, { headers: { 'X-Forwarded-For': '198.51.100.2' } }),
    ),
  );
  ok(await from('198.51.100.3').get('objects?q=mill'));
  for (const download of stalled)
    expect((await download.arrayBuffer()).byteLength).toBeGreaterThan(20_000_000);
});

describe('while crawlers keep the queue full', () => {
  const leaving = new AbortController();
  const start = (address, path, signal = leaving.signal) =>
    fetch(server.url + path, { headers: { 'X-Forwarded-For': address }, signal }).catch(() => undefined);
  // Another address of the same network.
  const crawler = from('2001:db8:0:1::2');
  const reader = from('198.51.100.4');

  beforeAll(async () => {
    ok(await reader.get(sized(100)));
    for (const address of ['203.0.113.1', '2001:db8::1']) void start(address, ENDLESS);
    await until(async () => (await crawler.status('objects')) === 503);
  });
  afterAll(() => leaving.abort());

  test('their costly requests are refused on every face, with a time to come back', async () => {
    const paths = [
      'objects?q=mill',
      'facets/model',
      `citations?format=ris&pids=${picture.pid}`,
      `${picture.path}/zip`,
      `${picture.path}/bag`,
      `${picture.path}/disseminators/THUMBNAIL?size=77`,
      `${book.path}/disseminators/PDF_PRESENTATION`,
      `${book.path}/search?q=one`,
      sized(101),
      `/iiif/3/${book.pid}/search/2?q=one`,
      '/feed?q=mill',
      '/sparql?query=ASK{}',
      '/api/search/select?q=mill',
      `/api/object/${picture.pid}/thumbnail?w=78`,
      `/api/collection/${book.pid}/descendants`,
      '/fedora/objects?terms=mill&pid=true',
      `/fedora/objects/${picture.pid}/export?context=archive`,
    ];
    const navigation = { Accept: 'text/html', 'Upgrade-Insecure-Requests': '1', 'Accept-Language': 'de' };
    const [page, ...answers] = await Promise.all([
      crawler.get(`${picture.path}/zip`, navigation),
      ...paths.map((path) => crawler.get(path)),
    ]);
    expect(answers.map(({ status, headers }, at) => [paths[at], status, headers['retry-after']])).toEqual(
      paths.map((path) => [path, 503, '2']),
    );
    expectProblem(answers[0], 503, 'busy', /or sign in/);
    expect(page).toMatchObject({ status: 503, text: expect.stringContaining('oder melden Sie sich an') });
  });

  test('cheap reads, harvesters, accounts and a reader go on', async () => {
    for (const path of [
      picture.path,
      `${picture.path}/datastreams/OCTETS`,
      `/detail/${picture.pid}`,
      `/iiif/3/${picture.pid}/0,0,512,512/512,512/0/default.jpg`,
      sized(100),
      '/oai?verb=ListRecords&metadataPrefix=oai_dc',
      '/sitemap.xml?page=1',
    ])
      ok(await crawler.get(path));
    for (const client of [server.with({ ...crawler.headers, ...ada.headers }), reader])
      expect(ok(await client.get('objects?q=mill')).body.total).toBe(1);
  });

  test('so does a class, whose address is as busy but which uses the pages', async () => {
    expect(await from('203.0.113.1').status('objects?q=mill')).toBe(503);
    const pupil = from('203.0.113.1', { 'Sec-Fetch-Site': 'same-origin' });
    expect(ok(await pupil.get('objects?q=mill')).body.total).toBe(1);
  });

  test('those who leave give up their turn, and their work ends', async () => {
    const impatient = new AbortController();
    void start('2001:db8::1', sized(102), impatient.signal);
    await until(async () => (await waiting()) === 1);
    impatient.abort();
    await until(async () => (await waiting()) === 0);
    leaving.abort();
    ok(await crawler.get('/sparql?query=ASK{}'));
    expect(cachedFiles(server).filter((name) => name.includes('-102x'))).toEqual([]);
  });
});

test('an address that has a thousand requests waiting gets 429', async () => {
  const patient = await new TestServer({
    SCRINIUM_VISITOR_PLACES: '1',
    SCRINIUM_VISITOR_WAIT_SECONDS: '600',
    SCRINIUM_SPARQL_SECONDS: '600',
  }).start();
  const leaving = new AbortController();
  const asked = Array.from({ length: 1100 }, () => fetch(patient.url + ENDLESS, { signal: leaving.signal }));
  try {
    const first = await Promise.any(asked);
    expect([first.status, first.headers.get('retry-after')]).toEqual([429, '600']);
    ok(await patient.admin.get('objects'));
  } finally {
    leaving.abort();
    await patient.stop();
  }
});

test('robots.txt closes searches and packages, and leaves pages, files and harvests open', async () => {
  const { text } = ok(await visitor.get('/robots.txt'));
  const rules = [...text.matchAll(/^Disallow: (.+)$/gm)].map(
    ([, rule]) => new RegExp(`^${rule.replaceAll('?', '\\?').replaceAll('*', '.*')}`),
  );
  const closed = [
    '/search?facet=model:Book',
    '/feed?syntax=full&facet=model:Book',
    '/api/v1/objects?limit=24&facet=model:Book',
    '/api/v1/objects/o:1/zip',
    '/api/v1/objects/o:1/disseminators/SOUND_PRESENTATION?startMilliSecs=5',
  ];
  const open = [
    '/detail/o:1',
    '/sitemap.xml?page=1',
    '/oai?verb=Identify',
    '/api/v1/objects?limit=12',
    '/api/v1/objects/o:1/datastreams/OCTETS',
    '/api/v1/objects/o:1/disseminators/THUMBNAIL?size=1024',
  ];
  expect([...closed, ...open].filter((path) => rules.some((rule) => rule.test(path)))).toEqual(closed);
  expect(ok(await visitor.get('/search?q=mill')).text).toContain('content="noindex, nofollow"');
});
