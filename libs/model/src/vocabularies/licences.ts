// The licences and tools of Creative Commons, and the statements of RightsStatements.org.
import { type Concept, conceptNamed, labelIn, lazy } from './concept.js';
import { recordLanguageOf } from './languages.js';

const CC = 'https://creativecommons.org';
const KINDS = ['by', 'by-sa', 'by-nc', 'by-nc-sa', 'by-nd', 'by-nc-nd'];
const EARLIER_VERSIONS = ['3.0', '2.5', '2.0', '1.0'];

const CONDITIONS: Record<string, [english: string, german: string]> = {
  by: ['Attribution', 'Namensnennung'],
  nc: ['NonCommercial', 'Nicht kommerziell'],
  nd: ['NoDerivatives', 'Keine Bearbeitungen'],
  sa: ['ShareAlike', 'Weitergabe unter gleichen Bedingungen'],
};

const STATEMENTS: Record<string, [english: string, german: string, ...further: string[]]> = {
  InC: ['In Copyright', 'Urheberrechtsschutz', 'All rights reserved', 'Alle Rechte vorbehalten'],
  'InC-OW-EU': ['In Copyright - EU Orphan Work', 'Urheberrechtsschutz - Verwaistes Werk EU'],
  'InC-EDU': [
    'In Copyright - Educational Use Permitted',
    'Urheberrechtsschutz - Nutzung zu Bildungszwecken erlaubt',
  ],
  'InC-NC': [
    'In Copyright - Non-Commercial Use Permitted',
    'Urheberrechtsschutz - Nicht kommerzielle Nutzung gestattet',
  ],
  'InC-RUU': [
    'In Copyright - Rights-holder(s) Unlocatable or Unidentifiable',
    'Urheberrechtsschutz - Rechteinhaber nicht auffindbar oder identifizierbar',
  ],
  'NoC-CR': [
    'No Copyright - Contractual Restrictions',
    'Kein Urheberrechtsschutz - Vertragliche Beschränkungen',
  ],
  'NoC-NC': [
    'No Copyright - Non-Commercial Use Only',
    'Kein Urheberrechtsschutz - nur nicht kommerzielle Nutzung erlaubt',
  ],
  'NoC-OKLR': [
    'No Copyright - Other Known Legal Restrictions',
    'Kein Urheberrechtsschutz - Andere rechtliche Beschränkungen',
  ],
  'NoC-US': ['No Copyright - United States', 'Kein Urheberrechtsschutz - Vereinigte Staaten'],
  CNE: ['Copyright Not Evaluated', 'Urheberrechtsschutz nicht bewertet'],
  UND: ['Copyright Undetermined', 'Urheberrechtsschutz ungewiss', 'Urheberrecht ungeklärt'],
  NKC: ['No Known Copyright', 'Kein Urheberrechtsschutz bekannt'],
};

function conceptAt(url: string, english: string, german: string, ...further: string[]): Concept {
  return {
    code: url,
    iri: url,
    labels: [
      { text: english, language: 'eng' },
      { text: german, language: 'deu' },
    ],
    altLabels: further.map((text) => ({ text })),
  };
}

/** Version 1.0 has its conditions in another order. */
const licenceAt = (kind: string, version: string): string =>
  `${CC}/licenses/${kind === 'by-nc-nd' && version === '1.0' ? 'by-nd-nc' : kind}/${version}/`;

const licencesOf = (version: string): Concept[] =>
  KINDS.map((kind) => {
    const name = `CC ${kind.toUpperCase()} ${version}`;
    const spelt = (at: 0 | 1) => kind.split('-').map((condition) => CONDITIONS[condition]?.[at]);
    const inWords = [spelt(0).join('-'), spelt(1).join(' - ')];
    return conceptAt(
      licenceAt(kind, version),
      name,
      name,
      ...inWords.map((words) => `Creative Commons ${words} ${version}`),
    );
  });

/** Those in use today come first. */
export const licenceConcepts = lazy((): Concept[] => [
  ...licencesOf('4.0'),
  conceptAt(
    `${CC}/publicdomain/zero/1.0/`,
    'CC0 (no rights reserved)',
    'CC0 (keine Rechte vorbehalten)',
    'CC0',
    'CC0 1.0',
  ),
  conceptAt(
    `${CC}/publicdomain/mark/1.0/`,
    'Public domain',
    'Gemeinfrei',
    'Public Domain Mark',
    'Public Domain Mark 1.0',
  ),
  ...Object.entries(STATEMENTS).map(([id, names]) =>
    conceptAt(`http://rightsstatements.org/vocab/${id}/1.0/`, ...names),
  ),
  ...EARLIER_VERSIONS.flatMap(licencesOf),
]);

/** The address of a licence or a statement, from that of any of its pages. A licence's port to a country stays. */
function addressIn(url: string): string | undefined {
  const [, path] =
    /^https?:\/\/(?:www\.)?creativecommons\.org\/((?:licenses|publicdomain)\/[a-z-]+\/\d\.\d(?:\/(?:[a-z]{2,3}|scotland)(?![a-z]))?)(?:[/?#]|$)/.exec(
      url,
    ) ?? [];
  if (path) return `${CC}/${path}/`;
  const [, id] =
    /^https?:\/\/rightsstatements\.org\/(?:vocab|page)\/([\w-]+)\/1\.0(?:[/?#]|$)/.exec(url) ?? [];
  return id && Object.hasOwn(STATEMENTS, id) ? `http://rightsstatements.org/vocab/${id}/1.0/` : undefined;
}

/** The URL for a licence's name, such as "CC BY-SA" or "In Copyright", or for the address of one of its pages. */
export function licenceUrlOf(text: string): string | undefined {
  const name = text.toLowerCase().replace(/[\s_-]+/g, '-');
  const [, kind, version = '4.0'] = /^cc-?(by(?:-nc)?(?:-(?:sa|nd))?)(?:-(\d\.\d))?$/.exec(name) ?? [];
  if (kind) return licenceAt(kind, version);
  const spaced = name.replaceAll('-', ' ').replace(/^cc 0/, 'cc0').replace('domain 1.0', 'domain');
  return (
    addressIn(text) ??
    (conceptNamed(licenceConcepts(), text) ?? conceptNamed(licenceConcepts(), spaced))?.concept.code
  );
}

export function licenceLabel(url: string, language: string): string | undefined {
  const address = addressIn(url);
  const concept = licenceConcepts().find(({ code }) => code === address);
  if (concept) return labelIn(concept, recordLanguageOf(language)).text;
  const [, parts] = /\/licenses\/(.+)\/$/.exec(address ?? '') ?? [];
  return parts && `CC ${parts.replaceAll('/', ' ').toUpperCase()}`;
}
