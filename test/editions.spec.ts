import { expectProblem, file, form, ok } from './harness/client.js';
import { InProcessServer } from './harness/in-process-server.js';
import { addMembers, membersOf, pidsOf } from './harness/lists.js';
import { PUBLIC_URL, register, suiteRegistrars } from './harness/registrars.js';
import { markedPicture, record, RESTRICTED } from './harness/samples.js';
import { flipByte, footprint, readStored, storedFile, writeStored } from './harness/store.js';
import { expectCause, grant, homeOf, PRIVATE, review, statusesOf, teamServer } from './harness/teams.js';

const { settings } = await suiteRegistrars();
const { server, visitor, admin, ada, bob, editor, viewer, contributor, curator } = teamServer(
  new InProcessServer(settings),
);
const picture = async (width) =>
  file(
    await markedPicture(2 * width, 8)
      .png()
      .toBuffer(),
    `${width}.png`,
  );
const at = (pid) => ({ pid, path: `objects/${pid}` });

const work = (fields = {}) => ada.deposit({ title: 'Mills', file: file('First', 'mills.txt'), ...fields });
const succeed = async ({ path }, client = ada) => at(ok(await client.post(`${path}/editions`)).body.pid);
const setState = async ({ path }, state) => ok(await ada.patch(path, { state }));
const relate = (client, { path }, predicate, { pid }) =>
  client.post(`${path}/relations`, { predicate, object: pid });
const editionsOf = async (client, { path }) => pidsOf(ok(await client.get(`${path}/editions`)).body.items);
const latestOf = async (client, { pid }) =>
  (await client.get(`/${pid}/latest`)).headers.location?.replace('/detail/', '');

async function published(earlier) {
  const edition = await succeed(earlier);
  await setState(edition, 'Active');
  return edition;
}

async function book() {
  const pages = [await picture(8), await picture(9)];
  const made = await ada.deposit({ title: 'Book', model: 'Book', file: pages });
  return { ...made, pages: (await membersOf(ada, made)).map(at) };
}

