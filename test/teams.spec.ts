import { bagOf, submit } from './harness/bags.js';
import { expectProblem, file, form, ok } from './harness/client.js';
import { addMembers, allOf, hits, membersOf, pidsOf } from './harness/lists.js';
import { create, send } from './harness/phaidra.js';
import { markedPicture, record, RESTRICTED, rightsXml } from './harness/samples.js';
import { expectCause, grant, homeOf, PRIVATE, review, statusesOf, teamServer } from './harness/teams.js';

const { server, visitor, admin, ada, bob, viewer, contributor, editor, curator } = teamServer();
const read = async (client, { path }, part = '') => ok(await client.get(path + part)).body;
const membersAt = async (object) =>
  (await membersOf(admin, object)).map((pid) => ({ pid, path: `objects/${pid}` }));

describe('roles', () => {
  test('pass down from a home, through homes and Containers, and end with the next request', async () => {
    const top = await homeOf(ada);
    const inner = await ada.deposit({ title: 'Inner', model: 'Collection', home: top.pid });
    const box = await ada.deposit({
      title: 'Box',
      model: 'Container',
      file: file('page'),
      home: inner.pid,
      state: 'Inactive',
    });
    const [page] = await membersAt(box);
    const team = [visitor, bob, contributor, viewer, editor, curator];
    expect(await statusesOf(team, `${page.path}/datastreams/OCTETS`)).toEqual([404, 404, 404, 200, 200, 200]);
    expect(await statusesOf(team, `${page.path}/versions`)).toEqual([404, 404, 404, 403, 200, 200]);
    expect((await read(editor, page)).permissions).toMatchObject({
      edit: true,
      manage: true,
      publish: false,
      share: false,
    });
    expect(await membersOf(viewer, inner)).toEqual([box.pid]);
    expect(await membersOf(contributor, inner)).toEqual([]);
    ok(await editor.patch(page.path, { label: 'Corrected' }));

    await grant(ada, top);
    expect(await statusesOf(team, page.path)).toEqual([404, 404, 404, 404, 404, 404]);
    expect((await read(ada, box)).version).toBe(1);
  });

  test('do not pass to what a Collection only lists', async () => {
    const [home, listed] = [await homeOf(ada), await bob.deposit({ file: file('mine'), rights: RESTRICTED })];
    ok(await addMembers(editor, home, [listed]));
    expect(await statusesOf([ada, curator], `${listed.path}/datastreams/OCTETS`)).toEqual([403, 403]);
  });

  test('are given to groups and units, for a time, and are checked', async () => {
    await server.addUser('cyd', { faculty: ['arts'] });
    const draft = await ada.deposit({ title: 'Draft', state: 'Inactive' });
    const items = [
      { faculty: 'arts', role: 'editor' },
      { user: 'bob', role: 'viewer', until: '2000-01-01T00:00:00Z' },
    ];
    await grant(ada, draft, ...items);
    expect(await read(ada, draft, '/grants')).toEqual({ items });
    expect(await statusesOf([server.as('cyd'), bob], draft.path)).toEqual([200, 404]);
    expect(pidsOf(await allOf(server.as('cyd'), 'objects?shared=true'))).toEqual([draft.pid]);
    expect(pidsOf(await allOf(bob, 'objects?shared=true'))).not.toContain(draft.pid);
    for (const wrong of [
      { role: 'viewer' },
      { user: 'bob', group: 'staff', role: 'viewer' },
      { user: 'bob', role: 'owner' },
      { user: 'bob', role: 'contributor' },
    ])
      expectProblem(await ada.put(`${draft.path}/grants`, { items: [wrong] }), 400, 'invalid-request');
    expectProblem(
      await ada.put(`${draft.path}/grants`, { items: [] }, { 'If-Match': '"1"' }),
      412,
      'precondition-failed',
    );
  });

  test('are explained, without naming what the caller cannot see', async () => {
    const top = await homeOf(ada, undefined, { title: 'Closed shelf', rights: PRIVATE });
    const home = await ada.deposit({ title: 'Theses', model: 'Collection', home: top.pid });
    await grant(ada, home, { user: 'bob', role: 'contributor' });
    ok(await ada.put(`${home.path}/deposit-rules`, { review: true }));
    const thesis = await bob.deposit({ title: 'Thesis', home: home.pid, rights: RESTRICTED });
    const overview = await read(bob, thesis, '/access');
    expect(
      overview.roles.map(({ name, role, from, limit }) => [name, role, from.as, from.label, limit]),
    ).toEqual([
      ['bob', 'owner', 'object', 'Thesis', 'home-reviews'],
      ['ada', 'owner', 'home', 'Theses', undefined],
      ['ada', 'owner', 'home', undefined, undefined],
      ...['viewer', 'editor', 'curator'].map((role) => [role, role, 'home', undefined, undefined]),
    ]);
    expect(overview).toMatchObject({
      public: { see: false, read: false },
      rules: [{ state: 'Inactive', rights: RESTRICTED }],
      reviewedBy: [{ pid: home.pid }],
      links: 0,
    });
  });
});

