import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { file, ok } from './harness/client.js';
import { pdf } from './harness/documents.js';
import { temporaryFolder } from './harness/files.js';
import { CC_BY, FULL_RECORD } from './harness/records.js';
import { RESTRICTED } from './harness/samples.js';
import { suiteServer } from './harness/server.js';

const SCRINIUM_LOGO = join(temporaryFolder(), 'logo.svg');
writeFileSync(SCRINIUM_LOGO, '<svg xmlns="http://www.w3.org/2000/svg"/>');
const BASE = 'https://example.org/archive';
const { visitor, ada } = suiteServer({
  SCRINIUM_LOGO,
  SCRINIUM_NAME: 'Mill & Weir',
  SCRINIUM_PUBLIC_URL: BASE,
});
const thesis = file(await pdf(['Words']), 'thesis.pdf');

test("the server's HTML describes the object, and signposts it", async () => {
  const { pid, path } = await ada.deposit({ file: thesis, metadata: FULL_RECORD });
  const { text, headers } = ok(await visitor.get(`/detail/${pid}`));
  const download = `${BASE}/api/v1/${path}/datastreams/OCTETS`;
  for (const part of [
    '<base href="/archive/">',
    '<title>Mills of the valley · Mill &#38; Weir</title>',
    '<p>Water wheels &#38; &#60;sluices&#62;</p>',
    `<a href="${download}?download">`,
    'name="citation_author" content="Given Family"',
    'name="citation_publication_date" content="1931/05"',
    `name="citation_pdf_url" content="${download}"`,
    'property="og:image"',
  ])
    expect(text).toContain(part);
  expect(JSON.parse(/ld\+json">(\{.*?)<\/script>/.exec(text)[1]).name).toBe('Mills of the valley');
  for (const link of [
    `<${BASE}/${pid}>; rel="cite-as"`,
    `<${download}>; rel="item"; type="application/pdf"`,
    `<${CC_BY}>; rel="license"`,
  ])
    expect(headers.link).toContain(link);
  expect(headers['content-security-policy']).toMatch(
    /^default-src 'self';(?!.*unsafe).*frame-ancestors 'none'/,
  );
  expect((await visitor.get(`/embed/${pid}`)).headers['content-security-policy']).not.toContain(
    'frame-ancestors',
  );
  expect((await visitor.get(`/${pid}`)).headers.location).toBe(`/archive/detail/${pid}`);
  expect((await visitor.get(`${path}/description`)).body.citation).toBe(
    'Family, Given (1931). Mills of the valley. Mill & Weir. https://doi.org/10.5555/mills',
  );
  expect((await visitor.get('/logo')).headers['content-type']).toBe('image/svg+xml');
});

test('pages and the sitemap keep to the access policy, with the right status', async () => {
  const closed = await ada.deposit({
    title: 'Closed',
    file: thesis,
    rights: { ...RESTRICTED, openFrom: '2999-01-01' },
  });
  const [draft, deleted] = [
    await ada.deposit({ title: 'Secret', state: 'Inactive' }),
    await ada.deposit({ title: 'Secret' }),
  ];
  ok(await ada.delete(deleted.path));
  const { text, headers } = await visitor.get(`/detail/${closed.pid}`);
  expect(text).toContain('restricted until 2999-01-01');
  expect(text + headers.link).not.toMatch(/thesis\.pdf|OCTETS|og:image/);
  for (const prefix of ['/detail/', '/embed/', '/']) {
    for (const [pid, status] of [
      [draft.pid, 404],
      ['o:999', 404],
      [deleted.pid, 410],
    ]) {
      const answer = await visitor.get(prefix + pid, { Accept: 'text/html' });
      expect([answer.status, answer.headers['content-type'], answer.text.includes('Secret')]).toEqual([
        status,
        'text/html; charset=utf-8',
        false,
      ]);
    }
  }
  expect(await ada.status(`/detail/${draft.pid}`)).toBe(200);
  expect((await visitor.get('/robots.txt')).text).toContain(`${BASE}/sitemap.xml`);
  expect((await visitor.get('/sitemap.xml')).text).toContain(`${BASE}/sitemap.xml?page=1`);
  expect((await ada.get('/sitemap.xml?page=1')).text.match(/o:\d+/g)).toEqual(['o:1', closed.pid]);
  expect(await visitor.status('/assets/..%2Findex.html')).toBe(404);
});
