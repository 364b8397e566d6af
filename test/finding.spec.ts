// Facets, years, other forms of words, the full syntax and nested Collections.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expectProblem, file, ok } from './harness/client.js';
import { temporaryFolder } from './harness/files.js';
import { InProcessServer } from './harness/in-process-server.js';
import { addMembers, allOf, hits, pidsOf, search } from './harness/lists.js';
import { record, RESTRICTED } from './harness/samples.js';
import { suiteServer, until } from './harness/server.js';

const SCRINIUM_MODELS = temporaryFolder();
const declare = (more) =>
  writeFileSync(
    join(SCRINIUM_MODELS, 'Print.yaml'),
    `id: Print\nfields:\n  - { id: price, private: true }\n  - { id: donor, label: { en: Donor, de: Schenkung }${more} }\n`,
  );
declare('');
const { server, visitor, admin, ada, bob } = suiteServer({ SCRINIUM_MODELS });

const described = (title, fields = {}, more = {}) =>
  ada.deposit({ fields: { title: [title], ...fields }, ...more });
const collection = (title, more = {}) => ada.deposit({ title, model: 'Collection', ...more });
const labels = async (client, q, query = '') =>
  (await search(client, q, query)).items.map(({ label }) => label);
const counts = (values) =>
  Object.fromEntries(values.map(({ value, label = value, count }) => [label, count]));
const choosing = (...choices) => new URLSearchParams(choices.map((choice) => ['facet', choice])).toString();
const valuesOf = async (client, path) => counts(ok(await client.get(`facets/${path}`)).body.items);
const textsIndexed = () =>
  until(async () => ok(await admin.get('tasks?kind=text')).body.total === 0, 120_000);

const MUELLER = { role: 'pht', given: 'Jörg', family: 'Müller' };
const NOVAK = { role: 'aut', given: 'Eva', family: 'Novák' };

describe('facets', () => {
  beforeAll(async () => {
    await described('View one', {
      agent: [MUELLER],
      keyword: ['Weirs', 'a:b'],
      place: ['Graz'],
      language: ['deu'],
    });
    await described('View two', { agent: [MUELLER, NOVAK], subject: ['Weirs'], place: ['Linz'] });
    await described('View three', { agent: [NOVAK], keyword: ['Locks'], place: ['Wien'], language: ['eng'] });
    await described('View four', { agent: [{ role: 'aut', name: 'Müllverband' }] }, { state: 'Inactive' });
  });

  test('declared ones come on request', async () => {
    const released = ['model', 'year', 'language', 'licence', 'collection', 'access'];
    const plain = await search(visitor, 'view');
    expect([Object.keys(plain), Object.keys(plain.facets)]).toEqual([
      ['items', 'total', 'next', 'facets'],
      released,
    ]);
    expect(Object.keys((await search(visitor, '', 'facets=place')).facets)).toEqual([...released, 'place']);
    expect(ok(await visitor.get('facets')).body.items).toContainEqual({
      name: 'place',
      label: { en: 'Place', de: 'Ort' },
    });
  });

  // Without words, the counts come from the tallies.
  test.each(['', 'view'])(
    'values of one are alternatives, and its counts ignore its own choice (q=%j)',
    async (q) => {
      const find = async (...choices) => {
        const { items, total, facets } = await search(
          visitor,
          q,
          `facets=*&sort=created&${choosing(...choices)}`,
        );
        expect(total).toBe(items.length);
        return [
          items.map(({ label }) => label.slice(5)),
          ...['person', 'place'].map((name) => counts(facets[name])),
        ];
      };
      const everywhere = { Graz: 1, Linz: 1, Wien: 1 };
      expect(await find()).toEqual([
        ['one', 'two', 'three'],
        { 'Müller, Jörg': 2, 'Novák, Eva': 2 },
        everywhere,
      ]);
      expect(await find('place:Graz', 'place:Linz')).toEqual([
        ['one', 'two'],
        { 'Müller, Jörg': 2, 'Novák, Eva': 1 },
        everywhere,
      ]);
      expect(await find('place:Graz', 'place:Linz', 'person:Novák, Eva')).toEqual([
        ['two'],
        { 'Müller, Jörg': 2, 'Novák, Eva': 1 },
        { Linz: 1, Wien: 1 },
      ]);
      for (const [choices, found] of [
        [['subject:Weirs'], ['one', 'two']],
        [['subject:a:b'], ['one']],
        [
          ['language:ger', 'language:en', 'access:open', 'access:private'],
          ['one', 'three'],
        ],
        [['model:Picture', 'model:Book'], []],
        [['access:ajar'], []],
      ])
        expect([choices, (await find(...choices))[0]]).toEqual([choices, found]);
    },
  );

  test('a list is searched in any spelling, among what the caller finds', async () => {
    for (const contains of ['müll', 'MULL', 'muell', 'jorg mull', 'ller, J'])
      expect([contains, await valuesOf(visitor, `person?contains=${contains}`)]).toEqual([
        contains,
        { 'Müller, Jörg': 2 },
      ]);
    expect(await valuesOf(ada, 'person?contains=mull')).toEqual({ 'Müller, Jörg': 2, Müllverband: 1 });
    expect(await valuesOf(bob, 'person?contains=verband&q=view')).toEqual({});
    expect(await valuesOf(visitor, 'person?contains=_%25x')).toEqual({});
    expect(await valuesOf(visitor, `place?${choosing('place:Graz', 'subject:Weirs')}`)).toEqual({
      Graz: 1,
      Linz: 1,
    });
    expect(await valuesOf(visitor, 'access?contains=OPE')).toEqual({ open: 3 });
  });

  test('a long list is paged, and a chosen value is counted however rare', async () => {
    const keyword = Array.from({ length: 60 }, (_, at) => `Term ${at + 10}`);
    await described('Index', { keyword });
    expect((await allOf(visitor, 'facets/subject?q=index&limit=25')).map(({ value }) => value)).toEqual(
      keyword,
    );
    const { facets } = await search(visitor, 'index', `facets=subject&${choosing('subject:Term 69')}`);
    expect(facets.subject.map(({ value }) => value)).toEqual([...keyword.slice(0, 50), 'Term 69']);
  });

  test.each([
    ['objects?facet=colour:red', 400, /no facet "colour".*person/],
    ['objects?facets=price', 400, /no facet "price"/],
    ['objects?facet=person', 400, /name and a value/],
    [`objects?${'facet=place:x&'.repeat(51)}`, 400, /facet/],
    ['objects?from=1950&until=1930', 400, /1950.*after.*1930/],
    ['objects?from=', 400, /must be a year/],
    ['objects?until=19.5', 400, /must be a year/],
    ['facets/colour', 404, /no facet "colour"/],
    ['facets/place?sort=title', 400, /sort/],
  ])('%s is refused', async (path, status, words) => {
    expectProblem(await visitor.get(path), status, status === 404 ? 'not-found' : 'invalid-request', words);
  });
});

