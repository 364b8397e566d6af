import { ConceptIndex } from './concept-index.js';
import { languageCodeOf, languageConcepts, recordLanguageOf } from './languages.js';
import { licenceConcepts, licenceLabel, licenceUrlOf } from './licences.js';
import { roleCodeOf, roleConcepts, roleLabel } from './roles.js';

const CC = 'https://creativecommons.org';
const RS = 'http://rightsstatements.org/vocab';

test.each([
  [
    languageCodeOf,
    { de: 'deu', ger: 'deu', German: 'deu', französisch: 'fra', Русский: 'rus', Castilian: 'spa' },
  ],
  [languageCodeOf, { ga: 'gle', Ga: 'gaa', Twi: 'twi', Tagalog: 'tgl', Latin: 'lat', Elvish: undefined }],
  [recordLanguageOf, { en: 'eng', 'pt-BR': 'por-BR', FRE: 'fra', gsw: 'gsw', yue: 'yue' }],
  [
    roleCodeOf,
    { pht: 'pht', PHT: 'pht', photographer: 'pht', Fotografin: 'pht', Mitwirkender: 'ctb', Cook: undefined },
  ],
  [roleCodeOf, { 'http://id.loc.gov/vocabulary/relators/wdc': 'wdc', Supervisor: 'advisor' }],
  [
    licenceUrlOf,
    {
      'cc by-sa': `${CC}/licenses/by-sa/4.0/`,
      CC_BY_NC_3: undefined,
      'CC BY-NC-ND 1.0': `${CC}/licenses/by-nd-nc/1.0/`,
      'CC-0': `${CC}/publicdomain/zero/1.0/`,
      'public-domain-mark': `${CC}/publicdomain/mark/1.0/`,
      'Alle Rechte vorbehalten': `${RS}/InC/1.0/`,
      'In Copyright - EU Orphan Work': `${RS}/InC-OW-EU/1.0/`,
      'http://creativecommons.org/licenses/by/4.0/deed.de': `${CC}/licenses/by/4.0/`,
      'http://creativecommons.org/licenses/by/3.0/at/legalcode': `${CC}/licenses/by/3.0/at/`,
      'https://rightsstatements.org/page/NKC/1.0/?language=de': `${RS}/NKC/1.0/`,
      'https://example.org/licenses/by/4.0/': undefined,
    },
  ],
])('%p reads names and codes', (read, table) => {
  expect(Object.fromEntries(Object.keys(table).map((text) => [text, read(text)]))).toEqual(table);
});

test.each([
  ['languages', languageConcepts, languageCodeOf, 486],
  ['roles', roleConcepts, roleCodeOf, 308],
  ['licences', licenceConcepts, licenceUrlOf, 44],
])(
  'each of the %s has a code of its own, to which each of its labels leads',
  (_, concepts, codeOf, count) => {
    expect([concepts().length, new Set(concepts().map(({ code }) => code)).size]).toEqual([count, count]);
    expect(
      concepts().flatMap(({ code, labels }) => labels.filter(({ text }) => codeOf(text) !== code)),
    ).toEqual([]);
  },
);

test('codes are named in the language asked for, or in English', () => {
  expect([roleLabel('pht', 'de-AT'), roleLabel('pht', 'fr'), roleLabel('zzz', 'en')]).toEqual([
    'Fotograf/in',
    'Photographer',
    undefined,
  ]);
  expect(
    [`${RS}/NKC/1.0/`, `${CC}/licenses/by/3.0/at`, 'Mine'].map((url) => licenceLabel(url, 'de')),
  ).toEqual(['Kein Urheberrechtsschutz bekannt', 'CC BY 3.0 AT', undefined]);
});

test('whole labels come first, then starts of labels, of words, and parts of words, however far down the list', async () => {
  const texts = [
    ...Array.from({ length: 5000 }, (_, at) => `Siebdruck ${at}`),
    'Alter Druck',
    'Drucker',
    'Druck',
    'C++',
    'C#',
    'Bär',
  ];
  const index = await ConceptIndex.of(texts.map((text) => JSON.stringify({ labels: [{ text }] })));
  const found = async (query) => (await index.search(query, undefined, 4)).map(({ term }) => term.text);
  expect(await found('DRÜCK')).toEqual(['Druck', 'Drucker', 'Alter Druck', 'Siebdruck 0']);
  expect([await found('4999 sieb'), await found('|')]).toEqual([['Siebdruck 4999'], []]);
  const named = await Promise.all(['c#', 'c', 'bär', 'Bar'].map((text) => index.named(text)));
  expect(named.map((one) => one?.label.text)).toEqual(['C#', undefined, 'Bär', undefined]);
});