describe('a home', () => {
  test('takes a contributor, lists the object, and is left by moving', async () => {
    const [first, second] = [await homeOf(ada), await homeOf(ada)];
    for (const client of [bob, viewer])
      expectProblem(await client.post('objects', { title: 'No', home: first.pid }), 403, 'forbidden');
    const object = await contributor.deposit({ title: 'Mine', home: first.pid });
    expect([object.home, object.state, await membersOf(visitor, first)]).toEqual([
      first.pid,
      'Active',
      [object.pid],
    ]);
    expect(pidsOf(await allOf(contributor, 'homes?limit=100'))).toEqual(
      expect.arrayContaining([first.pid, second.pid]),
    );
    expect(await allOf(viewer, 'homes?limit=100')).toEqual([]);

    ok(await contributor.patch(object.path, { home: second.pid }));
    expect([await membersOf(visitor, first), await membersOf(visitor, second)]).toEqual([[], [object.pid]]);
    expectProblem(await editor.delete(`${second.path}/members/${object.pid}`), 403, 'forbidden');
    ok(await curator.delete(`${second.path}/members/${object.pid}`));
    expect((await read(contributor, object)).home).toBeUndefined();
  });

  test('is a Collection, and makes no circle', async () => {
    const [outer, other] = [await homeOf(ada), await ada.deposit({ title: 'Other' })];
    const inner = await ada.deposit({ title: 'Inner', model: 'Collection', home: outer.pid });
    expectCause(await ada.patch(inner.path, { home: other.pid }), 422, 'home-unfit');
    for (const home of [inner, outer])
      expectCause(await ada.patch(outer.path, { home: home.pid }), 422, 'member-cycle');
    expectProblem(await ada.patch(inner.path, { home: 'o:99999' }), 404, 'not-found');
    expect(await membersOf(ada, outer)).toEqual([inner.pid]);
  });

  test('that is purged gives its objects back to their owners', async () => {
    const home = await homeOf(ada, { review: true });
    const draft = await contributor.deposit({ title: 'Left', home: home.pid });
    ok(await admin.delete(`${home.path}?purge=true`));
    expect(await statusesOf([ada, curator], draft.path)).toEqual([404, 404]);
    ok(await contributor.patch(draft.path, { state: 'Active' }));
  });

  test('has its agreement stored before anything is published there', async () => {
    const home = await homeOf(ada, { agreement: 'You may copy it.' });
    expectCause(
      await contributor.post('objects', { title: 'Paper', home: home.pid }),
      400,
      'agreement-needed',
    );
    expectCause(
      await contributor.post('objects', { title: 'Paper', home: home.pid, agreed: 'An older text' }),
      409,
      'agreement-changed',
    );
    const paper = await contributor.deposit({ title: 'Paper', home: home.pid, agreed: 'true' });
    expect((await read(contributor, paper, '/review')).agreed).toEqual({
      text: 'You may copy it.',
      by: 'contributor',
      time: paper.created,
    });
    ok(await curator.post('objects', { title: 'Ours', home: home.pid }));
  });
});

