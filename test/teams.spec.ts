import { bagOf, submit } from './harness/bags.js';
import { expectProblem, file, ok } from './harness/client.js';
import { addMembers, allOf, hits, membersOf, pidsOf } from './harness/lists.js';
import { send } from './harness/phaidra.js';
import { RESTRICTED, rightsXml } from './harness/samples.js';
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
    const own = await ada.deposit({ title: 'Own', home: home.pid });
    expect((await read(ada, own, '/access')).roles[0]).toEqual(
      expect.not.objectContaining({ limit: 'home-reviews' }),
    );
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
    expect(await read(contributor, thesis, '/review')).toEqual({ state: null, steps: [], toAgree: 'Terms' });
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

  test('of a Container is of its members too, as the reviewer saw them', async () => {
    const home = await homeOf(ada, { review: true });
    const box = await contributor.deposit({
      title: 'Box',
      model: 'Container',
      file: [file('a'), file('b')],
      home: home.pid,
    });
    const [first, second] = await membersAt(box);
    ok(await review(contributor, box, 'submit'));
    for (const change of [
      () => editor.put(`${first.path}/datastreams/OCTETS`, 'swapped'),
      () => editor.put(`${box.path}/members`, { members: [second.pid] }),
      () => editor.post('objects', { title: 'More', collection: box.pid }),
    ]) {
      const { version } = await read(curator, box);
      ok(await change());
      expectProblem(await review(curator, box, 'approve', { version }), 412, 'precondition-failed');
    }
    ok(await review(curator, box, 'approve', { version: (await read(curator, box)).version }));
  });

  test('and the agreement hold in the Collections below, also in one that a depositor has made', async () => {
    const top = await homeOf(ada, { review: true, agreement: 'Terms' });
    const year = await curator.deposit({ title: 'Year', model: 'Collection', home: top.pid });
    await grant(curator, year, { user: 'bob', role: 'curator' });
    const own = await contributor.deposit({ title: 'Own', model: 'Collection', home: top.pid });
    ok(await curator.patch(own.path, { state: 'Active' }));
    const drafts = [];
    for (const { pid } of [year, own]) {
      expectCause(
        await contributor.post('objects', { title: 'New', home: pid, state: 'Active' }),
        403,
        'home-reviews',
      );
      drafts.push(await contributor.deposit({ title: 'New', home: pid }));
      expectCause(await review(contributor, drafts.at(-1), 'submit'), 400, 'agreement-needed');
      ok(await review(contributor, drafts.at(-1), 'submit', { agreed: 'Terms' }));
    }
    expect(await allOf(contributor, 'reviews?limit=50')).toEqual([]);
    expectCause(await review(contributor, drafts[1], 'approve'), 403, 'home-reviews');
    ok(await review(bob, drafts[0], 'approve'));
    expect((await read(bob, year, '/access')).roles).toContainEqual(
      expect.objectContaining({ name: 'contributor', role: 'contributor' }),
    );
  });

  test('is refused while the depositor could change its rights or its thumbnail from outside', async () => {
    const home = await homeOf(ada, { review: true });
    const relate = async ({ path }, predicate, { pid }) =>
      ok(await contributor.post(`${path}/relations`, { predicate, object: pid }));
    const rulesOf = (client) => client.deposit({ title: 'Rules', model: 'Rights', rights: RESTRICTED });
    const outcomeWith = async (arrange) => {
      const box = await contributor.deposit({
        title: 'Box',
        model: 'Container',
        file: file('a'),
        home: home.pid,
      });
      await arrange(box, (await membersAt(box))[0]);
      return (await review(contributor, box, 'submit')).body.cause;
    };
    expect([
      await outcomeWith(async (box) => relate(box, 'hasRights', await rulesOf(contributor))),
      await outcomeWith(async (_, member) => relate(member, 'hasRights', await rulesOf(contributor))),
      await outcomeWith(async (box) =>
        relate(await contributor.deposit({ title: 'Cover' }), 'isThumbnailFor', box),
      ),
      await outcomeWith(async (box) => relate(box, 'hasRights', await rulesOf(curator))),
      await outcomeWith((box, member) => relate(member, 'isThumbnailFor', box)),
    ]).toEqual(['review-outsider', 'review-outsider', 'review-outsider', undefined, undefined]);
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

  expect([pidsOf(await allOf(ada, 'holds?limit=5')), await allOf(bob, 'holds?limit=5')]).toEqual([
    [secret.pid, box.pid],
    [],
  ]);
  ok(await admin.delete(`${box.path}/hold`));
  expect([await hits(visitor, 'libellous'), await visitor.status(page.path)]).toEqual([[box.pid], 200]);
  await server.expectSound();
});
