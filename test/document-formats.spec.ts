import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { identifyFile, readDocument } from '@scrinium/media';
import { zipOf } from './harness/bags.js';
import { temporaryFolder } from './harness/files.js';
import { docx, MAIL, office, paragraph, relations, srt, TYPES, warcRecord } from './harness/office.js';

const file = join(temporaryFolder(), 'document');

/** Each part as `[label, text]`. */
async function read(bytes, mimeType) {
  writeFileSync(file, await bytes);
  const parts = [];
  for await (const { label, text } of readDocument({ file, mimeType })) parts.push([label, text]);
  return parts;
}

test('a DOCX gives its notes and text boxes once, and nothing that was deleted', async () => {
  const box = `<w:txbxContent>${paragraph('Box')}</w:txbxContent>`;
  const body = `<w:p><w:pPr><w:tabs><w:tab w:pos="1"/></w:tabs></w:pPr><w:r><w:t>Tidal </w:t></w:r>
    <mc:AlternateContent><mc:Choice>${box}</mc:Choice><mc:Fallback>${box}</mc:Fallback></mc:AlternateContent>
    <w:del><w:r><w:delText>gone</w:delText></w:r></w:del><w:moveFrom><w:r><w:t>moved</w:t></w:r></w:moveFrom>
    <w:r><w:instrText>PAGE</w:instrText><w:t>bar</w:t></w:r><w:r><w:t>rage</w:t></w:r></w:p>
    <w:tbl><w:tr><w:tc>${paragraph('A')}</w:tc><w:tc>${paragraph('B')}</w:tc></w:tr></w:tbl>`;
  const notes = { a: 'footnotes', b: 'endnotes', c: 'comments', d: 'header', e: 'header', f: 'footer' };
  const more = {
    '_rels/main.xml.rels': relations(...Object.entries(notes).map(([name, type]) => [type, name])),
    ...Object.fromEntries(Object.entries(notes).map(([name, type]) => [name, paragraph(type)])),
  };
  expect(await read(office('docx', body, more), TYPES.docx)).toEqual([
    [undefined, 'Tidal barrage\nBox\nA\tB'],
    [undefined, 'footnotes\nendnotes\ncomments\nheader\nfooter'],
  ]);
  expect(await read(docx([['Mühle', 'Rad']]), TYPES.docx)).toEqual([['Mühle', 'Mühle\nRad']]);
});

test('slides come in the order in which they are shown, with their speaker notes', async () => {
  const slides = office('pptx', '<p:sldId id="256" r:id="r1"/><p:sldId r:id="r0" id="257"/>', {
    '_rels/main.xml.rels': relations(['slide', 'one.xml'], ['slide', 'two.xml']),
    'one.xml': paragraph('Last'),
    'two.xml': `<p:sp><p:ph type="title"/>${paragraph('First')}</p:sp>`,
    '_rels/two.xml.rels': relations(['notesSlide', 'notes.xml']),
    'notes.xml': `<p:notes>${paragraph('Speak up')}<a:p><a:fld type="slidenum"><a:t>1</a:t></a:fld></a:p></p:notes>`,
  });
  expect(await read(slides, TYPES.pptx)).toEqual([
    ['1. First', 'First\nSpeak up'],
    ['2', 'Last'],
  ]);
});

test('a sheet gives values as Excel shows them, and its comments', async () => {
  const cells = `<c r="A1" t="s"><v>0</v></c><c r="C1" s="1"><v>11490</v></c><c r="D1"><f>0.1+0.2</f><v>0.30000000000000004</v></c>
    <c t="inlineStr"><is><t>Weir</t></is></c><c t="b"><v>1</v></c><c s="2"><v>0.5</v></c>`;
  const book = office('xlsx', '<sheet name="Tolls" r:id="r0"/>', {
    '_rels/main.xml.rels': relations(
      ['worksheet', 'sheet'],
      ['sharedStrings', 'strings'],
      ['styles', 'styles'],
    ),
    sheet: `<worksheet><row>${cells}</row><oddFooter>&amp;C&amp;"Arial"Page &amp;P</oddFooter></worksheet>`,
    strings: '<sst><si><r><t>水車</t></r><rPh><t>スイシャ</t></rPh></si></sst>',
    styles:
      '<s><numFmt numFmtId="164" formatCode="hh:mm"/><xf/><cellXfs><xf/><xf numFmtId="14"/><xf numFmtId="164"/></cellXfs></s>',
    '_rels/sheet.rels': relations(['comments', 'comments']),
    comments: '<comments><author>Ada</author><text><r><t>Check this</t></r></text></comments>',
  });
  expect(await read(book, TYPES.xlsx)).toEqual([
    ['Tolls', '水車\t\t1931-06-16\t0.3\tWeir\tTRUE\t12:00\nPage\nCheck this'],
  ]);
});

