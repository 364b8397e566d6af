import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ok } from '../harness/client.js';
import { addMembers, depositMany, pidsOf } from '../harness/lists.js';
import { FULL_RECORD, ODD_RECORDS } from '../harness/records.js';
import { RESTRICTED } from '../harness/samples.js';
import { expectValidXml } from '../harness/schemas.js';
import { suiteServer } from '../harness/server.js';

const { server, visitor, admin, ada } = suiteServer({
  SCRINIUM_OAI_PAGE_SIZE: '4',
  SCRINIUM_REPOSITORY_ID: 'archive.example.org',
});
const idOf = ({ pid }) => `oai:archive.example.org:${pid}`;
const all = (xml, name) =>
  [...xml.matchAll(new RegExp(`<${name}\\b[^>]*>([^<]*)<`, 'g'))].map(([, text]) => text);

function checked({ status, text, headers }) {
  expect([status, headers['content-type']]).toEqual([200, 'text/xml; charset=utf-8']);
  expectValidXml(text, 'oai/oai-pmh-with-records.xsd');
  return text;
}
const oai = async (query, client = visitor) => checked(await client.get(`/oai?${query}`));
const getRecord = (object) => oai(`verb=GetRecord&metadataPrefix=oai_dc&identifier=${idOf(object)}`);
const errorIn = (xml) => /<error code="(\w+)"/.exec(xml)?.[1];

/** The headers of a whole list. `between` runs after each page. */
async function harvest(query = '', between = () => {}) {
  const headers = [];
  for (let next = `metadataPrefix=oai_dc&${query}`; next; await between()) {
    const xml = await oai(`verb=ListIdentifiers&${next}`);
    for (const [header] of xml.matchAll(/<header.*?<\/header>/g)) {
      const [pid] = /o:\d+/.exec(header);
      headers.push({
        pid,
        deleted: header.includes('status="deleted"'),
        datestamp: all(header, 'datestamp')[0],
      });
    }
    const [token] = all(xml, 'resumptionToken');
    next = token && `resumptionToken=${token}`;
  }
  return headers;
}

/** A time that all changes so far lie before. */
async function nextSecond() {
  await sleep(1010 - (Date.now() % 1000));
  return all(await oai('verb=Identify'), 'responseDate')[0];
}

test('an empty repository answers every verb', async () => {
  expect(all(await oai('verb=Identify'), 'repositoryIdentifier')).toEqual(['archive.example.org']);
  expect(all(await oai('verb=ListMetadataFormats'), 'metadataPrefix')).toEqual([
    'oai_dc',
    'datacite',
    'oai_openaire',
    'edm',
    'lom',
    'mods',
    'mets',
  ]);
  expect(errorIn(await oai('verb=ListSets'))).toBe('noSetHierarchy');
  expect(errorIn(await oai('verb=ListRecords&metadataPrefix=oai_dc'))).toBe('noRecordsMatch');
});

test.each([
  ['', 'badVerb'],
  ['verb=constructor', 'badVerb'],
  ['verb=Identify&verb=Identify', 'badVerb'],
  ['verb=Identify&%00<=1', 'badArgument'],
  ['verb=ListRecords', 'badArgument'],
  ['verb=ListRecords&metadataPrefix=oai_dc&metadataPrefix=oai_dc', 'badArgument'],
  ['verb=ListRecords&metadataPrefix=oai_dc&from=2020-02-30', 'badArgument'],
  ['verb=ListRecords&metadataPrefix=oai_dc&from=2020-01-01&until=2021-01-01T00:00:00Z', 'badArgument'],
  ['verb=ListRecords&metadataPrefix=oai_dc&from=2021-01-01&until=2020-01-01', 'badArgument'],
  ['verb=ListRecords&metadataPrefix=oai_dc&resumptionToken=x', 'badArgument'],
  ['verb=ListRecords&resumptionToken=%22%3C%01', 'badResumptionToken'],
  ['verb=ListRecords&metadataPrefix=marc', 'cannotDisseminateFormat'],
  ['verb=ListRecords&metadataPrefix=oai_dc&set=none', 'noRecordsMatch'],
  ['verb=GetRecord&metadataPrefix=oai_dc&identifier=invalid"id%25zz', 'idDoesNotExist'],
  ['verb=ListMetadataFormats&identifier=oai:archive.example.org:o:999', 'idDoesNotExist'],
])('%s is answered with %s, by GET and by POST', async (query, code) => {
  expect(errorIn(await oai(query))).toBe(code);
  expect(errorIn(checked(await visitor.post('/oai', new URLSearchParams(query))))).toBe(code);
});

test.each(['oai_dc', 'datacite', 'mods'])(
  "Debian's client harvests every record as %s, and each page is valid",
  async (prefix) => {
    for (const metadata of [FULL_RECORD, ...ODD_RECORDS]) await ada.deposit({ metadata });
    await depositMany(ada, 4, { rights: RESTRICTED });
    const output = execFileSync('oai_pmh', ['--metadataPrefix', prefix, `${server.url}/oai`], {
      encoding: 'utf8',
      stdio: 'pipe',
    });
    const { items } = (await visitor.get('objects?sort=created')).body;
    expect(items.length).toBeGreaterThan(8);
    expect(output.match(/(?<=identifier: ).*/g)).toEqual(items.map(idOf));
    expect(output).toContain('Mills of the valley');
    for (let next = `metadataPrefix=${prefix}`; next;) {
      const [token] = all(await oai(`verb=ListRecords&${next}`), 'resumptionToken');
      next = token && `resumptionToken=${token}`;
    }
  },
);

