import { expectProblem, file, ok } from './harness/client.js';
import { addMembers } from './harness/lists.js';
import { record, RESTRICTED } from './harness/samples.js';
import { suiteServer } from './harness/server.js';

const { server, visitor, ada, bob } = suiteServer({
  SCRINIUM_SPARQL_SECONDS: '3',
  SCRINIUM_SPARQL_ROWS: '100',
});

const PREFIXES = `PREFIX dc: <http://purl.org/dc/elements/1.1/> PREFIX dct: <http://purl.org/dc/terms/>
PREFIX model: <info:fedora/fedora-system:def/model#> PREFIX rel: <info:fedora/fedora-system:def/relations-external#> `;
const ask = (client, query, headers = {}) =>
  client.get(`/sparql?query=${encodeURIComponent(PREFIXES + query)}`, headers);
const rows = async (client, query) => {
  const { head, results } = ok(await ask(client, query)).body;
  return results.bindings.map((row) => head.vars.map((name) => row[name]?.value));
};
const uri = ({ pid }) => `info:fedora/${pid}`;

let mill, closed, draft, list;
beforeAll(async () => {
  mill = await ada.deposit({
    metadata: record('Mill "Ü"', { 'dce:subject': [{ 'skos:prefLabel': [{ '@value': 'water' }] }] }),
  });
  closed = await ada.deposit({
    title: 'Closed',
    file: file('secret-text', 'secret.txt'),
    rights: RESTRICTED,
  });
  draft = await ada.deposit({ title: 'secret-draft', state: 'Inactive' });
  await ada.deposit({
    title: 'Box',
    model: 'Container',
    state: 'Inactive',
    file: file('x', 'secret-member'),
  });
  list = await ada.deposit({ title: 'List', model: 'Collection' });
  ok(await addMembers(ada, list, [mill, closed, draft]));
  for (const target of [closed, draft])
    ok(await ada.post(`${mill.path}/relations`, { predicate: 'references', object: target.pid }));
  ok(await ada.delete((await ada.deposit({ title: 'secret-deleted' })).path));
});

test('it joins relations, members and Dublin Core, over what the caller sees', async () => {
  const members = `SELECT ?title WHERE { <${uri(list)}> rel:hasCollectionMember ?m . ?m dc:title ?title } ORDER BY STR(?title)`;
  expect(await rows(visitor, members)).toEqual([['Closed'], ['Mill "Ü"']]);
  expect(await rows(ada, members)).toEqual([['Closed'], ['Mill "Ü"'], ['secret-draft']]);
  expect(await rows(bob, 'SELECT ?o WHERE { ?s dc:subject "water"; dct:references ?o }')).toEqual([
    [uri(closed)],
  ]);
  expect(await rows(bob, 'SELECT ?s WHERE { ?s dc:title "Mill \\"Ü\\""@en }')).toEqual([[uri(mill)]]);
  expect(await rows(bob, 'SELECT (COUNT(*) AS ?n) WHERE { ?s model:hasModel ?m }')).toEqual([['3']]);
  expect(
    await rows(bob, `SELECT ?l WHERE { ?l rel:hasCollectionMember/dct:references+ <${uri(closed)}> }`),
  ).toEqual([[uri(list)]]);
  expect(
    await rows(
      bob,
      'SELECT ?s WHERE { ?s model:hasModel <info:fedora/cmodel:Collection> FILTER NOT EXISTS { ?s dc:subject ?x } }',
    ),
  ).toEqual([[uri(list)]]);
  expect(await rows(bob, 'SELECT ?x { VALUES ?x { "a" "Z" "B" } FILTER (?x > "B") } ORDER BY ?x')).toEqual([
    ['Z'],
    ['a'],
  ]);
  expect((await ask(bob, `ASK { ?s ?p <${uri(draft)}> }`)).body).toEqual({ head: {}, boolean: false });
  expect((await ask(ada, `ASK { ?s ?p <${uri(draft)}> }`)).body.boolean).toBe(true);
  expect(ok(await ask(visitor, 'SELECT * WHERE { ?s ?p ?o }')).text).not.toMatch(
    new RegExp(`secret|${draft.pid}"`),
  );
});

test('it speaks the protocol, also to pages of other sites', async () => {
  const query = `${PREFIXES} SELECT ?t WHERE { <${uri(mill)}> dc:title ?t }`;
  const bindings = [{ t: { type: 'literal', value: 'Mill "Ü"', 'xml:lang': 'en' } }];
  const posted = await visitor.post('/sparql', new URLSearchParams({ query }), {
    Origin: 'https://editor.example',
  });
  expect([posted.status, posted.headers['content-type'], posted.body.results.bindings]).toEqual([
    200,
    'application/sparql-results+json',
    bindings,
  ]);
  const xml = await visitor.post('/sparql', query, {
    'Content-Type': 'application/sparql-query',
    Accept: 'application/sparql-results+xml',
  });
  expect(xml.text).toContain('<literal xml:lang="en">Mill &#34;Ü&#34;</literal>');
  expect((await ask(visitor, `DESCRIBE <${uri(mill)}>`)).text).toContain(
    `<${uri(mill)}> <http://purl.org/dc/elements/1.1/title> "Mill \\"Ü\\""@en .\n`,
  );
});

test('it refuses to write or to fetch, and holds to its limits while the server goes on', async () => {
  const own = `<${server.url}/health>`;
  const refused = [
    [`SELECT * WHERE { OPTIONAL { SERVICE SILENT ${own} { ?s ?p ?o } } }`, /SERVICE/],
    [`ASK { FILTER EXISTS { SERVICE ${own} { ?s ?p ?o } } }`, /SERVICE/],
    [`LOAD ${own}`, /read-only/],
    ['DELETE WHERE { ?s ?p ?o }', /read-only/],
    ['SELECT WHERE', /cannot be answered/],
  ];
  for (const [query, detail] of refused) expectProblem(await ask(ada, query), 400, 'invalid-query', detail);
  expectProblem(
    await visitor.post('/sparql', new URLSearchParams({ update: 'DROP ALL' })),
    400,
    'invalid-query',
    /read-only/,
  );
  expect(await rows(ada, `SELECT * FROM ${own} WHERE { ?s ?p ?o }`)).toEqual([]);

  expectProblem(await ask(ada, 'SELECT * WHERE { ?a ?b ?c . ?d ?e ?f }'), 422, 'query-limit', /100 rows/);
  expect(await rows(ada, 'SELECT * WHERE { ?a ?b ?c . ?d ?e ?f } LIMIT 100')).toHaveLength(100);
  const endless = ask(
    ada,
    `ASK { ?s dc:title ?t FILTER REGEX(CONCAT("${'a'.repeat(60)}!", STR(?t)), "^(a+)+$") }`,
  );
  ok(await visitor.get(mill.path));
  expectProblem(await endless, 422, 'query-limit', /3 seconds/);
  expect(await rows(visitor, 'SELECT ?s WHERE { ?s dc:subject "water" }')).toEqual([[uri(mill)]]);
});
