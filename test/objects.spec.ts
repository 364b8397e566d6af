import { expectProblem, file, form, ok } from './harness/client.js';
import { prepared } from './harness/derivatives.js';
import { hash } from './harness/files.js';
import { markedPicture, record, RESTRICTED } from './harness/samples.js';
import { suiteServer } from './harness/server.js';
import { everythingKept, inventoryOf } from './harness/store.js';

const { server, visitor, admin, ada, bob } = suiteServer();
const versionOf = async (path) => (await admin.get(path)).body.version;

describe('properties', () => {
  test('a change is one version with its author and message; an unchanged save is none', async () => {
    const { path, created } = await ada.deposit({ file: file('one', 'a.txt') });
    const changed = ok(await admin.patch(`${path}?message=Tidied`, { label: 'Mill' })).body;
    expect(changed).toMatchObject({
      label: 'Mill',
      version: 2,
      created,
      createdBy: 'ada',
      lastModifiedBy: 'admin',
    });
    expect(changed.lastModified > created).toBe(true);

    ok(await ada.patch(path, { label: 'Mill', state: 'Active', owner: 'ada' }));
    ok(await ada.put(`${path}/datastreams/OCTETS`, 'one'));
    ok(await ada.put(`${path}/rights`, { access: 'open' }));
    ok(await ada.post(`${path}/versions/2/restore`));
    expect((await ada.get(`${path}/versions`)).body).toEqual({
      items: [
        {
          version: 1,
          created,
          author: 'ada',
          message: 'Deposited',
          datastreams: ['OCTETS', 'JSON-LD'],
        },
        {
          version: 2,
          created: changed.lastModified,
          author: 'admin',
          message: 'Tidied',
          datastreams: [],
        },
      ],
      total: 2,
      next: null,
    });
  });

  test('only an admin changes the owner, and only to an account', async () => {
    const { path } = await ada.deposit({ title: 'T' });
    expectProblem(await ada.patch(path, { owner: 'bob' }), 403, 'forbidden');
    expectProblem(await admin.patch(path, { owner: 'ghost' }), 400, 'invalid-request', /ghost/);
    ok(await admin.patch(path, { owner: 'bob' }));
    expect([
      (await ada.patch(path, { label: 'A' })).status,
      (await bob.patch(path, { label: 'B' })).status,
    ]).toEqual([403, 200]);
  });

  test('a stale If-Match is refused on every write', async () => {
    const { path } = await ada.deposit({ file: file('one') });
    const stale = { 'If-Match': (await ada.get(path)).headers.etag };
    ok(await ada.patch(path, { label: 'First' }, stale));
    for (const answer of [
      await ada.patch(path, { label: 'Second' }, stale),
      await ada.delete(path, stale),
      await admin.delete(`${path}?purge=true`, stale),
      await ada.put(`${path}/datastreams/OCTETS`, 'two', stale),
      await ada.put(`${path}/datastreams/NEW`, 'two', stale),
      await ada.delete(`${path}/datastreams/JSON-LD`, stale),
      await ada.put(`${path}/rights`, RESTRICTED, stale),
      await ada.post(`${path}/relations`, { predicate: 'identifier', object: 'x' }, stale),
      await ada.post(`${path}/versions/1/restore`, undefined, stale),
    ]) {
      expectProblem(answer, 412, 'precondition-failed', /version 2/);
    }
    expect(await versionOf(path)).toBe(2);
  });

  test('of several writers with the same If-Match, one wins; without it, all are applied in turn', async () => {
    const { path } = await ada.deposit({ title: 'T' });
    const write = (headers) =>
      Promise.all(
        [...'ABCDEFGH'].map((id) =>
          ada.put(`${path}/datastreams/${id}`, `${id} ${JSON.stringify(headers)}`, headers),
        ),
      );
    expect((await write({ 'If-Match': '"1"' })).map(({ status }) => status).sort()).toEqual([
      201,
      ...Array(7).fill(412),
    ]);
    (await write({})).forEach(ok);
    expect((await ada.get(path)).body).toMatchObject({
      version: 10,
      datastreams: { length: 9 },
    });
  });

  test.each([
    ['POST', 'objects?state=Inactive', { title: 'T' }],
    ['PATCH', 'PATH?state=Inactive', { label: 'T' }],
    ['DELETE', 'PATH?purge='],
    ['DELETE', 'PATH?prge=true'],
    ['PUT', 'PATH/datastreams/OCTETS?label=New'],
    ['POST', 'PATH/versions/1/restore', { datastream: 'OCTETS' }],
  ])('%s %s is refused, not half understood', async (method, url, body = undefined) => {
    const { path } = await ada.deposit({ file: file('one') });
    expectProblem(await admin.send(method, url.replace('PATH', path), body), 400, 'invalid-request');
    expect(await versionOf(path)).toBe(1);
  });

  test('an unknown object is 404, and what is no PID is 400', async () => {
    expectProblem(await visitor.get('objects/o:999999'), 404, 'not-found', /o:999999/);
    for (const pid of ['mill', '..%2F..%2Fx', `o:${'1'.repeat(63)}`]) {
      expectProblem(await visitor.get(`objects/${pid}`), 400, 'invalid-request', /not a PID/);
    }
  });
});

