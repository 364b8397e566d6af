import { MockAuthority } from './harness/authority.js';
import { expectProblem, form, ok } from './harness/client.js';
import { writeFiles } from './harness/moving.js';
import { suiteServer, until } from './harness/server.js';

const X = 'https://example.org/';
const SCRINIUM_MODELS = writeFiles({
  'Print.yaml': `id: Print
fields:
  - { id: technique, vocabulary: techniques, facet: true, repeat: true }
  - { id: licence, terms: [CC BY 4.0, { label: Ours, iri: 'http://rightsstatements.org/vocab/InC/1.0/' }] }
  - { id: condition, terms: [Good, { label: { de: Beschädigt, en: Damaged }, iri: '${X}damaged' }] }`,
});
const { server, visitor, admin, ada, bob } = suiteServer({ SCRINIUM_MODELS });
const authority = await new MockAuthority().start();
afterAll(() => authority.stop());

const TECHNIQUES = `@prefix s: <http://www.w3.org/2004/02/skos/core#> . @prefix : <${X}> .
  : a s:ConceptScheme; s:prefLabel "Techniques"; <http://www.w3.org/2002/07/owl#imports> <${authority.url}> .
  :relief a s:Concept; s:prefLabel "Relief printing"@en, "Hochdruck"@de .
  :woodcut a s:Concept; s:prefLabel "Holzschnitt"@de, "Woodcut"@en; s:altLabel "Xylografía"@es; s:broader :relief .`;
const WOODCUT = {
  text: 'Woodcut',
  language: 'eng',
  iri: `${X}woodcut`,
  translations: [{ text: 'Holzschnitt', language: 'deu' }],
};

const terms = async (id, query = '') => ok(await visitor.get(`vocabularies/${id}/terms?${query}`)).body.items;
const suggest = async (client, id, query) => ok(await client.get(`fields/${id}/suggestions?${query}`)).body;

test('an admin loads a vocabulary, whose terms are found in any language, and which no list shows', async () => {
  expect((await visitor.get('vocabularies')).body.missing).toEqual([
    { id: 'techniques', fields: ['technique'] },
  ]);
  expectProblem(await ada.put('vocabularies/techniques', TECHNIQUES), 403, 'forbidden');
  expectProblem(await admin.put('vocabularies/roles', TECHNIQUES), 409, 'conflict', /shipped/);
  expectProblem(
    await admin.put('vocabularies/No%20good', TECHNIQUES),
    400,
    'invalid-request',
    /small letters/,
  );
  expectProblem(
    await admin.put('vocabularies/techniques', form({ file: TECHNIQUES })),
    415,
    'unsupported-media-type',
  );
  const { pid, ...loaded } = ok(await admin.put('vocabularies/techniques', TECHNIQUES)).body;
  expect(loaded).toMatchObject({
    label: 'Techniques',
    terms: 2,
    languages: ['deu', 'eng'],
    fields: ['technique'],
  });
  expect(authority.requests).toEqual([]);

  expect(await terms('techniques', 'q=xylografia&language=en')).toEqual([
    { ...WOODCUT, hint: 'Xylografía · Relief printing' },
  ]);
  expect(await terms('techniques', 'q=holz')).toMatchObject([{ text: 'Holzschnitt', hint: 'Hochdruck' }]);
  expect(await terms('techniques', `iri=${X}woodcut`)).toMatchObject([WOODCUT]);
  expect(await terms('techniques', 'limit=1&language=de')).toMatchObject([{ text: 'Hochdruck' }]);

  expect((await admin.get(`objects/${pid}/datastreams/SOURCE`)).text).toBe(TECHNIQUES);
  expect([await ada.status(`objects/${pid}`), (await admin.get('objects')).body.total]).toEqual([404, 0]);
  expectProblem(await admin.put(`objects/${pid}/datastreams/TERMS`, '{}'), 403, 'forbidden');
  expect((await ada.post('/fedora/objects/cmodel:vocabulary~mine')).status).toBe(403);
});

test.each([
  ['languages', 'q=deutsch&language=en', { text: 'German', code: 'deu' }],
  ['languages', 'code=fr&language=de', { text: 'Französisch', code: 'fra' }],
  ['roles', 'q=fotog&language=de', { text: 'Fotograf/in', code: 'pht' }],
  ['roles', 'code=aut', { text: 'Author', iri: 'http://id.loc.gov/vocabulary/relators/aut' }],
  ['licences', 'code=http://creativecommons.org/licenses/by/4.0', { text: 'CC BY 4.0' }],
  ['licences', 'q=orphan', { code: 'http://rightsstatements.org/vocab/InC-OW-EU/1.0/' }],
])('the shipped %s answer %s', async (id, query, first) => {
  expect((await terms(id, query))[0]).toMatchObject(first);
});

