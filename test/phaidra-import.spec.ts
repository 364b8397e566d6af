import { join } from 'node:path';
import { PREDICATES } from '@scrinium/model';
import { ok } from './harness/client.js';
import { phaidraStore } from './harness/fedora.js';
import { reportOf, writeFiles } from './harness/moving.js';
import { alto, boxAt, foundInside } from './harness/reading.js';
import { markedPicture, record, rightsXml, wav } from './harness/samples.js';
import { passwordOf, TestServer } from './harness/server.js';

const server = new TestServer();
const { visitor, admin } = server;
const GROUP = '0E5F7A52-1C3B-11EB-9F4D-8A1C2B3D4E5F';
const FOR_GROUP = rightsXml(`<uwr:gruppe>${GROUP}</uwr:gruppe>`);

const handle = (value) => [PREDICATES.identifier, `"hdl:${value}"`];
const recording = (tracks, files = {}) => ({
  model: 'Audio',
  relations: tracks.map((pid) => [PREDICATES.hasTrack, pid]),
  files: { OCTETS: wav(), ...files },
});
const track = (words, files = {}) => ({
  model: 'Asset',
  files: { OCTETS: `WEBVTT\n\n00:03.000 --> 00:04.000\n${words}`, ...files },
});
const captionsOf = async (pid, client = visitor) =>
  ok(await client.get(`objects/${pid}/captions`)).body.items;

let report, groupsFile;

beforeAll(async () => {
  const OCTETS = await markedPicture().png().toBuffer();
  const OCRTEXT = `<o:ocrtext xmlns:o="http://phaidra.univie.ac.at/XML/book/ocrtext/V1.0"><o:page>
    <o:ocrword word="Old" y1="10"/><o:ocrword word="millrace" y1="12"/><o:ocrword word="below" y1="60"/></o:page></o:ocrtext>`;
  const store = phaidraStore({
    'o:1': recording(['o:2', 'o:3', 'o:4', 'o:6', 'o:99']),
    'o:2': track('Wasserrad', {
      'JSON-LD': JSON.stringify(record('Untertitel', { 'dcterms:language': ['deu'] })),
    }),
    'o:3': track('Confidential', { RIGHTS: FOR_GROUP }),
    'o:4': { ...track('Unfinished'), state: 'Inactive' },
    'o:5': { model: 'Container', relations: [[PREDICATES.hasMember, 'o:6']], files: { RIGHTS: FOR_GROUP } },
    'o:6': track('Boxed'),
    'o:7': recording(['o:3'], { RIGHTS: FOR_GROUP }),
    'o:10': { model: 'Page', relations: [handle('11353/10.11')], files: { OCTETS, OCRTEXT } },
    'o:11': {
      model: 'Page',
      relations: [handle('11353/10.11')],
      files: { OCTETS, ALTO: alto('The waterwheel'), FULLTEXT: 'The waterwheel' },
    },
  });
  const group = { groupid: GROUP, name: 'Seminar', owner: 'ida', members: ['grace'] };
  groupsFile = join(writeFiles({ 'groups.json': JSON.stringify(group) }), 'groups.json');
  report = await reportOf(
    ['import', store, '--groups', groupsFile, '--map-pid', 'o:11=p:1'],
    server.settings,
  );
  await server.start();
});

test('all is imported and understood', () => {
  expect([report.code, report.summary.created, report.uninterpreted.datastreams]).toEqual([0, 10, []]);
  expect(report.of('o:7').restricted).toEqual(['it has RIGHTS']);
});

test("a recording's track is its captions, in its language, and is searched", async () => {
  expect(await captionsOf('o:1')).toEqual([
    { id: 'CAPTIONS', label: 'Deutsch (Untertitel)', language: 'de' },
  ]);
  expect(ok(await visitor.get('objects/o:1/captions/CAPTIONS')).text).toContain('Wasserrad');
  expect(await foundInside(visitor, { path: 'objects/o:1' }, 'Wasserrad')).toMatchObject([{ start: 3 }]);
});

test('a track that is more closed than its recording, or absent, is not copied', () => {
  expect(report.of('o:1').warnings).toEqual([
    ...['o:3', 'o:4', 'o:6'].map((pid) => expect.stringMatching(`${pid} .*more closed`)),
    expect.stringMatching('o:99 .*not in the source'),
  ]);
});

test("the group's members get a restricted recording's captions, once they are enabled", async () => {
  ok(await admin.patch('users/grace', { disabled: false }));
  ok(await admin.put('users/grace/password', { password: passwordOf('grace') }));
  expect(await captionsOf('o:7', server.as('grace'))).toHaveLength(1);
  expect((await visitor.get('objects/o:7/captions/CAPTIONS')).status).toBe(401);
});

test('ALTO gives boxes, and OCRTEXT its words', async () => {
  const hits = await foundInside(visitor, { path: 'objects/p:1' }, 'waterwheel');
  expect(hits).toMatchObject([{ boxes: [boxAt(2)] }]);
  await foundInside(visitor, { path: 'objects/o:10' }, 'millrace');
  expect(ok(await visitor.get('objects/o:10/pages/1/text')).body.text).toBe('Old millrace\nbelow');
});

test('a handle is listed, cited and exported, and leads to its object rather than to one that claims it', async () => {
  for (const part of ['identifiers', 'metadata/dc', 'metadata/mods', 'metadata/datacite', 'metadata/ris'])
    expect(ok(await visitor.get(`objects/p:1/${part}`)).text).toContain('11353/10.11');
  expect((await visitor.get('/handle/11353/10.11')).headers.location).toBe('/detail/p:1');
});

test('groups come without a path too, for the only source, and a dry run needs no stop', async () => {
  const again = await reportOf(['import', '--groups', groupsFile, '--dry-run'], server.settings);
  expect(again.items).toEqual([{ source: `group ${GROUP}`, outcome: 'unchanged' }]);
});