test('public Collections are sets, and joining or leaving one changes the datestamp', async () => {
  const [list, ...others] = await depositMany(ada, 5, { model: 'Collection' });
  const hidden = await ada.deposit({ title: 'Hidden', model: 'Collection', state: 'Inactive' });
  const specOf = ({ pid }) => pid.replace(':', '_');
  const first = await oai('verb=ListSets');
  const second = await oai(`verb=ListSets&resumptionToken=${all(first, 'resumptionToken')[0]}`);
  expect(all(first + second, 'setSpec')).toEqual([list, ...others].map(specOf));

  const [stays, leaves] = await depositMany(ada, 2, { collection: hidden.pid });
  const from = await nextSecond();
  ok(await addMembers(ada, list, [stays, leaves]));
  expect(pidsOf(await harvest(`set=${specOf(list)}&from=${from}`))).toEqual(pidsOf([stays, leaves]));
  expect(all(await getRecord(stays), 'setSpec')).toEqual([specOf(list)]);
  expect(await harvest(`set=${specOf(hidden)}`)).toEqual([]);
  const later = await nextSecond();
  ok(await ada.delete(`${list.path}/members/${leaves.pid}`));
  expect(pidsOf(await harvest(`from=${later}`))).toContain(leaves.pid);
  expect(pidsOf(await harvest(`from=${later}`))).not.toContain(stays.pid);
});

test('publishing a Collection gives its members a new datestamp', async () => {
  const list = await ada.deposit({ title: 'Draft', model: 'Collection', state: 'Inactive' });
  const member = await ada.deposit({ title: 'Item', collection: list.pid });
  const from = await nextSecond();
  ok(await ada.patch(list.path, { state: 'Active' }));
  expect(pidsOf(await harvest(`set=${list.pid.replace(':', '_')}&from=${from}`))).toEqual([member.pid]);
});

test('what was public is reported as deleted, with a new datestamp; what never was is unknown', async () => {
  const [withdrawn, deleted, purged, kept] = await depositMany(ada, 4);
  const [draft, purgedDraft] = await depositMany(ada, 2, { state: 'Inactive' });
  const from = await nextSecond();
  ok(await ada.patch(withdrawn.path, { state: 'Inactive' }));
  ok(await ada.delete(deleted.path));
  for (const { path } of [purged, purgedDraft]) ok(await admin.delete(`${path}?purge=true`));

  const headers = await harvest(`from=${from}`);
  expect(headers).toMatchObject([withdrawn, deleted, purged].map(({ pid }) => ({ pid, deleted: true })));
  expect(headers.filter(({ datestamp }) => datestamp < from)).toEqual([]);
  expect(await getRecord(withdrawn)).not.toMatch(/<metadata>|Item/);
  for (const object of [draft, purgedDraft]) expect(errorIn(await getRecord(object))).toBe('idDoesNotExist');
  expect(errorIn(await oai(`verb=GetRecord&metadataPrefix=oai_dc&identifier=${idOf(draft)}`, admin))).toBe(
    'idDoesNotExist',
  );

  const [datestamp] = all(await getRecord(kept), 'datestamp');
  expect(pidsOf(await harvest(`from=${datestamp}&until=${datestamp}`))).toContain(kept.pid);
  ok(await ada.patch(withdrawn.path, { state: 'Active' }));
  expect(await getRecord(withdrawn)).toContain('<metadata>');
});

test('tokens skip and repeat nothing while objects change', async () => {
  const before = await harvest();
  const living = before.filter(({ deleted }) => !deleted);
  let page = 0;
  const during = await harvest('', async () => {
    if (++page > 3) return;
    ok(await ada.patch(`objects/${living[page].pid}`, { label: 'Changed' }));
    ok(await ada.patch(`objects/${living.at(-page).pid}`, { label: 'Changed' }));
    ok(await ada.delete(`objects/${living[page + 8].pid}`));
    await ada.deposit({ title: 'New' });
  });
  expect(pidsOf(during).slice(0, before.length)).toEqual(pidsOf(before));
  expect(pidsOf(during)).toEqual(pidsOf(await harvest()));
});

test('identifiers and datestamps outlast a move to another host and a reindex', async () => {
  const before = await harvest();
  await server.stop();
  rmSync(join(server.data, 'index.sqlite'));
  delete server.settings.SCRINIUM_REPOSITORY_ID;
  server.settings.SCRINIUM_PUBLIC_URL = 'https://moved.example.org';
  await server.start();
  expect(await harvest()).toEqual(before);
  expect(await getRecord(before[0])).toContain(`<identifier>${idOf(before[0])}<`);
  expect(all(await oai('verb=Identify'), 'baseURL')).toEqual(['https://moved.example.org/oai']);
});
