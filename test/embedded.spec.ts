import { appendFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PDFDocument, PDFName } from 'pdf-lib';
import { pictureTags } from '../libs/media/src/embedded/picture.js';
import { dayIn } from '../libs/media/src/embedded/tags.js';
import { file, ok } from './harness/client.js';
import { temporaryFolder } from './harness/files.js';
import { clientSettings, reportOf, writeFiles } from './harness/moving.js';
import { generate } from './harness/recordings.js';
import { markedPicture, record, RESTRICTED } from './harness/samples.js';
import { suiteServer } from './harness/server.js';
import { begin, patch } from './harness/tus.js';

const { server, visitor, ada, bob } = suiteServer();

const xmp = (properties) => `<x:xmpmeta xmlns:x="adobe:ns:meta/">
  <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><rdf:Description rdf:about=""
    xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:cc="http://creativecommons.org/ns#" xmlns:o="urn:other"
    xmlns:ps="http://ns.adobe.com/photoshop/1.0/" ps:DateCreated="1931-05-02T10:00">${properties}
  </rdf:Description></rdf:RDF></x:xmpmeta>`;
const list = (name, ...items) =>
  `<dc:${name}><rdf:Bag>${items.map((item) => `<rdf:li ${item}</rdf:li>`).join('')}</rdf:Bag></dc:${name}>`;
const PACKET = xmp(
  list('title', 'xml:lang="x-default">Mühle', 'xml:lang="en">Mill &amp; pond', 'xml:lang="de">Mühle') +
    list('creator', '>Müller, Ada', '>Studio One') +
    list('subject', '>mill', '>mill', '> ') +
    '<o:title>Not ours</o:title><o:placed><dc:rights>Of another file</dc:rights></o:placed>' +
    '<cc:license rdf:resource="http://creativecommons.org/licenses/by/4.0/deed.de"/>',
);
const IN_PACKET = {
  title: [{ text: 'Mühle', language: 'deu', translations: [{ text: 'Mill & pond', language: 'eng' }] }],
  agent: [
    { role: 'pht', family: 'Müller', given: 'Ada', type: 'person' },
    { role: 'pht', name: 'Studio One' },
  ],
  created: [{ text: '1931-05-02' }],
  keyword: [{ text: 'mill' }],
  licence: [{ text: 'https://creativecommons.org/licenses/by/4.0/' }],
};
const EXIF = {
  IFD0: { ImageDescription: 'OLYMPUS DIGITAL CAMERA', Copyright: 'The archive' },
  IFD3: { GPSLatitudeRef: 'N', GPSLatitude: '48/1 12/1 0/1' },
};
const picture = (format) => markedPicture(40, 20).withXmp(PACKET).toFormat(format);
const photo = await picture('jpeg').withExif(EXIF).toBuffer();

async function document() {
  const made = await PDFDocument.create();
  made.addPage();
  made.setTitle('Microsoft Word - draft.doc');
  made.setAuthor('Ada Müller; Bob');
  made.setSubject('Über Mühlen');
  made.setKeywords(['mills, water']);
  made.setCreationDate(new Date('2001-02-03T04:05Z'));
  const packet = xmp(
    `<dc:format>application/pdf</dc:format>${list('title', '>Mills')}${list('rights', '>CC0')}`,
  );
  made.catalog.set(PDFName.of('Metadata'), made.context.register(made.context.stream(packet)));
  made.context.register(made.context.stream(Buffer.from(PACKET)));
  return Buffer.from(await made.save());
}

const tagged = (name, source, tags) =>
  generate(name, `-f lavfi -i ${source}:d=0.2 -metadata ${tags.join(' -metadata ')}`);
const song = tagged('a.mp3', 'sine=f=440', [
  'title=Mühlenlied',
  'artist=Choir',
  'composer=Anon',
  'date=1950',
  'copyright=Ours',
]);

test.each([
  ['JPEG', photo, { ...IN_PACKET, 'rights-note': [{ text: 'The archive' }] }, true],
  ...(await Promise.all(
    ['png', 'tiff', 'webp'].map(async (type) => [type, await picture(type).toBuffer(), IN_PACKET, false]),
  )),
  [
    'PDF',
    await document(),
    {
      title: [{ text: 'Mills' }],
      description: [{ text: 'Über Mühlen' }],
      agent: ['Ada Müller', 'Bob'].map((name) => ({ role: 'aut', name })),
      created: [{ text: '2001-02-03' }],
      keyword: [{ text: 'mills' }, { text: 'water' }],
      licence: [{ text: 'https://creativecommons.org/publicdomain/zero/1.0/' }],
      'rights-note': [{ text: 'CC0' }],
    },
    false,
  ],
  [
    'MP3',
    song,
    {
      title: [{ text: 'Mühlenlied' }],
      agent: [
        { role: 'prf', name: 'Choir' },
        { role: 'cmp', name: 'Anon' },
      ],
      created: [{ text: '1950' }],
      'rights-note': [{ text: 'Ours' }],
    },
    false,
  ],
  [
    'video',
    tagged('a.mp4', 'testsrc=s=64x48', ['title=Wheel', 'location=+48.2+016.3/']),
    { title: [{ text: 'Wheel' }] },
    true,
  ],
  ['damaged PDF', Buffer.from('%PDF-1.4\nbroken'), {}, false],
  ['damaged TIFF', Buffer.from('II*\0\xff\xff\xff\x7f'.padEnd(100), 'latin1'), {}, false],
  ['text', Buffer.from('Plain'), {}, false],
])(
  'an uploaded %s tells its uploader what it says, and its object has the same',
  async (_, bytes, fields, gps) => {
    const url = await begin(ada, bytes.length, 'file');
    ok(await patch(ada, url, 0, bytes));
    expect((await ada.get(`${url}/embedded`)).body).toEqual({ fields, gps });
    expect(await bob.status(`${url}/embedded`)).toBe(404);
    const { path } = await ada.deposit({ upload: url, embedded: 'true' });
    expect((await visitor.get(`${path}/embedded`)).body).toEqual({ fields, gps });
    expect((await visitor.get(`${path}/fields`)).body).toMatchObject({
      title: [{ text: 'file' }],
      ...fields,
    });
  },
);