describe('datastreams', () => {
  test('are added raw or by form, replaced, described and removed', async () => {
    const { path } = await ada.deposit({ title: 'T' });
    const url = `${path}/datastreams/MY-DATA`;
    expect(
      (
        await ada.put(`${url}?label=Notes&filename=a.json`, '{"a": 1}', {
          'Content-Type': 'application/json',
        })
      ).status,
    ).toBe(201);
    expect((await visitor.get(url)).text).toBe('{"a": 1}');
    const replaced = await ada.put(
      url,
      form({
        file: file('two', 'b.txt'),
        checksum: `sha1:${hash('two', 'sha1')}`,
      }),
    );
    expect(replaced.status).toBe(200);
    expectProblem(
      await ada.put(`${url}?state=Inactive`, form({ file: file('three'), state: 'Active' })),
      400,
      'invalid-request',
      /"state" has one value in the query and another in the form/,
    );
    expect(replaced.body.datastreams[1]).toMatchObject({
      label: 'Notes',
      filename: 'b.txt',
      mimeType: 'text/plain',
    });
    expect(ok(await ada.patch(url, { label: 'Other' })).body.datastreams[1].label).toBe('Other');
    expect((await ada.delete(url)).status).toBe(204);
    expectProblem(await ada.get(url), 404, 'not-found', /MY-DATA/);
    expectProblem(await ada.delete(url), 404, 'not-found');
    expect((await ada.get(`${url}?version=3`)).text).toBe('two');
    const history = (await ada.get(`${path}/versions?datastream=MY-DATA`)).body.items;
    expect(history.map(({ message }) => message)).toEqual([
      'Added MY-DATA',
      'Replaced MY-DATA',
      'Removed MY-DATA',
    ]);
  });

  test('answer to their own ETag, and to If-None-Match: *', async () => {
    const { path } = await ada.deposit({ title: 'T' });
    const url = `${path}/datastreams/A`;
    expect((await ada.put(url, 'one', { 'If-Match': '*' })).status).toBe(412);
    const { etag } = ok(await ada.put(url, 'one', { 'If-None-Match': '*' })).headers;
    expect((await ada.get(url)).headers.etag).toBe(etag);
    expect((await ada.put(url, 'two', { 'If-None-Match': '*' })).status).toBe(412);
    ok(await ada.put(url, 'two', { 'If-Match': etag }));
    expect((await ada.put(url, 'three', { 'If-Match': etag })).status).toBe(412);
  });

  test('take their name from Content-Disposition', async () => {
    const { path } = await ada.deposit({ title: 'T' });
    const typed = Buffer.from('attachment; filename="Größe 测.txt"').toString('latin1');
    for (const header of [typed, "attachment; filename*=UTF-8''Gr%C3%B6%C3%9Fe%20%E6%B5%8B.txt"]) {
      const { body } = ok(
        await ada.put(`${path}/datastreams/A`, header, {
          'Content-Disposition': header,
        }),
      );
      expect(body.datastreams[1].filename).toBe('Größe 测.txt');
    }
  });

  test('an external one redirects', async () => {
    const { path } = await ada.deposit({ title: 'T' });
    const { body } = ok(
      await ada.put(`${path}/datastreams/FAR?url=https://example.org/a.tif&mimeType=image/tiff`),
    );
    expect(body.datastreams[1]).toMatchObject({
      url: 'https://example.org/a.tif',
      digest: null,
      mimeType: 'image/tiff',
    });
    expect(await visitor.get(`${path}/datastreams/FAR`)).toMatchObject({
      status: 302,
      headers: { location: 'https://example.org/a.tif' },
    });
  });

  test.each([
    ['JSON-LD', '{', 'malformed-json'],
    ['JSON-LD-PRIVATE', 'notes', 'malformed-json'],
    ['IIIF-MANIFEST', '[]', 'invalid-datastream'],
    ['RIGHTS', '<rights/>', 'invalid-datastream'],
    ['RIGHTS?url=https://example.org/', undefined, 'invalid-datastream'],
    ['DC', '<dc>', 'malformed-xml'],
    ['MODS', '<html/>', 'invalid-datastream'],
    ['LINK', 'ftp://example.org', 'invalid-datastream'],
    ['FULLTEXT', Buffer.from([0, 1, 2]), 'invalid-datastream'],
    ['THUMBNAIL', 'text', 'invalid-datastream'],
    ['FAR?url=file:///a', undefined, 'invalid-datastream'],
    ['FAR?url=https://example.org/', 'bytes too', 'invalid-request'],
    ['1ST', 'x', 'invalid-request'],
    ['A'.repeat(65), 'x', 'invalid-request'],
    [`A?checksum=md5:${hash('y', 'md5')}`, 'x', 'checksum-mismatch'],
    ['A?cheksum=1', 'x', 'invalid-request'],
  ])('a bad %s is refused', async (id, bytes, code) => {
    const { path } = await ada.deposit({ title: 'T' });
    expect((await ada.put(`${path}/datastreams/${id}`, bytes)).body.code).toBe(code);
    expect(await versionOf(path)).toBe(1);
  });

  test("the label follows the record's title, unless only other parts of the record change", async () => {
    const { path } = await ada.deposit({ title: 'Old' });
    const save = async (json) => ok(await ada.put(`${path}/datastreams/JSON-LD`, json)).body.label;
    expect(await save(record('New'))).toBe('New');
    ok(await ada.patch(path, { label: 'By hand' }));
    expect(await save(record('New', { 'dcterms:language': ['eng'] }))).toBe('By hand');
    expect(
      ok(await ada.put(`${path}/datastreams/JSON-LD?state=Inactive`, record('Private'))).body.label,
    ).toBe('By hand');
  });
});

