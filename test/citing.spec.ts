import { parseXml } from '@scrinium/metadata';
import { expectProblem, ok } from './harness/client.js';
import { addMembers, depositMany, pidsOf } from './harness/lists.js';
import { FULL_RECORD } from './harness/records.js';
import { record } from './harness/samples.js';
import { expectCause, PRIVATE, teamServer } from './harness/teams.js';

const { server, visitor, ada } = teamServer();
const LIMITS = { metadataBytes: Infinity, metadataDepth: 10 };

const all = (text, pattern) => [...text.matchAll(pattern)].map(([, found]) => found.replaceAll('&#38;', '&'));
const entriesIn = ({ text }) => all(text, /<entry>\s*<id>[^<]*\/([^</]+)</g);
const pathOf = (url) => url.slice(server.url.length);

async function collectionOf(members) {
  const list = await ada.deposit({ title: 'Weirs & <mills>', model: 'Collection' });
  ok(await addMembers(ada, list, members));
  return list;
}

test('an object is cited in each format, with its DOI', async () => {
  const { pid, path } = await ada.deposit({ metadata: FULL_RECORD });
  for (const [format, type, part] of [
    ['bibtex', 'application/x-bibtex', 'doi = {10.5555/mills}'],
    ['ris', 'application/x-research-info-systems', 'UR  - https://doi.org/10.5555/mills\r\n'],
    ['csl', 'application/vnd.citationstyles.csl+json', '"DOI": "10.5555/mills"'],
  ]) {
    const { text, headers } = ok(await visitor.get(`${path}/metadata/${format}`));
    expect([text, headers['content-type']]).toEqual([
      expect.stringContaining(part),
      `${type}; charset=utf-8`,
    ]);
    expect(text).toContain('Mills of the valley');
    expect(headers['content-disposition']).toContain(pid.replace(':', '_'));
  }
});

test("each format that a page signposts is there, and only a Book's has METS", async () => {
  const formatsOf = async (model) => {
    const { pid } = await ada.deposit({ title: 'Signposted', model });
    const urls = all((await visitor.get(`/detail/${pid}`)).headers.link, /<([^>]+)>; rel="describedby"/g);
    for (const url of urls) ok(await visitor.get(pathOf(url)));
    return urls.map((url) => url.split('/').at(-1));
  };
  const formats = ['json-ld', 'dc', 'datacite', 'mods', 'bibtex', 'ris', 'csl'];
  expect([await formatsOf('Container'), await formatsOf('Book')]).toEqual([formats, [...formats, 'mets']]);
});

test('a selection is cited by its PIDs or by a search, whole or not at all', async () => {
  const [first, second] = await depositMany(ada, 2, { metadata: record('Жернова') });
  const draft = await ada.deposit({ title: 'Жернова', state: 'Inactive' });
  const cite = (client, query) => client.get(`citations?format=csl&${query}`);
  const idsOf = async (client, query) => ok(await cite(client, query)).body.map(({ id }) => id);
  expect(await idsOf(visitor, `pids=${second.pid},${first.pid},${second.pid}`)).toEqual(
    pidsOf([second, first]),
  );
  expect(await idsOf(visitor, 'q=жернова&sort=created')).toEqual(pidsOf([first, second]));
  expect(await idsOf(ada, 'q=жернова&sort=created')).toEqual(pidsOf([first, second, draft]));
  expect(await idsOf(visitor, 'q=nothing')).toEqual([]);
  expectProblem(await cite(visitor, `pids=${first.pid},${draft.pid}`), 404, 'not-found');
  expectProblem(await cite(visitor, `pids=${first.pid}&q=mill`), 400, 'invalid-request', /not both/);
  const many = Array.from({ length: 1001 }, (_, at) => `o:${at}`);
  expectCause(await cite(visitor, `pids=${many.join(',')}`), 413, 'too-many-citations');
});

test('a search is a feed, newest first and in pages, which tells when nothing has changed', async () => {
  const draft = await ada.deposit({ title: 'Sluice & <gate>', state: 'Inactive' });
  const open = await depositMany(ada, 3);
  const list = await collectionOf([draft, ...open]);
  const [feed] = all(
    (await visitor.get(`/detail/${list.pid}`)).text,
    /href="([^"]+)" type="application\/atom/g,
  );
  const path = `${pathOf(feed)}&limit=2`;
  const first = ok(await visitor.get(path));
  expect(first.headers).toMatchObject({
    'content-type': 'application/atom+xml; charset=utf-8',
    'cache-control': 'public, no-cache',
  });
  const rest = ok(await visitor.get(pathOf(all(first.text, /rel="next" href="([^"]+)/g)[0])));
  expect([...entriesIn(first), ...entriesIn(rest)]).toEqual(pidsOf(open.toReversed()));
  expect(rest.text).not.toContain('rel="next"');
  const unlessSame = { 'If-None-Match': first.headers.etag };
  expect(await visitor.status(path, unlessSame)).toBe(304);

  ok(await ada.patch(draft.path, { state: 'Active' }));
  const later = ok(await visitor.get(path, unlessSame));
  expect([parseXml(later.bytes, 'The feed', LIMITS).name, entriesIn(later)[0]]).toEqual(['feed', draft.pid]);
  expect(entriesIn(await visitor.get(`${path}&sort=-created`))[0]).toBe(open[2].pid);
  const [found] = all(
    (await visitor.get('/search?q=sluice+-wheels')).text,
    /href="([^"]+)" type="application\/atom/g,
  );
  expect(entriesIn(await visitor.get(pathOf(found)))).toEqual([draft.pid]);

  ok(await ada.put(`${draft.path}/rights`, PRIVATE));
  expect(entriesIn(await visitor.get(pathOf(found)))).toEqual([]);
  expect((await ada.get(path)).headers['cache-control']).toBe('private, no-cache');
  expect(await visitor.status(`/feed?collection=${draft.pid}`)).toBe(404);
  expect(await visitor.status('/feed?colour=red')).toBe(400);
});

test("a Collection has PHAIDRA's RSS, without what has a later edition", async () => {
  const [old, kept] = await depositMany(ada, 2);
  const list = await collectionOf([old, kept]);
  const edition = ok(await ada.post(`${old.path}/editions`)).body;
  const guids = async () => {
    const { bytes, text, headers } = ok(await visitor.get(`/api/collection/${list.pid}/rss`));
    expect([parseXml(bytes, 'The feed', LIMITS).name, headers['content-type']]).toEqual([
      'rss',
      'application/rss+xml; charset=utf-8',
    ]);
    return all(text, /<guid>[^<]*\/detail\/([^<]+)/g);
  };
  expect(await guids()).toEqual(pidsOf([old, kept]));
  ok(await ada.patch(`objects/${edition.pid}`, { state: 'Active' }));
  expect(await guids()).toEqual([kept.pid]);
});