describe('a new edition', () => {
  test('is a draft with the description, files and rights, and without the DOIs and Handles', async () => {
    const identifiers = [
      { '@type': 'ids:doi', '@value': '10.5555/foreign' },
      { '@type': 'ids:isbn', '@value': '978-3-16' },
    ];
    const rights = { ...RESTRICTED, allow: [{ user: 'bob' }] };
    const first = await work({
      metadata: record('Mills', { 'rdam:P30004': identifiers }),
      rights,
      NOTES: file('Notes'),
    });
    ok(await ada.post(`${first.path}/relations`, { predicate: 'identifier', object: 'doi:10.5555/related' }));
    await register(ada, first, 'handle');
    ok(await ada.post(`${first.path}/relations`, { predicate: 'identifier', object: 'hdl:11353/1' }));
    ok(await ada.put(`${first.path}/oais/reference`, { type: 'DOI', value: '10.5555/stated' }));
    const answers = await Promise.all([1, 2, 3].map(() => ada.post(`${first.path}/editions`)));
    expect(answers.map(({ status }) => status).sort()).toEqual([200, 200, 201]);
    expect(new Set(answers.map(({ body }) => body.pid)).size).toBe(1);
    const second = at(answers[0].body.pid);
    expect(answers[0].body).toMatchObject({ label: 'Mills', state: 'Inactive', owner: 'ada', version: 1 });
    expect(answers[0].headers.location).toBe(`${PUBLIC_URL}/api/v1/${second.path}`);
    expect((await ada.get(`${second.path}/datastreams/NOTES`)).text).toBe('Notes');
    expect((await ada.get(`${second.path}/description`)).body.identifiers).toEqual(['isbn:978-3-16']);
    expectCause(await ada.post(`${second.path}/editions`), 409, 'edition-of-draft');

    ok(await ada.put(`${second.path}/datastreams/OCTETS`, 'Second'));
    await setState(second, 'Active');
    expect(await statusesOf([visitor, viewer, bob], `${second.path}/datastreams/OCTETS`)).toEqual([
      401, 403, 200,
    ]);
    expect((await bob.get(`${first.path}/datastreams/OCTETS`)).text).toBe('First');
    expectCause(await ada.post(`${first.path}/editions`), 409, 'edition-not-newest');
    const takes = async (client, { path }) => (await client.get(`${path}/editions`)).body.takesEdition;
    expect([await takes(ada, first), await takes(ada, second), await takes(bob, second)]).toEqual([
      false,
      true,
      false,
    ]);
    expectProblem(await bob.post(`${second.path}/editions`), 403, 'forbidden');
  });

  test('of a record in XML that has a DOI is described in JSON-LD, without it', async () => {
    const dc = `<dc xmlns="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns:dc="http://purl.org/dc/elements/1.1/">
      <dc:title>Weirs</dc:title><dc:identifier>doi:10.5555/xml</dc:identifier></dc>`;
    const first = await ada.deposit({ DC: file(dc), file: file('Text') });
    expect((await ada.get(`${first.path}/description`)).body.doi).toBe('10.5555/xml');
    const { text } = await ada.get(`${(await succeed(first)).path}/datastreams/DC`);
    expect([text.includes('Weirs'), text.includes('10.5555')]).toEqual([true, false]);
  });

  test('of a Book has copies of its pages, in order and as closed, and contents that follow them', async () => {
    const first = await book();
    ok(await ada.put(`${first.path}/contents`, { items: [{ label: 'Start', page: 1 }] }));
    ok(await ada.put(`${first.path}/members`, { members: pidsOf(first.pages.toReversed()) }));
    ok(await ada.put(`${first.pages[0].path}/rights`, PRIVATE));
    expectCause(await ada.post(`${first.pages[0].path}/editions`), 409, 'edition-of-member');
    const second = await succeed(first);
    const pages = (await membersOf(ada, second)).map(at);
    expect(await Promise.all(pages.map(({ path }) => visitor.status(path)))).toEqual([404, 404]);
    const digestsOf = (list) =>
      Promise.all(list.map(async ({ path }) => (await ada.head(`${path}/datastreams/OCTETS`)).headers.etag));
    expect(await digestsOf(pages)).toEqual(await digestsOf(first.pages.toReversed()));
    expect((await ada.get(`${second.path}/contents`)).body.items).toMatchObject([
      { label: 'Start', page: 2 },
    ]);
    await setState(second, 'Active');
    expect(await membersOf(visitor, second)).toEqual([pages[0].pid]);
    expect(await membersOf(ada, first)).toEqual(pidsOf(first.pages.toReversed()));
  });

  test('of a Collection lists the same members', async () => {
    const member = await bob.deposit({ title: 'His' });
    const list = await ada.deposit({ title: 'List', model: 'Collection' });
    ok(await addMembers(ada, list, [member]));
    expect(await membersOf(ada, await succeed(list))).toEqual([member.pid]);
  });

  test("keeps its owner and team, and its home's review", async () => {
    const home = await homeOf(ada, { review: true });
    const first = await contributor.deposit({ title: 'Thesis', file: file('Text'), home: home.pid });
    ok(await review(contributor, first, 'submit'));
    ok(await review(curator, first, 'approve'));
    const second = await succeed(first, contributor);
    expect(await succeed(first, editor)).toEqual(second);
    expect((await editor.get(second.path)).body).toMatchObject({ owner: 'contributor', home: home.pid });
    expectCause(await contributor.patch(second.path, { state: 'Active' }), 403, 'home-reviews');
    ok(await review(contributor, second, 'submit'));
    ok(await review(curator, second, 'approve'));
    expect(await latestOf(visitor, first)).toBe(second.pid);
    expect((await ada.get((await succeed(second, editor)).path)).body.owner).toBe('contributor');
  });

  test('is refused, with nothing stored, over the quota, with damage, and where it would open a member', async () => {
    await server.addUser('tight', { quota: 150_000 });
    const tight = server.as('tight');
    const large = await tight.deposit({ file: file(Buffer.alloc(100_000)) });
    const damaged = await work();
    const [held, shared] = [await book(), await book()];
    ok(await admin.put(`${held.pages[0].path}/hold`, { reason: 'Disputed' }));
    const closed = await ada.deposit({ title: 'Closed', model: 'Container', rights: RESTRICTED });
    ok(await addMembers(ada, closed, [shared.pages[0]]));
    const before = footprint(server);
    expectProblem(await tight.post(`${large.path}/editions`), 507, 'quota-exceeded');
    expectCause(await ada.post(`${held.path}/editions`), 403, 'edition-members');
    expectCause(await ada.post(`${shared.path}/editions`), 409, 'edition-would-open');
    const place = storedFile(server, damaged.pid, 'datastreams/OCTETS');
    const bytes = readStored(place);
    flipByte(place);
    expect((await ada.post(`${damaged.path}/editions`)).body.code).toBe('damaged');
    writeStored(place, bytes);
    expect(footprint(server)).toEqual(before);
    const [copy] = await membersOf(admin, await succeed(held, admin));
    expect(await ada.status(at(copy).path)).toBe(451);
  });
});

