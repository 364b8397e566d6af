import { randomBytes } from 'node:crypto';
import { file, form, ok } from './harness/client.js';
import { base64, FEDORA, foxml, inline, MODEL, relsExt } from './harness/fedora.js';
import { hash } from './harness/files.js';
import { membersOf } from './harness/lists.js';
import { reportOf, writeFiles } from './harness/moving.js';
import { decode, markedPicture, RESTRICTED } from './harness/samples.js';
import { suiteServer, TestServer } from './harness/server.js';

const { server, visitor, admin, ada, bob } = suiteServer();
const jpeg = await markedPicture().jpeg().toBuffer();
const XML = { 'Content-Type': 'text/xml' };

const at = (path, query = {}) => `/fedora/objects/${path}?${new URLSearchParams(query)}`;
const valuesOf = ({ text }, name) =>
  [...text.matchAll(new RegExp(`<${name}>([^<]*)<`, 'g'))].map(([, value]) => value);
const empty = async (client = ada, query = {}) => ok(await client.post(at('new', query))).text;
const add = (pid, id, bytes, query = {}, client = ada) =>
  client.post(at(`${pid}/datastreams/${id}`, { controlGroup: 'M', ...query }), form({ file: file(bytes) }));
const dc = (title) =>
  `<dc xmlns="http://www.openarchives.org/OAI/2.0/oai_dc/"><title xmlns="http://purl.org/dc/elements/1.1/">${title}</title></dc>`;

test('an empty object gets datastreams, a model and methods, and can be read as it was', async () => {
  const made = await ada.post(at('new', { label: 'Mill', namespace: 'demo' }));
  expect([made.status, made.text, made.headers.location]).toEqual([
    201,
    'demo:1',
    `${server.url}/fedora/objects/demo:1`,
  ]);
  const first = await add('demo:1', 'NOTE', 'one', { mimeType: 'text/markdown', dsLabel: 'A <note>' });
  const second = await ada.put(at('demo:1/datastreams/NOTE'), Buffer.from('two'));
  expect([first.status, second.status, valuesOf(second, 'dsVersionID'), valuesOf(second, 'dsMIME')]).toEqual([
    201,
    200,
    ['NOTE.1'],
    ['text/markdown'],
  ]);
  ok(
    await ada.post(
      at('demo:1/relationships/new', { predicate: `${MODEL}hasModel`, object: 'info:fedora/cmodel:Page' }),
    ),
  );
  ok(await add('demo:1', 'OCTETS', jpeg));
  ok(await ada.put(at('demo:1/datastreams/DC'), dc('Water wheel'), XML));

  expect((await visitor.get('objects/demo:1')).body).toMatchObject({
    model: 'Page',
    label: 'Mill',
    state: 'Active',
  });
  expect((await visitor.get(at('demo:1/datastreams'))).text.match(/(?<=dsid=")[^"]+/g)).toEqual([
    'DC',
    'NOTE',
    'OCTETS',
    'RELS-EXT',
  ]);
  expect((await visitor.get(at('demo:1/methods'))).text).toMatch(
    /IMAGE_PRESENTATION">\s*<methodParm parmName="maxWidth"/,
  );
  for (const path of ['objects/demo:1/methods/scrinium:disseminators', 'get/demo:1/doms:Any'])
    expect(
      (await decode((await visitor.get(`/fedora/${path}/IMAGE_PRESENTATION?maxWidth=40&page=`)).bytes)).width,
    ).toBe(40);

  const [then] = valuesOf(first, 'dsCreateDate');
  const earlier = [
    at('demo:1/datastreams/NOTE/content', { asOfDateTime: then }),
    `/fedora/get/demo:1/NOTE/${then}`,
  ];
  for (const path of earlier)
    expect([(await ada.get(path)).text, await visitor.status(path), await bob.status(path)]).toEqual([
      'one',
      401,
      403,
    ]);
  expect(
    (await ada.get(at('demo:1/datastreams/RELS-EXT/content', { asOfDateTime: then }))).text,
  ).not.toContain('Page');
  expect(await ada.status(at('demo:1/datastreams/NOTE/content', { asOfDateTime: '2001-01-01' }))).toBe(404);
  expect((await visitor.get('/fedora/get/demo:1/NOTE')).text).toBe('two');
  expect(valuesOf(await ada.get(at('demo:1/datastreams/NOTE/history')), 'dsVersionID')).toEqual([
    'NOTE.1',
    'NOTE.0',
  ]);
  expect(valuesOf(await ada.get(at('demo:1/versions')), 'objectChangeDate')).toHaveLength(6);
  expect(
    valuesOf(await ada.get(at('demo:1/datastreams/NOTE', { validateChecksum: true })), 'dsChecksumValid'),
  ).toEqual(['true']);
  expect((await ada.put(at('demo:1', { label: 'Late', lastModifiedDate: then }))).status).toBe(409);
  expect((await ada.delete(at('demo:1/datastreams/NOTE'))).body).toHaveLength(2);
  expect(await ada.status(at('demo:1/datastreams/NOTE'))).toBe(404);
});