test('a field suggests its terms, and the names and keywords that the caller may see', async () => {
  const person = { given: 'Ada', family: 'Müller', type: 'person', orcid: '0000-0002-1825-0097' };
  const deposit = (fields, more = {}) => ada.deposit({ title: 'A print', model: 'Print', fields, ...more });
  await deposit({
    agent: [{ ...person, role: 'pht' }],
    keyword: ['water mill'],
    technique: [WOODCUT, 'Wood rubbing'],
  });
  await deposit({ agent: ['Müller & Co'], keyword: ['windmill'] }, { state: 'Inactive' });
  await deposit({ keyword: ['millstone'] }, { rights: { access: 'private' } });
  const labels = async (...args) => (await suggest(...args)).items.map(({ label }) => label).sort();

  expect((await suggest(bob, 'agent', 'q=ada+mull')).items).toEqual([
    { value: person, label: 'Müller, Ada', hint: person.orcid, source: 'repository' },
  ]);
  expect(await labels(ada, 'agent', 'q=mull')).toEqual(['Müller & Co', 'Müller, Ada']);
  expect(await labels(bob, 'agent', 'q=mull')).toEqual(['Müller, Ada']);
  expect(await labels(ada, 'keyword', 'q=mill')).toEqual(['millstone', 'water mill', 'windmill']);
  expect(await labels(bob, 'keyword', 'q=mill')).toEqual(['water mill']);
  expect((await suggest(bob, 'technique', 'q=wood&language=de&model=Print')).items).toMatchObject([
    { value: WOODCUT, label: 'Holzschnitt', source: 'vocabulary' },
    { value: { text: 'Wood rubbing' }, source: 'repository' },
  ]);
  expect((await suggest(bob, 'condition', 'q=besch&language=en')).items).toMatchObject([
    { label: 'Damaged', value: { text: 'Beschädigt', iri: `${X}damaged` } },
  ]);
  expect((await suggest(bob, 'language', 'q=german')).items[0].value).toEqual({ text: 'deu' });
  expect((await suggest(bob, 'licence', 'model=Print')).items).toMatchObject([
    { label: 'CC BY 4.0', value: { text: 'https://creativecommons.org/licenses/by/4.0/' } },
    { label: 'Ours' },
  ]);
  expectProblem(await bob.get('fields/technique/suggestions?model=Picture'), 404, 'not-found');
  expect(await visitor.status('fields/keyword/suggestions?q=mill')).toBe(401);
});

const HOLZSCHNITT = {
  ...WOODCUT,
  ...WOODCUT.translations[0],
  translations: [{ text: 'Woodcut', language: 'eng' }],
};

test('a value that names one term is completed, and any other stays as it is', async () => {
  const table = {
    technique: [
      ['woodcut', WOODCUT],
      ['Holzschnitt', HOLZSCHNITT],
      ['Xylografía', WOODCUT],
      [WOODCUT.iri, WOODCUT],
      [{ iri: WOODCUT.iri, language: 'de' }, HOLZSCHNITT],
      ['Xylografia', { text: 'Xylografia' }],
      [
        { text: 'Woodcut', iri: `${X}other` },
        { text: 'Woodcut', iri: `${X}other` },
      ],
    ],
    condition: [
      [
        'damaged',
        {
          text: 'Damaged',
          language: 'eng',
          iri: `${X}damaged`,
          translations: [{ text: 'Beschädigt', language: 'deu' }],
        },
      ],
    ],
    language: [['Französisch', { text: 'fra' }]],
    licence: [
      ['CC BY-SA', { text: 'https://creativecommons.org/licenses/by-sa/4.0/' }],
      ['ours', { text: 'http://rightsstatements.org/vocab/InC/1.0/' }],
      ['Ask us', { text: 'Ask us' }],
    ],
    agent: [[{ role: 'Fotografin', name: 'Ada' }, expect.objectContaining({ role: 'pht' })]],
  };
  const column = (at) =>
    Object.fromEntries(Object.entries(table).map(([id, rows]) => [id, rows.map((row) => row[at])]));
  const { body } = await ada.post('fields/check', { model: 'Print', fields: column(0) });
  expect(body).toMatchObject({ faults: [] });
  expect(body.fields).toEqual(column(1));
});

test('a replacement holds at once and after a rebuild, a faulty one changes nothing, and a removal can be reversed', async () => {
  ok(await admin.put('vocabularies/techniques?language=de', `Holzschnitt;${X}woodcut\nStich;${X}engraving`));
  expectProblem(
    await admin.put('vocabularies/techniques', TECHNIQUES.slice(0, -9)),
    400,
    'invalid-request',
    /Turtle/,
  );
  const replaced = [{ text: 'Holzschnitt' }, { text: 'Stich', language: 'deu', iri: `${X}engraving` }];
  expect(await terms('techniques')).toMatchObject(replaced);
  ok(await admin.put('authorities/mock', { url: authority.url, fields: ['agent'] }));
  await server.stop();
  expect((await server.run(['reindex'])).code).toBe(0);
  await server.start();
  expect(await terms('techniques')).toMatchObject(replaced);
  expect((await admin.get('authorities')).body.items).toMatchObject([{ id: 'mock' }]);

  expectProblem(await ada.delete('vocabularies/techniques'), 403, 'forbidden');
  for (const path of ['vocabularies/techniques', 'authorities/mock']) {
    ok(await admin.delete(path));
    expectProblem(await admin.delete(path), 404, 'not-found');
  }
  expect(await visitor.status('vocabularies/techniques/terms')).toBe(404);
  expect((await suggest(bob, 'technique', 'q=stich')).items).toEqual([]);
  expect(ok(await admin.put('vocabularies/techniques', TECHNIQUES)).body.terms).toBe(2);
});