describe('the list of editions', () => {
  test('has those that the caller sees, as do the page, DataCite and /latest', async () => {
    const first = await work();
    const second = await published(first);
    const third = await published(second);
    const draft = await succeed(third);
    const firstDoi = await register(ada, first);
    const thirdDoi = await register(ada, third);
    expect(await editionsOf(ada, second)).toEqual(pidsOf([first, second, third, draft]));
    expect([await latestOf(ada, first), await latestOf(ada, draft)]).toEqual([third.pid, draft.pid]);
    const relationsOf = async ({ path }) =>
      [...(await ada.get(`${path}/metadata/datacite`)).text.matchAll(/relationType="(\w+)">([^<]+)/g)].map(
        ([, type, value]) => `${type} ${value}`,
      );
    expect(await relationsOf(first)).toEqual([
      `IsPreviousVersionOf ${PUBLIC_URL}/${second.pid}`,
      `IsPreviousVersionOf ${thirdDoi}`,
      `IsObsoletedBy ${thirdDoi}`,
    ]);
    const { text, headers } = await visitor.get(`/detail/${first.pid}`);
    expect(headers.link).toContain(`<${PUBLIC_URL}/${third.pid}>; rel="latest-version"`);
    expect(headers.link).toContain(`<https://doi.org/${firstDoi}>; rel="cite-as"`);
    expect([
      text.includes(`${third.pid}" dir="auto">Mills</a> (newest)`),
      text.includes(`${draft.pid}"`),
    ]).toEqual([true, false]);

    ok(await ada.put(`${second.path}/rights`, PRIVATE));
    expect(await editionsOf(visitor, third)).toEqual(pidsOf([first, third]));
    expect(await relationsOf(third)).toEqual([`IsNewVersionOf ${firstDoi}`]);
    ok(await admin.put(`${third.path}/hold`, { reason: 'Disputed' }));
    expect(await editionsOf(visitor, first)).toEqual([first.pid]);
    expect([await latestOf(visitor, first), await latestOf(ada, first)]).toEqual([first.pid, second.pid]);
  });

  test("changes the others' datestamps when one comes, gets a DOI or goes", async () => {
    const first = await work();
    const second = await succeed(first);
    const { harvest } = server.useCases.textIndexer.catalog;
    for (const change of [
      () => setState(second, 'Active'),
      () => register(ada, second),
      () => ada.put(`${second.path}/rights`, PRIVATE),
    ]) {
      await change();
      const { lastModified } = ok(await ada.get(second.path)).body;
      expect((await harvest.find(first.pid)).datestamp).toBe(lastModified);
    }
  });

  test('offers no draft that was copied from another edition', async () => {
    const first = await work();
    const second = await published(first);
    ok(await ada.delete(second.path));
    const draft = await succeed(first);
    await setState(second, 'Active');
    expectCause(await ada.post(`${second.path}/editions`), 409, 'edition-not-newest');
    ok(await ada.delete(draft.path));
    expect((await ada.post(`${second.path}/editions`)).status).toBe(201);
  });

  test('outlasts a restore, a change of owner and a deletion', async () => {
    const first = await work();
    const dropped = await succeed(first);
    ok(await ada.delete(dropped.path));
    const second = await published(first);
    ok(await ada.post(`${first.path}/versions/1/restore`));
    ok(await admin.patch(second.path, { owner: 'bob' }));
    expect(await editionsOf(visitor, second)).toEqual(pidsOf([first, second]));
    ok(await ada.delete(first.path));
    expect(await latestOf(visitor, first)).toBe(second.pid);
    expect(ok(await visitor.get(`${first.path}/editions/newest`)).body.pid).toBe(second.pid);
    ok(await bob.delete(second.path));
    expect(await visitor.status(`/${first.pid}/latest`)).toBe(410);
  });

  test("follows hasSuccessor through forks and cycles, and takes no stranger's word", async () => {
    const [last, first, second, fork] = [await work(), await work(), await work(), await work()];
    for (const [earlier, later] of [
      [first, second],
      [first, fork],
      [second, last],
      [fork, last],
    ])
      ok(await relate(ada, earlier, 'hasSuccessor', later));
    const his = await bob.deposit({ title: 'Intruder' });
    ok(await relate(bob, his, 'hasSuccessor', first));
    ok(await relate(bob, his, 'replaces', last));
    expect(await editionsOf(visitor, fork)).toEqual(pidsOf([first, second, fork, last]));
    expect([await latestOf(visitor, first), await latestOf(visitor, his)]).toEqual([last.pid, his.pid]);
    const shared = await work();
    await grant(ada, shared, { user: 'editor', role: 'editor' });
    expectProblem(await relate(editor, shared, 'hasSuccessor', first), 403, 'forbidden');
    ok(await relate(ada, last, 'hasSuccessor', first));
    expect(await editionsOf(visitor, first)).toEqual(pidsOf([last, first, second, fork]));
  });
});