test('an upload, an address and a checksum are taken, and nothing is fetched', async () => {
  const pid = await empty();
  const upload = async (client) => (await client.post('/fedora/upload', form({ file: file('sent') }))).text;
  const post = (id, query) => ada.post(at(`${pid}/datastreams/${id}`, query));
  expect((await post('A', { controlGroup: 'M', dsLocation: await upload(bob) })).status).toBe(404);
  ok(
    await post('A', {
      controlGroup: 'M',
      dsLocation: await upload(ada),
      checksumType: 'MD5',
      checksum: hash('sent', 'md5'),
    }),
  );
  expect(valuesOf(await visitor.get(at(`${pid}/datastreams/A`)), 'dsChecksum')).toEqual([
    hash('sent', 'md5'),
  ]);
  ok(await post('B', { controlGroup: 'E', dsLocation: `http://local.fedora.server/fedora/get/${pid}/A` }));
  expect((await visitor.get(`/fedora/get/${pid}/B`)).headers.location).toBe(
    `${server.url}/fedora/get/${pid}/A`,
  );
  expect(await post('C', { controlGroup: 'M', dsLocation: 'https://example.org/c' })).toMatchObject({
    status: 400,
    text: expect.stringMatching(/fetches no URL/),
  });
  expect((await add(pid, 'C', 'x', { checksumType: 'MD5', checksum: hash('y', 'md5') })).text).toMatch(
    /^Checksum Mismatch/,
  );
  for (const mimeType of ['text/html', 'text/javascript']) {
    ok(await add(pid, 'PAGE', '<script>1</script>', { mimeType }));
    const { headers } = await visitor.get(`/fedora/get/${pid}/PAGE`);
    expect([headers['content-security-policy'], headers['content-type']]).toEqual([
      expect.stringMatching(/^sandbox/),
      expect.not.stringMatching(/script/),
    ]);
  }
});

test('relationships read back as they were written, and make a collection', async () => {
  const [list, pid] = [await empty(), await empty()];
  const relation = { predicate: `${FEDORA}isMemberOfCollection`, object: `info:fedora/${list}` };
  expect((await bob.post(at(`${await empty(bob)}/relationships/new`, relation))).status).toBe(403);
  ok(
    await ada.put(
      at(`${pid}/datastreams/RELS-EXT`),
      relsExt(pid, [
        [relation.predicate, list],
        [`${MODEL}hasModel`, 'other:Model'],
      ]),
      XML,
    ),
  );
  ok(
    await ada.post(
      at(`${pid}/relationships/new`, {
        predicate: 'http://example.org/name',
        object: 'A "name"',
        isLiteral: true,
      }),
    ),
  );
  expect(await membersOf(visitor, { path: `objects/${list}` })).toEqual([pid]);
  const { text } = await visitor.get(at(`${pid}/relationships`, { format: 'n-triples' }));
  expect(text).toContain(`<${relation.predicate}> <${relation.object}> .`);
  expect(text).toContain('"A \\"name\\"" .');
  expect(valuesOf(await visitor.get(at(pid)), 'model')).toContain('info:fedora/other:Model');
  for (const answer of ['true', 'false'])
    expect((await ada.delete(at(`${pid}/relationships`, relation))).text).toBe(answer);
});

