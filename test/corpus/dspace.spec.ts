import { readFileSync } from 'node:fs';
import { expectFitForAggregators } from '../harness/aggregators.js';
import { unzip } from '../harness/bags.js';
import { ok } from '../harness/client.js';
import { corpusPath } from '../harness/files.js';
import { InProcessServer } from '../harness/in-process-server.js';
import { allOf, hits } from '../harness/lists.js';
import { expectProved } from '../harness/proofs.js';

const server = new InProcessServer();
const { visitor, admin } = server;
let report;
const pathOf = (id) => `objects/${report.of(id).pid}`;
const fieldsOf = async (id) => ok(await visitor.get(`${pathOf(id)}/fields`)).body;
const bytesOf = async (client, path, id) => ok(await client.get(`${path}/datastreams/${id}`)).bytes;
const filesIn = (name) => unzip(readFileSync(corpusPath(`dspace/${name}`)));

const SAF = 'file:saf-bitstreams.zip/saf/item_000';
const RELATED = 'file:saf-relationships.zip/saf/item_000';
const SIP = 'file:sword-mets-sip.zip';
const AIP = 'hdl:2429/2701';

beforeAll(async () => {
  await server.start();
  report = await server.import(corpusPath('dspace'), { ignoreMissing: true });
});

test('every package comes in, and is the same object when it is named alone', async () => {
  const members = [1, 2, 3].map((number) => `${SIP}/${number}/pdf${number}.pdf`);
  expect(report.items.map(({ source, outcome }) => `${source} ${outcome}`).sort()).toEqual(
    [SAF, RELATED, SIP, ...members, AIP].map((id) => `${id} created`).sort(),
  );
  for (const name of [
    'saf-bitstreams.zip',
    'saf-relationships.zip',
    'sword-mets-sip.zip',
    'aip-item-mets.xml',
  ]) {
    const { items } = await server.import(corpusPath(`dspace/${name}`), { ignoreMissing: true });
    expect([...new Set(items.map(({ outcome }) => outcome))]).toEqual(['unchanged']);
  }
});

test.each([
  ['', 7],
  ['saf-bitstreams.zip', 1],
  ['saf-relationships.zip', 1],
  ['sword-mets-sip.zip', 4],
  ['aip-item-mets.xml', 1],
])('dspace/%s proves', async (name, objects) => {
  const { totals } = await expectProved(server, corpusPath(`dspace/${name}`));
  expect(totals.objects.total).toBe(objects);
});

test('Simple Archive Format gives the titles, the date and the file', async () => {
  for (const id of [SAF, RELATED])
    expect(await fieldsOf(id)).toMatchObject({
      title: [{ text: 'A Tale of Two Cities' }, { text: "J'aime les Printemps", language: 'fra' }],
      issued: [{ text: '1990' }],
    });
  expect(String(await bytesOf(visitor, pathOf(SAF), 'OCTETS'))).toBe('TEST TEST TEST\n');
  expect(String(await bytesOf(admin, pathOf(RELATED), 'SOURCE-relationships'))).toContain('Person Test');
  expect(report.uninterpreted.fields).toContainEqual({ name: 'relation.isAuthorOfPublication', objects: 1 });
});

test('the SIP is an article with its three PDFs in order', async () => {
  expect(await fieldsOf(SIP)).toMatchObject({
    title: [
      { text: expect.stringMatching(/^Attempts to detect retrotransposition and de novo .* human genome$/) },
    ],
    agent: [
      { role: 'aut', family: 'Hollies', given: 'C.R.' },
      { role: 'aut', family: 'Monckton' },
      { role: 'aut', family: 'Jeffreys' },
      { role: 'cph', name: 'Nature Publishing Group' },
    ],
    issued: [{ text: '2001-02' }],
    language: [{ text: 'eng' }],
    type: [{ text: 'Journal Article' }],
    identifier: [{ text: 'http://www.myu.ac.uk/some/identifier' }],
  });
  const files = await filesIn('sword-mets-sip.zip');
  const members = await allOf(visitor, `${pathOf(SIP)}/members?limit=10`);
  expect(members.map(({ label, model }) => `${label} ${model}`)).toEqual(
    [1, 2, 3].map((number) => `pdf${number}.pdf PDFDocument`),
  );
  for (const { pid, label } of members)
    expect(await bytesOf(visitor, `objects/${pid}`, 'OCTETS')).toEqual(files[label]);
});

test('the AIP without its files is refused until that is allowed, and keeps its provenance private', async () => {
  const file = corpusPath('dspace/aip-item-mets.xml');
  expect((await server.import(file, { source: 'another' })).items).toMatchObject([
    {
      outcome: 'failed',
      reason: expect.stringMatching(/Wood Wide Web\[1\]\.pdf", "license\.txt.*--ignore-missing/),
    },
  ]);
  const fields = await fieldsOf(AIP);
  expect(fields).toMatchObject({
    title: [{ text: 'Wood Wide Web', language: 'eng' }],
    issued: [{ text: '2006-05' }],
    series: [{ text: expect.stringMatching(/^frontier/) }],
    provenance: [],
  });
  expect(report.notes).toContainEqual(expect.stringMatching(/not in the source.*: hdl:2429\/1314\./));
  expect(fields.keyword).toHaveLength(10);
  expect(ok(await visitor.get(`${pathOf(AIP)}/identifiers`)).body.items).toMatchObject([
    { type: 'handle', value: '2429/2701' },
  ]);
  expect(await bytesOf(admin, pathOf(AIP), 'SOURCE-mets.xml')).toEqual(readFileSync(file));
  expect(await visitor.status(`${pathOf(AIP)}/datastreams/SOURCE-mets.xml`)).toBe(401);
  expect(await hits(visitor, 'mycorrhizal')).toEqual([report.of(AIP).pid]);
  expect(await hits(visitor, 'staff2')).toEqual([]);
});

test('the records are fit for aggregators, and name no staff', async () => {
  const { openaire, edm, mods } = await expectFitForAggregators(server);
  expect([...openaire.keys()].sort()).toEqual([SAF, RELATED, SIP, AIP].map((id) => report.of(id).pid).sort());
  expect(openaire.get(report.of(SIP).pid)).toContain('>journal article<');
  expect([openaire, edm, mods].flatMap((records) => [...records.values()]).join()).not.toMatch(/Staff|svpr@/);
});