describe('an outside authority', () => {
  const ask = (id, q) => suggest(bob, id, `source=authority&q=${q}`);
  const name = (more = {}) =>
    admin.put('authorities/mock', { url: authority.url, fields: ['agent'], ...more });
  beforeEach(() => void Object.assign(authority, { requests: [], answer: undefined, manifest: {} }));

  test('is asked only once an admin has named it, and only for its fields', async () => {
    expect(await ask('agent', 'Mill')).toEqual({ items: [], unavailable: [] });
    expectProblem(
      await ada.put('authorities/mock', { url: authority.url, fields: ['agent'] }),
      403,
      'forbidden',
    );
    expectProblem(await ada.get('authorities'), 403, 'forbidden');
    expectProblem(await name({ fields: ['nothing'] }), 400, 'invalid-request', /no field "nothing"/);
    expect(authority.requests).toEqual([]);
    expect(ok(await name()).body.label).toBe('Mock file');

    expect((await ask('agent', 'Mill,')).items).toEqual([
      {
        value: { family: 'Mill', given: 'Ada', type: 'person', iri: `${X}entity/1` },
        label: 'Mill, Ada',
        hint: '1815–1852 · Mock file',
        source: 'authority',
      },
      expect.objectContaining({
        value: { name: 'Mill, Water and Sons', type: 'organization', iri: `${X}entity/2` },
      }),
    ]);
    await Promise.all([
      ask('agent', 'Mill,'),
      ask('place', 'Mill'),
      ask('agent', 'M'),
      suggest(bob, 'agent', 'q=Mi'),
    ]);
    expect(authority.requests).toEqual(['/reconcile', '/reconcile/suggest?prefix=Mill%2C']);
  });

  test('gets a query where a type is wanted, or where its suggestions are on another server', async () => {
    ok(await name({ fields: ['place'], type: 'Place' }));
    expect((await ask('place', 'Mill')).items).toMatchObject([
      { value: { text: 'Millstatt', iri: `${X}places/3` } },
    ]);
    expect(authority.requests.at(-1)).toEqual({ q0: { query: 'Mill', type: 'Place', limit: 10 } });
    authority.manifest = { suggest: { entity: { service_url: server.url, service_path: '/suggest' } } };
    ok(await name({ iriPrefix: `${X}own/` }));
    expect((await ask('agent', 'Ada')).items[0].value.iri).toBe(`${X}own/1`);
  });

  test.each([
    ['answered 500', (response) => response.writeHead(500).end()],
    ['points to', (response) => response.writeHead(307, { Location: `${authority.url}/moved` }).end()],
    ['not JSON', (response) => response.end('<html>')],
    ['no service manifest', (response) => response.end('[]')],
    ['larger than', (response) => response.end(' '.repeat(2_000_000))],
    ['does not answer', (response) => response.destroy()],
  ])('is refused at first, and reported as down later: %s', async (fault, answer) => {
    authority.answer = answer;
    expectProblem(await name(), 400, 'invalid-request', new RegExp(fault));
    expect(await ask('agent', 'Down')).toEqual({
      items: [],
      unavailable: [{ id: 'mock', label: 'Mock file', reason: 'down' }],
    });
    expect(authority.requests).toHaveLength(2);
  });

  test('is given up when it is slow or the caller leaves, and holds up nothing else', async () => {
    authority.answer = (response) => response.write('{');
    const leaving = new AbortController();
    const left = fetch(`${server.url}/api/v1/fields/agent/suggestions?source=authority&q=Gone`, {
      headers: bob.headers,
      signal: leaving.signal,
    }).catch(() => undefined);
    const slow = ['One', 'Two', 'Three'].map((q) => ask('agent', q));
    await until(() => authority.open === 4);
    expect((await ask('agent', 'Five')).unavailable).toMatchObject([{ reason: 'busy' }]);
    expect((await suggest(bob, 'keyword', 'q=mill')).items).toHaveLength(1);
    leaving.abort();
    await left;
    await until(() => authority.open === 3);
    for (const { unavailable } of await Promise.all(slow))
      expect(unavailable).toMatchObject([{ reason: 'slow' }]);
    await until(() => authority.open === 0);
  });
});
