import { file, form, ok } from './harness/client.js';
import { hash } from './harness/files.js';
import { create, select, send, wrapped } from './harness/phaidra.js';
import { concept, FULL_RECORD } from './harness/records.js';
import { decode, markedPicture, record } from './harness/samples.js';
import { suiteServer, until } from './harness/server.js';
import { footprint } from './harness/store.js';

const { server, visitor, admin, ada, bob } = suiteServer();
const jpeg = await markedPicture().jpeg().toBuffer();
const OK = { alerts: [], status: 200 };
const SUCCESSOR = 'http://phaidra.univie.ac.at/XML/V1.0/relations#hasSuccessor';
const THUMBNAIL_FOR = 'http://phaidra.org/XML/V1.0/relations#isThumbnailFor';

const picture = (title, keys = {}, client = ada) => create(client, 'picture', title, keys, jpeg);
const read = async (client, pid, route) => ok(await client.get(`/api/object/${pid}/${route}`)).body;
const post = (client, pid, route, fields = {}) =>
  client.post(`/api/object/${pid}/${route}`, new URLSearchParams(fields));
const expectAlert = (answer, status, msg = /./) =>
  expect([answer.status, answer.body]).toMatchObject([
    status,
    { status, alerts: [{ type: 'error', msg: expect.stringMatching(msg) }] },
  ]);

describe('signing in', () => {
  test('gives a token for the header or the cookie, until signing out', async () => {
    expectAlert(await visitor.get('/api/signin'), 401, /please authenticate/);
    const { body, headers } = await ada.get('/api/signin');
    const token = body['XSRF-TOKEN'];
    expect(headers['set-cookie']).toMatch(/^XSRF-TOKEN=.*HttpOnly; SameSite=Strict/);
    const [byHeader, byCookie] = [
      server.with({ 'X-XSRF-TOKEN': token }),
      server.with({ Cookie: `XSRF-TOKEN=${token}` }),
    ];
    for (const client of [byHeader, byCookie])
      expect((await read(visitor, await picture('Mine', {}, client), 'info')).info.owner.username).toBe(
        'ada',
      );
    expect((await byHeader.get('/api/keepalive')).body.sid).toBe(token);
    expect((await byCookie.get('/api/signout')).body.alerts[0].type).toBe('success');
    expectAlert(await byHeader.get('/api/keepalive'), 401);
    expectAlert(await byHeader.post('/api/object/create'), 401);
  });

  test('no cookie authorises what another site asks for', async () => {
    const pid = await picture('Closed', { rights: { username: 'ada' } });
    const token = (await ada.get('/api/signin')).body['XSRF-TOKEN'];
    for (const site of [{ Origin: 'https://other.example' }, { 'Sec-Fetch-Site': 'same-site' }]) {
      const client = server.with({ Cookie: `XSRF-TOKEN=${token}`, ...site });
      expectAlert(await post(client, pid, 'delete'), 403);
      expectAlert(await client.get(`/api/object/${pid}/get`), 401);
      expect((await client.get('/api/signout')).body.alerts[0].type).toBe('info');
      ok(await post(server.with({ 'X-XSRF-TOKEN': token, ...site }), pid, 'modify', { state: 'A' }));
    }
    expect((await server.with({ Cookie: `XSRF-TOKEN=${token}` }).delete(`objects/${pid}`)).status).toBe(403);
  });
});

