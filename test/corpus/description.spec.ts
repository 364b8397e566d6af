import { readdirSync, readFileSync } from 'node:fs';
import jsonld from 'jsonld';
import { expectFitForAggregators } from '../harness/aggregators.js';
import { expectProblem, file, form, ok } from '../harness/client.js';
import { corpusPath } from '../harness/files.js';
import { hits, membersOf } from '../harness/lists.js';
import { CC_BY, FULL_RECORD, ODD_RECORDS } from '../harness/records.js';
import { record } from '../harness/samples.js';
import { expectValidXml } from '../harness/schemas.js';
import { suiteServer } from '../harness/server.js';

const { server, visitor, admin, ada } = suiteServer();
const corpus = (path) => readFileSync(corpusPath(`phaidra/${path}`), 'utf8');
const as = async ({ path }, format) => ok(await visitor.get(`${path}/metadata/${format}`));

const leavesOf = (json) =>
  json && typeof json === 'object' ? Object.values(json).flatMap(leavesOf) : [json];
/** The keys that are no keywords, each as often as it occurs. */
const termsOf = (json) =>
  Object.entries(json && typeof json === 'object' ? json : {}).flatMap(([key, value]) =>
    key === '@context'
      ? []
      : [...(Array.isArray(json) || key.startsWith('@') ? [] : [key]), ...termsOf(value)],
  );

async function expectExpands(served) {
  const documentLoader = (url) => Promise.reject(new Error(`It asked for ${url}`));
  const expanded = await jsonld.expand(served, { documentLoader });
  expect(termsOf(expanded)).toHaveLength(termsOf(served).length);
  expect(termsOf(expanded).filter((term) => !/^(https?:\/\/|info:scrinium\/)/.test(term))).toEqual([]);
  return expanded[0];
}

async function expectValidCrosswalks(object) {
  expectValidXml((await as(object, 'dc')).text, 'oai/oai_dc.xsd');
  expectValidXml((await as(object, 'datacite')).text, 'datacite-4.5/metadata.xsd');
  expect((await as(object, 'schema.org')).body.name).toMatch(/./);
}

/** One of the files is a list of records. */
const RECORDS = readdirSync(corpusPath('phaidra/jsonld')).flatMap((name) =>
  [JSON.parse(corpus(`jsonld/${name}`))].flat().map((one, at) => [`${name} ${at + 1}`, JSON.stringify(one)]),
);

test.each(RECORDS)('%s is kept whole, expands offline and crosses over', async (_name, metadata) => {
  const object = await ada.deposit({ metadata });
  const members = object.model === 'Container' ? await membersOf(ada, object) : [];
  const kept = [];
  for (const one of [object, ...members.map((pid) => ({ path: `objects/${pid}` }))]) {
    const { '@context': context, '@id': id, ...rest } = (await as(one, 'json-ld')).body;
    await expectExpands({ '@context': context, '@id': id, ...rest });
    await expectValidCrosswalks(one);
    kept.push(rest);
  }
  expect(leavesOf(kept)).toEqual(leavesOf(JSON.parse(metadata)));
});

test.each(ODD_RECORDS.map((one, at) => [at, one]))(
  'odd record %i is taken, and crosses over',
  async (_at, metadata) => {
    await expectValidCrosswalks(await ada.deposit({ metadata }));
  },
);

test('unknown keys are kept and expand, also under a context of their own', async () => {
  const metadata = record('Mill', {
    '@context': { ex: 'https://example.org/' },
    'ex:shelf': 'B 4',
    note: 'loose',
  });
  const object = await ada.deposit({ metadata });
  const path = `${object.path}/datastreams/JSON-LD`;
  const { body, text, headers } = await visitor.get(path);
  expect(await expectExpands(body)).toMatchObject({
    '@id': `${server.url}/${object.pid}`,
    'https://example.org/shelf': [{ '@value': 'B 4' }],
    'http://purl.org/dc/elements/1.1/title': [{ '@type': ['http://id.loc.gov/ontologies/bibframe/Title'] }],
  });
  ok(await ada.put(path, text.replace('Mill', 'Weir'), { 'If-Match': headers.etag }));
  expect((await ada.get(`${path}?version=2`)).body).toEqual({ ...metadata, ...record('Weir') });
});

