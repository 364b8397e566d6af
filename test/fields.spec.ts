import { add, changeFields, fieldsOf, remove, replace, sendSheet, set } from './harness/batches.js';
import { expectProblem, file, form, ok } from './harness/client.js';
import { InProcessServer } from './harness/in-process-server.js';
import { hits, search } from './harness/lists.js';
import { writeFiles } from './harness/moving.js';
import { text } from './harness/records.js';
import { record } from './harness/samples.js';
import { expectCause, teamServer } from './harness/teams.js';

const PRINT = `
id: Print
fields:
  - { id: donor, kind: text, key: "local:donor", label: { en: Donor, de: Schenkung }, facet: true, dc: provenance }
  - { id: technique, kind: term, vocabulary: techniques, repeat: true, required: true, facet: true, dc: medium }
  - { id: price, kind: number, private: true }
`;
const SCRINIUM_MODELS = writeFiles({ 'Print.yaml': PRINT });
const { visitor, admin, ada, bob } = teamServer(new InProcessServer({ SCRINIUM_MODELS }));

const ORCID = '0000-0002-1825-0097';
const MILL = 'https://example.org/mill';
const RICH = record('Mill', {
  'dce:title': [{ '@type': 'bf:Title', 'bf:mainTitle': text('Mill', 'eng'), 'bf:subtitle': text('At dusk') }],
  'role:aut': [
    {
      '@type': 'schema:Person',
      'schema:givenName': [...text('Given'), ...text('Имя', 'rus')],
      'schema:familyName': [...text('Familly'), ...text('Фамилия', 'rus')],
    },
  ],
  'role:pht': [{ '@type': 'schema:Organization', 'schema:name': text('Studio') }],
  'dce:subject': [
    { 'skos:prefLabel': [...text('mil', 'eng'), ...text('Mühle', 'deu')], 'skos:exactMatch': [MILL] },
  ],
  'ex:unknown': { kept: true },
});
const stored = async ({ path }) => {
  const { version } = ok(await ada.get(path)).body;
  return ok(await ada.get(`${path}/datastreams/JSON-LD?version=${version}`));
};
const edited = (change) => {
  const copy = JSON.parse(JSON.stringify(RICH));
  change(copy);
  return copy;
};
const respelled = (copy) => (copy['role:aut'][0]['schema:familyName'][0]['@value'] = 'Family');
const withOrcid = (copy) =>
  (copy['role:aut'][0]['skos:exactMatch'] = [{ '@type': 'ids:orcid', '@value': ORCID }]);
const mended = (copy) => (copy['dce:subject'][0]['skos:prefLabel'][0]['@value'] = 'mill');

test.each([
  ['an ORCID', set('agent', { orcid: `https://orcid.org/${ORCID}` }, { family: 'Familly' }), withOrcid],
  ['a keyword', set('keyword', 'mill', 'mil'), mended],
  [
    'a translation',
    set('keyword', 'Mühlen', 'Mühle'),
    (copy) => (copy['dce:subject'][0]['skos:prefLabel'][1]['@value'] = 'Mühlen'),
  ],
  [
    'an emptied title',
    set('title', { text: '' }, 'Mill'),
    (copy) => delete copy['dce:title'][0]['bf:mainTitle'],
  ],
  ['a piece of a name', replace('agent', 'illy', 'ily'), respelled],
  ['a whole name', replace('agent', 'Given Familly', 'Given Family'), respelled],
  [
    'a role',
    set('agent', { role: 'art' }, 'Studio'),
    (copy) => ([copy['role:art'], copy['role:pht']] = [copy['role:pht']]),
  ],
  ['a removal', remove('agent', { role: 'pht' }), (copy) => delete copy['role:pht']],
  ['a value that is there', add('keyword', 'Mühle'), () => undefined],
])('%s changes nothing else in the record', async (_name, change, expected) => {
  const object = await ada.deposit({ metadata: RICH });
  ok(await changeFields(ada, object, change));
  expect((await stored(object)).body).toEqual(edited(expected));
});

