import { readFileSync } from 'node:fs';
import { expectFitForAggregators } from '../harness/aggregators.js';
import { ok } from '../harness/client.js';
import { base64, foxml, inline } from '../harness/fedora.js';
import { corpusPath, hash, unpackCorpus } from '../harness/files.js';
import { withServer } from '../harness/in-process-server.js';
import { islandoraFolder, pageOf, partOf } from '../harness/islandora.js';
import { hits, membersOf } from '../harness/lists.js';
import { writeFiles } from '../harness/moving.js';
import { expectProved } from '../harness/proofs.js';
import { hitsInside } from '../harness/reading.js';
import { markedPicture } from '../harness/samples.js';

const at = (pid) => ({ path: `objects/${pid}` });
const modelsIn = ({ items }) =>
  Object.fromEntries(items.flatMap(({ pid, model }) => (pid ? [[pid, model]] : [])));

test('a book and a compound arrive in order, with their text and without the system objects', () =>
  withServer(async (server) => {
    const { visitor } = server;
    const source = unpackCorpus('faults/islandora-book.tar.gz');
    const report = await server.import(source);
    await expectProved(server, source);
    expect(report.items.filter(({ outcome, warnings }) => outcome !== 'created' || warnings)).toEqual([]);
    expect(modelsIn(report)).toMatchObject({
      'isl:root': 'Collection',
      'isl:1': 'Book',
      'isl:2': 'Page',
      'isl:5': 'Container',
      'isl:6': 'Picture',
    });
    expect(await membersOf(visitor, at('isl:1'))).toEqual(['isl:3', 'isl:4', 'isl:2']);
    expect(await membersOf(visitor, at('isl:5'))).toEqual(['isl:7', 'isl:6']);

    await server.useCases.textIndexer.indexAll(() => {});
    expect(await hits(visitor, 'zebrafish')).toEqual(['isl:1']);
    expect((await hitsInside(visitor, at('isl:1'), 'zebrafish')).map(({ page }) => page)).toEqual([1, 2, 3]);
    expect(await hits(visitor, 'content model')).toEqual([]);
    const { openaire } = await expectFitForAggregators(server);
    expect([...openaire.keys()].filter((pid) => pid !== 'isl:root').sort()).toEqual(['isl:1', 'isl:5']);
  }));

test('real exports arrive open, and a picture whose policy permits everything has its OBJ as its file', () =>
  withServer(async (server) => {
    const { visitor } = server;
    const report = await server.import(corpusPath('islandora7'), { ignoreMissing: true });
    await expectProved(server, corpusPath('islandora7'));
    expect(report.notes.join()).toMatch(/passed over: book-collection-policy.xml/);
    expect(modelsIn(report)).toEqual({
      'islandora:root': 'Collection',
      'islandora:37058': 'Picture',
      'archden:463': 'DigitalObject',
    });
    expect(report.items.filter(({ restricted }) => restricted)).toEqual([]);
    for (const id of ['OBJ', 'OCTETS']) {
      const { bytes } = ok(await visitor.get(`objects/islandora:37058/datastreams/${id}`));
      expect(hash(bytes, 'md5')).toBe('27bebfac06877744e386059e863385d0');
    }
    await expectFitForAggregators(server);
  }));

test('real relations and a policy that limits management take their meaning', () =>
  withServer(async (server) => {
    const { visitor } = server;
    const OBJ = await markedPicture().png().toBuffer();
    const exported = readFileSync(corpusPath('islandora7/basic-image-with-policy.xml'), 'utf8');
    const policy = Buffer.from(/ID="POLICY\.2".*?<foxml:binaryContent>(.*?)</s.exec(exported)[1], 'base64');
    const real = (pid, name) => {
      const relsExt = inline('RELS-EXT', readFileSync(corpusPath(`islandora7/rels-ext/${name}.rdf`)));
      return foxml(pid, { datastreams: [relsExt, base64('OBJ', OBJ), base64('POLICY', policy)] });
    };
    const folder = writeFiles({
      'page.xml': real('yul:336779', 'page'),
      'child.xml': real('yul:271117', 'compound-child'),
      'image.xml': real('yul:328697', 'large-image'),
    });
    const around = {
      'yul:336566': { model: 'bookCModel' },
      'yul:1': { model: 'pageCModel', relations: pageOf('yul:336566', 214), files: { OBJ } },
      'yul:271119': { model: 'compoundCModel' },
      'yul:2': { model: 'sp_basic_image', relations: partOf('yul:271119', 2), files: { OBJ } },
    };
    const report = await server.import(islandoraFolder(around, folder));
    await expectProved(server, folder);
    expect(modelsIn(report)).toMatchObject({
      'yul:336779': 'Page',
      'yul:271117': 'Picture',
      'yul:328697': 'Picture',
    });
    expect(await membersOf(visitor, at('yul:336566'))).toEqual(['yul:336779', 'yul:1']);
    expect(await membersOf(visitor, at('yul:271119'))).toEqual(['yul:271117', 'yul:2']);
  }));
