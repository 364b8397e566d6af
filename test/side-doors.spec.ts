import { bagOf, submit } from './harness/bags.js';
import { expectProblem, file, form, ok } from './harness/client.js';
import { addMembers, allOf, membersOf } from './harness/lists.js';
import { create, send } from './harness/phaidra.js';
import { markedPicture, record, RESTRICTED, rightsXml } from './harness/samples.js';
import { expectCause, grant, homeOf, PRIVATE, review, teamServer } from './harness/teams.js';

const { server, visitor, admin, ada, bob, contributor, editor, curator } = teamServer();
const membersAt = async (object) =>
  (await membersOf(admin, object)).map((pid) => ({ pid, path: `objects/${pid}` }));

describe('no side door publishes or opens', () => {
  const OPEN = rightsXml('');
  const row = (client, cells) => client.post('sheets/rows', { batch: 'doors', mayOpen: true, cells });
  const PUBLISHING = {
    PATCH: (client, { path }) => client.patch(path, { state: 'Active' }),
    Fedora: (client, { pid }) => client.put(`/fedora/objects/${pid}?state=A`),
    PHAIDRA: (client, { pid }) => client.post(`/api/object/${pid}/modify?state=A`),
    sheet: (client, { pid }) => row(client, { pid, state: 'Active' }),
  };
  const OPENING = {
    rights: (client, { path }) => client.put(`${path}/rights`, { access: 'open' }),
    RIGHTS: (client, { path }) => client.put(`${path}/datastreams/RIGHTS`, OPEN),
    'no RIGHTS': (client, { path }) => client.delete(`${path}/datastreams/RIGHTS`),
    Fedora: (client, { pid }) => client.put(`/fedora/objects/${pid}/datastreams/RIGHTS`, OPEN),
    'Fedora, removing': (client, { pid }) => client.delete(`/fedora/objects/${pid}/datastreams/RIGHTS`),
    PHAIDRA: (client, { pid }) => send(client, `object/${pid}/rights`, { rights: {} }),
    sheet: (client, { pid }) => row(client, { pid, access: 'open' }),
  };
  const rdfOf = (pid) =>
    `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><rdf:Description rdf:about="info:fedora/${pid}"/></rdf:RDF>`;
  const LEAVING = {
    members: (client, box, page) => client.delete(`${box.path}/members/${page.pid}`),
    relations: (client, box, page) =>
      client.delete(`${page.path}/relations?predicate=memberOf&object=${box.pid}`),
    'RELS-EXT': (client, box, page) => client.put(`${page.path}/datastreams/RELS-EXT`, rdfOf(page.pid)),
    PHAIDRA: (client, box, page) =>
      client.post(
        `/api/object/${box.pid}/relationship/remove?predicate=${encodeURIComponent('http://pcdm.org/models#hasMember')}&object=info:fedora/${page.pid}`,
      ),
  };

  /** Each way is refused for these, and then works for a curator, which shows that it is a way. */
  async function expectClosed(ways, makeObjects, refused, urlOf) {
    for (const [name, way] of Object.entries(ways)) {
      const objects = await makeObjects();
      for (const client of refused)
        expect([name, (await way(client, ...objects)).status]).toEqual([name, name === 'sheet' ? 422 : 403]);
      expect([name, (await visitor.status(urlOf(...objects))) === 200]).toEqual([name, false]);
      ok(await way(curator, ...objects));
      expect([name, await visitor.status(urlOf(...objects))]).toEqual([name, 200]);
    }
  }
  const fileOf = (...objects) => `${objects.at(-1).path}/datastreams/OCTETS`;
  let home;
  beforeAll(async () => (home = await homeOf(ada, { review: true })));
  const draftOf = (fields) => contributor.deposit({ file: file('text'), home: home.pid, ...fields });
  const approved = async (fields) => {
    const draft = await draftOf(fields);
    ok(await curator.patch(draft.path, { state: 'Active' }));
    return draft;
  };

  test('a draft', () =>
    expectClosed(PUBLISHING, async () => [await draftOf()], [editor, contributor], fileOf));

  test('a restricted object', () =>
    expectClosed(
      OPENING,
      async () => [await approved({ rights: RESTRICTED })],
      [editor, contributor],
      fileOf,
    ));

  test.each([
    ['a draft', draftOf, {}],
    ['a restricted', approved, { rights: RESTRICTED }],
    ['a private', approved, { rights: PRIVATE }],
  ])('a member of %s Container', async (_, make, fields) => {
    const objects = async () => {
      const box = await make({ title: 'Box', model: 'Container', ...fields });
      return [box, ...(await membersAt(box))];
    };
    await expectClosed(LEAVING, objects, [editor, contributor], fileOf);
  });

  test("a private file, another object's rules, or the editor's own Container", async () => {
    const rules = await ada.deposit({ title: 'Rules', model: 'Rights', rights: RESTRICTED });
    const object = await approved({
      relations: JSON.stringify([{ predicate: 'hasRights', object: rules.pid }]),
    });
    ok(await editor.patch(`${object.path}/datastreams/OCTETS`, { state: 'Inactive' }));
    const own = await editor.deposit({ title: 'Own', model: 'Container' });
    for (const answer of [
      await editor.patch(`${object.path}/datastreams/OCTETS`, { state: 'Active' }),
      await editor.delete(`${object.path}/relations?predicate=hasRights&object=${rules.pid}`),
      await addMembers(editor, own, [object]),
      await editor.put(`${object.path}/grants`, { items: [] }),
      await editor.post(`${object.path}/links`),
      await editor.delete(object.path),
      await editor.delete(`/fedora/objects/${object.pid}`),
    ])
      expect(answer.status).toBe(403);
  });

  test('a restore', async () => {
    const object = await approved();
    ok(await curator.put(`${object.path}/rights`, PRIVATE));
    ok(await editor.patch(object.path, { label: 'Later' }));
    expect(ok(await editor.post(`${object.path}/versions/2/restore`)).body).toMatchObject({
      label: 'file.bin',
      access: 'private',
      home: home.pid,
    });
  });

  test("though an editor arranges an open Container, whose new members are its owner's", async () => {
    const box = await approved({ title: 'Box', model: 'Container' });
    const page = await editor.deposit({ file: file('more'), collection: box.pid });
    expect(page).toMatchObject({ owner: 'contributor', createdBy: 'editor', public: true });
    ok(await editor.delete(`${box.path}/members/${page.pid}`));
  });
});

