// Keys under which the spellings of one word meet. Each function takes the word as it is written.
import { foldText } from '@scrinium/model';
import anyAscii from 'any-ascii';

export const isAscii = (text: string): boolean => /^[ -~]*$/.test(text);

/** Letters that keyboards and writers exchange, and what stands for a letter where it cannot be typed. */
const USUAL = new Map(
  Object.entries({
    ...{ ä: 'ae', ö: 'oe', ü: 'ue', å: 'aa', ø: 'oe', đ: 'dj', ħ: 'h', ŋ: 'n', ə: 'e' },
    ...{ ک: 'ك', ڪ: 'ك', ی: 'ي', ى: 'ي', ې: 'ي', ے: 'ي', ة: 'ه', ہ: 'ه', ۃ: 'ه', ە: 'ه', ھ: 'ه', ٱ: 'ا' },
    ...{ ך: 'כ', ם: 'מ', ן: 'נ', ף: 'פ', ץ: 'צ', ѣ: 'е', і: 'и', ѳ: 'ф' },
  }),
);
const UNUSUAL = new RegExp(`[${[...USUAL.keys()].join('')}]`, 'gu');
/** The ayn, hamza, soft sign and ties of romanisations; the tatweel, and the small alef. */
const UNTYPED = /[\u02B0-\u02FF]|[\uFE20-\uFE2F]|\u0640|\u0670|[^\p{L}\p{N}\p{M}]/gu;
const KATAKANA_OFFSET = 0x60;

export const withAsciiDigits = (text: string): string => text.replace(/[^\P{Nd}0-9]/gu, anyAscii);

const respell = (text: string): string => text.replace(UNUSUAL, (letter) => USUAL.get(letter) ?? letter);

/** The word as it is typed on a plain keyboard of its script: `Mühle` as `muehle`. */
export function spellingOf(word: string): string {
  if (isAscii(word)) return word.toLowerCase();
  // Twice, as folding takes the dots off an umlaut, but also lays bare the letters of Arabic ligatures.
  const folded = respell(foldText(respell(word.toLowerCase().normalize('NFC'))));
  return withAsciiDigits(folded.replace(UNTYPED, '')).replace(/[ァ-ヶ]/g, (kana) =>
    String.fromCharCode(kana.charCodeAt(0) - KATAKANA_OFFSET),
  );
}

/** The word without accents and without the marks of romanisations: `Saʻdī` as `sadi`. */
export const bareOf = (word: string): string => foldText(word).replace(UNTYPED, '');

type Rules = [RegExp, string][];
const rewrite = (text: string, rules: Rules): string =>
  rules.reduce((result, [pattern, replacement]) => result.replace(pattern, replacement), text);

/** Where `anyAscii` drops a sound, or picks one that romanisations seldom use. */
const BEFORE_ROMANISING: Rules = [
  [/[čć]/g, 'ch'],
  [/[ذظ]/g, 'z'],
  [/ة/g, ''],
  [/ου|ού/g, 'u'],
];

export const romanOf = (word: string): string =>
  anyAscii(rewrite(word.toLowerCase().normalize('NFC'), BEFORE_ROMANISING))
    .toLowerCase()
    .replace(/[^a-z\d]/g, '');

/** What English, German, French and scholarly romanisations write differently. `ch` is both ч and х, so those merge. */
const SOUNDS: Rules = [
  [/schtsch|shch/g, 's'],
  [/tsch|tch|(?<!s)ch|kh|cz/g, 'h'],
  [/sch|[sz]h|sz|t[sz]|z|c(?=[eiy]|$)/g, 's'],
  [/ck|[cq]/g, 'k'],
  [/x/g, 'ks'],
  [/ph/g, 'f'],
  [/th/g, 't'],
  [/w|ff$/g, 'v'],
  [/[jy]/g, 'i'],
  [/ou/g, 'u'],
  [/(?<=^|[aou])ie/g, 'e'],
  [/(.)\1+/g, '$1'],
];

/** One key for `Чайковский`, `Tchaikovsky`, `Tschaikowski` and `Čajkovskij`. */
export const soundOf = (word: string): string => rewrite(romanOf(word), SOUNDS);

/** A sound with only the three vowels of Arabic, in which `Mohammed` and `Muhammad` meet. */
export const withThreeVowels = (sound: string): string => sound.replace(/e/g, 'a').replace(/o/g, 'u');

/** A sound as Arabic and Hebrew write it. Their w and y can be vowels, and g is Egypt's j. */
export const consonantsOf = (sound: string): string =>
  sound.replace(/[aeiouvg]/g, '').replace(/(.)\1+/g, '$1');