test('numbers keep their digits, and a record in XML gets JSON-LD beside it', async () => {
  const metadata = '{"dce:subject": [{"skos:prefLabel": "a", "ex:n": 12345678901234567890}], "ex:m":  1.50}';
  const object = await ada.deposit({ metadata });
  ok(await changeFields(ada, object, set('keyword', 'b', 'a')));
  expect((await stored(object)).text).toMatch(/12345678901234567890[^]*"ex:m": 1\.50/);

  const dc =
    '<dc xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>Old</dc:title><dc:creator>Maker</dc:creator></dc>';
  const older = await ada.deposit({ DC: file(dc) });
  const { body } = ok(await changeFields(ada, older, set('title', 'New')));
  expect([body.agent[0].name, ok(await ada.get(older.path)).body.label]).toEqual(['Maker', 'New']);
  expect((await ada.get(`${older.path}/datastreams/DC?version=2`)).text).toBe(dc);
});

test('a subtitle goes with the language in which its title was named', async () => {
  const title = {
    text: 'Mills',
    language: 'eng',
    subtitle: 'At dusk',
    translations: [{ text: 'Mühlen', language: 'deu' }],
  };
  const object = await ada.deposit({ fields: { title: [title] } });
  ok(await changeFields(ada, object, set('title', { subtitle: 'Am Abend' }, 'Mühlen')));
  expect((await stored(object)).body['dce:title'][0]['bf:subtitle']).toEqual([
    ...text('At dusk', 'eng'),
    ...text('Am Abend', 'deu'),
  ]);
});

test("two people's edits merge, unless they touch the same value", async () => {
  const object = await ada.deposit({ metadata: RICH });
  await Promise.all(
    [ada, admin].map(async (one, at) => ok(await changeFields(one, object, add('keyword', `word ${at}`)))),
  );
  ok(await changeFields(ada, object, set('keyword', 'mill', 'mil')));
  const refused = await changeFields(admin, object, add('keyword', 'lost'), set('keyword', 'mills', 'mil'));
  expectProblem(refused, 409, 'conflict', /field keyword/);
  expect((await fieldsOf(visitor, object)).keyword.map((one) => one.text).sort()).toEqual([
    'mill',
    'word 0',
    'word 1',
  ]);
  expectProblem(await changeFields(bob, object, add('keyword', 'x')), 403, 'forbidden');
  expect(ok(await ada.get(`${object.path}/fields/uncovered`)).body.items).toEqual([]);
});

test.each([
  [add('created', '1931-02-31'), 'date-no-such-day'],
  [add('created', '1950/1930'), 'date-reversed'],
  [add('agent', { name: 'A', orcid: '0000-0002-1825-0098' }), 'invalid-value'],
  [add('place', { text: 'A', latitude: 91 }), 'invalid-value'],
  [add('see-also', 'javascript:alert(1)'), 'invalid-value'],
  [add('shelfmark', { text: 'A', iri: MILL }), 'invalid-value'],
  [add('keyword', ' '), 'invalid-value'],
  [add('technique', 'Etching'), 'field-unknown'],
])('%j is refused, and the field is named', async (change, cause) => {
  const answer = await ada.post('objects', { title: 'Any', fields: { [change.field]: [change.value] } });
  expectCause(answer, 400, cause);
  expect(answer.body.detail).toContain(change.field);
});

test('one date sorts, heads and is cited, and a span is found by each of its years', async () => {
  const dated = (created, issued = []) =>
    ada.deposit({ title: 'Datedmarker', fields: { created: [created], issued } });
  const objects = [
    await dated('44 BC'),
    await dated('1890', ['1975']),
    await dated('193X'),
    await dated('1931-1935'),
  ];
  expect(await hits(visitor, 'datedmarker', 'sort=date')).toEqual(objects.map(({ pid }) => pid));
  expect((await search(visitor, 'datedmarker', 'year=1933')).total).toBe(2);
  const shown = await Promise.all(
    objects.map(async ({ path }) => (await visitor.get(`${path}/description`)).body),
  );
  expect(shown.map(({ date, citation }) => [date, /\((.*)\)/.exec(citation)[1]])).toEqual([
    ['44 BC', '44 BC'],
    ['1890', '1890'],
    ['193X', '1930–1939'],
    ['1931/1935', '1931–1935'],
  ]);
});

