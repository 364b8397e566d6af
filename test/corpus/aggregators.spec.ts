import { coarTypeConcepts, coarVersionConcepts } from '@scrinium/model';
import { elementsIn, expectFitForAggregators, harvested } from '../harness/aggregators.js';
import { unzip } from '../harness/bags.js';
import { add, changeFields, fieldsOf, runBatch } from '../harness/batches.js';
import { expectProblem, file, ok } from '../harness/client.js';
import { alto, deliver } from '../harness/deliveries.js';
import { allOf, pidsOf } from '../harness/lists.js';
import { CC_BY } from '../harness/records.js';
import { markedPicture, RESTRICTED } from '../harness/samples.js';
import { expectAllValidXml, expectValidXml } from '../harness/schemas.js';
import { suiteServer } from '../harness/server.js';

const { server, visitor, admin, ada } = suiteServer();
const as = async ({ pid }, format, client = visitor) =>
  ok(await client.get(`objects/${pid}/metadata/${format}`)).text;
const oai = async (query) => ok(await visitor.get(`/oai?${query}`)).text;
const idOf = ({ pid }) => `identifier=oai:scrinium.localhost:${pid}`;
const textsIn = (xml, name) => elementsIn(xml)(name).map(({ text }) => text);
const attributesIn = (xml, name, attribute) =>
  elementsIn(xml)(name).map(({ attributes }) => attributes[attribute]);
const scan = (width) => markedPicture(width, 40).png().toBuffer();

const IRIS = {
  subject: 'https://d-nb.info/gnd/4040556-4',
  place: 'http://vocab.getty.edu/tgn/7003182',
  person: 'https://orcid.org/0000-0002-1825-0097',
  supervisor: 'http://viaf.org/viaf/1',
};
const THESIS = {
  agent: [
    { given: 'Given', family: 'Family', orcid: '0000-0002-1825-0097' },
    { name: 'Supervising & Co', role: 'ths', iri: IRIS.supervisor },
  ],
  subject: [{ text: 'Mühle', language: 'deu', iri: IRIS.subject }],
  place: [{ text: 'Gloggnitz', iri: IRIS.place, latitude: '47.6833', longitude: '15.95' }],
  issued: ['2020-05'],
  language: ['deu'],
  licence: [CC_BY],
  identifier: [{ scheme: 'doi', text: '10.5555/thesis' }],
  'publication-type': ['Dissertation'],
  'publication-version': ['accepted version'],
  funder: [{ text: 'Science Fund', iri: 'https://doi.org/10.13039/501100002428' }],
  'award-number': ['P 25958'],
  project: ['Mills'],
};
const thesis = (more = {}) =>
  ada.deposit({ title: 'Mills', file: file('Text', 'a.txt'), fields: THESIS, ...more });

test('a thesis goes out with what the guidelines ask for, and with its IRIs in every format', async () => {
  const object = await thesis();
  const openaire = await as(object, 'openaire');
  for (const part of [
    '<datacite:identifier identifierType="DOI">https://doi.org/10.5555/thesis<',
    '<datacite:contributor contributorType="Supervisor"><datacite:contributorName>Supervising &#38; Co<',
    'funderIdentifierType="Crossref Funder ID">https://doi.org/10.13039/501100002428<',
    '<oaire:awardNumber>P 25958</oaire:awardNumber><oaire:awardTitle>Mills<',
    'resourceTypeGeneral="literature" uri="http://purl.org/coar/resource_type/c_db06">doctoral thesis<',
    'uri="http://purl.org/coar/version/c_ab4af688f83e57aa">AM<',
    `objectType="fulltext">${server.url}/api/v1/${object.path}/datastreams/OCTETS<`,
    '>CC BY 4.0</oaire:licenseCondition>',
  ])
    expect(openaire).toContain(part);
  expect(await as(object, 'edm')).toContain(
    '<edm:rights rdf:resource="http://creativecommons.org/licenses/by/4.0/">',
  );
  expectValidXml(await as(object, 'datacite'), 'datacite-4.5/metadata.xsd');
  for (const format of ['openaire', 'edm', 'mods', 'datacite', 'schema.org']) {
    const text = await as(object, format);
    expect([format, Object.values(IRIS).filter((iri) => !text.includes(iri))]).toEqual([format, []]);
  }
  expect(await as(object, 'lom')).toContain(`<lom:id>${IRIS.subject}<`);

  const again = await fieldsOf(ada, await ada.deposit({ MODS: file(await as(object, 'mods')) }));
  expect(again).toMatchObject({
    agent: THESIS.agent,
    subject: [{ text: 'Mühle', iri: IRIS.subject }],
    place: [{ iri: IRIS.place }],
    issued: [{ text: '2020-05' }],
    licence: [{ text: CC_BY }],
  });
});