describe('restoring', () => {
  test('brings back content and description, never rights, owner or state', async () => {
    const { path } = await ada.deposit({ file: file('one'), title: 'First' });
    const policy = await ada.deposit({ title: 'Policy', model: 'Rights' });
    ok(await ada.put(`${path}/datastreams/OCTETS?state=Inactive`, 'two'));
    ok(await ada.put(`${path}/datastreams/JSON-LD`, record('Second')));
    ok(await ada.put(`${path}/datastreams/LATER`, 'later'));
    ok(await ada.put(`${path}/rights`, RESTRICTED));
    ok(
      await ada.post(`${path}/relations`, {
        predicate: 'hasRights',
        object: policy.pid,
      }),
    );
    ok(
      await ada.post(`${path}/relations`, {
        predicate: 'identifier',
        object: 'later',
      }),
    );
    ok(await admin.patch(path, { owner: 'bob', state: 'Inactive' }));

    const { body } = ok(await bob.post(`${path}/versions/1/restore`));
    expect(body).toMatchObject({
      version: 9,
      label: 'First',
      owner: 'bob',
      state: 'Inactive',
      access: 'restricted',
    });
    expect(body.datastreams.map(({ id, state }) => `${id} ${state}`)).toEqual([
      'OCTETS Inactive',
      'JSON-LD Active',
      'RIGHTS Active',
    ]);
    expect((await bob.get(`${path}/datastreams/OCTETS`)).text).toBe('one');
    expect((await bob.get(`${path}/relations`)).body.items.map(({ name }) => name)).toEqual(['hasRights']);
    expect((await bob.get(`${path}/versions/3`)).body).toMatchObject({
      version: 3,
      label: 'Second',
      owner: 'ada',
    });
  });

  test('does not reopen a datastream that was closed and then removed', async () => {
    const { path } = await ada.deposit({ title: 'T', NOTES: file('closed') });
    ok(await ada.patch(`${path}/datastreams/NOTES`, { state: 'Inactive' }));
    ok(await ada.delete(`${path}/datastreams/NOTES`));
    ok(await ada.post(`${path}/versions/1/restore`));
    expect([
      await visitor.status(`${path}/datastreams/NOTES`),
      await ada.status(`${path}/datastreams/NOTES`),
    ]).toEqual([401, 200]);
  });

  test('can be of one datastream', async () => {
    const { path } = await ada.deposit({ file: file('one'), title: 'First' });
    ok(await ada.put(`${path}/datastreams/OCTETS`, 'two'));
    ok(await ada.patch(path, { label: 'Second' }));
    expect(ok(await ada.post(`${path}/versions/1/restore?datastream=OCTETS`)).body.label).toBe('Second');
    expect((await ada.get(`${path}/datastreams/OCTETS`)).text).toBe('one');
    expectProblem(await ada.post(`${path}/versions/9/restore`), 404, 'not-found', /latest is 4/);
    expectProblem(await ada.post(`${path}/versions/1/restore?datastream=RIGHTS`), 400, 'invalid-request');
  });
});

