import { parseXml } from '@scrinium/metadata';
import { pairCaptions } from '@scrinium/model';
import { EntryNames } from '../archive/entry-names.js';
import { gapsIn, partsOf } from './book.js';
import { isChecksumList, readChecksumList } from './checksum-lists.js';
import { FileFinder, hasPictureName } from './files.js';
import { bookOfMets, describesPages } from './mets-book.js';
import { directionIn, readMets } from './mets.js';
import { bookOfScans, seemsToBeBook } from './scans.js';

const ROLES = { xml: 'alto', html: 'hocr', txt: 'text' };
const filesOf = (paths) =>
  paths.split(' ').map((path) => ({
    path,
    size: 1,
    role: hasPictureName(path) ? 'scan' : (ROLES[path.toLowerCase().split('.').at(-1)] ?? 'other'),
  }));
const pagesOf = ({ pages }) => pages.map(({ files }) => files.map(({ path }) => path).join(' '));
const xml = (text) => parseXml(Buffer.from(text), 'It', { metadataBytes: 1e6, metadataDepth: 64 });

test.each([
  ['p10.jpg p2.jpg P2.TXT', ['p2.jpg P2.TXT', 'p10.jpg'], true],
  ['1.tif 1.tif.html 2.tif 2.alto.xml 2_ocr.txt', ['1.tif 1.tif.html', '2.tif 2.alto.xml 2_ocr.txt'], true],
  ['b_tif/1.tif b_media/1.jpg b_alto/1.xml', ['b_tif/1.tif b_media/1.jpg b_alto/1.xml'], true],
  ['v2/1.tif v1/1.tif v1/alto/1.xml v1/2.tif', ['v1/1.tif v1/alto/1.xml', 'v1/2.tif', 'v2/1.tif'], true],
  ['v1/1.tif v1/2.tif v2/1.tif v2/2.xml', ['v1/1.tif', 'v1/2.tif', 'v2/1.tif', 'v2/2.xml'], false],
  ['img_0007.tif alto_7.xml notes7.txt', ['img_0007.tif alto_7.xml'], true],
  ['book.0001.tif book.0002.tif book.0002.xml', ['book.0001.tif', 'book.0002.tif book.0002.xml'], true],
  ['a.jpg b.jpg readme.txt', ['a.jpg', 'b.jpg'], false],
  ['fig.png fig.txt data.csv', ['fig.png fig.txt'], false],
])('the scans %s are paired', async (paths, pages, isBook) => {
  const files = filesOf(paths);
  const book = await bookOfScans(files);
  expect([pagesOf(book), seemsToBeBook(book, files.length)]).toEqual([pages, isBook]);
});

test('a file that the METS does not name only stands in for what a page lacks', () => {
  const [jpeg, hocr, ...unnamed] = filesOf('1.jpg 1.html 1.tif 1.xml 1.txt').map((file, size) => ({
    ...file,
    size,
  }));
  expect(partsOf({ files: [jpeg, hocr, ...unnamed], unnamed }, () => true)).toEqual({
    scan: jpeg,
    ocr: hocr,
    text: unnamed[2],
    renditions: unnamed.slice(0, 2),
  });
});

test.each([
  ['1 2 4', ['2 4']],
  ['1 plate 3', []],
  ['1r 1v 2r 2v 4r', ['2r 4r']],
  ['v1/8 v1/9 v2/1', []],
])('the gaps in %s', (names, gaps) => {
  expect(gapsIn(names.split(' '), 'names').map(({ between }) => between.join(' '))).toEqual(gaps);
});

test.each([
  ['./MAX\\1.jpg', 'MAX/1.jpg'],
  ['file://max/1.JPG', 'MAX/1.jpg'],
  ['a%20b.jpg', 'a b.jpg'],
  ['C:\\scans\\MIN\\1.jpg', 'MIN/1.jpg'],
  ['https://example.org/MIN/1?size=full', 'MIN/1.jpg'],
  ['https://example.org/1.jpg', undefined],
  ['../../2.jpg', undefined],
])('the reference %s means %s', (href, path) => {
  const finder = new FileFinder([...filesOf('MAX/1.jpg MIN/1.jpg'), { path: 'a b.jpg' }]);
  expect((finder.at(href, 'mets.xml') ?? finder.named(href, () => true))?.path).toBe(path);
});