test("OpenAIRE's schema takes every type and version that the fields offer", async () => {
  const xml = await as(await thesis(), 'openaire');
  const variants = [
    ...coarTypeConcepts().map(({ iri }) => xml.replace(/http:[^"]+c_db06/, iri)),
    ...coarVersionConcepts().map(({ iri }) => xml.replace(/http:[^"]+c_ab4af688f83e57aa/, iri)),
  ];
  expect(new Set(variants).size).toBe(65);
  expectAllValidXml(variants, 'openaire-4.0/openaire.xsd');
});

test('the access right follows the files, and a closed file is not named, not even to its owner', async () => {
  const accessOf = async (object) => {
    const xml = await as(object, 'openaire', ada);
    const shown = attributesIn(await as(object, 'edm', ada), 'edm:isShownBy', 'rdf:resource');
    expect(shown).toEqual(textsIn(xml, 'oaire:file').slice(0, 1));
    return [...textsIn(xml, 'datacite:rights'), shown.length];
  };
  const embargoed = await thesis({ rights: { ...RESTRICTED, openFrom: '2999-01-01' } });
  expect(await accessOf(embargoed)).toEqual(['embargoed access', 0]);
  expect(await as(embargoed, 'openaire')).toContain('dateType="Available">2999-01-01<');
  expect(await accessOf(await thesis({ rights: RESTRICTED }))).toEqual(['restricted access', 0]);
  expect(await accessOf(await ada.deposit({ title: 'No file' }))).toEqual(['metadata only access', 0]);

  const box = await ada.deposit({ title: 'Box', model: 'Container' });
  await thesis({ collection: box.pid, state: 'Inactive' });
  expect(await accessOf(box)).toEqual(['metadata only access', 0]);
  await thesis({ collection: box.pid, rights: RESTRICTED });
  expect(await accessOf(box)).toEqual(['restricted access', 0]);
  await thesis({ collection: box.pid });
  expect(await accessOf(box)).toEqual(['open access', 1]);
});

describe('METS', () => {
  let book;
  let pages;
  const LABELS = ['i', 'Secret ii', 'Secret iii', '1 <&>'];
  const CONTENTS = [
    { label: 'Cover', page: 1, items: [] },
    { label: 'Secret part', page: 2, items: [{ label: 'Chapter', page: 4, items: [] }] },
  ];
  beforeAll(async () => {
    const files = {};
    for (const at of [1, 2, 3, 4])
      Object.assign(files, {
        [`scans/p ${at}.png`]: await scan(40 + 2 * at),
        [`ocr/p ${at}.xml`]: alto(`w${at}`),
      });
    book = ok(await deliver(ada, files, { title: 'Mill book' })).body;
    pages = await allOf(ada, `objects/${book.pid}/members?limit=10`);
    const pageLabels = LABELS.map((label, at) => ({ label, page: at + 1 }));
    ok(
      await ada.put(`objects/${book.pid}/contents`, {
        items: CONTENTS,
        pageLabels,
        direction: 'right-to-left',
      }),
    );
    ok(await changeFields(ada, book, add('subject', THESIS.subject[0])));
  });

  test("with the Book's ZIP, it is a delivery of the same Book", async () => {
    const xml = await as(book, 'mets');
    for (const url of attributesIn(xml, 'mets:FLocat', 'xlink:href').filter((href) =>
      href.startsWith('http'),
    ))
      expect([url, await visitor.status(url.replace(server.url, ''))]).toEqual([url, 200]);
    const files = await unzip(ok(await visitor.get(`objects/${book.pid}/zip`)).bytes);
    const { pid, report } = ok(await deliver(ada, { ...files, 'mets.xml': xml })).body;
    expect(report.counts).toEqual({ 'not-fetched': 1 });
    const contentsOf = async (one) => ok(await ada.get(`objects/${one}/contents`)).body;
    expect(await contentsOf(pid)).toEqual(await contentsOf(book.pid));
    expect(await fieldsOf(ada, { pid })).toMatchObject({
      title: [{ text: 'Mill book' }],
      subject: [{ iri: IRIS.subject }],
    });
    const checksums = (mets) => attributesIn(mets, 'mets:file', 'CHECKSUM').filter(Boolean);
    expect(checksums(xml)).toHaveLength(8);
    expect(checksums(await as({ pid }, 'mets'))).toEqual(checksums(xml));
  });

  test('a restricted page and a withdrawn one leave no trace, and a restricted Book has only its description', async () => {
    ok(await ada.put(`objects/${pages[1].pid}/rights`, RESTRICTED));
    ok(await ada.patch(`objects/${pages[2].pid}`, { state: 'Inactive' }));
    const xml = await as(book, 'mets');
    expect(xml).not.toMatch(new RegExp(`Secret|p%20[23]|${pages[1].pid}\\b|${pages[2].pid}\\b`));
    expect(attributesIn(xml, 'mets:div', 'ORDERLABEL').filter(Boolean)).toEqual(['i', '1 <&>']);
    expect(attributesIn(xml, 'mets:div', 'LABEL').filter(Boolean)).toEqual(['Mill book', 'Cover', 'Chapter']);
    expect(attributesIn(xml, 'mets:smLink', 'xlink:to')).toEqual(['PHYS_0', 'PHYS_1', 'PHYS_2']);
    expect(await as(book, 'mets', ada)).toBe(xml);
    expect(xml).toContain((await harvested(visitor, 'mets')).get(book.pid));

    ok(await ada.put(`objects/${book.pid}/rights`, RESTRICTED));
    const closed = await as(book, 'mets', ada);
    expect([closed.includes('Mill book'), /Cover|FLocat|ORDER/.test(closed)]).toEqual([true, false]);
  });

  test('only Books have it, and a harvest learns of one that is withdrawn', async () => {
    const other = await thesis();
    const gone = await ada.deposit({ title: 'Gone', model: 'Book' });
    ok(await ada.patch(gone.path, { state: 'Inactive' }));
    expectProblem(await visitor.get(`${other.path}/metadata/mets`), 404, 'not-found', /Only a Book/);
    expect(await visitor.status(`${gone.path}/metadata/mets`)).toBe(404);
    expect(await oai(`verb=GetRecord&metadataPrefix=mets&${idOf(other)}`)).toContain(
      '"cannotDisseminateFormat"',
    );
    const formatsOf = async (object) =>
      textsIn(await oai(`verb=ListMetadataFormats&${idOf(object)}`), 'metadataPrefix').slice(-2);
    expect([await formatsOf(book), await formatsOf(other)]).toEqual([
      ['mods', 'mets'],
      ['lom', 'mods'],
    ]);
    const headers = await oai('verb=ListIdentifiers&metadataPrefix=mets');
    expect(attributesIn(headers, 'header', 'status')).toEqual([undefined, undefined, 'deleted']);
  });

  test('a page of a harvest ends early when its records are long, and the next goes on from there', async () => {
    const items = Array.from({ length: 1100 }, (_, at) => ({ label: `${at}`.padEnd(1000, '.'), page: 1 }));
    const long = [];
    for (const title of ['A', 'B', 'C']) {
      long.push(await ada.deposit({ title, model: 'Book' }));
      await ada.deposit({ model: 'Page', file: file(await scan(40), 'p.png'), collection: long.at(-1).pid });
      ok(await ada.put(`${long.at(-1).path}/contents`, { items }));
    }
    const first = await oai('verb=ListRecords&metadataPrefix=mets');
    expect(textsIn(first, 'recordIdentifier').slice(-2)).toEqual(pidsOf(long.slice(0, 2)));
    expect([...(await harvested(visitor, 'mets')).keys()].slice(-3)).toEqual(pidsOf(long));
  });
});

test('an admin finds what would be refused, by reason and by set, and a batch mends it', async () => {
  const set = await ada.deposit({ title: 'Set', model: 'Collection' });
  const inSet = (fields, more = {}) =>
    thesis({ fields: { ...THESIS, ...fields }, collection: set.pid, ...more });
  const mute = await inSet({ language: [] });
  const both = await inSet({ language: [], licence: ['http://rightsstatements.org/vocab/UND/1.0/'] });
  const unfunded = await inSet({ funder: [] });
  await inSet({});
  await inSet({ language: [] }, { state: 'Inactive' });
  await inSet({ language: [] }, { rights: { access: 'private' } });
  const path = (aggregator, query = '') =>
    `aggregators/${aggregator}/refusals?collection=${set.pid}&${query}`;
  const listed = async (...given) => pidsOf(await allOf(admin, path(...given)));

  expect(ok(await admin.get(path('europeana', 'reason=europeana-rights'))).body).toMatchObject({
    total: 1,
    items: [{ pid: both.pid, label: 'Mills', reasons: ['europeana-language', 'europeana-rights'] }],
    counts: [{ count: 0 }, { count: 0 }, { reason: 'europeana-language', count: 2 }, { count: 1 }],
  });
  expect(await listed('europeana', 'limit=1')).toEqual(pidsOf([mute, both]));
  expect(await listed('openaire')).toEqual([unfunded.pid]);
  expectProblem(await ada.get(path('openaire')), 403, 'forbidden');
  expect(await visitor.status(path('openaire'))).toBe(401);
  expectProblem(await admin.get(path('base')), 400, 'invalid-request');
  expectProblem(
    await admin.get(path('openaire', 'reason=europeana-rights')),
    400,
    'invalid-request',
    /openaire-title/,
  );

  const query = { refused: 'europeana-language', collection: set.pid };
  expect(await runBatch(admin, { query }, [add('language', 'deu')])).toMatchObject({
    matched: 2,
    changed: 2,
  });
  expect(await listed('europeana')).toEqual([both.pid]);
  ok(await ada.patch(both.path, { state: 'Inactive' }));
  expect(await listed('europeana')).toEqual([]);
});

test('all of these validate, and meet the rules or are listed', async () => {
  const { openaire, mets } = await expectFitForAggregators({ visitor, admin });
  expect([openaire.size > 10, mets.size]).toEqual([true, 5]);
});