describe('deleting', () => {
  test('leaves a tombstone that the owner can restore', async () => {
    const { path } = await ada.deposit({ file: file('kept') });
    expect((await ada.delete(path)).status).toBe(204);
    for (const client of [visitor, ada]) {
      for (const part of ['', '/datastreams/OCTETS', '/disseminators/THUMBNAIL', '/relations', '/versions']) {
        expectProblem(await client.get(path + part), 410, 'gone');
      }
    }
    expect((await ada.put(`${path}/datastreams/A`, 'x')).status).toBe(410);
    expect((await bob.patch(path, { state: 'Active' })).status).toBe(410);
    ok(await ada.patch(path, { state: 'Active' }));
    expect((await visitor.get(`${path}/datastreams/OCTETS`)).text).toBe('kept');
  });

  test('a purge leaves no trace of content, description or derivatives in the data folder', async () => {
    const picture = await markedPicture(202, 102).png().toBuffer();
    const { pid, path } = await ada.deposit({
      file: file(picture, 'purgeme.png'),
      NOTES: file('purgeme notes'),
    });
    await prepared(ada, { path });
    ok(await visitor.get(`${path}/disseminators/THUMBNAIL`));
    ok(await ada.put(`${path}/datastreams/OCTETS?message=purgeme`, await markedPicture().png().toBuffer()));
    const traces = () =>
      everythingKept(server)
        .filter(([name, text]) => name.includes(hash(picture).slice(0, 20)) || text.includes('purgeme'))
        .map(([name]) => name);
    expect(traces().filter((name) => name.startsWith('cache'))).not.toEqual([]);

    expectProblem(await ada.delete(`${path}?purge=true`), 403, 'forbidden');
    expect((await admin.delete(`${path}?purge=true`)).status).toBe(204);
    expect(traces()).toEqual([]);
    const { head, versions } = inventoryOf(server, pid);
    expect([head, Object.values(versions.v1.state)]).toEqual(['v1', [['object.json']]]);
    expect((await admin.get(path)).body).toMatchObject({
      status: 410,
      restorable: false,
    });
    expectProblem(await admin.patch(path, { state: 'Inactive' }), 410, 'gone');
  });
});

describe('lists', () => {
  test('are filtered, sorted and paged', async () => {
    const carol = await server.addUser('carol');
    for (const title of ['Zebra', 'Ähre 100%', 'birch', 'Cedar', 'dune'])
      await carol.deposit({ title, model: 'Collection' });
    await carol.deposit({ title: 'Draft', state: 'Inactive' });
    ok(await carol.delete((await carol.deposit({ title: 'Gone' })).path));

    const labels = async (client, query) => {
      const found = [];
      for (let cursor = ''; cursor !== null;) {
        const { body } = ok(
          await client.get(`objects?owner=carol&limit=2&${query}${cursor && `&cursor=${cursor}`}`),
        );
        found.push(...body.items.map(({ label }) => label));
        cursor = body.next;
        if (cursor === null) expect(body.total).toBe(found.length);
      }
      return found;
    };
    expect(await labels(visitor, 'sort=title')).toEqual(['Ähre 100%', 'birch', 'Cedar', 'dune', 'Zebra']);
    expect(await labels(carol, '')).toEqual(['Draft', 'dune', 'Cedar', 'birch', 'Ähre 100%', 'Zebra']);
    expect(await labels(carol, 'model=DigitalObject')).toEqual(['Draft']);
    expect(await labels(carol, 'state=Deleted')).toEqual(['Gone']);
    expect([await labels(bob, 'state=Deleted'), await labels(bob, 'state=Inactive')]).toEqual([[], []]);
    expect(await labels(visitor, 'q=AHRE')).toEqual(['Ähre 100%']);
    expect(await labels(visitor, "q=' OR 1=1 --")).toEqual([]);
    expect((await bob.get('objects?owner=carol')).body.facets.model).toEqual([
      { value: 'Collection', count: 5 },
    ]);
  });

  test.each(['limit=0', 'limit=1001', 'cursor=nonsense', 'sort=size', 'state=Open', 'ownr=ada'])(
    '%s is refused',
    async (query) => {
      expectProblem(await visitor.get(`objects?${query}`), 400, 'invalid-request', query.split('=')[0]);
    },
  );
});

