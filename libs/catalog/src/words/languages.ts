// Snowball's stemmers, and which of them a text needs.
import { createRequire } from 'node:module';
import { LRUCache } from 'lru-cache';
import type { newStemmer, Stemmer } from 'snowball-stemmers';
import { bareOf, spellingOf } from './spelling.js';

/** For each language in Latin letters: its stemmer, and frequent words by which a text in it is known. */
const LATIN: Record<string, [stemmer: string, markers: string]> = {
  ca: ['catalan', 'els amb dels les per que és això aquest'],
  cs: ['czech', 'že jsem jako který které ale pro bylo jsou'],
  da: ['danish', 'og af til ikke med det som blev efter'],
  de: ['german', 'der die das und nicht mit von ist dem ein'],
  en: ['english', 'the and of with that this from was which'],
  es: ['spanish', 'el los las del por con para que una y'],
  eu: ['basque', 'eta bat ere dira baina zen dute edo'],
  fi: ['finnish', 'ja että oli ovat mutta myös sekä joka'],
  fr: ['french', 'le les des du et est dans pour une au'],
  ga: ['irish', 'agus bhí atá leis chun ní sé nach'],
  hu: ['hungarian', 'az és hogy nem egy volt meg csak'],
  it: ['italian', 'il di che della per gli non sono nel'],
  nl: ['dutch', 'het een van niet zijn voor met dat op'],
  no: ['norwegian', 'og av til ikke med det som ble etter'],
  pt: ['portuguese', 'os não uma com para que dos em ao'],
  ro: ['romanian', 'și şi în cu pentru este din sunt că'],
  sl: ['slovene', 'je ki tudi pa kot bil ali sem'],
  sv: ['swedish', 'och att av är för med som inte till'],
  tr: ['turkish', 've bir bu için ile olarak daha olan'],
};

/** A word's own letters can tell its language, whatever the record says. */
const BY_LETTERS: Record<string, [stemmer: string, letters: RegExp]> = {
  ar: ['arabic', /\p{sc=Arabic}/u],
  hy: ['armenian', /\p{sc=Armenian}/u],
  ru: ['russian', /\p{sc=Cyrillic}/u],
  ta: ['tamil', /\p{sc=Tamil}/u],
};

/** Those of the pages. A text that is too short to tell its language is taken to be in these. */
export const DEFAULT_LANGUAGES = ['de', 'en'];

const LANGUAGES_OF_MARKER = new Map<string, string[]>();
for (const [language, [, markers]] of Object.entries(LATIN))
  for (const marker of markers.split(' '))
    LANGUAGES_OF_MARKER.set(marker, [...(LANGUAGES_OF_MARKER.get(marker) ?? []), language]);

const FEWEST_MARKERS = 2;
const SURE_MARKERS = 4;

export function guessLanguages(text: string): string[] {
  const counts = new Map<string, number>();
  for (const word of new Set(text.toLowerCase().split(/\P{L}+/u)))
    for (const language of LANGUAGES_OF_MARKER.get(word) ?? [])
      counts.set(language, (counts.get(language) ?? 0) + 1);
  const most = Math.max(0, ...counts.values());
  const found = [...counts].filter(([, count]) => count >= Math.max(FEWEST_MARKERS, most / 2));
  const languages = found.map(([language]) => language);
  return [...new Set(most >= SURE_MARKERS ? languages : [...languages, ...DEFAULT_LANGUAGES])].sort();
}

/** Of these language tags, the languages in Latin letters that have a stemmer. */
export const stemmedAmong = (tags: string[]): string[] =>
  tags
    .map((tag) => tag.replace(/-.*/, '').replace(/^n[bn]$/, 'no'))
    .filter((language) => Object.hasOwn(LATIN, language));

const stemmers = new Map<string, Stemmer>();
const stems = new LRUCache<string, string>({ max: 50_000 });

/** Snowball is loaded with the first word, so that commands which index nothing do without it. */
function stemmerOf(language: string): Stemmer {
  const known = stemmers.get(language);
  if (known) return known;
  const snowball = createRequire(import.meta.url)('snowball-stemmers') as { newStemmer: typeof newStemmer };
  const stemmer = snowball.newStemmer((LATIN[language] ?? BY_LETTERS[language])?.[0] ?? '');
  stemmers.set(language, stemmer);
  return stemmer;
}

/** Gives the spellings of a word one form, which its stemmer knows. */
function forStemmer(word: string, language: string): string {
  // German drops the dots of umlauts from its stems, so it must drop the e that stands for them.
  if (language === 'de') return word.replace(/(?<=[ao]|(?<![aeq])u)e/g, '');
  return language === 'ar' ? spellingOf(word).replace(/ه$/, 'ة') : word;
}

function stemOf(word: string, language: string): string {
  const key = `${language} ${word}`;
  const known = stems.get(key);
  if (known !== undefined) return known;
  const stem = bareOf(stemmerOf(language).stem(forStemmer(word, language)));
  stems.set(key, stem);
  return stem;
}

const PLAIN_WORD = /^[a-z]{3,40}$/;
const STEMMED = /^[\p{L}\p{M}]{3,40}$/u;

export type Stem = [language: string, stem: string];

/** A word's stem in each language that it can be in, of `latinLanguages` and those that its letters tell. */
export function stemsOf(word: string, latinLanguages: string[]): Stem[] {
  const lower = word.toLowerCase();
  if (PLAIN_WORD.test(lower)) return latinLanguages.map((language) => [language, stemOf(lower, language)]);
  const written = lower.normalize('NFC').replaceAll('\u00AD', '').replaceAll('ſ', 's');
  if (!STEMMED.test(written)) return [];
  const languages = /^\p{sc=Latin}/u.test(written)
    ? [...new Set([...latinLanguages, ...(/[äöüß]/.test(written) ? ['de'] : [])])]
    : Object.entries(BY_LETTERS).flatMap(([language, [, letters]]) =>
        letters.test(written) ? language : [],
      );
  return languages.map((language) => [language, stemOf(written, language)]);
}
