import { readFileSync } from 'node:fs';
import { licenceConcepts, modelDefinitionSchema, resolveFields } from '@scrinium/model';
import { parse } from 'yaml';
import { irisOf } from '../iris.js';
import type { DescriptiveRecord } from '../record.js';
import { coarTypeOf, coarVersionOf } from './coar.js';
import { europeanaRightsOf, europeanaTakes } from './europeana-rights.js';
import { fundingOf } from './funding.js';
import { refusalsOf } from './refusals.js';

const base = modelDefinitionSchema.parse(parse(readFileSync('content-models/DigitalObject.yaml', 'utf8')));
const fields = resolveFields(base.fields ?? [], []);
const work = (record: DescriptiveRecord, model = 'Asset', label = 'Mill') => ({
  pid: 'o:1',
  record,
  fields,
  label,
  lineage: [model],
});
const CC = 'http://creativecommons.org/licenses';
const RS = 'http://rightsstatements.org/vocab';

test.each([
  [['https://creativecommons.org/licenses/by/4.0/'], `${CC}/by/4.0/`, true],
  [['https://www.creativecommons.org/licenses/by-sa/3.0/at/deed.de'], `${CC}/by-sa/3.0/at/`, true],
  [['https://creativecommons.org/licenses/by/2.5/scotland/'], `${CC}/by/2.5/scotland/`, true],
  [['https://rightsstatements.org/page/InC/1.0/?language=de'], `${RS}/InC/1.0/`, true],
  [[`${RS}/UND/1.0/`, `${CC}/by/4.0`], `${CC}/by/4.0/`, true],
  [[], `${RS}/CNE/1.0/`, true],
  [['CC BY'], `${RS}/CNE/1.0/`, true],
  [[`${RS}/InC-NC/1.0/`], `${RS}/InC-NC/1.0/`, false],
  [[`${CC}/by/4.0/de/`], `${CC}/by/4.0/de/`, false],
  [[`${CC}/by/2.1/`], `${CC}/by/2.1/`, false],
  [['http://www.gnu.org/licenses/gpl-3.0.txt'], 'http://www.gnu.org/licenses/gpl-3.0.txt', false],
])('the rights %j go to Europeana as %s', (given, sent, isTaken) => {
  expect([europeanaRightsOf({ 'edm:rights': given }), europeanaTakes(sent)]).toEqual([sent, isTaken]);
});

test('of the shipped licences, Europeana refuses only the six statements that it does not know', () => {
  const refused = licenceConcepts().filter(
    ({ code }) => !europeanaTakes(europeanaRightsOf({ 'edm:rights': code })),
  );
  expect(refused.map(({ code }) => code)).toEqual(
    ['InC-NC', 'InC-RUU', 'NoC-CR', 'NoC-US', 'UND', 'NKC'].map((id) => `${RS}/${id}/1.0/`),
  );
});

const WHOLE = { 'role:aut': ['A'], 'dce:subject': ['mills'], 'dcterms:language': ['deu'] };

test.each([
  [work(WHOLE), []],
  [work(WHOLE, 'Asset', 'o:1'), ['openaire-title', 'europeana-title']],
  [work({ ...WHOLE, 'bf:note': ['A mill'] }, 'Asset', ''), ['openaire-title']],
  [
    work({ 'role:ctb': ['A'], 'dce:coverage': ['x'] }),
    ['openaire-creator', 'europeana-topic', 'europeana-language'],
  ],
  [work({ 'role:pht': ['A'] }, 'Picture'), []],
  [work({ 'role:aut': ['A'] }, 'Book'), ['europeana-language']],
  [work({ 'role:aut': ['A'], 'edm:hasType': ['still image'] }, 'Container'), []],
  [work({ ...WHOLE, 'dce:subject': [], 'dcterms:temporal': ['1930'] }), []],
  [work({ ...WHOLE, 'frapo:isOutputOf': [{ 'frapo:hasProjectIdentifier': ['P1'] }] }), ['openaire-funder']],
  [work({ ...WHOLE, 'edm:rights': [`${RS}/NKC/1.0/`] }), ['europeana-rights']],
])('record %# is refused for its reasons', (given, reasons) => {
  expect(refusalsOf(given)).toEqual(reasons);
});

test.each([
  [{}, 'Asset', 'other'],
  [{}, 'PDFDocument', 'text'],
  [{ 'dcterms:type': ['text'], 'edm:hasType': ['Masterarbeit'] }, 'PDFDocument', 'master thesis'],
  [{ 'dcterms:type': ['info:eu-repo/semantics/article'] }, 'Asset', 'journal article'],
  [
    { 'edm:hasType': [{ 'skos:exactMatch': ['https://purl.org/coar/resource_type/c_ddb1'] }] },
    'Asset',
    'dataset',
  ],
  [{ 'edm:hasType': ['book'], 'oaire:resourceType': ['report'] }, 'Book', 'report'],
  [{ 'dcterms:type': ['text'] }, 'Book', 'book'],
  [{ 'bf:dissertation': [{ 'bf:degree': ['MA'] }] }, 'PDFDocument', 'thesis'],
])('%j in a %s has the COAR type %s', (record, model, label) => {
  expect(coarTypeOf(work(record, model)).label).toBe(label);
});

test.each([
  [{}, 'NA', true],
  [{ 'oaire:version': ['accepted version'] }, 'AM', true],
  [{ 'dcterms:type': ['info:eu-repo/semantics/publishedVersion'] }, 'VoR', true],
  [{ 'oaire:version': ['2.1.0'] }, '2.1.0', false],
])('%j has the version %s', (record, label, hasIri) => {
  const version = coarVersionOf(work(record));
  expect([version.label, version.iri !== undefined]).toEqual([label, hasIri]);
});

const numbered = (...numbers: string[]) => ({ 'frapo:hasProjectIdentifier': numbers });

test.each([
  [['F'], [], ['F']],
  [['F'], [numbered('1', '2')], ['F 1', 'F 2']],
  [['F', 'G'], [numbered('1', '2')], ['F 1', 'G 2']],
  [['F', 'G'], [numbered('1')], ['F', 'G', '1']],
  [['F'], [numbered('1'), { 'skos:prefLabel': ['Mills'] }], ['F 1 Mills']],
  [['F'], [{ ...numbered('1'), 'frapo:hasFundingAgency': ['F', 'G'] }], ['F 1', 'G 1']],
  [['F'], [{ '@type': 'aiiso:Programme', 'skos:prefLabel': ['Physics'] }], ['F']],
])('the funders %j and the projects %j are paired as %j', (funders, projects, pairs) => {
  const funding = fundingOf({ 'frapo:hasFundingAgency': funders, 'frapo:isOutputOf': projects });
  expect(
    funding.map(({ funder, number, title }) => [funder?.name, number, title].filter(Boolean).join(' ')),
  ).toEqual(pairs);
});

test.each([
  [{ '@type': 'ids:gnd', '@value': '118540238' }, ['https://d-nb.info/gnd/118540238']],
  [{ '@type': 'ids:gnd', '@value': 'http://d-nb.info/gnd/1' }, ['http://d-nb.info/gnd/1']],
  ['https://de.wikipedia.org/wiki/Mühle', ['https://de.wikipedia.org/wiki/Mühle']],
  [{ '@type': 'phaidra:acnumber', '@value': 'AC1' }, []],
  ['https://example.org/%zz', []],
  ['https://example.org/a#b#c', []],
  ['javascript:alert(1)', []],
])('the match %j gives the IRIs %j', (match, iris) => {
  expect(irisOf({ 'skos:exactMatch': [match] })).toEqual(iris);
});