describe('relations', () => {
  const listed = async (client, path) =>
    (await client.get(`${path}/relations`)).body.items.map(
      ({ subject, name, object, direction }) => `${direction} ${subject} ${name} ${object}`,
    );

  test('are a set, seen from both ends', async () => {
    const [from, to] = [await ada.deposit({ title: 'From' }), await bob.deposit({ title: 'To' })];
    expect(
      (
        await ada.post(`${from.path}/relations`, {
          predicate: 'references',
          object: to.pid,
        })
      ).status,
    ).toBe(201);
    const same = {
      predicate: 'http://purl.org/dc/terms/references',
      object: `info:fedora/${to.pid}`,
    };
    ok(await ada.post(`${from.path}/relations`, same));
    ok(
      await ada.post(`${from.path}/relations`, {
        predicate: 'https://example.org/says',
        object: 'some text',
      }),
    );
    expect(await listed(visitor, from.path)).toEqual([
      `outbound ${from.pid} references ${to.pid}`,
      `outbound ${from.pid} says some text`,
    ]);
    expect(await listed(visitor, to.path)).toEqual([`inbound ${from.pid} references ${to.pid}`]);

    expect((await ada.send('DELETE', `${from.path}/relations`, same)).status).toBe(204);
    expect(
      (await ada.delete(`${from.path}/relations?predicate=https://example.org/says&object=some text`)).status,
    ).toBe(204);
    expect([await listed(visitor, from.path), await listed(visitor, to.path)]).toEqual([[], []]);
    expectProblem(await ada.send('DELETE', `${from.path}/relations`, same), 404, 'not-found');
  });

  test('do not reveal an Inactive object at either end', async () => {
    const [open, draft] = [
      await ada.deposit({ title: 'Open' }),
      await ada.deposit({ title: 'Draft', state: 'Inactive' }),
    ];
    ok(
      await ada.post(`${open.path}/relations`, {
        predicate: 'references',
        object: draft.pid,
      }),
    );
    ok(
      await ada.post(`${draft.path}/relations`, {
        predicate: 'references',
        object: open.pid,
      }),
    );
    expect((await bob.get(`${open.path}/relations`)).body).toMatchObject({
      items: [],
      total: 0,
    });
    expect(await listed(ada, open.path)).toHaveLength(2);
    const { path } = await bob.deposit({ title: 'Probe' });
    expectProblem(
      await bob.post(`${path}/relations`, {
        predicate: 'references',
        object: draft.pid,
      }),
      422,
      'invalid-relation',
      /There is no object/,
    );
  });

  test.each(['isThumbnailFor', 'isBackSideOf', 'memberOf'])(
    '%s needs the right to write its target',
    async (predicate) => {
      const target = await bob.deposit({ title: 'T', model: 'Container' });
      const relation = { predicate, object: target.pid };
      expectProblem(
        await ada.post(`${(await ada.deposit({ title: 'T' })).path}/relations`, relation),
        403,
        'forbidden',
      );
      ok(await bob.post(`${(await bob.deposit({ title: 'T' })).path}/relations`, relation));
    },
  );

  test.each([
    [{ predicate: 'likes', object: 'o:1' }, /neither an IRI/],
    [{ predicate: 'hasModel', object: 'cmodel:Audio' }, /cannot be written/],
    [{ predicate: 'hasRights', object: 'o:1' }, /model Rights/],
    [{ predicate: 'hasRights', object: 'some text' }, /must be a PID/],
  ])('%j is refused', async (relation, detail) => {
    const { path } = await ada.deposit({ title: 'T' });
    expectProblem(await ada.post(`${path}/relations`, relation), 422, 'invalid-relation', detail);
  });
});

test('500 saves make 500 versions, and each stores its new bytes alone', async () => {
  const { pid, path } = await ada.deposit({ file: file('save 1') });
  for (let save = 2; save <= 500; save++) ok(await ada.put(`${path}/datastreams/OCTETS`, `save ${save}`));
  expect(await versionOf(path)).toBe(500);
  expect((await ada.get(`${path}/datastreams/OCTETS?version=250`)).text).toBe('save 250');
  // For each version OCTETS and object.json, and the one record that they all share.
  expect(Object.keys(inventoryOf(server, pid).manifest)).toHaveLength(1001);
  expect(JSON.stringify(inventoryOf(server, pid)).length / 500).toBeLessThan(1300);
  ok(await admin.delete(`${path}?purge=true`));
});

test('the store is valid OCFL after all this', () => server.expectSound());