test('a field that is declared in YAML alone is required, and shows in the page, a facet, the sheet and Dublin Core', async () => {
  const ETCHING = 'https://example.org/etching';
  ok(
    await admin.put('vocabularies/techniques', Buffer.from(`iri,label\n${ETCHING},Etching\n`), {
      'Content-Type': 'text/csv',
    }),
  );
  const fields = { donor: ['A friend'], price: [1200] };
  expectCause(
    await ada.post('objects', form({ title: 'Print', model: 'Print', fields })),
    422,
    'field-required',
  );
  const print = await ada.deposit({ title: 'Print', model: 'Print', fields, state: 'Inactive' });
  expectCause(await ada.patch(print.path, { state: 'Active' }), 422, 'field-required');
  ok(await changeFields(ada, print, add('technique', 'etching')));
  ok(await ada.patch(print.path, { state: 'Active' }));
  expectCause(await changeFields(ada, print, remove('technique')), 422, 'field-required');
  expectCause(await changeFields(ada, print, add('donor', 'Another')), 400, 'invalid-value');

  const page = (await visitor.get(`${print.path}/description`)).body.fields;
  expect(page.slice(1)).toMatchObject([
    { id: 'donor', label: { de: 'Schenkung' } },
    { id: 'technique', values: [{ text: 'Etching', iri: ETCHING }] },
  ]);
  expect(await hits(visitor, '', 'facet=technique:Etching')).toEqual([print.pid]);
  expect((await visitor.get(`${print.path}/metadata/dc`)).text).toMatch(
    /description>A friend<[^]*format[^>]*>Etching</,
  );
  expect((await visitor.get(`${print.path}/metadata/qdc`)).text).toContain('<dcterms:provenance>A friend<');
  expect((await ada.get(`sheets?pid=${print.pid}`)).text).toMatch(
    /state,donor,technique,price\r\n.*,A friend,Etching <.*>,1200\r\n/,
  );

  // The private field.
  expect((await fieldsOf(ada, print)).price).toEqual([{ text: '1200' }]);
  for (const path of [
    `${print.path}/fields`,
    `${print.path}/description`,
    `${print.path}/datastreams/JSON-LD`,
    `sheets?pid=${print.pid}`,
  ])
    expect(ok(await bob.get(path)).text).not.toMatch(/price|\b1200\b/);
  expect(await hits(bob, '1200')).toEqual([]);
  const { faults } = ok(
    await ada.post('sheets/check?batch=any', Buffer.from('title,model,price\nA,Print,dear\n')),
  ).body;
  expect(faults.map(({ cause }) => cause)).toEqual(['invalid-value', 'field-required']);
});

