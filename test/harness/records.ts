import { record } from './samples.js';

export const text = (value, language = undefined) => [{ '@value': value, '@language': language }];
export const concept = (label, type = 'skos:Concept') => [{ '@type': type, 'skos:prefLabel': text(label) }];
export const CC_BY = 'https://creativecommons.org/licenses/by/4.0/';

export const FULL_RECORD = record('Mills of the valley', {
  'role:aut': [
    { '@type': 'schema:Person', 'schema:givenName': text('Given'), 'schema:familyName': text('Family') },
  ],
  'bf:note': concept('Water wheels & <sluices>', 'bf:Summary'),
  'dce:subject': concept('Hydraulics'),
  'dcterms:issued': ['1931-05'],
  'dcterms:language': ['deu'],
  'edm:rights': [CC_BY],
  'rdam:P30004': [{ '@type': 'ids:doi', '@value': '10.5555/mills' }],
});

const HOSTILE = 'a\u0000\u0008\u001b ]]> <b>&amp; "\ud800\uffff';

/** Records that are readable, but hold what no schema or vocabulary expects. */
export const ODD_RECORDS = [
  {},
  { 'dce:title': [], 'role:aut': [{}], 'bf:note': [[]], 'dcterms:language': [''], 'edm:rights': [null] },
  { 'dce:title': 'Plain', 'role:aut': 'Somebody', 'dcterms:issued': 1931, 'dcterms:language': true },
  {
    'dce:title': [{ 'bf:mainTitle': text(HOSTILE, 'not a language'), 'bf:subtitle': text(' ', '') }],
    'role:aut': [{ 'schema:name': text(HOSTILE), 'skos:exactMatch': ['https://orcid.org/%zz'] }],
    'role:<x>': [{ 'schema:familyName': text(HOSTILE, 'x'.repeat(20)) }],
    'dcterms:issued': ['about 800', '0000', '12345-99-99'],
    'dcterms:language': ['German (old)', HOSTILE],
    'edm:rights': ['http://example.org/a b%zz[1]#x#y', 'https://', HOSTILE],
    'rdam:P30004': [
      { '@type': HOSTILE, '@value': HOSTILE },
      { '@type': 'ids:doi', '@value': 'doi:' },
    ],
    'frapo:hasFundingAgency': concept(' '),
    __proto__x: { constructor: 'kept' },
  },
];
