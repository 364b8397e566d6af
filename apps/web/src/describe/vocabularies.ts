import { languageName } from '../parts/words';

const CODES =
  'ara bos bul cat ces cym dan deu ell eng est eus fas fin fra gle grc heb hin hrv hun ind isl ita jpn kor lat lav lit mkd nld nor pol por ron rus san slk slv spa sqi srp swa swe tha tur ukr urd vie yid zho';

/** By ISO 639-2 code, as PHAIDRA's records have them. */
export const LANGUAGES: [string, string][] = [
  ['', 'Not stated'],
  ...CODES.split(' ')
    .map((code): [string, string] => [code, code === 'grc' ? 'Ancient Greek' : languageName(code)])
    .sort(([, a], [, b]) => a.localeCompare(b)),
];

/** By MARC relator code. */
export const ROLES = Object.entries({
  aut: 'Author',
  art: 'Artist',
  pht: 'Photographer',
  edt: 'Editor',
  ill: 'Illustrator',
  ctg: 'Cartographer',
  cmp: 'Composer',
  prf: 'Performer',
  drt: 'Director',
  ive: 'Interviewee',
  ivr: 'Interviewer',
  trl: 'Translator',
  pbl: 'Publisher',
  col: 'Collector',
  dnr: 'Donor',
  cph: 'Copyright holder',
  advisor: 'Supervisor',
  ctb: 'Contributor',
});

const CC = 'https://creativecommons.org';
export const LICENCES = Object.entries({
  '': 'Not stated',
  [`${CC}/licenses/by/4.0/`]: 'CC BY 4.0',
  [`${CC}/licenses/by-sa/4.0/`]: 'CC BY-SA 4.0',
  [`${CC}/licenses/by-nc/4.0/`]: 'CC BY-NC 4.0',
  [`${CC}/licenses/by-nc-sa/4.0/`]: 'CC BY-NC-SA 4.0',
  [`${CC}/licenses/by-nd/4.0/`]: 'CC BY-ND 4.0',
  [`${CC}/licenses/by-nc-nd/4.0/`]: 'CC BY-NC-ND 4.0',
  [`${CC}/publicdomain/zero/1.0/`]: 'CC0 (no rights reserved)',
  [`${CC}/publicdomain/mark/1.0/`]: 'Public domain',
  'http://rightsstatements.org/vocab/InC/1.0/': 'All rights reserved',
  'http://rightsstatements.org/vocab/UND/1.0/': 'Copyright undetermined',
});

export const roleName = (code: string): string => new Map(ROLES).get(code) ?? `Role: ${code}`;

export function licenceName(url: string): string {
  const [, kind, version] = /creativecommons\.org\/licenses\/([a-z-]+)\/([\d.]+)/.exec(url) ?? [];
  return kind
    ? `CC ${kind.toUpperCase()} ${version ?? ''}`
    : (new Map(LICENCES).get(url.replace(/^http:(?=\/\/creative)/, 'https:')) ?? url);
}
