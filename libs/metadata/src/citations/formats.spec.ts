import { text } from 'node:stream/consumers';
import type { Described } from '../crosswalks/described.js';
import { citationOf } from './citation.js';
import { type CitationFormat, writeCitations } from './formats.js';

const person = (given: string, family: string) => ({
  '@type': 'schema:Person',
  'schema:givenName': [given],
  'schema:familyName': [family],
});
const organisation = (name: string) => ({ '@type': 'schema:Organization', 'schema:name': [name] });

function cited(label: string, record: Described['record'] = {}, pid = 'o:7', model = 'PDFDocument') {
  const described = { pid, label, record, lineage: [model], fields: [], identifiers: [] };
  return citationOf({
    ...described,
    url: 'https://example.org/o:7',
    repository: 'Archive',
  } as unknown as Described);
}

const written = (format: CitationFormat, ...citations: ReturnType<typeof cited>[]) =>
  text(writeCitations(citations, format));

const ARTICLE = cited('Мельницы и 水車', {
  'role:aut': [person('Лев', 'Толстой'), organisation('Mills and Weirs, Ltd.')],
  'role:edt': [person('Zoë', 'van Müller')],
  'dcterms:issued': ['1931-05-02'],
  'rdau:P60193': [{ 'dce:title': ['Water'], 'bibo:volume': ['3'], 'bibo:issue': ['2'] }],
  'schema:pageStart': ['10'],
  'schema:pageEnd': ['19'],
});

test('BibTeX keeps every script, and an organisation whole', async () => {
  expect(await written('bibtex', ARTICLE)).toBe(`@article{1931_o:7,
  author = {Толстой, Лев and {Mills and Weirs, Ltd.}},
  editor = {van Müller, Zoë},
  title = {{Мельницы и 水車}},
  year = {1931},
  month = may,
  journal = {Water},
  volume = {3},
  number = {2},
  pages = {10--19},
  publisher = {Archive},
  url = {https://example.org/o:7}
}
`);
});

test('RIS has the same, a line for each', async () => {
  expect((await written('ris', ARTICLE)).split('\r\n')).toEqual([
    'TY  - JOUR',
    'AU  - Толстой, Лев',
    'AU  - Mills and Weirs, Ltd.,',
    'A2  - van Müller, Zoë',
    'TI  - Мельницы и 水車',
    'T2  - Water',
    'PY  - 1931',
    'DA  - 1931/05/02/',
    'VL  - 3',
    'IS  - 2',
    'SP  - 10',
    'EP  - 19',
    'PB  - Archive',
    'UR  - https://example.org/o:7',
    'ER  - ',
    '',
  ]);
});

test('CSL JSON is a list, also of none', async () => {
  expect(JSON.parse(await written('csl'))).toEqual([]);
  expect(JSON.parse(await written('csl', ARTICLE, ARTICLE))[1]).toMatchObject({
    type: 'article-journal',
    author: [{ family: 'Толстой', given: 'Лев' }, { literal: 'Mills and Weirs, Ltd.' }],
    issued: { 'date-parts': [[1931, 5, 2]] },
    'container-title': 'Water',
    page: '10-19',
  });
});

test('text ends no field and begins no entry', async () => {
  const citation = cited('} 5% & $1_#~^\\\r\nER  - \u2028@book{');
  expect(await written('bibtex', citation)).toContain(
    String.raw`title = {{{\textbraceright} 5\% \& \$1\_\#{\textasciitilde}{\textasciicircum}{\textbackslash} ER - @book{\textbraceleft}}},`,
  );
  expect((await written('ris', citation)).match(/^ER/gm)).toHaveLength(1);
});

test('keys differ even where PIDs differ only in case or signs', async () => {
  const record = { 'role:aut': [person('Zoë', 'Müller')] };
  const file = await written('bibtex', ...['a:b~', 'a:B~', 'a:b-'].map((pid) => cited('Mills', record, pid)));
  expect(file.match(/(?<=@misc\{)[^,]+/g)).toEqual(['muller_a:b-', 'muller_a:b--2', 'muller_a:b--3']);
});

test.each([
  ['1931/1935', [[1931], [1935]], '1931--1935'],
  ['-0043', [[-44]], '44 BC'],
  ['ca. 1930', [[1930]], '1930'],
])('the date %s', async (date, parts, year) => {
  const citation = cited('Mills', { 'dcterms:created': [date] });
  expect(JSON.parse(await written('csl', citation))[0].issued).toEqual({ 'date-parts': parts });
  expect(await written('bibtex', citation)).toContain(`year = {${year}}`);
});

test.each([
  ['Book', {}, '@book'],
  ['Picture', {}, '@misc'],
  ['PDFDocument', { 'rdau:P60101': [{ 'dce:title': ['Water'] }] }, '@incollection'],
  ['PDFDocument', { 'bf:dissertation': [{ 'bf:degree': ['Dr. phil.'] }] }, '@phdthesis'],
  ['PDFDocument', { 'bf:dissertation': [{ 'bf:degree': ['MSc'] }] }, '@mastersthesis'],
])('a %s with %j is a %s', async (model, record, entry) => {
  expect(await written('bibtex', cited('Mills', record, 'o:7', model))).toMatch(new RegExp(`^${entry}\\{`));
});