describe('review', () => {
  test('goes from a draft by way of a return to an approval of the version that was seen', async () => {
    const home = await homeOf(ada, { review: true, agreement: 'Terms' });
    expect(await read(contributor, home, '/deposit-rules')).toEqual({ review: true, agreement: 'Terms' });
    const thesis = await contributor.deposit({ file: file('text', 'thesis.txt'), home: home.pid });
    expect(thesis).toMatchObject({
      state: 'Inactive',
      permissions: { edit: true, prepare: true, publish: false },
    });
    ok(await contributor.put(`${thesis.path}/rights`, { ...RESTRICTED, openFrom: '2999-01-01' }));
    expectCause(await review(contributor, thesis, 'submit'), 400, 'agreement-needed');
    expectCause(await review(curator, thesis, 'approve'), 409, 'review-not-submitted');
    const queue = async (client) => pidsOf(await allOf(client, `reviews?home=${home.pid}`));

    const { version: seen } = ok(await review(contributor, thesis, 'submit', { agreed: true })).body;
    expectCause(await review(contributor, thesis, 'submit'), 409, 'review-submitted');
    expect(await Promise.all([curator, ada, editor, contributor].map(queue))).toEqual([
      [thesis.pid],
      [thesis.pid],
      [],
      [],
    ]);
    expectCause(await contributor.patch(thesis.path, { label: 'Late' }), 403, 'review-submitted');
    for (const client of [contributor, editor])
      expect((await review(client, thesis, 'approve')).status).toBe(403);

    ok(await review(curator, thesis, 'return', { note: 'Add the abstract' }));
    expect((await read(contributor, thesis)).review).toMatchObject({
      state: 'returned',
      note: 'Add the abstract',
      by: 'curator',
    });
    expect(pidsOf(await allOf(contributor, 'objects?owner=contributor&review=returned'))).toEqual([
      thesis.pid,
    ]);
    ok(await contributor.patch(thesis.path, { label: 'Thesis' }));
    const { version } = ok(await review(contributor, thesis, 'submit')).body;
    expectProblem(await review(curator, thesis, 'approve', { version: seen }), 412, 'precondition-failed');
    expect(ok(await review(curator, thesis, 'approve', { version })).body.state).toBe('Active');

    expect(await queue(curator)).toEqual([]);
    expect(await statusesOf([visitor, viewer, contributor], `${thesis.path}/review`)).toEqual([
      401, 403, 200,
    ]);
    expect(Object.keys(await read(visitor, thesis))).not.toContain('review');
    expect((await read(contributor, thesis, '/review')).steps.map(({ action }) => action)).toEqual([
      'submit',
      'return',
      'submit',
      'approve',
    ]);
    expectCause(await contributor.put(`${thesis.path}/datastreams/OCTETS`, 'swapped'), 403, 'home-reviews');
    expect(await statusesOf([contributor], `${thesis.path}/versions`)).toEqual([200]);
  });

  test('ends with a change of state, and needs a home and a complete draft', async () => {
    const home = await homeOf(ada, { review: true });
    const [first, second] = [
      await contributor.deposit({ title: 'A', home: home.pid }),
      await contributor.deposit({ title: 'B', home: home.pid }),
    ];
    for (const draft of [first, second]) ok(await review(contributor, draft, 'submit'));
    expect(ok(await curator.patch(first.path, { state: 'Active' })).body.review.state).toBe('approved');
    ok(await review(contributor, second, 'withdraw'));
    ok(await contributor.delete(second.path));
    ok(await contributor.patch(second.path, { state: 'Inactive' }));
    expectCause(await review(curator, first, 'submit'), 409, 'review-not-draft');
    expectCause(
      await review(bob, await bob.deposit({ title: 'Alone', state: 'Inactive' }), 'submit'),
      409,
      'review-needs-home',
    );
    const empty = await contributor.deposit({ title: 'Empty', model: 'Picture', home: home.pid });
    expectProblem(await review(contributor, empty, 'submit'), 422, 'model-violation');
  });

  test('is not got round by roles that the depositor gave, or by moving in what is published', async () => {
    const home = await homeOf(ada, { review: true });
    const draft = await contributor.deposit({ title: 'Draft', state: 'Inactive' });
    await grant(
      contributor,
      draft,
      { user: 'bob', role: 'curator' },
      { user: 'contributor', role: 'curator' },
    );
    ok(await contributor.patch(draft.path, { home: home.pid }));
    for (const client of [contributor, bob])
      for (const change of [{ state: 'Active' }, { home: null }])
        expectCause(await client.patch(draft.path, change), 403, 'home-reviews');
    const published = await contributor.deposit({ title: 'Published' });
    expectCause(await contributor.patch(published.path, { home: home.pid }), 403, 'home-reviews');
    const other = await contributor.deposit({ title: 'Other', state: 'Inactive' });
    expectCause(
      await contributor.patch(other.path, { home: home.pid, state: 'Active' }),
      403,
      'home-reviews',
    );
    expectCause(
      await contributor.post('objects', { title: 'New', home: home.pid, state: 'Active' }),
      403,
      'home-reviews',
    );
    expectCause(
      await submit(contributor, bagOf({ 'a.txt': 'a' }), `home=${home.pid}&state=Active`),
      403,
      'home-reviews',
    );
    const { pid } = ok(await submit(contributor, bagOf({ 'a.txt': 'a' }), `home=${home.pid}`)).body;
    expect([await membersOf(visitor, home), await membersOf(curator, home)]).toEqual([[], [draft.pid, pid]]);
  });
});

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

const harvested = async (pid) =>
  (await visitor.get(`/oai?verb=GetRecord&metadataPrefix=oai_dc&identifier=oai:scrinium.localhost:${pid}`))
    .text;

