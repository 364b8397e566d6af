import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { readCues } from '@scrinium/media';
import { file, ok } from '../harness/client.js';
import { corpusPath } from '../harness/files.js';
import { wav } from '../harness/samples.js';
import { suiteServer, until } from '../harness/server.js';

const { ada } = suiteServer();
const fileAt = (path) => file(readFileSync(corpusPath(path)), basename(path));
const get = async ({ path }, rest) => ok(await ada.get(`${path}/${rest}`));
const pronomOf = ({ datastreams }, wanted = 'OCTETS') => datastreams.find(({ id }) => id === wanted).pronom;
const VARIOUS = [
  'This is a footnote',
  'Here is a text box',
  'ゾルゲ',
  '𐌲𐌿𐍄𐌹𐍃𐌺',
  'header text',
  'footer text',
];

test.each([
  [
    'word.docx',
    'fmt/412',
    'Sample Word Document',
    'Bennett',
    ['Sample Word Document Title', 'Nested table', 'is the header', 'is the footer'],
  ],
  ['word-various.docx', 'fmt/412', undefined, '', VARIOUS],
  ['various.rtf', 'fmt/355', undefined, '', VARIOUS],
  [
    'writer.odt',
    'fmt/290',
    'Apache Tika',
    'Hanssens',
    ['Tika is part of the Lucene project.', 'a simple footnote'],
  ],
  ['slides.pptx', 'fmt/215', 'Attachment Test', '', ['Watershed']],
  ['sheets.xlsx', 'fmt/214', 'Simple Excel document', '', ['Numbers and their Squares']],
  ['book.epub', 'fmt/483', 'An ePub for Tika', 'Hanssens', ['This is the text for chapter Two']],
  [
    'mail-quoted-printable.eml',
    'fmt/950',
    'Sample with Quoted Printable Text',
    '',
    ['Düsseldorf has non-ascii.'],
  ],
  [
    'mail-encoded-headers.eml',
    'fmt/950',
    'If you can read this you understand the example.',
    'Simonsen',
    ['Keld Jørn Simonsen'],
  ],
  ['mail-attachment.eml', 'fmt/950', 'Test Attachment Email', '', ['has a PNG attachment', 'testPNG.png']],
])(
  '%s is %s, and gives its title, its creator and each of its texts once',
  async (name, pronom, title, creator, texts) => {
    const object = await ada.deposit({ file: fileAt(`documents/${name}`) });
    const { fields } = (await get(object, 'embedded')).body;
    const whole = (await get(object, 'sections')).body.items.map(({ text }) => text).join('\n');
    expect([pronomOf(object), fields.title?.[0].text]).toEqual([pronom, title]);
    expect(JSON.stringify(fields.agent ?? [])).toContain(creator);
    expect(texts.map((text) => [text, whole.split(text).length - 1])).toEqual(texts.map((text) => [text, 1]));
  },
);

test.each([
  ['documents/slides.pptx', 'watershed', 3, '3'],
  ['documents/sheets.xlsx', 'worksheet', 1, 'Feuil1'],
  ['documents/book.epub', 'superchapters', 3, 'Chapter 2'],
  ['media/web.warc', 'illustrative', 1, 'Example Domain — http://www.example.com/'],
  ['media/web.warc.gz', 'illustrative', 1, 'Example Domain — http://example.com/'],
  ['media/web.wacz', 'illustrative', 1, 'Example Domain — http://www.example.com/'],
])('in %s, "%s" is in section %i', async (path, word, section, label) => {
  const object = await ada.deposit({ file: fileAt(path) });
  const found = async () => (await get(object, `search?q=${word}`)).body.items;
  await until(async () => (await found()).length > 0);
  expect(await found()).toMatchObject([{ section }]);
  expect((await get(object, `sections?from=${section}`)).body.items[0].label).toBe(label);
});

test.each([
  ['captions.vtt', 'fmt/1454', 'en', 8, 3.5, 30, 'Everyone wants the most from life'],
  ['captions-utf8.vtt', 'fmt/1454', 'en', 10, 0.35, 23.663, 'Well, the feedback indicates'],
  ['captions.srt', 'fmt/1218', 'fr', 10, 74.44, 105.72, 'ESSAI DE SOUS-TITRES'],
])('%s becomes captions', async (name, pronom, language, count, start, end, text) => {
  const sound = await ada.deposit({ file: file(wav()), CAPTIONS: fileAt(`documents/${name}`) });
  const served = (await get(sound, 'captions/CAPTIONS')).text;
  const cues = await readCues(served);
  expect([pronomOf(sound, 'CAPTIONS'), cues.length, cues[0], cues.at(-1).end]).toMatchObject([
    pronom,
    count,
    { start, text },
    end,
  ]);
  expect(served).not.toMatch(/<|A:start/);
  expect((await get(sound, 'captions')).body.items).toMatchObject([{ language }]);
});

test('an MP3 is known behind its cover art', async () => {
  expect(pronomOf(await ada.deposit({ file: fileAt('media/mp3-cover-art.mp3') }))).toBe('fmt/134');
});
