import { existsSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { expectFitForAggregators } from '../harness/aggregators.js';
import { ok } from '../harness/client.js';
import { corpusPath, filesIn, hash, unpackCorpus } from '../harness/files.js';
import { withServer } from '../harness/in-process-server.js';
import { allOf, membersOf } from '../harness/lists.js';
import { reportOf } from '../harness/moving.js';
import { expectProved } from '../harness/proofs.js';
import { TestServer } from '../harness/server.js';

/** Imports a source into a repository of its own, and runs `check` against the server. It must prove, and its records must suit aggregators. */
const imported = (path, check, options = {}) =>
  withServer(async (server) => {
    const report = await server.import(path, options);
    expect(report.items.filter(({ outcome }) => outcome === 'failed')).toEqual([]);
    await expectProved(server, path, options);
    await check(server, report);
    await expectFitForAggregators(server);
  });

const sourceAt = (name) => (name.endsWith('.gz') ? unpackCorpus(name) : corpusPath(name));
const pathsUnder = (path) =>
  statSync(path).isFile() ? [path] : filesIn(path).map((name) => join(path, name));

/** Every version of every datastream that has bytes, as `ID bytes`. */
async function storedVersions({ admin }, pid) {
  const path = `objects/${pid}`;
  const found = new Set();
  for (const { version } of await allOf(admin, `${path}/versions?limit=100`)) {
    for (const { id, digest } of ok(await admin.get(`${path}/versions/${version}`)).body.datastreams) {
      const { bytes } = digest ? ok(await admin.get(`${path}/datastreams/${id}?version=${version}`)) : {};
      if (bytes) found.add(`${id} ${bytes.toString('latin1')}`);
    }
  }
  return found;
}

/** Reads FOXML by patterns, so that the importer's parser does not check itself. */
function expectedOf(xml, files) {
  const value = (name) => new RegExp(`#${name}"\\s+VALUE="([^"]*)"`).exec(xml)?.[1];
  const pid = /\sPID="([^"]+)"/.exec(xml)[1];
  const [contents, urls, ids] = [[], [], []];
  for (const [, head, body] of xml.matchAll(/<foxml:datastream\s([^>]*)>(.*?)<\/foxml:datastream>/gs)) {
    const id = /\bID="([^"]+)"/.exec(head)[1];
    ids.push(id);
    for (const [, text] of body.matchAll(/<foxml:xmlContent>(.*?)<\/foxml:xmlContent>/gs))
      contents.push(`${id} ${text}`);
    for (const [, text] of body.matchAll(/<foxml:binaryContent>([^<]*)/g))
      contents.push(`${id} ${atob(text)}`);
    for (const [, reference] of body.matchAll(/<foxml:contentLocation[^>]*REF="([^"]+)"/g)) {
      const key = (name) =>
        decodeURIComponent(name)
          .replace('info:fedora/', '')
          .replace(/[:/_+]/g, ' ');
      const file = files.find((one) => key(basename(one)) === key(reference));
      if (/CONTROL_GROUP="M"/.test(head)) contents.push(`${id} ${readFileSync(file, 'latin1')}`);
      else urls.push([id, reference]);
    }
  }
  const state = { A: 'Active', I: 'Inactive' }[value('state')?.[0] ?? 'A'];
  const facts = {
    state,
    label: Buffer.from(value('label') ?? '', 'latin1').toString(),
    owner: value('ownerId'),
    created: value('createdDate'),
  };
  return {
    pid,
    ids,
    contents,
    urls,
    facts: Object.fromEntries(Object.entries(facts).filter(([, one]) => one)),
  };
}

test.each([
  ['exports', 3],
  ['exports/example1-foxml.xml', 1],
  ['akubra-example.tar.gz', 1],
  ['akubra-inline.tar.gz', 3],
  ['akubra-uw-about.tar.gz', 1],
  ['akubra-versions.tar.gz', 1],
  ['akubra-deleted-datastream.tar.gz', 1],
  ['legacy-example.tar.gz', 1],
  ['legacy-multiple-versions.tar.gz', 1],
  ['legacy-out-of-order.tar.gz', 1],
  ['demo', 5],
  ['doms-ecm', 13],
])('fedora3/%s arrives with its %d objects, byte for byte', async (name, count) => {
  const source = sourceAt(`fedora3/${name}`);
  const files = pathsUnder(source);
  const objects = files
    .map((file) => readFileSync(file, 'latin1'))
    .filter((xml) => /<foxml:digitalObject\s/.test(xml));
  await imported(source, async (server, report) => {
    expect([report.items.filter(({ outcome }) => outcome === 'created').length, objects.length]).toEqual([
      count,
      count,
    ]);
    for (const { pid, ids, contents, urls, facts } of objects.map((xml) => expectedOf(xml, files))) {
      const object = ok(await server.admin.get(`objects/${pid}`)).body;
      expect(object).toMatchObject(facts);
      expect(
        object.datastreams
          .map(({ id }) => id)
          .filter((id) => id !== 'RIGHTS')
          .sort(),
      ).toEqual(ids.sort());
      const stored = await storedVersions(server, pid);
      expect(contents.filter((one) => !stored.has(one)).map((one) => one.slice(0, 300))).toEqual([]);
      for (const [id, url] of urls)
        expect((await server.admin.get(`objects/${pid}/datastreams/${id}`)).headers.location).toBe(url);
    }
    if (name === 'demo')
      expect(await membersOf(server.visitor, { path: 'objects/demo:SmileyStuff' })).toHaveLength(2);
    if (name === 'akubra-inline.tar.gz') expect(report.notes.join()).toMatch(/belong to no object/);
    if (name === 'akubra-deleted-datastream.tar.gz')
      expect(await server.visitor.status('objects/fixture:deleted-datastream-1/datastreams/props')).toBe(401);
    if (/example/.test(name)) {
      const { bytes } = await server.visitor.get('objects/example:1/datastreams/DS2');
      expect([bytes.length, hash(bytes, 'md5')]).toEqual([46168, 'd4f18b8b9c64466819ddaad46228fb9b']);
    }
  });
});