describe('an account', () => {
  const creations = (client) => [
    client.post('objects', { title: 'New', state: 'Active' }),
    client.post('/fedora/objects/new?label=New'),

    submit(client, bagOf({ 'a.txt': 'a' }), 'state=Active'),
    client.post('sheets/rows', { batch: 'new', cells: { title: 'New', state: 'Active' } }),
  ];

  test('that may submit makes drafts on any face, and nothing else', async () => {
    const student = await server.addUser('student', { may: 'submit' });
    for (const answer of await Promise.all(creations(student)))
      expect([answer.status, answer.text]).toEqual([403, expect.stringMatching(/only on drafts/)]);
    expect(await visitor.status(`objects/${await create(student, 'collection', 'New')}`)).toBe(404);
    const book = await student.deposit({
      title: 'Book',
      model: 'Book',
      file: file(await markedPicture().png().toBuffer()),
    });
    const page = await student.deposit({
      model: 'Page',
      file: file(await markedPicture().png().toBuffer()),
      collection: book.pid,
    });
    expect([book.state, page.state, page.public]).toEqual(['Inactive', 'Active', false]);
    expectCause(await student.patch(book.path, { state: 'Active' }), 403, 'account-submits');
    expectCause(await student.delete(`${book.path}/members/${page.pid}`), 403, 'account-submits');

    const home = await homeOf(ada);
    await grant(ada, home, { user: 'student', role: 'contributor' });
    expect((await allOf(student, 'homes?limit=5'))[0].terms).toEqual({
      review: false,
      mayPublish: false,
      isCurator: false,
    });
    ok(await student.patch(book.path, { home: home.pid }));
    ok(await review(student, book, 'submit'));
    expectCause(await student.patch(page.path, { label: 'Late' }), 403, 'review-submitted');
    ok(await review(ada, book, 'approve'));
    expect(await visitor.status(page.path)).toBe(200);
  });

  test('that may read writes nothing, and cannot raise itself', async () => {
    const reader = await server.addUser('reader');
    const own = await reader.deposit({ title: 'Own', state: 'Inactive' });
    expect(ok(await admin.patch('users/reader', { may: 'read' })).body.may).toBe('read');
    const uploading = reader.post('uploads', undefined, { 'Tus-Resumable': '1.0.0', 'Upload-Length': 1 });
    for (const answer of await Promise.all([
      ...creations(reader),
      send(reader, 'collection/create', { 'json-ld': record('New') }),
      uploading,
      reader.post('objects', form({ file: file('a') })),
      reader.patch(own.path, { label: 'No' }),
    ]))
      expect([answer.status, answer.text]).toEqual([403, expect.stringMatching(/may only read/)]);
    expectProblem(await reader.patch('users/reader', { may: 'publish' }), 403, 'forbidden');
    expect(await reader.status(`${own.path}/versions`)).toBe(200);
  });

  test("fills the owner's quota, whoever edits", async () => {
    const [owner, helper] = [
      await server.addUser('small', { quota: 20_000 }),
      await server.addUser('full', { quota: 0 }),
    ];
    const object = await owner.deposit({ title: 'Shared' });
    await grant(owner, object, { user: 'full', role: 'editor' }, { user: 'bob', role: 'editor' });
    ok(await helper.put(`${object.path}/datastreams/OCTETS`, 'a'.repeat(5000)));
    expect(ok(await helper.get('users/full/usage')).body.used).toBe(0);
    expectCause(await bob.put(`${object.path}/datastreams/OCTETS`, 'b'.repeat(20_000)), 507, 'owner-quota');
  });
});