test('OpenDocument gives the headers of a text, and the sheets of a workbook', async () => {
  const text = {
    'content.xml': '<office:text><text:p>a<text:s/>b</text:p></office:text>',
    'styles.xml': '<style:header><text:p>Head</text:p></style:header>',
  };
  expect((await read(zipOf(text, ''), TYPES.odt)).map((part) => part[1])).toEqual(['a b', 'Head']);
  const row = '<table:table-row><table:table-cell><text:p>1</text:p></table:table-cell></table:table-row>';
  const sheet = `<office:spreadsheet><table:table table:name="Tolls">${row}</table:table></office:spreadsheet>`;
  expect(await read(zipOf({ 'content.xml': sheet }, ''), TYPES.ods)).toEqual([['Tolls', '1']]);
});

const epub = (more) =>
  zipOf(
    {
      'META-INF/container.xml': '<container><rootfile full-path="OPS/book.opf"/></container>',
      'OPS/book.opf': `<package><item id="a" href="a%20b.xhtml" media-type="application/xhtml+xml"/>
        <item id="z" href="../z.xhtml" media-type="application/xhtml+xml"/><itemref idref="z"/><itemref idref="a"/></package>`,
      'OPS/a b.xhtml': '<html><head><title>Two</title><script src="x"/></head><p>caf&eacute;</p></html>',
      'z.xhtml': '<html><style>p{}</style><h1>One</h1><aside>A note</aside></html>',
      ...more,
    },
    '',
  );

test('an EPUB follows its spine', async () => {
  expect(await read(epub(), TYPES.epub)).toEqual([
    ['One', 'One\nA note'],
    ['Two', 'café'],
  ]);
});

test.each([
  [String.raw`{\rtf1\ansi\ansicpg1251 \'ec\'e8\'f0\par a\{b\}\tab c}`, 'мир\na{b}\tc'],
  [String.raw`{\rtf1{\fonttbl{\f1\fcharset128 X;}}{\f1 \'90\'85}\'e9}`, '水é'],
  [String.raw`{\rtf1\uc2\u-10240 ??\u-8398\'3f\'3fx{\uc0\u228}y}`, '𐌲xäy'],
  [String.raw`{\rtf1 a{\*\new b}{\pict\bin2 }}}{\deleted c}{\field{\*\fldinst d}{\fldrslt e}}}f`, 'ae'],
  [String.raw`{\rtf1 cut{\footnote a note} off`, 'cut off|a note'],
])('the RTF %s is read', async (rtf, text) => {
  expect((await read(rtf, 'application/rtf')).map((part) => part[1]).join('|')).toBe(text);
});

test('an e-mail is decoded, also one of HTML alone and several in a mailbox', async () => {
  const html =
    'From: b@example.org\nSubject: Re\nContent-Type: text/html\n\n<style>p{}</style><p>A &amp; B</p>\n';
  const separator = 'From ada@example.org Wed Jul 20 17:35:09 2016\n';
  expect(await read(`${separator}${MAIL}\n${separator}${html}`, 'message/rfc822')).toEqual([
    ['Die Mühle', 'From: Ada <ada@example.org>\nSubject: Die Mühle\n\nDer Brückenzoll steigt.'],
    ['Re', 'From: b@example.org\nSubject: Re\n\nA & B'],
  ]);
});

