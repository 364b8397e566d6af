import type { Option } from '../forms/fields';
import { byName, languageName } from '../language/formats';
import { t } from '../language/messages';

const NOT_STATED = t('field.not-stated');
const CODES =
  'ara bos bul cat ces cym dan deu ell eng est eus fas fin fra gle grc heb hin hrv hun ind isl ita jpn kor lat lav lit mkd nld nor pol por ron rus san slk slv spa sqi srp swa swe tha tur ukr urd vie yid zho';

/** By ISO 639-2 code, as PHAIDRA's records have them. */
export const LANGUAGES: Option[] = [
  ['', NOT_STATED],
  ...CODES.split(' ')
    .map((code): Option => [code, languageName(code)])
    .sort(([, a], [, b]) => byName(a, b)),
];

/** By MARC relator code. */
const ROLE_CODES = [
  'aut',
  'art',
  'pht',
  'edt',
  'ill',
  'ctg',
  'cmp',
  'prf',
  'drt',
  'ive',
  'ivr',
  'trl',
  'pbl',
  'col',
  'dnr',
  'cph',
  'advisor',
  'ctb',
] as const;
export const ROLES = ROLE_CODES.map((code): Option => [code, t(`role.${code}`)]);

const CC = 'https://creativecommons.org';
export const LICENCES = Object.entries({
  '': NOT_STATED,
  [`${CC}/licenses/by/4.0/`]: 'CC BY 4.0',
  [`${CC}/licenses/by-sa/4.0/`]: 'CC BY-SA 4.0',
  [`${CC}/licenses/by-nc/4.0/`]: 'CC BY-NC 4.0',
  [`${CC}/licenses/by-nc-sa/4.0/`]: 'CC BY-NC-SA 4.0',
  [`${CC}/licenses/by-nd/4.0/`]: 'CC BY-ND 4.0',
  [`${CC}/licenses/by-nc-nd/4.0/`]: 'CC BY-NC-ND 4.0',
  [`${CC}/publicdomain/zero/1.0/`]: t('licence.cc0'),
  [`${CC}/publicdomain/mark/1.0/`]: t('licence.public-domain'),
  'http://rightsstatements.org/vocab/InC/1.0/': t('licence.in-copyright'),
  'http://rightsstatements.org/vocab/UND/1.0/': t('licence.undetermined'),
});

export const roleName = (code: string): string =>
  new Map(ROLES).get(code) ?? t('record.other-role', { code });

export function licenceName(url: string): string {
  const [, kind, version] = /creativecommons\.org\/licenses\/([a-z-]+)\/([\d.]+)/.exec(url) ?? [];
  return kind
    ? `CC ${kind.toUpperCase()} ${version ?? ''}`
    : (new Map(LICENCES).get(url.replace(/^http:(?=\/\/creative)/, 'https:')) ?? url);
}