const fieldsOf = async ({ pid }) => ok(await ada.get(`objects/${pid}/fields`)).body;

test('a deposit takes it only when asked, and only for the fields that it does not give', async () => {
  const plain = await ada.deposit({ file: file(photo, 'a.jpg'), rights: RESTRICTED });
  expect(await fieldsOf(plain)).toMatchObject({ title: [{ text: 'a.jpg' }], agent: [] });
  expect(await Promise.all([visitor, bob, ada].map((one) => one.status(`${plain.path}/embedded`)))).toEqual([
    401, 403, 200,
  ]);

  const asked = { file: file(photo, 'a.jpg'), embedded: 'true' };
  expect((await ada.deposit(asked)).label).toBe('Mühle');
  expect(
    await fieldsOf(await ada.deposit({ ...asked, title: 'Mine', fields: { keyword: ['own'], licence: [] } })),
  ).toMatchObject({
    ...IN_PACKET,
    title: [{ text: 'Mine' }],
    keyword: [{ text: 'own' }],
    licence: [],
  });
  const described = await ada.deposit({
    ...asked,
    metadata: record('Described', { 'dcterms:created': ['1900'] }),
  });
  expect(await fieldsOf(described)).toMatchObject({
    ...IN_PACKET,
    title: [{ text: 'Described' }],
    created: [{ text: '1900' }],
  });

  const { path } = await ada.deposit({
    ...asked,
    model: 'Container',
    title: 'Both',
    file: [file(photo), file(song)],
  });
  expect((await ada.get(`${path}/members`)).body.items.map(({ label }) => label)).toEqual([
    'Mühle',
    'Mühlenlied',
  ]);
});

test('ingest --embedded describes new objects, and running it again changes nothing', async () => {
  const folder = writeFiles({ 'a.jpg': photo, 'cut.jpg': photo.subarray(0, 30), 'notes.txt': 'Notes' });
  const ingest = (path) => reportOf(['ingest', path, '--embedded'], clientSettings(server));
  const first = await ingest(folder);
  expect(first).toMatchObject({ code: 0, summary: { created: 3 } });
  expect(['a.jpg', 'notes.txt'].map((name) => first.of(name).warnings)).toEqual([
    [expect.stringContaining('holds a GPS position')],
    undefined,
  ]);
  expect(await fieldsOf(first.of('a.jpg'))).toMatchObject(IN_PACKET);
  expect(await fieldsOf(first.of('cut.jpg'))).toMatchObject({ title: [{ text: 'cut.jpg' }] });
  expect((await ingest(folder)).summary).toMatchObject({ unchanged: 3 });

  const sheet = join(writeFiles({ 'b.jpg': photo, 'sheet.csv': 'file,keywords\nb.jpg,own' }), 'sheet.csv');
  expect((await ingest(sheet)).summary).toMatchObject({ created: 1 });
  const [newest] = (await ada.get('objects?sort=-created')).body.items;
  expect(await fieldsOf(newest)).toMatchObject({ ...IN_PACKET, keyword: [{ text: 'own' }] });
  expect((await ingest(sheet)).summary).toMatchObject({ unchanged: 1 });
});

test('tags at the end of a TIFF of 3 GB are read', async () => {
  const path = join(temporaryFolder(), 'sparse.tif');
  const at = 3_000_000_000;
  const packet = Buffer.from(PACKET);
  const header = Buffer.from('II*\0....');
  header.writeUInt32LE(at, 4);
  // One entry: the tag 700, of bytes, which follow the directory.
  const directory = Buffer.alloc(18);
  directory.writeUInt16LE(1);
  [700 + (1 << 16), packet.length, at + 18].forEach((word, place) =>
    directory.writeUInt32LE(word, 2 + 4 * place),
  );
  writeFileSync(path, header);
  truncateSync(path, at);
  appendFileSync(path, Buffer.concat([directory, packet]));
  expect((await pictureTags(path)).creators).toEqual(['Müller, Ada', 'Studio One']);
});

test.each([
  ['2010:07:28 11:02:12', '2010-07-28'],
  ["D:20010203040506+01'00'", '2001-02-03'],
  ['19310500', '1931-05'],
  ['1931-00-00', '1931'],
  ['0000:00:00 00:00:00', undefined],
  ['1931-02-31', undefined],
  ['03/04/2020', undefined],
])('the date %s is %s', (text, day) => {
  expect(dayIn(text)).toBe(day);
});