describe('a private object', () => {
  test('is for its readers alone, and stays so whatever an older face writes to RIGHTS', async () => {
    const rights = { ...PRIVATE, allow: [{ user: 'bob', until: '2999-01-01T00:00:00Z' }] };
    const diary = await ada.deposit({ title: 'Quernstone diary', file: file('text'), rights });
    expect([diary.access, diary.public, await read(ada, diary, '/rights')]).toEqual([
      'private',
      false,
      rights,
    ]);
    expect(await statusesOf([visitor, viewer, bob], `${diary.path}/datastreams/OCTETS`)).toEqual([
      404, 404, 200,
    ]);
    expect([await hits(bob, 'quernstone'), await hits(viewer, 'quernstone')]).toEqual([[diary.pid], []]);
    expect(await harvested(diary.pid)).toContain('idDoesNotExist');
    expectProblem(
      await ada.put(`${diary.path}/rights`, { ...PRIVATE, openFrom: '2999-01-01' }),
      400,
      'invalid-request',
      /openFrom/,
    );

    ok(await ada.put(`${diary.path}/datastreams/RIGHTS`, rightsXml('')));
    ok(await send(ada, `object/${diary.pid}/rights`, { rights: {} }));
    ok(await ada.delete(`/fedora/objects/${diary.pid}/datastreams/RIGHTS`));
    expect([await visitor.status(diary.path), await read(ada, diary, '/rights')]).toEqual([404, PRIVATE]);
    ok(await ada.delete(diary.path));
    expect(await visitor.status(diary.path)).toBe(404);
    ok(await admin.delete(`${diary.path}?purge=true`));
    expect(await visitor.status(diary.path)).toBe(404);
  });

  test('that was public is withdrawn for harvesters and feeds', async () => {
    const object = await ada.deposit({ title: 'Letter' });
    ok(await ada.put(`${object.path}/rights`, PRIVATE));
    expect(await harvested(object.pid)).toContain('status="deleted"');
    expect((await allOf(visitor, `events?pid=${object.pid}`)).map(({ type }) => type)).toEqual([
      'object.withdrawn',
    ]);
    ok(await ada.put(`${object.path}/rights`, RESTRICTED));
    expect(await harvested(object.pid)).toContain('Letter');
  });

  test('is "hidden" in a sheet, which shows it only when that is allowed', async () => {
    const apply = (cells, mayOpen) => ada.post('sheets/rows', { batch: 'hidden', cells, mayOpen });
    const { pid } = ok(await apply({ title: 'Ledger', access: 'hidden' })).body;
    expect(ok(await ada.get(`sheets?pid=${pid}`)).text).toContain('hidden');
    for (const cells of [
      { access: 'restricted' },
      { access: 'private' },
      { 'embargo date': '2999-01-01' },
      { access: 'embargo', 'embargo date': '2999-01-01' },
    ])
      expectProblem(await apply({ pid, ...cells }), 422, 'invalid-sheet');
    ok(await apply({ pid, title: 'Ledgers', access: '', 'embargo date': '' }));
    expect(await visitor.status(`objects/${pid}`)).toBe(404);
    ok(await apply({ pid, access: 'restricted' }, true));
    expect(await visitor.status(`objects/${pid}`)).toBe(200);
  });
});

test('a hold takes an object and its members from all but admins, and gives the reason to those who saw it', async () => {
  const box = await ada.deposit({ title: 'Libellous box', model: 'Container', file: file('page') });
  const secret = await ada.deposit({ title: 'Secret', rights: { ...PRIVATE, allow: [{ user: 'bob' }] } });
  const [page] = await membersAt(box);
  expectProblem(await ada.put(`${box.path}/hold`, { reason: 'Mine' }), 403, 'forbidden');
  for (const { path } of [box, secret]) ok(await admin.put(`${path}/hold`, { reason: 'Court order <7>' }));

  for (const path of [
    box.path,
    `${page.path}/datastreams/OCTETS`,
    `/fedora/objects/${box.pid}`,
    `/api/object/${box.pid}/info`,
    `/detail/${box.pid}`,
  ])
    expect([path, await statusesOf([visitor, ada, admin], path)]).toEqual([path, [451, 451, 200]]);
  expect(await statusesOf([visitor, bob], secret.path)).toEqual([404, 451]);
  expect((await visitor.get(box.path)).body).toMatchObject({ code: 'held', reason: 'Court order <7>' });
  expect((await visitor.get(`/detail/${box.pid}`)).text).toContain('Court order &#60;7&#62;');
  for (const answer of [
    await ada.delete(`${box.path}/hold`),
    await ada.delete(box.path),
    await ada.delete(`${page.path}/relations?predicate=memberOf&object=${box.pid}`),
  ])
    expect(answer.status).toBe(451);
  expect([await hits(ada, 'libellous'), await harvested(box.pid)]).toEqual([
    [],
    expect.stringContaining('status="deleted"'),
  ]);
  expect(pidsOf(await allOf(admin, 'objects?held=true&sort=created'))).toEqual([box.pid, secret.pid]);

  ok(await admin.delete(`${box.path}/hold`));
  expect([await hits(visitor, 'libellous'), await visitor.status(page.path)]).toEqual([[box.pid], 200]);
  await server.expectSound();
});
