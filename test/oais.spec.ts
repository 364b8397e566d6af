import { expectProblem, file, ok } from './harness/client.js';
import { hash } from './harness/files.js';
import { allOf, hits } from './harness/lists.js';
import { markedPicture, record, RESTRICTED } from './harness/samples.js';
import { suiteServer } from './harness/server.js';

const { visitor, admin, ada, bob } = suiteServer();

const PARTS = [
  'identification',
  'reference',
  'provenance',
  'context',
  'fixity',
  'access-rights',
  'representation',
];
const part = async (client, { path }, name) => ok(await client.get(`${path}/oais/${name}`)).body;
const state = (object, name, body) => ada.put(`${object.path}/oais/${name}`, body);
const explain = (object, { pid }, as = 'structure') =>
  state(object, 'representation', { interpretedUsing: pid, as });

test('each part follows from what the repository holds', async () => {
  const bytes = await markedPicture(40, 20).tiff().toBuffer();
  const collection = await ada.deposit({ title: 'Mills', model: 'Collection' });
  const licence = 'https://creativecommons.org/licenses/by/4.0/';
  const object = await ada.deposit({
    file: file(bytes, 'mill.tif'),
    checksum: `md5:${hash(bytes, 'md5')}`,
    metadata: record('Mill', { 'edm:rights': [licence] }),
    collection: collection.pid,
  });
  ok(await ada.patch(`${object.path}?message=Renamed`, { label: 'Old mill' }));

  const all = ok(await ada.get(`${object.path}/oais`)).body;
  expect(all).toMatchObject({
    identification: { pid: object.pid, version: 2, model: 'Picture', package: `info:fedora/${object.pid}` },
    reference: { identifiers: [{ type: 'PID', value: object.pid }, { type: 'URL' }, { type: 'OAI' }] },
    provenance: {
      events: [
        { type: 'ingestion', agent: 'ada' },
        { type: 'modification', detail: 'Renamed' },
      ],
    },
    context: { partOf: [{ pid: collection.pid, label: 'Mills' }] },
    fixity: { lastCheck: null },
    accessRights: { access: 'open', licences: [licence] },
  });
  expect(all.fixity.datastreams[0]).toEqual({
    id: 'OCTETS',
    size: bytes.length,
    digest: `sha512:${hash(bytes)}`,
    checksums: [`md5:${hash(bytes, 'md5')}`],
    status: 'unchecked',
  });
  expect(all.representation.datastreams[0]).toMatchObject({ mimeType: 'image/tiff', pronom: 'fmt/353' });
  expect(await Promise.all(PARTS.map((name) => part(ada, object, name)))).toEqual(Object.values(all));
  expectProblem(
    await ada.get(`${object.path}/oais/history`),
    400,
    'invalid-request',
    /identification, reference/,
  );
});

test('the owner adds statements, which never replace what was recorded or stated before', async () => {
  const object = await ada.deposit({ file: file('ledger') });
  const recorded = (await part(ada, object, 'provenance')).events;
  const doi = { type: 'DOI', value: '10.5555/ledger77' };
  ok(await state(object, 'reference', doi));
  ok(await state(object, 'provenance', { custodian: 'The mill', from: '1890', until: '1931-05' }));
  ok(await state(object, 'provenance', [{ custodian: 'The town' }]));
  const rest = {
    identification: { type: 'shelf mark', value: 'MS 12' },
    context: { text: 'Kept for the tax office' },
    accessRights: { text: 'No reprints', url: 'https://example.org/terms' },
    fixity: { checksum: `SHA-1:${hash('ledger', 'sha1')}` },
  };
  const all = ok(await ada.put(`${object.path}/oais`, rest)).body;
  expect(all.provenance.stated.map(({ custodian }) => custodian)).toEqual(['The mill', 'The town']);
  expect(all.provenance.events.slice(0, 1)).toEqual(recorded);
  expect(all.fixity.stated).toMatchObject([
    { datastream: 'OCTETS', checksum: `sha1:${hash('ledger', 'sha1')}`, createdBy: 'ada' },
  ]);
  expect(await hits(visitor, '10.5555/ledger77')).toEqual([object.pid]);

  const [{ id }] = ok(await state(object, 'reference', doi)).body.stated;
  expect((await ada.get(object.path)).body.version).toBe(5);
  ok(await ada.delete(`${object.path}/oais/reference/${id}`));
  expect((await part(ada, object, 'reference')).stated).toEqual([]);
  expectProblem(
    await ada.delete(`${object.path}/oais/provenance/${recorded[0].id}`),
    404,
    'not-found',
    /cannot be withdrawn/,
  );
  expectProblem(
    await state(object, 'provenance', { text: 'x', events: [] }),
    400,
    'invalid-request',
    /events/,
  );
  expectProblem(
    await state(object, 'provenance', { custodian: 'x', from: '1990', until: '1980' }),
    400,
    'invalid-request',
    /after/,
  );
  expectProblem(
    await state(object, 'fixity', { checksum: `md5:${hash('other', 'md5')}` }),
    422,
    'checksum-mismatch',
  );
  expectProblem(
    await state(object, 'access-rights', { url: 'javascript:alert(1)' }),
    400,
    'invalid-request',
    /http/,
  );
  expectProblem(await bob.put(`${object.path}/oais/context`, { text: 'mine' }), 403, 'forbidden');
  expectProblem(
    await ada.put(`${object.path}/oais/context`, { text: 'late' }, { 'If-Match': '"1"' }),
    412,
    'precondition-failed',
  );
});