test('a date is found by every year that it covers, and sorts by its start', async () => {
  const dates = ['44 BC', '0800', '19XX', '193X', '1931/1935', '1933-05', '1975'];
  for (const date of dates.toReversed())
    await described(`Dated ${date}`, { created: [date], issued: ['2001'] });
  await described('Dated never');
  const found = async (query) =>
    (await labels(visitor, 'dated', `sort=date&${query}`)).map((label) => label.slice(6));
  for (const [query, expected] of Object.entries({
    '': [...dates, 'never'],
    'year=1933': ['19XX', '193X', '1931/1935', '1933-05'],
    'from=1935&until=1936': ['19XX', '193X', '1931/1935'],
    'from=1940': ['19XX', '1975'],
    'until=0': ['44 BC'],
    'from=-43&until=800': ['44 BC', '0800'],
    'facet=year:0800&facet=year:-43': ['44 BC', '0800'],
    'year=2001': [],
    'year=soon': [],
  }))
    expect([query, await found(query)]).toEqual([query, expected]);

  for (const [q, range] of [
    ['', ''],
    ['dated', 'from=1925&until=1980'],
  ]) {
    const { histogram } = await search(visitor, q, `histogram=true&${range}`);
    expect(histogram.length).toBeGreaterThan(5);
    for (const { from, until: last, count } of histogram)
      expect([from, (await search(visitor, q, `from=${from}&until=${last}`)).total]).toEqual([from, count]);
  }
});

test('every year is offered, and titles are filed by their numbers', async () => {
  const titles = Array.from({ length: 52 }, (_, at) => `Bulletin no. ${at + 1}`);
  await Promise.all(titles.map((title, at) => described(title, { issued: [String(1700 + at)] })));
  expect((await search(visitor, 'bulletin')).facets.year).toHaveLength(52);
  expect((await allOf(visitor, 'objects?q=bulletin&sort=title&limit=20')).map(({ label }) => label)).toEqual(
    titles,
  );
});

