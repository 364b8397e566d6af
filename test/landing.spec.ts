import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { file, ok } from './harness/client.js';
import { pdf } from './harness/documents.js';
import { temporaryFolder } from './harness/files.js';
import { CC_BY, FULL_RECORD } from './harness/records.js';
import { record, RESTRICTED } from './harness/samples.js';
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
    '<p dir="auto">Water wheels &#38; &#60;sluices&#62;</p>',
    '<dt>Author</dt><dd dir="auto"><a href="search?facet=person%3AFamily%2C+Given" rel="nofollow">Given Family</a>',
    '<dt>Issued</dt><dd dir="auto">1931-05</dd><dt>Language</dt><dd dir="auto">German</dd>',
    `<a href="${download}?download">`,
    'name="citation_author" content="Given Family"',
    'name="citation_publication_date" content="1931/05"',
    `name="citation_pdf_url" content="${download}"`,
    'property="og:image"',
  ])
    expect(text).toContain(part);
  expect(JSON.parse(/ld\+json">(\{.*?)<\/script>/.exec(text)[1]).name).toBe('Mills of the valley');
  for (const link of [
    '<https://doi.org/10.5555/mills>; rel="cite-as"',
    `<${BASE}/api/v1/${path}/metadata/bibtex>; rel="describedby"; type="application/x-bibtex"`,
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
  expect(text).toContain('restricted until January 1, 2999');
  expect(headers.link).toContain(`<${BASE}/${closed.pid}>; rel="cite-as"`);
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
  // The bundler names a chunk after a module in it, which can have dots.
  for (const name of readdirSync('dist/web/assets'))
    expect([name, (await visitor.head(`/assets/${name}`)).status]).toEqual([name, 200]);
});

describe('identifiers', () => {
  const addId = (pid, fields) => ada.post(`/api/object/${pid}/id/add`, new URLSearchParams(fields));
  const inRecord = (type, value) => ({
    metadata: record('Mill', { 'rdam:P30004': [{ '@type': type, '@value': value }] }),
  });

  /** Everything that describes the object, by name. */
  async function descriptionsOf({ pid, path }, client = visitor) {
    const formats = ['dc', 'qdc', 'datacite', 'schema.org', 'openaire', 'edm', 'lom', 'mods'];
    const paths = {
      ...Object.fromEntries(formats.map((format) => [format, `${path}/metadata/${format}`])),
      page: `/detail/${pid}`,
      description: `${path}/description`,
      oai: `/oai?verb=GetRecord&metadataPrefix=oai_dc&identifier=oai:scrinium.localhost:${pid}`,
      manifest: `/iiif/3/${pid}/manifest`,
      index: `${path}/disseminators/INDEX_REPRESENTATION`,
      info: `/api/object/${pid}/info`,
    };
    const texts = {};
    for (const [name, one] of Object.entries(paths)) texts[name] = ok(await client.get(one)).text;
    return texts;
  }
  const lacking = (texts, part) => Object.keys(texts).filter((name) => !texts[name].includes(part));

  async function expectDoi(object, doi) {
    const texts = await descriptionsOf(object);
    expect(lacking(texts, doi)).toEqual([]);
    expect(texts.page).toContain(`name="citation_doi" content="${doi}"`);
    expect(texts.page).toContain(`<a href="https://doi.org/${doi}">`);
    expect(texts.datacite).toContain(`<identifier identifierType="DOI">${doi}<`);
    expect(texts.dc.match(/>[^<]*10\.5555[^<]*/g)).toEqual([`>doi:${doi}`]);
    expect(JSON.parse(texts.description).citation).toMatch(new RegExp(` https://doi.org/${doi}$`));
    expect(JSON.parse(texts.info).info.metatags.citation_doi).toBe(doi);
    const { identifiers } = ok(await visitor.get(`${object.path}/oais/reference`)).body;
    expect(identifiers.slice(3)).toEqual([{ type: 'DOI', value: doi }]);
  }

  test.each([
    ['id/add', ({ pid }) => addId(pid, { doi: '10.5555/weir' })],
    [
      'oais/reference',
      ({ path }) => ada.put(`${path}/oais/reference`, { type: 'DOI', value: '10.5555/weir' }),
    ],
    [
      'a relation',
      ({ path }) => ada.post(`${path}/relations`, { predicate: 'identifier', object: 'doi:10.5555/weir' }),
    ],
  ])('a DOI given by %s is in every export, the citation and the page', async (_way, give) => {
    const object = await ada.deposit({ title: 'Weir', file: thesis });
    await descriptionsOf(object);
    ok(await give(object));
    await expectDoi(object, '10.5555/weir');
  });

  test.each([
    ['ids:doi', 'doi:10.5555/sluice'],
    ['ids:doi', 'https://doi.org/10.5555/sluice'],
    ['ids:uri', 'http://dx.doi.org/10.5555%2Fsluice'],
  ])('a DOI typed as %s %s comes out bare, and once', async (type, value) => {
    const object = await ada.deposit({ file: thesis, ...inRecord(type, value) });
    await expectDoi(object, '10.5555/sluice');
    ok(await addId(object.pid, { doi: 'https://doi.org/10.5555/SLUICE' }));
    await expectDoi(object, '10.5555/sluice');
  });

  test('a Handle is in them too, and is cited where there is no DOI', async () => {
    const object = await ada.deposit({ title: 'Weir', file: thesis });
    ok(await addId(object.pid, { hdl: '11353/10.7' }));
    const texts = await descriptionsOf(object);
    expect(lacking(texts, '11353/10.7')).toEqual([]);
    expect(JSON.parse(texts.description).citation).toMatch(/ https:\/\/hdl\.handle\.net\/11353\/10\.7$/);
  });

  test('a private one, and a relation to a draft, are in none, not even for the owner', async () => {
    const draft = await ada.deposit({ title: 'Draft', state: 'Inactive' });
    const object = await ada.deposit({ title: 'Weir', file: thesis });
    ok(
      await ada.put(`${object.path}/oais/reference`, { type: 'DOI', value: '10.5555/unsaid', private: true }),
    );
    ok(
      await ada.post(`${object.path}/relations`, {
        predicate: 'identifier',
        object: draft.pid,
        literal: false,
      }),
    );
    for (const client of [visitor, ada]) {
      const all = Object.values(await descriptionsOf(object, client)).join();
      expect(all).not.toContain('unsaid');
      expect(all).not.toMatch(new RegExp(`${draft.pid}\\b`));
    }
    const premis = async (client) =>
      ok(await client.get(`${object.path}/oais/provenance?format=premis`)).text;
    expect(await premis(visitor)).not.toContain('unsaid');
    expect(await premis(ada)).toContain('>10.5555/unsaid<');
  });

  test('one that holds markup stays text', async () => {
    const object = await ada.deposit(inRecord('ids:doi', '10.5555/"><b>#?'));
    const { text } = await visitor.get(`/detail/${object.pid}`);
    expect(text).toContain('<a href="https://doi.org/10.5555/%22%3E%3Cb%3E%23%3F">');
    expect(text).not.toContain('<b>');
  });
});

test.each([
  ['ca. 1930', '1930'],
  ['1931/1935', '1931'],
  ['1931-05-02', '1931/05/02'],
])("Scholar's date of a work made in %s is %s", async (created, date) => {
  const { pid } = await ada.deposit({ file: thesis, metadata: { 'dcterms:created': [created] } });
  expect(ok(await visitor.get(`/detail/${pid}`)).text).toContain(`publication_date" content="${date}"`);
});