test('others get only what they may see, as JSON and as PREMIS', async () => {
  const draft = await ada.deposit({ title: 'secret-draft', state: 'Inactive' });
  const object = await ada.deposit({
    title: 'Closed',
    file: file('closed bytes', 'secret-name.txt'),
    rights: { ...RESTRICTED, allow: [{ user: 'secret-reader' }] },
    message: 'secret-message',
  });
  ok(
    await state(object, 'provenance', [
      { custodian: 'secret-donor', private: true },
      { custodian: 'The town' },
    ]),
  );
  ok(await state(object, 'fixity', { checksum: `md5:${hash('closed bytes', 'md5')}` }));
  ok(await state(object, 'representation', { datastream: 'JSON-LD', interpretedUsing: draft.pid }));
  ok(await ada.post(`${object.path}/fixity`));

  const told = async (client) => {
    const paths = ['', '/network', '/provenance?format=premis', '/fixity?format=premis'];
    return (
      await Promise.all(paths.map(async (path) => ok(await client.get(`${object.path}/oais${path}`)).text))
    ).join();
  };
  const secrets = [
    'secret-draft',
    'secret-name',
    'secret-reader',
    'secret-message',
    'secret-donor',
    hash('closed bytes'),
    hash('closed bytes', 'md5'),
    `"${draft.pid}"`,
  ];
  const [own, others] = [await told(ada), (await told(visitor)) + (await told(bob))];
  expect(secrets.filter((secret) => own.includes(secret))).toEqual(secrets);
  expect(secrets.filter((secret) => others.includes(secret))).toEqual([]);
  expect(others).toContain('The town');
  expectProblem(await visitor.get(`${object.path}/oais/pds4`), 401, 'unauthenticated');
  expectProblem(await bob.get(`${draft.path}/oais`), 404, 'not-found');
  const xml = await ada.get(`${object.path}/oais/fixity`, { Accept: 'application/xml' });
  expect(xml.text).toContain('<eventType>fixity check</eventType>');
});

test('a representation network is read whole, through cycles, without what is hidden', async () => {
  const [table, codebook, ascii, notes] = [
    await ada.deposit({ file: file('1,2') }),
    await ada.deposit({ file: file('columns') }),
    await ada.deposit({ file: file('ascii') }),
    await ada.deposit({ file: file('notes'), state: 'Inactive' }),
  ];
  ok(await explain(table, codebook, 'semantic'));
  for (const [from, to] of [
    [table, ascii],
    [codebook, ascii],
    [ascii, ascii],
    [ascii, table],
    [codebook, notes],
  ])
    ok(await explain(from, to));

  const network = async (client) => (await part(client, table, 'network')).objects;
  expect((await network(ada)).map(({ pid }) => pid)).toEqual([table.pid, codebook.pid, ascii.pid, notes.pid]);
  expect(await network(visitor)).toMatchObject([
    {
      pid: table.pid,
      datastreams: [
        {
          interpretedUsing: [
            { pid: codebook.pid, as: 'semantic' },
            { pid: ascii.pid, as: 'structure' },
          ],
        },
      ],
    },
    { pid: codebook.pid, datastreams: [{ interpretedUsing: [{ pid: ascii.pid }] }] },
    { pid: ascii.pid },
  ]);
  expectProblem(await explain(table, { pid: 'o:99999' }), 422, 'invalid-relation');
  expectProblem(
    await state(table, 'representation', { datastream: 'NONE', interpretedUsing: ascii.pid }),
    404,
    'not-found',
    /NONE/,
  );
});

test('the format report counts what the caller may read, and what nothing explains', async () => {
  const gif = await markedPicture(8, 8).gif().toBuffer();
  const [explained, plain] = [await ada.deposit({ file: file(gif) }), await ada.deposit({ file: file(gif) })];
  const closed = await ada.deposit({ file: file(gif), rights: RESTRICTED });
  const standard = await ada.deposit({ title: 'GIF89a' });
  ok(await explain(explained, standard));

  const row = async (client) =>
    (await allOf(client, 'formats?limit=1')).find(({ mimeType }) => mimeType === 'image/gif');
  const lacking = async (client) =>
    (await allOf(client, 'formats/unexplained?mimeType=image/gif&limit=1')).map(({ pid }) => pid);
  expect(await row(admin)).toEqual({
    mimeType: 'image/gif',
    pronom: 'fmt/4',
    count: 3,
    bytes: 3 * gif.length,
    unexplained: 2,
  });
  expect(await row(bob)).toMatchObject({ count: 2, unexplained: 1 });
  expect(await lacking(admin)).toEqual([plain.pid, closed.pid].sort());
  expect(await lacking(bob)).toEqual([plain.pid]);
  ok(await ada.delete(standard.path));
  expect(await row(admin)).toMatchObject({ unexplained: 3 });
  expect((await admin.get('formats/unexplained?mimeType=image/gif&identified=false')).body.total).toBe(0);
});
