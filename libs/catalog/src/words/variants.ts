// The tokens by which a word is found in other forms. The index holds them after the exact tokens of each text.
// Each starts with a sign that no exact token has, and then says what kind of key it is.
import {
  eachToken,
  type IsVariant,
  MAX_VARIED_LENGTH,
  type SearchFacts,
  type Term,
  tokensOf,
} from '@scrinium/model';
import { LRUCache } from 'lru-cache';
import { guessLanguages, type Stem, stemmedAmong, stemsOf } from './languages.js';
import { bareOf, consonantsOf, isAscii, romanOf, soundOf, spellingOf, withThreeVowels } from './spelling.js';

export type Phrase = Pick<Term, 'tokens' | 'isPrefix'>;

/** What is known of a text beside its words. */
export interface Hints {
  /** Those in Latin letters that it is stemmed in. */
  languages: string[];
  /** The folded words of its names. Only a description has this, and only a description is transliterated. */
  names?: string[];
}

/** Sounds are kept apart by script, so that two ordinary words of one script never meet by their sound. */
type Kind =
  'spelling' | 'bare' | 'foreignsound' | 'latinsound' | 'namesound' | 'abjadconsonants' | 'latinconsonants';

const MARKS: Record<Kind, string> = {
  spelling: 's',
  bare: 'b',
  foreignsound: 'f',
  latinsound: 'l',
  namesound: 'n',
  abjadconsonants: 'a',
  latinconsonants: 'c',
};

const tokenOf = (kind: Kind, key: string): string => `§${MARKS[kind]}§${key}`;
const stemToken = ([language, stem]: Stem): string => `§${language}§${stem}`;

/** Most English words are their own stems. Their exact tokens serve for those, which spares the index half of them. */
const isPlain = ([language]: Stem): boolean => language === 'en';

/** Shorter keys would join too many different names. */
const SHORTEST = { name: 5, consonants: 3, latin: 3 };
const LONGEST_WORD = 40;