test('the label or the PID stands in for a missing title', async () => {
  const metadata = { 'edm:rights': [CC_BY] };
  expect((await as(await ada.deposit({ metadata, title: 'Label' }), 'dc')).text).toContain(
    '<dc:title>Label<',
  );
  const bare = await ada.deposit({ metadata });
  expect((await as(bare, 'datacite')).text).toContain(`<title>${bare.pid}<`);
});

test('what cannot be read is refused with the path to the fault', async () => {
  const metadata = { 'dce:title': [{ 'bf:mainTitle': [{ '@value': 'Fine' }, { '@value': { a: 1 } }] }] };
  const answer = await ada.post('objects', form({ metadata }));
  expectProblem(answer, 422, 'invalid-datastream', /dce:title\[0\]\.bf:mainTitle\[1\]\.@value/);
});

test('each crosswalk says what the record says', async () => {
  const list = await ada.deposit({ title: 'List', model: 'Collection' });
  const rights = { access: 'restricted', openFrom: '2999-01-01' };
  const object = await ada.deposit({ metadata: FULL_RECORD, model: 'Book', collection: list.pid, rights });
  const expectParts = (text, parts) => parts.forEach((part) => expect(text).toContain(part));
  const dc = (await as(object, 'dc')).text;
  expectParts(dc, [
    '<dc:title xml:lang="en">Mills of the valley<',
    'Family',
    '<dc:description>Water wheels &#38; &#60;sluices&#62;<',
    '<dc:date>1931-05<',
    '<dc:identifier>doi:10.5555/mills<',
    '<dc:type>Text<',
  ]);
  expect((await visitor.get(`${object.path}/datastreams/DC`)).text).toBe(dc);
  const qualified = [
    '<dcterms:abstract>Water',
    '<dcterms:issued>1931-05<',
    `<dcterms:license>${CC_BY}<`,
    '<dcterms:available>2999-01-01',
    `<dcterms:isPartOf>${server.url}/${list.pid}<`,
  ];
  expectParts((await as(object, 'qdc')).text, qualified);
  expectParts((await visitor.get(`${object.path}/disseminators/INDEX_REPRESENTATION`)).text, [
    ...qualified,
    '<model>Book<',
    `>${list.pid}</relation>`,
  ]);
  expectParts((await as(object, 'datacite')).text, [
    '<identifier identifierType="DOI">10.5555/mills<',
    '<creatorName nameType="Personal">Family, Given<',
    '<publicationYear>1931<',
    'resourceTypeGeneral="Book"',
    'embargoedAccess',
  ]);
  expect((await as(object, 'schema.org')).body).toMatchObject({
    '@type': 'Book',
    name: 'Mills of the valley',
    creator: [{ '@type': 'Person', familyName: 'Family' }],
    datePublished: '1931-05',
    inLanguage: ['de'],
    isAccessibleForFree: false,
  });
  const link = await visitor.get(`/${object.pid}`);
  expect([link.status, link.headers.location]).toEqual([303, `/detail/${object.pid}`]);
});

const DC = `<oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns:dc="http://purl.org/dc/elements/1.1/">
  <dc:title xml:lang="da">Radioavis</dc:title><dc:creator>Statsradiofonien</dc:creator><dc:date>1952</dc:date></oai_dc:dc>`;

test.each([
  ['DC', DC, 'Radioavis', 'Statsradiofonien'],
  ['MODS', corpus('mods/map-1931.xml'), 'Karte der Dachstein-Gruppe', 'Freytag'],
  ['UWMETADATA', corpus('uwmetadata/minimal.xml'), 'Title', 'Exempel'],
])('%s describes an object that has no JSON-LD', async (id, xml, title, name) => {
  const object = await ada.deposit({ [id]: file(xml) });
  expect(object.label).toBe(title);
  expect((await visitor.get(`${object.path}/datastreams/${id}`)).text).toBe(xml);
  await expectExpands((await as(object, 'json-ld')).body);
  await expectValidCrosswalks(object);
  expect((await as(object, 'datacite')).text).toContain(name);
  expect(await hits(visitor, `${title} ${name}`)).toContain(object.pid);
});

