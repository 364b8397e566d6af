import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readVocabulary } from '@scrinium/exchange';
import { buffer } from 'node:stream/consumers';
import yauzl from 'yauzl';
import { readEmbedded } from '../../libs/media/src/embedded/read.js';
import { corpusPath } from '../harness/files.js';
import { writeFiles } from '../harness/moving.js';

async function bytesOf(name) {
  const bytes = readFileSync(corpusPath(`vocabularies/${name}`));
  if (!name.endsWith('.zip')) return bytes;
  await expect(readVocabulary(bytes)).rejects.toThrow(/Unpack/);
  const zip = await yauzl.fromBufferPromise(bytes);
  for await (const entry of zip.eachEntry()) return buffer(await zip.openReadStreamPromise(entry));
}

test.each([
  ['tadirah-2.0.3.ttl', { concepts: 168, labels: 538, languages: 8, broader: 161 }],
  ['hcrt.ttl', { concepts: 26, labels: 176, languages: 7, broader: 0 }],
  ['coar-resource-types.rdf.zip', { concepts: 71, labels: 977, languages: 15, broader: 59 }],
  ['coar-version-types.rdf', { concepts: 8, labels: 70, languages: 9, broader: 0 }],
])('%s is read whole', async (name, counts) => {
  const { concepts } = await readVocabulary(await bytesOf(name));
  const labels = concepts.flatMap((concept) => concept.labels);
  expect({
    concepts: concepts.filter(({ iri }) => iri.startsWith('http')).length,
    labels: labels.length,
    languages: new Set(labels.flatMap(({ language }) => language ?? [])).size,
    broader: concepts.filter(({ broader }) => broader).length,
  }).toEqual(counts);
});

const BIRDS = {
  caption: [{ text: expect.stringMatching(/^Bird site in north eastern Skåne, Sweden\.\n.+$/) }],
  keywords: expect.arrayContaining(['grazelands', 'nature reserve', 'bird watching', 'coast']),
  gps: true,
};
const NAMED = {
  ...BIRDS,
  title: [{ text: 'Tosteberga Ängar' }],
  creators: ['Some Tourist'],
  date: '2010-07-28',
};

test.each([
  ['documents/iptc-xmp.jpg', 'image/jpeg', NAMED],
  ['documents/iptc-macroman-xmp.jpg', 'image/jpeg', NAMED],
  ['documents/xmp-only.jpg', 'image/jpeg', BIRDS],
  [
    'documents/iptc-xmp.tif',
    'image/tiff',
    {
      title: [{ text: '040621-N-6536T-062' }],
      caption: [{ text: expect.stringContaining('USS Ronald Reagan (CVN 76)') }],
      keywords: Array(10).fill(expect.any(String)),
      gps: false,
    },
  ],
  [
    'media/mp3-cover-art.mp3',
    'audio/mpeg',
    { title: [{ text: 'Test Title' }], creators: ['Test Artist'], date: '2008' },
  ],
])('%s says what it is', async (path, mimeType, tags) => {
  expect(await readEmbedded({ file: corpusPath(path), mimeType })).toMatchObject(tags);
});

test('IPTC is read where there is no XMP', async () => {
  const bytes = readFileSync(corpusPath('documents/iptc-xmp.jpg'), 'latin1');
  const without = Buffer.from(bytes.replaceAll('rdf:RDF', 'xxx:xxx'), 'latin1');
  const file = join(writeFiles({ 'a.jpg': without }), 'a.jpg');
  expect(await readEmbedded({ file, mimeType: 'image/jpeg' })).toMatchObject({ ...NAMED, gps: false });
});
