import writeXlsx from 'write-excel-file/node';
import { readVocabulary } from './read-vocabulary.js';

const X = 'https://example.org/';
const SKOS = 'http://www.w3.org/2004/02/skos/core#';
const turtle = (body) => `@prefix s: <${SKOS}> . @prefix : <${X}> . ${body}`;
const xml = (body, start = '') =>
  `${start}<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="${SKOS}">${body}</r:RDF>`;
const etching = (label) => `<Concept r:about="${X}1"><prefLabel>${label}</prefLabel></Concept>`;

const shown = ({ text, language }) => (language ? `${text}@${language}` : text);
const read = async (file, language = undefined) =>
  (await readVocabulary(Buffer.from(file), language)).concepts.map(({ labels, altLabels = [], iri, code }) =>
    [...labels.map(shown), ...altLabels.map((one) => `(${shown(one)})`), iri?.replace(X, ':'), code]
      .filter(Boolean)
      .join(' '),
  );

const TWO = ['Ätzung :1', 'Print, coloured :2'];
const ROWS = [
  ['Ätzung', `${X}1`],
  ['Print, coloured', `${X}2`],
];
const TABBED = ROWS.map((row) => row.join('\t')).join('\r\n');

test.each([
  ['no header', `Ätzung,${X}1\n"Print, coloured",${X}2`, TWO],
  ['IRIs first, under a title', `Techniques\n\nURI;Term\n${X}1;Ätzung\n\n${X}2;Print, coloured\n`, TWO],
  ['a header in other words', `Technik\tAdresse\n${TABBED}`, TWO],
  ['a title and no header', `Techniques\n\n${TABBED}`, TWO],
  ['Windows-1252', Buffer.from(TABBED, 'latin1'), TWO],
  ['UTF-16', Buffer.from(`\uFEFF${TABBED}`, 'utf16le'), TWO],
  ['xlsx', await writeXlsx(ROWS).toBuffer(), TWO],
  ['a first row without an IRI', `label,iri\nText,\nÄtzung,${X}1`, ['Text', 'Ätzung :1']],
  ['labels alone', 'Label\nText\nName\nText', ['Text', 'Name']],
  ['a first term that could be a header', 'Text\nImage\nArt', ['Text', 'Image', 'Art']],
  [
    'codes and languages',
    'code,label@de,en,synonyms\nA,Stich,Engraving,Cut; Plate',
    ['Stich@deu Engraving@eng (Cut) (Plate) A'],
  ],
  ['an IRI in two rows', `Etching,${X}1\nEau-forte,${X}1`, ['Etching (Eau-forte) :1']],
  [
    'Turtle, with what is no concept or no longer one',
    turtle(`:s a s:ConceptScheme; s:prefLabel "All" . :c a s:Collection; s:prefLabel "Some" .
      :2 a s:Concept; s:prefLabel "Old"; <http://www.w3.org/2002/07/owl#deprecated> true .
      :1 s:prefLabel "Stich"@de, " Line\\n engraving "@en-GB; s:altLabel "Cut"@en; s:notation "A" .`),
    ['Line engraving@eng-gb Stich@deu (Cut@eng) :1 A'],
  ],
  [
    'SKOS-XL alone',
    turtle(
      `@prefix x: <http://www.w3.org/2008/05/skos-xl#> . :1 a s:Concept; x:prefLabel [ x:literalForm "Cut" ] .`,
    ),
    ['Cut :1'],
  ],
  [
    'RDF/XML in Latin-1',
    Buffer.from(xml(etching('Ätzung'), '<?xml version="1.0" encoding="ISO-8859-1"?>'), 'latin1'),
    ['Ätzung :1'],
  ],
  ['entities of its own', xml(etching('&e;'), '<!DOCTYPE r:RDF [<!ENTITY e "Etching">]>'), ['Etching :1']],
])('a vocabulary is read: %s', async (_, file, concepts) => {
  expect(await read(file)).toEqual(concepts);
});

test('the main language comes first, and is that of labels without one', async () => {
  const file = turtle(':1 s:prefLabel "Cut"@en, "Stich"@de . :2 s:prefLabel "Druck" .');
  expect(await read(file, 'de')).toEqual(['Druck@deu :2', 'Stich@deu Cut@eng :1']);
});

test.each([
  ['', /no terms/],
  [turtle(':a :b :c .'), /no terms/],
  [turtle(':1 s:prefLabel "Cut" ;\n oops'), /as Turtle.*line 2/],
  [turtle('<cut> s:prefLabel "Cut" .'), /"cut" has a relative IRI/],
  [xml(etching('Cut')).slice(0, -8), /as RDF\/XML.*ends before/],
  [xml(etching('&e;'), '<!DOCTYPE r:RDF [<!ENTITY e SYSTEM "labels.txt">]>'), /as RDF\/XML.*entity/],
  ['{ "@context": {} }', /none of them/],
  ['<!doctype html><html></html>', /none of them/],
  ['Etching,Radierung\nWoodcut,Holzschnitt', /cannot be told apart/],
  [`label,iri\nEtching,${X}1\nWoodcut,example.org/2`, /Row 3: "example.org\/2" is no IRI/],
  [`Techniques\nEtching,${X}1`, /Row 1: "Techniques" may be a title/],
  [`label,iri\n,${X}1`, /Row 2 has no label/],
  ['label\nPrint, coloured\nCut', /Row 2: "coloured" is in a column without a header/],
  [`${'a'.repeat(1001)},${X}1`, /longer than 1000/],
])('a faulty one is refused with its cause: %#', async (file, message) => {
  await expect(read(file)).rejects.toThrow(message);
});