test('other forms of a word are found and marked, after all that have it as it was typed', async () => {
  await described('Other', { description: ['A kiln by the river'] });
  await described('Kiln');
  await described('Text', {}, { file: file('The kilns stood in a row.') });
  await described('Closed', {}, { file: file('One kiln.'), rights: RESTRICTED });
  await textsIndexed();
  const found = await allOf(visitor, 'objects?q=kilns&limit=1');
  expect(found.map(({ label }) => label)).toEqual(['Text', 'Kiln', 'Other']);
  expect(found[2].snippet).toBe('A <mark>kiln</mark> by the river');
  expect((await search(visitor, 'kilns river')).items).toMatchObject([
    { snippet: 'A <mark>kiln</mark> by the <mark>river</mark>' },
  ]);
  expect([await labels(visitor, '"kilns"'), await labels(ada, 'kilning')]).toEqual([
    ['Text'],
    expect.arrayContaining(['Closed']),
  ]);
  expect(ok(await visitor.get('/api/search/select?q=kilns')).body.response.numFound).toBe(0);

  const inScripts = (...values) => values.map((value) => ({ '@value': value }));
  const twice = {
    'schema:givenName': inScripts('Soseki', '漱石'),
    'schema:familyName': inScripts('Natsume', '夏目'),
  };
  await ada.deposit({ metadata: record('Letter', { 'role:aut': [twice] }) });
  await described('Score', { agent: [{ role: 'cmp', family: 'Чайковский' }] });
  await described({ text: 'Chevaux', language: 'fra' });
  await described('Mühlen am Bach');
  await described('كتـــاب المدرسة ١٩٣٣');
  for (const [q, label] of [
    ['夏目', 'Letter'],
    ['Tschaikowski', 'Score'],
    ['cheval', 'Chevaux'],
    ['Mühle', 'Mühlen am Bach'],
    ['"muehlen am bach"', 'Mühlen am Bach'],
    ['muehlen*', 'Mühlen am Bach'],
    ['کتاب المدرسه 1933', 'كتـــاب المدرسة ١٩٣٣'],
  ])
    expect([q, (await search(visitor, q)).items]).toMatchObject([
      q,
      [{ label, snippet: expect.stringContaining('<mark>') }],
    ]);
});

test('a common word is looked up in its other forms too', async () => {
  // Over a thousand passages make it common.
  await described('Filler', {}, { file: file(`barges ${'x'.repeat(3700)} `.repeat(1100)) });
  await described('Tugboat', {}, { file: file('Barges.') });
  await described('Tugboat barge');
  await described('Tugboat alone');
  await textsIndexed();
  expect(await labels(visitor, 'tugboat barges')).toEqual(['Tugboat', 'Tugboat barge']);
  expect(await labels(visitor, 'tugboat barge')).toEqual(['Tugboat barge', 'Tugboat']);
  expect(await labels(visitor, 'tugboat alone OR barges', 'syntax=full&sort=created')).toHaveLength(3);
});

test('the full syntax has fields, OR and exclusion, and tells nothing of what the caller may not read', async () => {
  const list = await collection('Birds');
  const inList = { collection: list.pid, model: 'Print' };
  const wren = await described(
    'Wren',
    { agent: [{ role: 'aut', given: 'Ann', family: 'Robin' }], language: ['gle'] },
    inList,
  );
  await described('Robin', { keyword: ['Hedge', 'Rows'], donor: ['Finch'], price: ['Guinea'] }, inList);
  await described(
    'Finch',
    { description: ['Hedge rows'] },
    { ...inList, file: file('wren'), rights: RESTRICTED },
  );
  const box = await ada.deposit({ title: 'Box', model: 'Container', collection: list.pid });
  await described('Owl', {}, { collection: box.pid });
  await textsIndexed();
  const found = (client, q) => labels(client, q, `syntax=full&sort=created&collection=${list.pid}`);
  for (const [q, expected] of Object.entries({
    robin: ['Wren', 'Robin'],
    'title:robin': ['Robin'],
    'Titel:robins': ['Robin'],
    'title:rob*': ['Robin'],
    'person:"Robin, Ann" author:"Ann Robin"': ['Wren'],
    'subject:hedge': ['Robin'],
    'subject:"hedge rows"': [],
    'donor:finch': ['Robin'],
    'price:guinea': [],
    'language:gle': ['Wren'],
    'title:owl': ['Box'],
    'wren OR title:finch': ['Wren', 'Finch'],
    'wren OR finch robin': ['Wren', 'Robin'],
    'robin -hedge': ['Wren'],
    'robin -title:robin': ['Wren'],
    'finch -wren': ['Robin', 'Finch'],
    '-robin -owl': ['Finch'],
    [wren.pid]: ['Wren'],
  }))
    expect([q, await found(visitor, q)]).toEqual([q, expected]);
  expect(await found(ada, 'finch -wren')).toEqual(['Robin']);
  expect([await labels(visitor, 'robin -hedge'), await labels(visitor, 'wren OR finch')]).toEqual([
    ['Robin'],
    [],
  ]);
  const odd = [
    '-',
    'OR',
    'OR OR',
    'title:',
    'title:"',
    '-title:*',
    'title:%',
    'title:\0 a',
    `title:${'ﷺ'.repeat(1200)}`,
  ];
  for (const q of [...odd, 'title:a OR b -c '.repeat(40)]) await found(visitor, q);
});