test('a PID is chosen freely, but never used twice or taken from under others', async () => {
  const ingest = (client, pid, more = {}) => client.post(at('new'), foxml(pid, more), XML);
  const [next] = valuesOf(await ada.post(at('nextPID', { numPIDs: 2 })), 'pid');
  expect(
    (
      await ingest(ada, next, {
        ownerId: 'bob',
        relations: [['http://purl.org/dc/terms/references', 'to:come']],
      })
    ).text,
  ).toBe(next);
  expect((await visitor.get(`objects/${next}`)).body.owner).toBe('ada');
  const statuses = [];
  for (const pid of [next, 'o:999999', 'cmodel:Mine', 'to:come'])
    statuses.push((await ingest(bob, pid)).status);
  expect(statuses).toEqual([409, 403, 403, 403]);
  ok(await ingest(admin, 'o:5000', { ownerId: 'elsewhere' }));
  expect([await empty(), (await admin.get('users/elsewhere')).body.disabled]).toEqual(['o:5001', true]);

  ok(await ada.delete(at(next)));
  expect([await ada.status(at(next)), (await ada.get(`objects/${next}`)).body.restorable]).toEqual([
    404,
    true,
  ]);
  ok(await admin.delete(at(next)));
  expect([(await ada.get(`objects/${next}`)).body.restorable, (await ingest(ada, next)).status]).toEqual([
    false,
    409,
  ]);
});

test('a restricted object is closed through every route, and a policy restricts', async () => {
  const { pid } = await ada.deposit({ file: file(jpeg), rights: RESTRICTED });
  const routes = [
    'export',
    'objectXML',
    'versions',
    'datastreams/OCTETS',
    'datastreams/OCTETS/content',
    'datastreams/OCTETS/history',
    'datastreams/RIGHTS/content',
    'methods/a:b/THUMBNAIL',
  ];
  for (const path of [...routes.map((route) => at(`${pid}/${route}`)), `/fedora/get/${pid}/OCTETS`])
    expect([path, await visitor.status(path), await bob.status(path), await ada.status(path)]).toEqual([
      path,
      401,
      403,
      200,
    ]);
  expect((await bob.get(at(`${pid}/datastreams`, { profiles: true }))).text).not.toMatch(/OCTETS|RIGHTS/);
  expect((await ada.put(at(`${pid}/datastreams/DC`), dc('Lost'), XML)).status).toBe(409);

  const later = await empty();
  ok(await add(later, 'TEXT', 'words'));
  ok(await add(later, 'POLICY', '<Policy/>'));
  ok(
    await ada.post(
      at('new'),
      foxml('with:policy', { datastreams: [inline('POLICY', '<Policy/>'), base64('TEXT', 'words')] }),
      XML,
    ),
  );
  for (const one of [later, 'with:policy']) expect(await visitor.status(`/fedora/get/${one}/TEXT`)).toBe(401);
});

test('objects are found by fields and terms, in pages', async () => {
  for (const [number, title] of ['Old mill', 'New mill', 'Weir'].entries())
    ok(await ada.post(at('new'), foxml(`find:${number}`, { datastreams: [inline('DC', dc(title))] }), XML));
  ok(await ada.post(at('find:draft', { state: 'I' })));
  const find = (query, client = visitor) =>
    client.get(`/fedora/objects?${new URLSearchParams({ pid: true, resultFormat: 'xml', ...query })}`);
  const pids = async (query, client = visitor) => valuesOf(await find(query, client), 'pid').join(' ');
  expect(await pids({ query: 'pid~find:*' }, ada)).toBe('find:0 find:1 find:2 find:draft');
  expect(await pids({ query: "pid~find:* title~'*ew mill' cDate>=2020-1-1 state=A" })).toBe('find:1');
  expect([await pids({ terms: 'we?r' }), await pids({ query: 'identifier=find:0' })]).toEqual([
    'find:2',
    'find:0',
  ]);
  const page = await find({ query: 'pid~find:*', maxResults: 2, title: true });
  expect(valuesOf(page, 'title')).toEqual(['Old mill', 'New mill']);
  expect(await pids({ sessionToken: valuesOf(page, 'token')[0] })).toBe('find:2');
  expect(await find({ query: 'colour=red' })).toMatchObject({
    status: 400,
    text: expect.stringMatching(/colour/),
  });
  expect(await visitor.get('/fedora/risearch')).toMatchObject({
    status: 501,
    text: expect.stringMatching(/\/sparql/),
  });
  expect(valuesOf(await visitor.get('/fedora/describe?xml=true'), 'repositoryBaseURL')).toEqual([
    `${server.url}/fedora`,
  ]);
});