describe('once an identifier is registered', () => {
  const expectFixed = (answer) => expectCause(answer, 403, 'files-fixed');

  test('only an admin changes the original files, by any route', async () => {
    const { pid, path } = await work({ DATA: file('Figures') });
    ok(await ada.put(`${path}/datastreams/OCTETS`, 'Second'));
    await register(ada, { path });
    const replaced = await ada.put(`${path}/datastreams/OCTETS`, 'Third');
    expectProblem(replaced, 403, 'forbidden', /registered identifier.*new edition/);
    expectFixed(await ada.put(`${path}/datastreams/OCTETS.2`, 'More'));
    expectFixed(await ada.put(`${path}/datastreams/DATA`, 'Other'));
    expectFixed(await ada.delete(`${path}/datastreams/DATA`));
    expectFixed(await ada.patch(`${path}/datastreams/OCTETS`, { state: 'Deleted' }));
    expectFixed(await ada.post(`${path}/versions/1/restore`));
    for (const answer of [
      await ada.post(`/api/object/${pid}/data`, form({ file: file('Third') })),
      await ada.put(`/fedora/objects/${pid}/datastreams/OCTETS`, 'Third'),
    ])
      expect([answer.status >= 400, answer.text]).toEqual([true, expect.stringContaining('new edition')]);
    expect((await visitor.get(`${path}/datastreams/OCTETS`)).text).toBe('Second');

    for (const id of ['FULLTEXT', 'OCR', 'CAPTIONS', 'ERRATA'])
      for (const text of ['One', 'Two']) ok(await ada.put(`${path}/datastreams/${id}`, text));
    ok(await ada.put(`${path}/datastreams/THUMBNAIL`, await picture(8)));
    ok(await ada.patch(`${path}/fields`, { changes: [{ op: 'add', field: 'keyword', value: 'mill' }] }));
    ok(await ada.put(`${path}/rights`, RESTRICTED));
    expect((await ada.get(`${path}/editions`)).body.fixed).toEqual({ pid, datastreams: ['OCTETS', 'DATA'] });
    expect((await visitor.get(`${path}/editions`)).body.fixed).toBeUndefined();
    ok(await admin.put(`${path}/datastreams/OCTETS`, 'Third'));
  });

  test("a Book keeps its pages and their files, and its new edition's are free", async () => {
    const first = await book();
    const [page] = first.pages;
    const loose = await ada.deposit({ file: await picture(10) });
    await register(ada, first);
    expectFixed(await ada.put(`${page.path}/datastreams/OCTETS`, await picture(11)));
    expectFixed(await ada.delete(`${first.path}/members/${page.pid}`));
    expectFixed(await ada.delete(page.path));
    expectFixed(await addMembers(ada, first, [loose]));
    expectFixed(await relate(ada, loose, 'memberOf', first));
    expectFixed(await ada.post('objects', form({ file: await picture(12), collection: first.pid })));
    ok(await ada.patch(page.path, { label: 'Cover' }));
    expect((await ada.get(`${page.path}/editions`)).body.fixed.pid).toBe(first.pid);
    const second = await succeed(first);
    const [copy] = await membersOf(ada, second);
    ok(await ada.put(`objects/${copy}/datastreams/OCTETS`, await picture(11)));
    ok(await addMembers(ada, second, [loose]));
    ok(await admin.delete(`${first.path}/members/${page.pid}`));
    ok(await ada.delete(first.path));
  });
});

test('all that was stored is sound', async () => {
  await server.stop();
  await server.expectSound();
});
