import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { parseXml } from '@scrinium/metadata';
import iconv from 'iconv-lite';
import yazl from 'yazl';
import { expectProblem, file, ok } from './harness/client.js';
import { disseminate } from './harness/derivatives.js';
import { pdf } from './harness/documents.js';
import { record, RESTRICTED, wav } from './harness/samples.js';
import { suiteServer } from './harness/server.js';

const { visitor, ada } = suiteServer();
const deposit = (bytes, more = {}) => ada.deposit({ file: file(bytes), ...more });
const textOf = async (object, query = '') =>
  ok(await disseminate(visitor, object, 'TEXT_PRESENTATION', query)).text;

const GERMAN = 'Die Größe der Mühle überraschte den Müller: „schön“, sagte er, und zahlte 5 €.\r\n';
const RUSSIAN = 'Старая мельница стояла на берегу реки, и её колесо вращалось днём и ночью без остановки.\n';

test.each([
  ['utf-8', GERMAN],
  ['utf-8', `\uFEFF${GERMAN}`],
  ['utf-16le', `\uFEFF${GERMAN}`],
  ['utf-16be', `\uFEFF${RUSSIAN}`],
  ['utf-16le', GERMAN],
  ['utf-16be', RUSSIAN],
  ['utf-32le', `\uFEFF${GERMAN}`],
  ['windows-1252', GERMAN],
  ['windows-1252', 'café'],
  ['windows-1252', `${'plain '.repeat(20_000)}${GERMAN}`],
  ['windows-1251', RUSSIAN],
  ['windows-1251', 'Съешь же ещё этих мягких французских булок, да выпей чаю.'],
  ['koi8-r', RUSSIAN],
  ['cp850', 'Die Größe der Bücher für Österreich ändert sich.'],
  ['macintosh', 'Die Größe der Bücher für Österreich ändert sich.'],
  ['macintosh', 'Le théâtre a été fermé après la première.'],
  ['windows-1252', 'L’été à Noël – «déjà» 20°C, ½ × 3 m², señor, blåbærsyltetøy'],
  ['shift_jis', '古い水車小屋は川のほとりにあり、その車は昼も夜も止まらずに回っていました。'],
  ['gb18030', '古老的磨坊坐落在河边，它的水轮日夜不停地转动，人们在这里工作了很多年。'],
  ['iso-8859-2', '<?xml version="1.0" encoding="ISO-8859-2"?><a>Łódź</a>'],
])('text saved as %s is read (case %#)', async (encoding, text) => {
  expect(await textOf(await deposit(iconv.encode(text, encoding)))).toBe(text.replace('\uFEFF', ''));
});

test('a part is counted in code points from 0', async () => {
  const object = await deposit(`a😀ü测${'x'.repeat(70_000)}😀z`);
  for (const [query, text] of Object.entries({
    'start=1&maxChars=3': '😀ü测',
    'maxChars=2': 'a😀',
    'start=70004': '😀z',
    'start=70005&maxChars=99': 'z',
    'start=99999': '',
    'maxChars=0': '',
  })) {
    expect([query, await textOf(object, query)]).toEqual([query, text]);
  }
  const part = await disseminate(visitor, object, 'TEXT_PRESENTATION', 'start=2&maxChars=2', {
    Range: 'bytes=2-',
  });
  expect([part.text, part.headers['content-type']]).toEqual(['测', 'text/plain; charset=utf-8']);
  expectProblem(
    await disseminate(visitor, object, 'TEXT_PRESENTATION', 'start=-1'),
    400,
    'invalid-request',
    /start/,
  );
});

test("a PDF's text is extracted, unless a FULLTEXT that the caller may read says better", async () => {
  const object = await deposit(await pdf(['Größe one', 'two']));
  expect(await textOf(object)).toBe('Größe one\n\ntwo\n\n');
  ok(await ada.put(`${object.path}/datastreams/FULLTEXT`, 'Corrected'));
  expect(await textOf(object)).toBe('Corrected');
  ok(await ada.patch(`${object.path}/datastreams/FULLTEXT`, { state: 'Inactive' }));
  expect(await textOf(object)).toMatch(/^Größe/);
});

test('any object can have a FULLTEXT, and lists the disseminator once it does', async () => {
  const object = await deposit(wav());
  const names = ({ disseminators }) => disseminators.map(({ name }) => name);
  expect(names(object)).toEqual(['SOUND_PRESENTATION', 'WAVEFORM', 'THUMBNAIL', 'INDEX_REPRESENTATION']);
  expectProblem(await disseminate(visitor, object, 'TEXT_PRESENTATION'), 422, 'undecodable', /no FULLTEXT/);
  expectProblem(await disseminate(visitor, object, 'VIDEO_PRESENTATION'), 404, 'not-found', /It has: SOUND/);
  expect(names(ok(await ada.put(`${object.path}/datastreams/FULLTEXT`, 'Transcript')).body)).toContain(
    'TEXT_PRESENTATION',
  );
});

test('INDEX_REPRESENTATION holds the public metadata, and the same for every caller', async () => {
  const metadata = record('Mill <&> \u0007', { 'role:aut': [{ 'schema:name': [{ '@value': 'Studio' }] }] });
  const object = await deposit('secret content', {
    metadata,
    rights: RESTRICTED,
    'JSON-LD-PRIVATE': file('"secret note"'),
  });
  const draft = await ada.deposit({ title: 'Draft', state: 'Inactive' });
  for (const target of ['o:1', draft.pid])
    ok(await ada.post(`${object.path}/relations`, { predicate: 'references', object: target }));
  const { bytes, text } = ok(await disseminate(visitor, object, 'INDEX_REPRESENTATION'));
  const values = parseXml(bytes, 'It', { metadataBytes: 1e6, metadataDepth: 9 }).children.map(
    ({ name, text }) => `${name}=${text}`,
  );
  expect(values).toEqual(
    expect.arrayContaining([
      `pid=${object.pid}`,
      'title=Mill <&> \uFFFD',
      'creator=Studio',
      'access=restricted',
    ]),
  );
  expect(values.filter((value) => value.startsWith('relation'))).toEqual(['relation=o:1']);
  expect(text).not.toContain('secret');
  expect((await disseminate(ada, object, 'INDEX_REPRESENTATION')).text).toBe(text);
});

test('web archives are known by their content', async () => {
  const warc = 'WARC/1.1\r\nWARC-Type: warcinfo\r\nContent-Length: 0\r\n\r\n\r\n\r\n';
  const zip = (...names) => {
    const archive = new yazl.ZipFile();
    for (const name of names) archive.addBuffer(Buffer.from(warc), name);
    archive.end();
    return buffer(archive.outputStream);
  };
  for (const [bytes, model, mimeType] of [
    [warc, 'Website', 'application/warc'],
    [gzipSync(warc), 'Website', 'application/warc+gzip'],
    [await zip('archive/data.warc.gz', 'datapackage.json'), 'Website', 'application/wacz'],
    [await zip('datapackage.json', 'data.csv'), 'Asset', 'application/zip'],
    [(await zip('archive/data.warc', 'datapackage.json')).subarray(0, 150), 'Asset', 'application/zip'],
    [gzipSync('other'), 'Asset', 'application/gzip'],
  ]) {
    const object = await deposit(bytes);
    expect([object.model, object.datastreams[0].mimeType]).toEqual([model, mimeType]);
  }
});

test('a WEBVERSION without text does not hide the text of the original', async () => {
  const object = await deposit(await pdf(['Original words']), { WEBVERSION: file(await pdf([''])) });
  expect(await textOf(object)).toContain('Original words');
});