describe('creating', () => {
  test('a picture is described, served and shown', async () => {
    const fields = { file: file(jpeg, 'sent.jpg'), checksumtype: 'MD5', checksum: hash(jpeg, 'md5') };
    const described = { ...FULL_RECORD, 'ebucore:filename': ['mill.jpg'] };
    const made = await send(
      ada,
      'picture/create',
      { 'JSON-LD': described, 'json-ld-private': { note: 1 } },
      fields,
    );
    const { pid } = made.body;
    expect([made.status, made.body]).toEqual([200, { ...OK, pid }]);
    expect((await read(visitor, pid, 'info')).info).toMatchObject({
      pid,
      cmodel: 'Picture',
      resourcetype: 'image',
      size: jpeg.length,
      dc_title_eng: ['Mills of the valley'],
      bib_roles_pers_aut: ['Given Family'],
      readrights: 1,
      writerights: 0,
      dshash: { OCTETS: 1 },
      relationships: { ispartof: [], hasbackside: [] },
      metatags: { citation_title: 'Mills of the valley' },
    });
    const stored = JSON.parse(JSON.stringify(described));
    expect(await read(visitor, pid, 'jsonld')).toEqual(stored);
    expect((await read(visitor, pid, 'json-ld'))['@id']).toBe(`${server.url}/${pid}`);
    expect((await read(visitor, pid, 'metadata')).metadata).toEqual({ 'JSON-LD': stored });
    expect((await read(ada, pid, 'metadata')).metadata['JSON-LD-PRIVATE']).toEqual({ note: 1 });
    expect((await read(visitor, pid, 'dc?format=json')).metadata.dc[0]).toMatchObject({
      xmlname: 'title',
      ui_value: 'Mills of the valley',
    });
    expect((await read(visitor, pid, 'datacite')).datacite.datacite_elements[0].xmlname).toBe('identifier');

    const download = await visitor.get(`/api/object/${encodeURIComponent(pid)}/download?trywebversion=1`);
    expect([download.bytes, download.headers['content-disposition']]).toEqual([
      jpeg,
      expect.stringMatching(/^attachment.*mill\.jpg/),
    ]);
    const sizeAt = async (path) =>
      decode(ok(await visitor.get(path)).bytes).then(({ width, height }) => [width, height]);
    expect(await sizeAt(`/api/object/${pid}/thumbnail`)).toEqual([120, 60]);
    expect(await sizeAt(`/api/object/${pid}/thumbnail?w=300&h=50`)).toEqual([100, 50]);
    const service = (await visitor.get(`/api/imageserver?IIIF=${pid}.tif/info.json`)).body['@id'];
    expect(await sizeAt(`${service.replace(server.url, '')}/0,0,200,200/!50,50/0/default.jpg`)).toEqual([
      50, 50,
    ]);
    expect(await sizeAt(`/api/imageserver?IIIF=/${pid}_OCTETS.tif/full/full/0/default.jpg`)).toEqual([
      400, 200,
    ]);
    expect((await read(visitor, pid, 'iiifmanifest')).items).toHaveLength(1);
    expect((await visitor.get(`/api/object/${pid}/preview`)).headers['content-security-policy']).not.toMatch(
      /frame-ancestors/,
    );
    expect(
      (
        await visitor.get(
          `/api/oai?verb=GetRecord&metadataPrefix=oai_openaire&identifier=oai:scrinium.localhost:${pid}`,
        )
      ).text,
    ).toContain('<oaire:file');
  });

  test('a refused one leaves nothing', async () => {
    const [keys, his] = [{ 'json-ld': record('No') }, await picture('His', {}, bob)];
    const before = footprint(server);
    const attempt = (given, more = {}) => send(ada, 'picture/create', given, { file: file(jpeg), ...more });
    expectAlert(await ada.post('/api/picture/create', form({ file: file(jpeg) })), 400, /No metadata sent/);
    expectAlert(await ada.post('/api/picture/create', form({ metadata: '{}' })), 400, /No metadata found/);
    expectAlert(await attempt({}), 400, /No bibliographical/);
    expectAlert(await attempt(keys, { checksumtype: 'md5', checksum: hash('', 'md5') }), 409);
    expectAlert(await attempt({ ...keys, rights: { user: 'ada' } }), 400, /<user> is none of/);
    expectAlert(await attempt({ ...keys, relationships: [{ s: his, p: SUCCESSOR, o: 'self' }] }), 403);
    expectAlert(await attempt({ ...keys, relationships: [{ s: 'self', p: THUMBNAIL_FOR, o: his }] }), 403);
    expectAlert(await send(ada, 'resource/create', keys), 400, /No resource link/);
    expect(footprint(server)).toEqual(before);
  });

  test('a compound container has its members in order, with the rights and the owner', async () => {
    const keys = {
      'json-ld': { container: record('Card'), member_a: record('Front'), member_b: record('Back') },
      rights: { username: ['bob'] },
      ownerid: 'ada',
      membersorder: [
        { member: 'member_b', pos: '1' },
        { member: 'member_a', pos: '2' },
      ],
      relationships: [{ s: 'member_a', p: THUMBNAIL_FOR, o: 'container' }],
    };
    expectAlert(
      await send(admin, 'container/create', keys, { member_a: file(jpeg) }),
      400,
      /Missing container member file \[member_b\]/,
    );
    const { pid } = ok(
      await send(admin, 'container/create', keys, { member_a: file(jpeg), member_b: file('text') }),
    ).body;
    const { info } = await read(visitor, pid, 'info');
    expect(info.members).toMatchObject([
      { dc_title: ['Back'], cmodel: 'Asset', isrestricted: true, owner: 'ada', ismemberof: [pid] },
      { dc_title: ['Front'], cmodel: 'Picture', isthumbnailfor: [pid] },
    ]);
    expect([info.isrestricted, info.owner.username, info.relationships.hasthumbnail.length]).toEqual([
      undefined,
      'ada',
      1,
    ]);
    expect(await bob.status(`/api/object/${info.members[0].pid}/get`)).toBe(200);
  });

  test('an object is built in steps, and a link or an older record will do', async () => {
    for (const route of ['object/create', 'object/create/cmodel:Picture']) {
      const { pid } = ok(await ada.post(`/api/${route}`)).body;
      ok(await ada.post(`/api/object/${pid}/data`, form({ file: file(jpeg), mimetype: 'image/jpeg' })));
      ok(await send(ada, `object/${pid}/metadata`, { 'json-ld': record('Steps') }));
      expect([
        await ada.status(`/api/object/${pid}/state`),
        await bob.status(`/api/object/${pid}/metadata`),
      ]).toEqual([302, 404]);
      ok(await post(ada, pid, 'modify', { state: 'A' }));
      expect((await read(visitor, pid, 'cmodel')).cmodel).toBe('Picture');
    }
    const mods = [{ xmlname: 'titleInfo', children: [{ xmlname: 'title', ui_value: 'Atlas <1>' }] }];
    const geo = {
      kml: {
        document: {
          placemark: [{ name: 'Mill', point: { coordinates: { longitude: '16.3', latitude: '48.2' } } }],
        },
      },
    };
    const metadata = wrapped({ mods, geo, resourcelink: 'https://example.org/atlas' });
    const { pid } = ok(await ada.post('/api/resource/create', new URLSearchParams({ metadata }))).body;
    expect((await read(visitor, pid, 'info')).info).toMatchObject({
      dc_title: ['Atlas <1>'],
      metadata: { mods, geo },
    });
    ok(
      await post(ada, pid, 'datastream/LINK', { mimetype: 'text/html', location: 'https://example.org/new' }),
    );
    expect((await read(visitor, pid, 'resourcelink/get')).resourcelink).toBe('https://example.org/new');
    expect(await visitor.status(`/api/object/${pid}/resourcelink/redirect`)).toBe(302);
  });
});