const MD5 = 'ab'.repeat(16);
test.each([
  ['MD5SUMS', `${MD5}  scans/1.tif`],
  ['scans/checksums.txt', `# made today\n${MD5.toUpperCase()} *1.tif\r\n`],
  ['all.md5', `MD5 (./scans/1.tif) = ${MD5}`],
  ['checksum.csv', `"scans\\1.tif";"${MD5}"`],
  ['manifest-md5.txt', `${MD5}  book/scans/1.tif`],
  ['scans/1.tif.md5', MD5],
  ['scans/1.md5', MD5],
])('the list %s is read', async (source, text) => {
  const files = filesOf('scans/1.tif');
  expect([isChecksumList(source), await readChecksumList(source, text, new FileFinder(files))]).toEqual([
    true,
    { checksums: [{ file: files[0], algorithm: 'md5', hex: MD5, source }], findings: [] },
  ]);
});

test('a list tells of a line that it cannot read, and takes no namesake for a missing file', async () => {
  const { findings } = await readChecksumList(
    'a.md5',
    `hello\n${MD5}  v2/1.tif`,
    new FileFinder(filesOf('v1/1.tif')),
  );
  expect(findings.map(({ kind }) => kind)).toEqual(['missing-file', 'not-checked']);
});

test('a volume is described without its journal, and its sections nest by links or by their files', async () => {
  const file = (id, use) =>
    `<fileGrp USE="${use}"><file ID="${use}${id}" CHECKSUM="${use}"><FLocat href="https://example.org/${use}/x/${id}.jpg"/></file></fileGrp>`;
  const mets = readMets(
    xml(`<mets><dmdSec ID="d"><mdWrap><xmlData><mods><titleInfo><title>Volume 2</title></titleInfo></mods></xmlData></mdWrap></dmdSec>
      <fileSec>${file(1, 'min')}${file(1, 'max')}${file(2, 'max')}</fileSec>
      <structMap TYPE="LOGICAL"><div LABEL="Journal"><div DMDID="d">
        <div TYPE="table_of_contents"><div ID="a" LABEL="Inner"/></div>
        <div LABEL="By area"><fptr><area FILEID="max2"/></fptr></div><div LABEL="Nowhere"/>
      </div></div></structMap>
      <structMap TYPE="physical"><div>
        <div ID="p1"><fptr FILEID="min1"/><fptr FILEID="max1"/></div><div><fptr FILEID="max2"/></div>
      </div></structMap>
      <structLink><smLink from="a" to="p1"/></structLink></mets>`),
  );
  const book = await bookOfMets(mets, 'mets.xml', filesOf('max/1.jpg max/2.jpg'));
  expect([describesPages(mets), pagesOf(book)]).toEqual([true, ['max/1.jpg', 'max/2.jpg']]);
  expect(JSON.stringify(book.record)).toContain('Volume 2');
  expect(book.checksums.map(({ hex }) => hex)).toEqual(['max', 'max']);
  expect(book.contents).toEqual([
    { label: 'Table of contents', page: 1, items: [{ label: 'Inner', page: 1, items: [] }] },
    { label: 'By area', page: 2, items: [] },
  ]);
});

test.each([
  ['<language><languageTerm>per</languageTerm></language>', 'right-to-left'],
  ['<language><languageTerm>ger</languageTerm><scriptTerm>Hebr</scriptTerm></language>', 'right-to-left'],
  ['<language><languageTerm>ara</languageTerm><scriptTerm>Latn</scriptTerm></language>', undefined],
  ['<language><languageTerm>jpn</languageTerm></language><note>right-to-left</note>', 'right-to-left'],
  ['', undefined],
])('the direction of %s', (mods, direction) => {
  expect(directionIn(xml(`<mods>${mods}</mods>`))).toBe(direction);
});

test('captions go to the recordings of their name and folder', () => {
  const paths =
    'a/talk.mp4 a/talk.de.srt a/Talk.vtt a/talk.mp4.vtt a/talk.en-GB.vtt a/talk2.vtt b/talk.vtt a/talk.txt';
  const files = paths
    .split(' ')
    .map((path) => ({ path, mimeType: path.endsWith('mp4') ? 'video/mp4' : 'text/plain' }));
  expect([...pairCaptions(files)].map(([, captions]) => captions.map(({ path }) => path))).toEqual([
    ['a/Talk.vtt', 'a/talk.de.srt', 'a/talk.en-GB.vtt', 'a/talk.mp4.vtt'],
  ]);
});

test('the names in a ZIP stay inside it and differ', () => {
  const names = new EntryNames();
  const wanted = ['a.txt', 'A.txt', 'a.txt', 'a.txt/b', 'a.txt/c', '../x', '/C:\\y', 'd/e', 'd', ''];
  expect(wanted.map((path) => names.take(path))).toEqual([
    'a.txt',
    'A (2).txt',
    'a (3).txt',
    'a (4).txt/b',
    'a (4).txt/c',
    '_/x',
    'C__y',
    'd/e',
    'd (2)',
    '_ (2)',
  ]);
});