test('exported FOXML comes in again unchanged, by import and by ingest', async () => {
  const { pid, path } = await admin.deposit({
    title: 'Größe <1>',
    file: [file(jpeg, 'Müller, "final".jpg'), file('2')],
    model: 'Asset',
    rights: RESTRICTED,
  });
  for (const bytes of [randomBytes(300_000), Buffer.alloc(0)])
    ok(await admin.put(`${path}/datastreams/OCTETS`, bytes));
  const documents = [
    '<?xml version="1.0"?>\r\n<a b="&#10;">é</a>\n',
    '\uFEFF<a/>',
    Buffer.from('\uFEFF<a>é</a>', 'utf16le'),
  ];
  for (const [number, bytes] of documents.entries())
    ok(await add(pid, `X${number}`, bytes, { controlGroup: 'X', mimeType: 'text/xml' }, admin));
  ok(
    await admin.post(
      at(`${pid}/datastreams/FAR`, { controlGroup: 'R', dsLocation: 'https://example.org/?a=1&b=2' }),
    ),
  );
  ok(await admin.post(`${path}/relations`, { predicate: 'identifier', object: 'hdl:1/2' }));
  const exportFrom = async ({ admin: client, url }) => {
    const { text } = ok(await client.get(at(`${pid}/export`, { context: 'archive' })));
    const { datastreams } = (await client.get(path)).body;
    const facts = datastreams.map(({ id, digest, filename }) => [id, digest, filename]).sort();
    return {
      text,
      comparable: [text.replaceAll(url, '').replace(/lastModifiedDate" VALUE="[^"]+/, ''), facts],
    };
  };
  const original = await exportFrom(server);
  const [imported, ingested] = [new TestServer(), await new TestServer().start()];
  expect(
    (
      await reportOf(
        ['import', writeFiles({ 'one.xml': original.text }), '--map-owner', 'admin=admin'],
        imported.settings,
      )
    ).code,
  ).toBe(0);
  ok(await ingested.admin.post(at('new'), original.text, XML));
  for (const other of [await imported.start(), ingested]) {
    expect((await exportFrom(other)).comparable).toEqual(original.comparable);
    expect(await other.visitor.status(`${path}/datastreams/OCTETS`)).toBe(401);
    await other.expectSound();
  }
});

test('a version that changed only a label has a time of its own, and keeps it through export and ingest', async () => {
  const path = '/fedora/objects/relabelled:1';
  ok(await ada.post(path));
  ok(await ada.post(`${path}/datastreams/X?controlGroup=X`, '<a/>', { 'Content-Type': 'text/xml' }));
  ok(await ada.put(`${path}/datastreams/X?dsLabel=New&ignoreContent=true`));
  ok(await ada.put(`${path}?label=Later`));
  const exported = ok(await ada.get(`${path}/export?context=archive`)).text;
  const versionsIn = (text) =>
    [...text.matchAll(/ID="(X\.\d)" LABEL="(.*?)" CREATED="(.*?)"/g)].map((match) => match.slice(1));
  expect(new Set(versionsIn(exported).map(([, , time]) => time)).size).toBe(2);

  ok(
    await ada.post('/fedora/objects/relabelled:2', exported.replaceAll('relabelled:1', 'relabelled:2'), {
      'Content-Type': 'text/xml',
    }),
  );
  expect(versionsIn((await ada.get('/fedora/objects/relabelled:2/export?context=archive')).text)).toEqual(
    versionsIn(exported),
  );
});