test('a word in an annotation is found by those who may read it, until it is removed', async () => {
  const notes = [{ x: 0, y: 0, w: 1, h: 1, title: 'Gable', text: 'A hoist beam' }];
  const open = await described('House');
  const closed = await described('Barn', {}, { rights: RESTRICTED });
  for (const { path } of [open, closed]) ok(await ada.put(`${path}/annotations`, notes));
  await textsIndexed();
  expect((await search(bob, 'gable hoist')).items).toMatchObject([
    { pid: open.pid, snippet: '<mark>Gable</mark> · A <mark>hoist</mark> beam' },
  ]);
  expect([(await hits(ada, 'hoist')).length, await hits(ada, 'annotation')]).toEqual([2, []]);
  ok(await ada.put(`${open.path}/annotations`, []));
  expect(await hits(bob, 'hoist')).toEqual([]);
});

test('a Collection is searched at all depths, but not through one that the caller does not see', async () => {
  const top = await collection('Fonds');
  const series = await collection('Series', { collection: top.pid });
  const folder = await collection('Folder', { collection: series.pid });
  const hidden = await collection('Hidden', { collection: top.pid, state: 'Inactive' });
  const twice = await described('Deed twice', {}, { collection: folder.pid });
  ok(await addMembers(ada, series, [twice]));
  await described('Deed behind', {}, { collection: hidden.pid });
  const book = await ada.deposit({ title: 'Bundle', model: 'Container', collection: folder.pid });
  await described('Deed inside', {}, { collection: book.pid });

  for (const scope of [`collection=${top.pid}`, `facet=collection:${top.pid}`]) {
    const found = (client, query) => labels(client, 'deed', `${scope}&sort=created&${query}`);
    expect([await found(bob, ''), await found(bob, 'depth=all'), await found(ada, 'depth=all')]).toEqual([
      [],
      ['Deed twice', 'Bundle'],
      ['Deed twice', 'Deed behind', 'Bundle'],
    ]);
  }
  expect(counts((await search(bob, 'deed', 'depth=all')).facets.collection)).toEqual({
    Fonds: 2,
    Series: 2,
    Folder: 2,
  });
  expect(counts((await search(bob, '', 'depth=all')).facets.collection)).toEqual({
    Birds: 4,
    Fonds: 4,
    Series: 3,
    Folder: 2,
  });
  expect(await valuesOf(bob, 'collection?contains=FO&depth=all')).toEqual({ Fonds: 4, Folder: 2 });
  expect(await bob.status(`objects?facet=collection:${hidden.pid}`)).toBe(404);
});

test('a circle of Collections ends, and a batch gets the PIDs that the search finds', async () => {
  const own = await new InProcessServer().start();
  const { search: finder, textIndexer } = own.useCases;
  const outer = await own.admin.deposit({ title: 'Outer', model: 'Collection' });
  const inner = await own.admin.deposit({ title: 'Inner', model: 'Collection', collection: outer.pid });
  const item = await own.admin.deposit({ title: 'Item', collection: inner.pid });
  // No write makes a circle, but storage can hold one.
  const change = { number: 2, place: [outer.pid], remove: [], created: outer.created };
  await textIndexer.catalog.update([{ kind: 'members', key: inner.pid, value: [change] }]);
  const filter = { collection: outer.pid, depth: 'all' };
  const { items, facets } = await search(own.admin, '', `sort=created&${new URLSearchParams(filter)}`);
  expect([pidsOf(items), counts(facets.collection)]).toEqual([pidsOf([inner, item]), { Outer: 2, Inner: 1 }]);
  expect([
    await finder.pids(undefined, filter, 10),
    await finder.pids(undefined, filter, 1),
    await finder.pids(undefined, { ...filter, q: 'items' }, 10),
  ]).toEqual([pidsOf([inner, item]), [inner.pid], [item.pid]]);
  await own.stop();
});

test('a facet that is declared later fills by itself', async () => {
  expect(await visitor.status('facets/donor')).toBe(404);
  declare(', facet: true');
  await server.restart();
  await until(async () => ok(await admin.get('tasks?kind=fields')).body.total === 0, 120_000);
  expect(await valuesOf(visitor, 'donor')).toEqual({ Finch: 1 });
  expect(await labels(visitor, '', 'facet=donor:Finch')).toEqual(['Robin']);
  expect(await labels(visitor, 'tugboat barges')).toEqual(['Tugboat', 'Tugboat barge']);
});
