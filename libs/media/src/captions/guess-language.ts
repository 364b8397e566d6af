/** Scripts that mostly stand for one language. Japanese is written with Chinese characters too, so it comes first. */
const SCRIPTS: [language: string, letters: RegExp][] = [
  ['ja', /[\p{sc=Hiragana}\p{sc=Katakana}]/gu],
  ['ko', /\p{sc=Hangul}/gu],
  ['zh', /\p{sc=Han}/gu],
  ['el', /\p{sc=Greek}/gu],
  ['he', /\p{sc=Hebrew}/gu],
  ['th', /\p{sc=Thai}/gu],
];

/** Frequent words, with few that two of these languages share. */
const COMMON_WORDS = Object.entries({
  en: 'the and of that you with this are have it they what which not from where who',
  de: 'der und ich nicht das ist ein eine wir sie auf mit den auch dem zu hat',
  fr: 'le les des est une et pour vous nous pas dans sur avec qui je du ce',
  es: 'el los las y una pero muy con por para está yo del es cuando hay',
  it: 'che di non per sono della gli è anche questo ho più molto nel ma',
  pt: 'não uma os em você é com muito ao isso eu foi mas então ele',
  nl: 'het een ik niet van dat zijn voor maar ook op wij naar heeft',
  sv: 'och att är jag inte som på för med av ett från',
  pl: 'się nie jest że jak ale tak był tego przez jestem czy',
  cs: 'jsem že ale jako byl jsme není když také který',
  tr: 'bir ve bu için çok ama ben değil gibi daha',
  ru: 'и что это как он она мы был было очень когда',
  uk: 'і що це як він вона ми був було дуже коли',
  ar: 'في على إلى أن هذا التي كان هذه',
}).map(([language, words]) => ({ language, words: new Set(words.split(' ')) }));

const MIN_WORDS = 3;

/** A language tag, where a text leaves little doubt. */
export function guessLanguage(text: string): string | undefined {
  const letters = text.match(/\p{L}/gu)?.length ?? 0;
  const byScript = SCRIPTS.find(([, script]) => (text.match(script)?.length ?? 0) > letters / 4);
  if (byScript) return byScript[0];
  const found = text.toLowerCase().match(/\p{L}+/gu) ?? [];
  const [best, second] = COMMON_WORDS.map(({ language, words }) => {
    const own = found.filter((word) => words.has(word));
    return { language, count: own.length, kinds: new Set(own).size };
  }).sort((a, b) => b.count - a.count);
  const isClear =
    best && best.kinds >= MIN_WORDS && best.count >= Math.max(2 * (second?.count ?? 0), found.length / 12);
  return isClear ? best.language : undefined;
}