const LATIN = /^[\p{sc=Latin}\u02B0-\u02FF]/u;
const ABJAD = /^[\p{sc=Arabic}\p{sc=Hebrew}]/u;
/** Each of their letters is a token, so their names are romanised as a whole. */
const SYLLABLES = /[\p{sc=Han}\p{sc=Hangul}\p{sc=Hiragana}\p{sc=Katakana}ー]{1,8}/gu;
/** With Persian's non-joiner, which is often left out too. */
const APOSTROPHE = /['’‘`\u02BC\u200C]/;
const LETTERS = String.raw`[\p{L}\p{M}]`;
const APOSTROPHE_WORD = new RegExp(
  `(?<!${LETTERS})${LETTERS}{1,40}(?:${APOSTROPHE.source}${LETTERS}{1,40}){1,3}`,
  'gu',
);

function scriptOf(word: string): 'latin' | 'abjad' | 'foreign' | undefined {
  if (word.length > LONGEST_WORD || !/^\p{L}/u.test(word) || /\d/.test(word)) return undefined;
  if (LATIN.test(word)) return 'latin';
  if (ABJAD.test(word)) return 'abjad';
  return word.search(SYLLABLES) === 0 ? undefined : 'foreign';
}

const ifLong = (kind: Kind, key: string, shortest: number): string[] =>
  key.length >= shortest ? [tokenOf(kind, key)] : [];

const sounds = new LRUCache<string, string>({ max: 10_000, memoMethod: soundOf });

/** What a word of a description is indexed under, for searches in another script or transliteration. */
function soundTokens(word: string, isName: boolean): string[] {
  const script = scriptOf(word);
  if (!script || (!isName && (script === 'abjad' || (script === 'latin' && !/\p{Lu}/u.test(word)))))
    return [];
  const sound = sounds.memo(word);
  if (script === 'abjad') return ifLong('abjadconsonants', consonantsOf(sound), SHORTEST.consonants);
  const asName = isName ? ifLong('namesound', withThreeVowels(sound), SHORTEST.name) : [];
  if (script === 'foreign') return [...ifLong('foreignsound', sound, 1), ...asName];
  const consonants = isName ? ifLong('latinconsonants', consonantsOf(sound), SHORTEST.consonants) : [];
  return [...ifLong('latinsound', sound, SHORTEST.latin), ...asName, ...consonants];
}

const soughtStems = (word: string, languages: string[]): string[] =>
  stemsOf(word, languages).flatMap((stem) => [stemToken(stem), ...(isPlain(stem) ? [stem[1]] : [])]);

/** The counterparts of `soundTokens` for a word that is searched for. */
function soughtSounds(word: string): string[] {
  const script = scriptOf(word);
  if (!script) return [];
  const sound = sounds.memo(word);
  if (script === 'abjad') return ifLong('latinconsonants', consonantsOf(sound), SHORTEST.consonants);
  const asName = ifLong('namesound', withThreeVowels(sound), SHORTEST.name);
  if (script === 'foreign') return [...ifLong('latinsound', sound, SHORTEST.latin), ...asName];
  const consonants = ifLong('abjadconsonants', consonantsOf(sound), SHORTEST.consonants);
  return [...ifLong('foreignsound', sound, 1), ...asName, ...consonants];
}

/** `毛泽东` under Mao, Zedong and both together. */
function syllableTokens(run: string, names: Set<string>): string[] {
  const letters = tokensOf(run).map(({ folded }) => folded);
  if (!letters.every((letter) => names.has(letter))) return [];
  const parts = [letters, letters.slice(0, 1), letters.slice(1)].map((some) => soundOf(some.join('')));
  return parts.flatMap((sound) => ifLong('foreignsound', sound, 2));
}

function wordsIn(text: string): { word: string; folded: string }[] {
  return tokensOf(text).map(({ start, end, folded }) => ({ word: text.slice(start, end), folded }));
}

type Description = Pick<SearchFacts, 'title' | 'text'> & Partial<Pick<SearchFacts, 'languages' | 'names'>>;

export function hintsOf(description: Description): Hints {
  const hints = knownHints.get(description) ?? findHints(description);
  knownHints.set(description, hints);
  return hints;
}

/** Several tables ask for those of one description. */
const knownHints = new WeakMap<Description, Hints>();

function findHints({ title, text, languages = [], names = [] }: Description): Hints {
  const stated = stemmedAmong(languages);
  const isUnsure = languages.length === 0 || languages.includes('und');
  const guessed = isUnsure ? guessLanguages(`${title} ${text}`.slice(0, MAX_VARIED_LENGTH)) : [];
  const words = tokensOf(names.join(' ').slice(0, MAX_VARIED_LENGTH)).map(({ folded }) => folded);
  return { languages: [...new Set([...stated, ...guessed])].sort(), names: [...new Set(words)] };
}

function wordTokens(word: string, folded: string, { languages }: Hints, names?: Set<string>): string[] {
  const stems = stemsOf(word, languages).filter((stem) => !isPlain(stem) || stem[1] !== folded);
  const tokens = stems.map(stemToken);
  const bare = isAscii(word) ? folded : bareOf(word);
  if (bare !== folded && bare !== '') tokens.push(tokenOf('bare', bare));
  return names ? tokens.concat(soundTokens(word, names.has(folded))) : tokens;
}

/**
 * A text as it is indexed: its exact tokens, and their variants. Of these, the spellings stand in the order of their
 * words, so that phrases find them; a text that is spelt plainly has none.
 */
export function indexedOf(text: string, hints: Hints): { exact: string[]; variants: string[] } {
  const names = hints.names && new Set(hints.names);
  const exact: string[] = [];
  const spellings: string[] = [];
  const others = new Set<string>();
  const known = new Map<string, string>();
  let isRespelt = false;
  for (const { start, end, folded } of eachToken(text)) {
    exact.push(folded);
    if (end > MAX_VARIED_LENGTH) continue;
    const word = text.slice(start, end);
    let spelling = known.get(word);
    if (spelling === undefined) {
      known.set(word, (spelling = spellingOf(word)));
      isRespelt ||= spelling !== folded;
      for (const token of wordTokens(word, folded, hints, names)) others.add(token);
    }
    if (spelling) spellings.push(spelling);
  }
  const varied = text.slice(0, MAX_VARIED_LENGTH);
  if (APOSTROPHE.test(varied))
    for (const word of varied.match(APOSTROPHE_WORD) ?? []) others.add(tokenOf('bare', bareOf(word)));
  if (names)
    for (const run of varied.match(SYLLABLES) ?? [])
      for (const token of syllableTokens(run, names)) others.add(token);
  const inOrder = isRespelt ? spellings.map((spelling) => tokenOf('spelling', spelling)) : [];
  return { exact, variants: [...inOrder, ...others] };
}

/** What finds a term in other forms. In quotes and before a `*`, only the spelling can differ. */
export function variantPhrasesOf(term: Term, languages: string[]): Phrase[] {
  if (term.pid !== undefined) return [];
  const { tokens, isPrefix } = term;
  const words = wordsIn(term.text)
    .slice(0, tokens.length)
    .map(({ word }) => word);
  const spellings = words.map(spellingOf).filter(Boolean);
  const [word] = words;
  if (word === undefined || spellings.length === 0) return [];
  const isOneWord = words.length === 1 || term.text.match(APOSTROPHE_WORD)?.[0] === term.text;
  const bare = isOneWord ? bareOf(words.join('')) : '';
  const isFree = words.length === 1 && !term.isQuoted && !isPrefix;
  const phrases = [
    spellings,
    spellings.map((spelling) => tokenOf('spelling', spelling)),
    ...(bare ? [[bare], [tokenOf('bare', bare)]] : []),
    ...(isFree ? [...soughtStems(word, languages), ...soughtSounds(word)].map((token) => [token]) : []),
  ];
  const distinct = new Set(phrases.map((phrase) => phrase.join(' ')));
  distinct.delete(tokens.join(' '));
  return [...distinct].map((phrase) => ({ tokens: phrase.split(' '), isPrefix }));
}

/** For snippets: whether a word of a text with these hints is among what the phrases find. */
export function variantTest(phrases: Phrase[], hints: Hints): IsVariant {
  const names = hints.names && new Set(hints.names);
  const single = phrases.filter(({ tokens }) => tokens.length === 1);
  // A phrase's words are marked where they are respelt. As they were typed, they would be marked wherever they stand.
  const respelt = new Set(phrases.flatMap(({ tokens }) => tokens));
  return (word, folded) => {
    const spelling = spellingOf(word);
    if (spelling !== folded && respelt.has(tokenOf('spelling', spelling))) return true;
    const own = [folded, tokenOf('spelling', spelling), ...wordTokens(word, folded, hints, names)];
    return single.some(({ tokens: [wanted = ''], isPrefix }) =>
      own.some((token) => (isPrefix ? token.startsWith(wanted) : token === wanted)),
    );
  };
}

const formsOf = (word: string, folded: string, isRomanised: boolean): string[] =>
  [...new Set([folded, spellingOf(word), bareOf(word), isRomanised ? romanOf(word) : ''])].filter(Boolean);

/** The words by which a search within a facet finds a value. */
export const facetWordsOf = (value: string): string =>
  wordsIn(value)
    .flatMap(({ word, folded }) => formsOf(word, folded, true))
    .join(' ');

/** For each word of such a search, the forms of which one must be found. A romanised syllable would find too much. */
export const soughtFormsOf = (text: string): string[][] =>
  wordsIn(text)
    .map(({ word, folded }) => formsOf(word, folded, scriptOf(word) === 'foreign'))
    .filter(({ length }) => length > 0);