describe('changing', () => {
  test('rights close content through every route, and a group of ones own opens it', async () => {
    const pid = await picture('Closed');
    const { group } = (await ada.post('/api/group/add', new URLSearchParams({ name: 'Friends' }))).body;
    const rights = { gruppe: [group], username: [{ value: 'carl', expires: '2099-01-01T00:00:00Z' }] };
    ok(await send(ada, `object/${pid}/rights`, { rights }));
    ok(
      await send(ada, `object/${pid}/annotations`, {
        annotations: { n1: { x: 0, y: 0.1, w: 0.2, h: 0.3, category: 'a', text: '<b>' } },
      }),
    );
    ok(await post(ada, pid, 'datastream/FULLTEXT', { mimetype: 'text/plain', dscontent: 'words' }));
    expect((await read(ada, pid, 'rights')).metadata.rights).toEqual(rights);
    const routes = [
      'get',
      'download',
      'octets',
      'preview',
      'annotations',
      'fulltext?format=txt',
      'datastream/OCTETS',
    ];
    const paths = [
      ...routes.map((route) => `/api/object/${pid}/${route}`),
      `/api/imageserver?IIIF=${pid}.tif/info.json`,
    ];
    const statuses = async (client) => [
      ...new Set(await Promise.all(paths.map((path) => client.status(path)))),
    ];
    expect([await statuses(visitor), await statuses(bob)]).toEqual([[401], [403]]);
    expect(await decode((await bob.get(`/api/object/${pid}/thumbnail`)).bytes)).toMatchObject({
      format: 'png',
      width: 120,
      height: 120,
    });
    expect((await read(bob, pid, 'info')).info).not.toHaveProperty('size');

    const members = new URLSearchParams({ members: '{"members":["bob"]}' });
    expectAlert(await bob.post(`/api/group/${group}/members/add`, members), 404);
    ok(await ada.post(`/api/group/${group}/members/add`, members));
    expect(await statuses(bob)).toEqual([200]);
    expect((await read(bob, pid, 'annotations')).metadata.annotations).toEqual({
      n1: { x: '0', y: '0.1', w: '0.2', h: '0.3', category: 'a', text: '<b>' },
    });
    expect((await ada.get(`/api/group/${group}`)).body.group).toMatchObject({
      name: 'Friends',
      owner: 'ada',
      members: [{ username: 'bob' }],
    });
    expect([
      (await ada.get('/api/groups')).body.groups.length,
      (await bob.get('/api/groups')).body.groups,
      (await bob.get('groups')).body.total,
    ]).toEqual([1, [], 0]);
    ok(await ada.post(`/api/group/${group}/remove`));
    expect(await statuses(bob)).toEqual([403]);
    ok(await send(ada, `object/${pid}/rights`, { rights: {} }));
    expect(await statuses(visitor)).toEqual([200]);
    for (const route of ['rights', 'jsonldprivate', 'datastream/RIGHTS'])
      expect(await bob.status(`/api/object/${pid}/${route}`)).toBe(403);
  });

  test('members are added, ordered, moved and removed', async () => {
    const [a, b, c, d] = [
      await picture('A'),
      await picture('B', {}, bob),
      await picture('C'),
      await picture('D'),
    ];
    const pid = await create(ada, 'collection', 'List', {
      members: [
        { pid: a, pos: 10 },
        { pid: b, pos: 2 },
      ],
    });
    const change = (route, members) => send(ada, `collection/${pid}/members/${route}`, { members });
    const order = async () =>
      (await visitor.get(`/api/collection/${pid}/members`)).body.metadata.members.map((one) => one.pid);
    ok(await change('add', [{ pid: c }, { pid: d, pos: 1 }]));
    expect(await order()).toEqual([d, b, a, c]);
    ok(
      await change('order', [
        { pid: a, pos: '1' },
        { pid: 'o:999', pos: 2 },
        { pid: c, pos: 3 },
      ]),
    );
    ok(await ada.post(`/api/collection/${pid}/members/${a}/order/99`));
    ok(await change('remove', [{ pid: d }, { pid: 'o:999' }]));
    expect(await order()).toEqual([c, b, a]);
    expect((await read(visitor, pid, 'info')).info).toMatchObject({ haspartsize: 3, haspart: [c, b, a] });
    expectAlert(await change('add', []), 400);
    expectAlert(await send(bob, `collection/${pid}/members/add`, { members: [{ pid: d }] }), 403);
  });

  test('relations, versions and the site addresses', async () => {
    const first = await picture('First');
    const second = await picture('Second', { relationships: [{ s: first, p: SUCCESSOR, o: 'self' }] });
    await picture('Intruder', { relationships: [{ s: 'self', p: SUCCESSOR, o: second }] }, bob);
    ok(await post(ada, first, 'id/add', { hdl: '11353/10.1' }));
    ok(
      await post(ada, first, 'relationship/add', {
        predicate: 'http://phaidra.org/ontology/isInAdminSet',
        object: 'phaidra:example.org',
      }),
    );
    expect((await read(visitor, first, 'relationships')).relationships).toEqual({
      hassuccessor: [second],
      isinadminset: ['phaidra:example.org'],
    });
    expect((await read(visitor, first, 'info')).info).toMatchObject({
      dc_identifier: ['hdl:11353/10.1'],
      versions: [{ pid: second }, {}],
    });
    const download = `/api/object/${first}/download`;
    const moves = {
      [`/${first}/latest`]: `/detail/${second}`,
      [`/detail/${first}.pdf`]: download,
      [`/download/${first}`]: download,
      [`/open/${first}`]: `/${first}`,
    };
    for (const [from, to] of Object.entries(moves))
      expect(await visitor.get(from)).toMatchObject({ status: 301, headers: { location: to } });
    for (let times = 0; times < 2; times++)
      expect(
        (
          await post(ada, first, 'relationship/remove', {
            predicate: SUCCESSOR,
            object: `info:fedora/${second}`,
          })
        ).body,
      ).toEqual(OK);
    expectAlert(await post(ada, first, 'modify', { ownerid: 'bob' }), 403);
    ok(await post(ada, first, 'delete'));
    expect((await visitor.get(`/api/object/${first}/info`)).body).toMatchObject({
      status: 410,
      tombstone: expect.any(String),
    });
  });

  test('id lists the identifiers, and id/remove takes one in any spelling', async () => {
    const pid = await picture('Named', { 'json-ld': FULL_RECORD });
    ok(await post(ada, pid, 'id/add', { hdl: '11353/10.2', urn: 'urn:nbn:at:1-2' }));
    const typed = {
      predicate: 'http://purl.org/dc/terms/identifier',
      object: 'doi:https://doi.org/10.5555/Old',
    };
    ok(await post(ada, pid, 'relationship/add', typed));
    const ids = ['doi:10.5555/mills', 'hdl:11353/10.2', 'urn:nbn:at:1-2'];
    expect(await read(visitor, pid, 'id')).toEqual({ ...OK, ids: [...ids, 'doi:10.5555/Old'] });
    for (const spelling of ['doi:10.5555/Old', typed.object]) {
      const found = await select(visitor, { q: `dc_identifier:"${spelling}"`, fl: 'pid' });
      expect(found.body.response.docs).toEqual([{ pid }]);
    }
    ok(await post(ada, pid, 'id/remove', { doi: '10.5555/old' }));
    expect((await read(visitor, pid, 'id')).ids).toEqual(ids);
    ok(await post(ada, pid, 'modify', { state: 'I' }));
    expectAlert(await visitor.get(`/api/object/${pid}/id`), 404);
  });

  test("each of PHAIDRA's routes that is not offered is 501", async () => {
    const routes = {
      GET: `object/o:1/related object/o:1/3d_resource object/o:1/360_frame
        object/o:1/360_frames/a.jpg object/o:1/comp/A object/o:1/geo object/o:1/mods object/o:1/uwmetadata
        alma/search cms/template/all config/public directory/user/data geonames/search gnd/search help/tooltip
        imageserver/o:1/status jsonld/templates jwks languages licenses list/1 lists mods/tree openapi openapi/json
        resolve robotstxt search/o:1/ocr settings state stats/aggregates streaming/o:1/key terms/label termsofuse
        users/search utils/get_all_pids uwmetadata/tree`,
      POST: `annotations/json2xml annotations/validate members/order/json2xml members/order/xml2json feedback
        geo/validate imageserver/process index oai/blacklist object/o:1/geo object/o:1/index objects/ada/delete
        rights/xml2json tikaserver/process utils/o:1/requestdoi`,
    };
    const others = [];
    for (const [method, paths] of Object.entries(routes))
      for (const path of paths.split(/\s+/)) {
        const { status } = await ada.send(method, `/api/${path}`);
        if (status !== 501) others.push(`${method} ${path} ${status}`);
      }
    expect(others).toEqual([]);
    expectAlert(await visitor.get('/api/object/o:1/nothing'), 404);
  });

  test('a missing object is 404, and what is left out is 501', async () => {
    for (const route of ['info', 'get', 'jsonld', 'thumbnail'])
      expectAlert(await ada.get(`/api/object/o:9999/${route}`), 404);
    expectAlert(await post(ada, 'o:9999', 'modify', { state: 'A' }), 404);
    for (const path of [
      'vocabulary?uri=oefos2012',
      'directory/org_get_units',
      'imageserver?FIF=o:1.tif',
      'ir/submit',
    ])
      expectAlert(await visitor.get(`/api/${path}`), 501, /left out/);
    expect((await visitor.get('nothing')).body.code).toBe('not-found');
  });
});