test('a migrated object has the date, authors and rights of its UWMETADATA, and the Handle of its RELS-EXT', async () => {
  const foxml = readFileSync(corpusPath('faults/uwmetadata-foxml.xml'));
  const pid = ok(await admin.post('/fedora/objects/o:500', foxml, { 'Content-Type': 'text/xml' })).text;
  const object = { path: `objects/${pid}` };
  expect(ok(await visitor.get(`${object.path}/description`)).body).toMatchObject({
    date: '1931-05-01',
    people: [
      { name: 'Di Gital', isCreator: true },
      { name: 'Ana Log', isCreator: true },
    ],
    licences: ['http://rightsstatements.org/vocab/InC/1.0/'],
    citation: expect.stringMatching(
      /^Gital, Di; Log, Ana \(1931\)\. .* https:\/\/hdl\.handle\.net\/11353\/10\.500$/,
    ),
  });
  expect((await as(object, 'dc')).text).toContain('<dc:identifier>hdl:11353/10.500<');
  expect(await hits(visitor, 'Muehle Ana Log')).toEqual([pid]);
  await expectValidCrosswalks(object);
});

test('MODS keeps parts, places and forms, and drops an identifier that it calls invalid', async () => {
  const MODS = file(`<mods xmlns="http://www.loc.gov/mods/v3">
    <titleInfo><title>Annals</title><partNumber>Vol. 2</partNumber></titleInfo>
    <titleInfo type="alternative"><title>Yearbooks</title></titleInfo>
    <originInfo><place><placeTerm type="text">Ithaca</placeTerm></place></originInfo>
    <subject><hierarchicalGeographic><country>Canada</country></hierarchicalGeographic></subject>
    <physicalDescription><form>microfilm</form></physicalDescription>
    <identifier type="doi" invalid="yes">10.5555/bad</identifier></mods>`);
  const object = await ada.deposit({ MODS });
  expect([object.label, await hits(visitor, 'Ithaca Canada microfilm')]).toEqual([
    'Annals. Vol. 2',
    [object.pid],
  ]);
  const { text, headers } = await as(object, 'datacite');
  expect(headers['content-type']).toBe('text/xml; charset=utf-8');
  expect(text).toContain('"AlternativeTitle">Yearbooks');
  expect(text).not.toContain('10.5555/bad');
});

test('when the JSON-LD record is removed, the label follows the record that takes over', async () => {
  const { path } = await ada.deposit({ metadata: record('First'), DC: file(DC) });
  ok(await ada.delete(`${path}/datastreams/JSON-LD`));
  expect((await ada.get(path)).body.label).toBe('Radioavis');
});

test('no format shows a draft', async () => {
  const { path } = await ada.deposit({ metadata: FULL_RECORD, state: 'Inactive' });
  for (const format of ['json-ld', 'dc', 'qdc', 'datacite', 'schema.org', 'openaire', 'edm', 'mods'])
    expect([
      await visitor.status(`${path}/metadata/${format}`),
      await ada.status(`${path}/metadata/${format}`),
    ]).toEqual([404, 200]);
  for (const id of ['DC', 'RELS-EXT']) expect(await visitor.status(`${path}/datastreams/${id}`)).toBe(404);
});

test("Islandora's and DSpace's own MODS records cross over", async () => {
  const foxml = readFileSync(corpusPath('islandora7/basic-image-with-policy.xml'), 'utf8');
  const versions = foxml.matchAll(/ID="MODS\.\d".*?<foxml:binaryContent>([^<]*)/gs);
  const aip = readFileSync(corpusPath('dspace/aip-item-mets.xml'), 'utf8');
  const records = [
    ...[...versions].map(([, encoded]) => Buffer.from(encoded, 'base64')),
    /<mods:mods .*?<\/mods:mods>/s.exec(aip)[0],
  ];
  expect(records).toHaveLength(4);
  for (const MODS of records) await expectValidCrosswalks(await ada.deposit({ MODS: file(MODS) }));
});

test('all of these records validate for aggregators, and meet their rules or are listed', async () => {
  const { edm } = await expectFitForAggregators({ visitor, admin });
  expect(edm.size).toBeGreaterThan(RECORDS.length + ODD_RECORDS.length);
});