test('a web archive gives its pages, however they were sent', async () => {
  const html = '200 OK\r\nContent-Type: text/html';
  const packed = gzipSync('<title>Packed</title>one');
  const chunked = [`${packed.length.toString(16)}\r\n`, packed, '\r\n0\r\n\r\n'].map((one) =>
    Buffer.from(one),
  );
  const records = [
    warcRecord(
      'urn:a',
      Buffer.concat(chunked),
      `${html}\r\nContent-Encoding: gzip\r\nTransfer-Encoding: chunked`,
    ),
    warcRecord('urn:b', brotliCompressSync('<p>two'), `${html}\r\nContent-Encoding: br`),
    warcRecord('urn:c', Buffer.from('ece8f0', 'hex'), `${html}; charset=windows-1251`),
    warcRecord('urn:bomb', gzipSync(Buffer.alloc(20_000_001, 'a')), `${html}\r\nContent-Encoding: gzip`),
    warcRecord('urn:gone', 'No such page', '404 Not Found\r\nContent-Type: text/html'),
    warcRecord('urn:style', 'p{}', '200 OK\r\nContent-Type: text/css'),
  ];
  const pages = [
    ['Packed — urn:a', 'Packed\none'],
    ['urn:b', 'two'],
    ['urn:c', 'мир'],
    ['urn:bomb', ''],
  ];
  const gzipped = Buffer.concat(records.map((record) => gzipSync(record)));
  expect(await read(Buffer.concat(records), 'application/warc')).toEqual(pages);
  expect(await read(Buffer.concat(records).subarray(0, -6), 'application/warc')).toEqual(pages);
  expect(await read(gzipped.subarray(0, -40), 'application/warc+gzip')).toEqual(pages);
  expect(await read(zipOf({ 'archive/a.warc': gzipped }, ''), 'application/wacz')).toEqual(pages);
});

/** With the size that the directory states for its last file. */
async function stating(size, zip) {
  const bytes = await zip;
  bytes.writeUInt32LE(size, bytes.lastIndexOf('PK\x01\x02') + 24);
  return bytes;
}

test.each([
  ['docx', /unpacks to more than the limit of 200000000 bytes/, () => stating(2e9, office('docx', ''))],
  ['docx', /too many bytes/, () => stating(5, office('docx', paragraph('more than it says')))],
  [
    'docx',
    /not well-formed/,
    () => office('docx', '', { 'main.xml': '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>' }),
  ],
  ['docx', /nests more than 500 deep/, () => office('docx', '<a>'.repeat(600))],
  ['docx', /names no main part/, () => zipOf({ a: 'b' }, '')],
  ['epub', /encrypted/, () => epub({ 'META-INF/encryption.xml': '<CipherReference URI="z.xhtml"/>' })],
  ['odt', /encrypted/, () => zipOf({ 'META-INF/manifest.xml': '<manifest:encryption-data/>' }, '')],
])('a faulty %s is refused with %s', async (format, reason, make) => {
  await expect(read(make(), TYPES[format])).rejects.toThrow(reason);
});

test('a string that a sheet repeats cannot outgrow the limit on text', async () => {
  const book = office('xlsx', '<sheet name="A" r:id="r0"/>', {
    '_rels/main.xml.rels': relations(['worksheet', 'sheet'], ['sharedStrings', 'strings']),
    sheet: `<worksheet>${'<row><c t="s"><v>0</v></c></row>'.repeat(1000)}</worksheet>`,
    strings: `<sst><si><t>${'a'.repeat(1_000_000)}</t></si></sst>`,
  });
  expect((await read(book, TYPES.xlsx))[0][1].length).toBe(20_000_000 + 19);
});

test.each([
  [MAIL, 'message/rfc822', 'fmt/950'],
  ['Date: 3 Jan 1999 10:00 +0100\nFrom: a@example.org\n\nHello', 'message/rfc822', 'fmt/278'],
  ['From: The miller\nTo: The council\nDate: 3 May 1931\n\nSirs,', 'text/plain', 'x-fmt/111'],
  [srt(['Hello']), 'text/plain', 'fmt/1218'],
  [Buffer.from('\uFEFFWEBVTT\n', 'utf16le'), 'text/plain', 'fmt/1454'],
  [String.raw`{\rtf1\ansi a}`, 'application/rtf', 'fmt/45'],
])('text is identified by its bytes (case %#)', async (bytes, mimeType, pronom) => {
  writeFileSync(file, bytes);
  expect(await identifyFile(file)).toMatchObject({ mimeType, pronom });
});