describe('search', () => {
  const pids = {};
  let carl;
  const found = async (parameters, client = visitor) => {
    const all = [['fq', 'owner:carl'], ['rows', '1000'], ...new URLSearchParams(parameters)];
    const { docs, numFound } = ok(await select(client, all)).body.response;
    expect(numFound).toBe(docs.length);
    return docs.map(({ pid }) => Object.keys(pids).find((name) => pids[name] === pid)).join(' ');
  };

  beforeAll(async () => {
    carl = await server.addUser('carl');
    const oer = [{ 'skos:exactMatch': ['https://pid.phaidra.org/vocabulary/YA8R-1M0D'] }];
    const more = {
      'dce:subject': concept('Wind'),
      'phaidra:systemTag': ['tag:1'],
      'edm:hasType': oer,
      'edm:rights': ['http://example.org/l'],
    };
    pids.old = await picture('', { 'json-ld': record('Zinc works', more) }, carl);
    pids.mill = await picture(
      'Wind mill',
      { relationships: [{ s: pids.old, p: SUCCESSOR, o: 'self' }] },
      carl,
    );
    pids.closed = await create(carl, 'unknown', '=Ledger', { rights: { username: 'nobody' } }, 'xylophone');
    const keys = { 'json-ld': { container: record('Box'), member_a: record('Hidden gem') } };
    pids.box = (await send(carl, 'container/create', keys, { member_a: file('a') })).body.pid;
    [pids.gem] = (await read(carl, pids.box, 'relationships')).relationships.hasmember;
    pids.list = await create(carl, 'collection', 'List', {
      members: ['closed', 'mill', 'old', 'gem'].map((name) => ({ pid: pids[name] })),
    });
    await carl.deposit({ title: 'Wind draft', state: 'Inactive' });
    await until(async () => (await found({ q: 'xylophone', extracted_text: 'include' }, carl)) === 'closed');
  });

  test.each([
    [{ q: '*:*' }, 'old mill closed box list'],
    [{ q: 'wind' }, 'mill old'],
    [
      {
        q: 'wind zinc',
        'q.op': 'AND',
        defType: 'edismax',
        qf: 'pid^5 dc_title^4 dc_title_eng^4 dc_subject^2 _text_',
      },
      'old',
    ],
    [{ q: 'ledger gem' }, 'closed box'],
    [{ q: 'dc_title:"wind mill" OR (dc_subject:win* AND -dc_title:mill)' }, 'old mill'],
    [{ q: '-(cmodel:Picture OR resourcetype:collection) AND NOT isrestricted:1' }, 'box'],
    [{ q: 'systemtag:tag\\:1 AND oer:true AND dc_license:http\\:\\/\\/example.org\\/l' }, 'old'],
    [{ q: 'cmodel:(Asset Container)' }, 'closed box'],
    [{ q: 'tcreated:[2020-01-01T00:00:00Z TO *] AND tsize:[0 TO 10485760}' }, 'old mill'],
    [{ q: 'tcreated:[* TO 2020-12-31T23:59:59Z]' }, ''],
    [{ q: 'xylophone', extracted_text: 'include' }, ''],
    [{ q: 'datastreams:RIGHTS OR (datastreams:OCTETS AND isrestricted:true)' }, ''],
    [{ q: '*:*', sort: 'sort_eng_dc_title asc,sort_dc_title asc' }, 'box closed list mill old'],
    [{ q: '*:*', sort: 'created desc', start: '0' }, 'list box closed mill old'],
  ])('%j finds %s', async (parameters, names) => {
    expect(await found(parameters)).toBe(names);
    // Without a page, on a full one, on the last, and past the end.
    for (const [start, rows] of [
      [0, 0],
      [0, 1],
      [1, 10],
      [10, 10],
    ]) {
      const { body } = await select(
        visitor,
        Object.entries({ ...parameters, fq: 'owner:carl', start, rows }),
      );
      expect(body.response.numFound).toBe(names.split(' ').filter(Boolean).length);
    }
  });

  test("members appear only when asked for, and the site's filter and order work", async () => {
    const sort = `pos_in_${pids.list.replace(':', '_')} asc, created asc, pid asc`;
    expect(await found({ q: `ispartof:"${pids.list}"`, sort })).toBe('closed mill old');
    expect(
      await found({
        q: '',
        fq: `owner:* AND ispartof:"${pids.list}" AND -hassuccessor:* AND -ismemberof:["" TO *]`,
        sort,
      }),
    ).toBe('closed mill');
    expect([await found({ q: `ismemberof:"${pids.box}"` }), await found({ q: `pid:"${pids.gem}"` })]).toEqual(
      ['gem', 'gem'],
    );
    expect(await found({ q: 'wind' }, carl)).toBe('mill old');
  });

  test('fields, facets, CSV and POST', async () => {
    const parameters = [
      ['q', `pid:"${pids.closed}"`],
      ['fl', 'pid,in:ispartof'],
      ['fl', 'dc_title size'],
      ['facet', 'true'],
      ['facet.query', 'cmodel:Asset'],
      ['facet.query', 'oer:true'],
    ];
    const { body } = await visitor.post('/api/search/select', new URLSearchParams(parameters));
    expect(body.response.docs).toEqual([{ pid: pids.closed, in: [pids.list], dc_title: ['=Ledger'] }]);
    expect(body.facet_counts.facet_queries).toEqual({ 'cmodel:Asset': 1, 'oer:true': 0 });
    expect((await select(visitor, [...parameters, ['wt', 'csv']])).text).toBe(
      `pid,in,dc_title,size\r\n${pids.closed},${pids.list},'=Ledger,\r\n`,
    );
  });

  test.each([
    [{ 'facet.field': 'owner' }, /facet\.field/],
    [{ wt: 'xml' }, /wt=xml/],
    [{ q: 'secret_field:1' }, /secret_field/],
    [{ q: 'mill~2' }, /fuzzy/],
    [{ q: '{!frange}x' }, /Local parameters/],
    [{ q: 'dc_title:"open' }, /cannot be read/],
    [{ q: `${'('.repeat(30)}a${')'.repeat(30)}` }, /brackets/],
    [{ sort: 'random_1 asc' }, /random_1/],
  ])('%j is refused by name', async (parameters, cause) =>
    expectAlert(await select(visitor, parameters), 400, cause),
  );
});