describe('a sheet', () => {
  test('carries roles and identifiers, and a corrected spelling keeps the rest of its value', async () => {
    const object = await ada.deposit({ metadata: edited(withOrcid) });
    const sheet = ok(await ada.get(`sheets?pid=${object.pid}`)).text;
    expect(sheet).toMatch(
      /,state,contributor,title\.subtitle\r\n.*Given Familly <https:.*,Studio \[pht\],At dusk\r\n/,
    );
    await sendSheet(ada, sheet.replace('Familly', 'Family').replace('mil;', 'mill;'));
    const wanted = edited((copy) => [withOrcid, respelled, mended].map((change) => change(copy)));
    expect((await stored(object)).body).toEqual(wanted);

    // A sheet without the newer columns and marks leaves what they hold.
    const [{ outcome }] = await sendSheet(ada, `pid,creator\n${object.pid},Given Family\n`);
    expect(outcome).toBe('unchanged');
    await sendSheet(ada, `pid,creator\n${object.pid},Somebody Else [edt]; Second Author\n`);
    expect(
      (await fieldsOf(ada, object)).agent.map(({ name, role, orcid }) => [name, role, orcid]).sort(),
    ).toEqual([
      ['Second Author', 'aut', undefined],
      ['Somebody Else', 'edt', undefined],
      ['Studio', 'pht', undefined],
    ]);
  });

  test('with headers of its own is mapped, and an address makes a Resource', async () => {
    const sheet =
      'Caption;Taken at;GPS;By;Quelle;Year;Issued;Web;Memo\nWeir;Gloggnitz;47.68, 15.95;A Studio;"Box 3; folder 2";ca. 1930;1975;https://example.org/weir;x\n';
    const unknown = ok(await ada.post('sheets/check?batch=any', Buffer.from(sheet))).body;
    expect(unknown.headers.filter(({ column }) => column).map(({ column }) => column)).toEqual([
      'source',
      'issued',
    ]);
    const map = {
      Caption: 'title',
      'taken at': 'place',
      GPS: 'coordinates',
      By: 'agent.pht',
      Year: 'date',
      Web: 'link',
      Memo: null,
    };
    const query = `&map=${encodeURIComponent(JSON.stringify(map))}`;
    const [made] = await sendSheet(ada, sheet, query);
    expect(await fieldsOf(ada, made)).toMatchObject({
      place: [{ text: 'Gloggnitz', latitude: '47.68', longitude: '15.95' }],
      agent: [{ role: 'pht', name: 'A Studio' }],
      source: [{ text: 'Box 3; folder 2' }],
      created: [{ text: 'ca. 1930' }],
      issued: [{ text: '1975' }],
    });
    expect(ok(await ada.get(`objects/${made.pid}`)).body).toMatchObject({ model: 'Resource', label: 'Weir' });
    expect(await sendSheet(ada, sheet, query)).toMatchObject([{ outcome: 'unchanged', pid: made.pid }]);
    const exported = ok(await ada.get(`sheets?pid=${made.pid}`)).text;
    expect(exported).toMatch(/https:\/\/example.org\/weir,.*"Gloggnitz \[47.68, 15.95\]"/);
    expect(await sendSheet(ada, exported)).toMatchObject([{ outcome: 'unchanged' }]);

    const none = await ada.post('sheets/check?batch=any', Buffer.from('Caption;Memo\nWeir;x\n'));
    expect([none.body.cause, none.body.headers]).toEqual(['sheet-no-header', ['Caption', 'Memo']]);
    expect(
      (await ada.post('sheets/check?batch=any&map={"Memo":"nothing"}', Buffer.from(sheet))).body.cause,
    ).toBe('sheet-mapping');
  });

  test('keeps a value that holds a bar in one piece', async () => {
    const fields = { keyword: [{ text: 'c|d', iri: MILL }, 'wrong'], source: ['Box 1 | Folder 2'] };
    const object = await ada.deposit({ title: 'Bars', fields });
    const sheet = ok(await ada.get(`sheets?pid=${object.pid}`)).text;
    await sendSheet(ada, sheet.replace('wrong', 'right').replace('Folder', 'File'));
    expect(await fieldsOf(ada, object)).toMatchObject({
      keyword: [fields.keyword[0], { text: 'right' }],
      source: [{ text: 'Box 1 | File 2' }],
    });
  });

  test('has its faulty dates named', async () => {
    const sheet = 'title,date,embargo date\nA,1931-02-31,\nB,1950/1930,\nC,May-31,\nD,193X/196X,2001-01-01\n';
    const { faults } = ok(await ada.post('sheets/check?batch=any', Buffer.from(sheet))).body;
    expect(faults.map(({ cause }) => cause)).toEqual([
      'date-no-such-day',
      'date-reversed',
      'date-century',
      'sheet-embargo-past',
    ]);
  });
});
