import { zipOf } from './bags.js';

const OOXML = 'application/vnd.openxmlformats-officedocument';
export const TYPES = {
  docx: `${OOXML}.wordprocessingml.document`,
  pptx: `${OOXML}.presentationml.presentation`,
  xlsx: `${OOXML}.spreadsheetml.sheet`,
  odt: 'application/vnd.oasis.opendocument.text',
  ods: 'application/vnd.oasis.opendocument.spreadsheet',
  epub: 'application/epub+zip',
};

/** A list of relations from `[type, target]`. Their ids are `r0`, `r1` and so on. */
export const relations = (...all) =>
  `<Relationships>${all.map(([type, target], at) => `<Relationship Id="r${at}" Type="urn:x/${type}" Target="${target}"/>`).join('')}</Relationships>`;

/** An Office file whose main part is `main.xml`. */
export const office = (format, main, more = {}) =>
  zipOf(
    {
      '[Content_Types].xml': `<Types><Override PartName="/main.xml" ContentType="${TYPES[format]}.main+xml"/></Types>`,
      '_rels/.rels': relations(['officeDocument', '/main.xml']),
      'main.xml': `<root>${main}</root>`,
      ...more,
    },
    '',
  );

export const paragraph = (text, style = 'Normal') =>
  `<w:p><w:pPr><w:pStyle w:val="${style}"/></w:pPr><w:r><w:t>${text}</w:t></w:r></w:p>`;

/** A Word document with a section for each `[heading, text]`. */
export const docx = (sections) =>
  office(
    'docx',
    sections.map(([heading, text]) => paragraph(heading, 'berschrift1') + paragraph(text)).join(''),
    {
      '_rels/main.xml.rels': relations(['styles', 'styles.xml']),
      'styles.xml':
        '<w:styles><w:style w:styleId="berschrift1"><w:name w:val="heading 1"/></w:style></w:styles>',
    },
  );

/** A WARC record of an answer. `headers` are the lines after "HTTP/1.1". */
export function warcRecord(url, body, headers = '200 OK\r\nContent-Type: text/html') {
  const block = Buffer.concat([Buffer.from(`HTTP/1.1 ${headers}\r\n\r\n`), Buffer.from(body)]);
  const head = `WARC/1.1\r\nWARC-Type: response\r\nWARC-Target-URI: ${url}\r\nContent-Type: application/http; msgtype=response\r\nContent-Length: ${block.length}\r\n\r\n`;
  return Buffer.concat([Buffer.from(head), block, Buffer.from('\r\n\r\n')]);
}

export const MAIL =
  'From: Ada <ada@example.org>\r\nSubject: =?UTF-8?Q?Die_M=C3=BChle?=\r\nMIME-Version: 1.0\r\nContent-Type: text/plain; charset=utf-8\r\nContent-Transfer-Encoding: quoted-printable\r\n\r\nDer Br=C3=BCcken=\r\nzoll steigt.\r\n';

/** SRT with a cue for each line, `seconds` apart. */
export function srt(lines, seconds = 2) {
  const time = (at) => new Date(at * seconds * 1000).toISOString().slice(11, 23).replace('.', ',');
  return lines.map((line, at) => `${at + 1}\r\n${time(at)} --> ${time(at + 1)}\r\n${line}\r\n\r\n`).join('');
}