test('the store with a wrong checksum is reported, and comes in only when that is asked for', async () => {
  const source = unpackCorpus('fedora3/legacy-invalid-checksum.tar.gz');
  const { code, items } = await reportOf(['import', source], new TestServer().settings);
  expect([code, items]).toMatchObject([
    1,
    [{ outcome: 'failed', reason: expect.stringMatching(/checksum of DS2/) }],
  ]);
  const check = (_, report) => expect(report.items[0].warnings.join()).toMatch(/checksum of DS2/);
  await imported(source, check, { ignoreChecksums: true });
  const lenient = await reportOf(['import', source, '--ignore-checksums'], new TestServer().settings);
  expect([lenient.code, lenient.summary.created]).toEqual([0, 1]);
});

/** The headers of each version of each OCFL object, with the bytes that they describe. */
function resourcesIn(root) {
  const inventories = pathsUnder(root).filter((path) => /[0-9a-f]{64}\/inventory\.json$/.test(path));
  return inventories.flatMap((path) => {
    const { manifest, versions, head } = JSON.parse(readFileSync(path, 'utf8'));
    return Object.entries(versions).flatMap(([name, { state }]) => {
      const files = Object.entries(state).flatMap(([digest, names]) => names.map((one) => [one, digest]));
      const read = (logical) => {
        const [, digest] = files.find(([one]) => one === logical) ?? [];
        return digest && readFileSync(join(dirname(path), manifest[digest][0]));
      };
      const headers = files
        .filter(([one]) => one.startsWith('.fcrepo/'))
        .map(([one]) => JSON.parse(read(one)));
      return headers.map((header) => ({ ...header, isHead: name === head, bytes: read(header.contentPath) }));
    });
  });
}

test.each([
  ['server-mixed', 8, 3],
  ['upgraded-from-fedora5', 22, 9],
  ['migrated-uw-about', 1, 7],
  ['migrated-versions', 1, 2],
  ['migrated-deleted-datastream', 1, 3],
])('fedora6/%s arrives with its %d containers and %d binaries, byte for byte', async (name, ...counts) => {
  const root = unpackCorpus(`fedora6/${name}.tar.gz`);
  const resources = resourcesIn(root);
  const [containers, binaries] = [/Container$/, /#NonRDFSource$/].map((kind) =>
    resources.filter(({ interactionModel }) => kind.test(interactionModel)),
  );
  expect([containers, binaries].map((all) => all.filter(({ isHead }) => isHead).length)).toEqual(counts);
  await imported(root, async (server, report) => {
    const itemOf = (id) => report.of(id) ?? report.of(id.replace('info:fedora/', ''));
    for (const { id, deleted } of containers.filter((one) => one.isHead && one.id !== 'info:fedora')) {
      const { pid } = itemOf(id);
      const { status, text } = await server.admin.get(`objects/${pid}/datastreams/RELS-EXT`);
      expect([id, status]).toEqual([id, deleted ? 410 : 200]);
      if (!deleted) expect(text).toContain(id);
    }
    for (const { id, parent, bytes, externalUrl, isHead } of binaries) {
      const { pid } = itemOf(id) ?? itemOf(parent);
      const stored = [...(await storedVersions(server, pid))].map((one) => one.replace(/^\S+ /, ''));
      if (bytes) expect([id, stored.includes(bytes.toString('latin1'))]).toEqual([id, true]);
      else if (externalUrl && isHead)
        expect([
          ...stored,
          (await server.admin.get(`objects/${pid}/datastreams/OCTETS`)).headers.location,
        ]).toContain(externalUrl);
    }
    for (const { parent } of resources.filter(({ id }) => id.endsWith('/fcr:acl'))) {
      expect(itemOf(parent).restricted.join()).toMatch(/WebAC ACL/);
      expect((await server.visitor.get(`objects/${itemOf(parent).pid}`)).body.access).toBe('restricted');
    }
  });
});

test('loose Fedora 6 files are no source', async () => {
  const server = new TestServer();
  const { code } = await server.run(['import', unpackCorpus('fedora6/resource-files.tar.gz')]);
  expect([code, existsSync(join(server.data, 'ocfl'))]).toEqual([2, false]);
});

test.each(['f6-group', 'f6-atomic'])(
  '%s, a closed thesis, shows a visitor neither its file nor its policy',
  (name) =>
    imported(
      join(unpackCorpus('faults/fedora6-atomic.tar.gz'), name),
      async ({ visitor, admin }, { items }) => {
        const readBy = async (client) => {
          const texts = [];
          for (const { pid } of items)
            for (const { id } of ok(await admin.get(`objects/${pid}`)).body.datastreams)
              texts.push((await client.get(`objects/${pid}/datastreams/${id}`)).text);
          return ['SECRET thesis', 'xacml'].filter((words) => texts.join().includes(words));
        };
        expect([await readBy(visitor), await readBy(admin)]).toEqual([[], ['SECRET thesis', 'xacml']]);
      },
    ),
);
