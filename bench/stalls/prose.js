const VOCABULARY_SIZE = 60_000;
/** In order of frequency. Made-up words follow them. */
const COMMON_WORDS =
  `the of and a to in is was that for as with on by at it from an are this which or be his all
  not were also after their about other between against among river town church letter map history archive account
  survey northern early century mill bridge valley trade`.split(/\s+/);
const ONSETS = 'b br c ch d f g gr h k l m n p pl r s st t tr v w'.split(' ');
const VOWELS = 'a e i o u ea ou'.split(' ');
/** About the share of English words that begin with "a". */
const SHARE_WITH_A = 0.1;

/** A linear congruential generator: the same seed gives the same numbers, from 0 to 1. */
export function seededRandom(seed) {
  let state = Math.imul(seed, 0x9e3779b1);
  return () => (state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0) / 2 ** 32;
}

function makeVocabulary() {
  const random = seededRandom(1);
  const pick = (list) => list[Math.floor(random() * list.length)];
  const words = new Set(COMMON_WORDS);
  while (words.size < VOCABULARY_SIZE) {
    const syllables = Array.from({ length: pick([2, 2, 3]) }, () => pick(ONSETS) + pick(VOWELS));
    words.add((random() < SHARE_WITH_A ? 'a' : '') + syllables.join('') + pick(['', 'n', 'r', 's']));
  }
  return [...words];
}

const VOCABULARY = makeVocabulary();
/** By Zipf's law, the word of rank n has the weight 1/n. These are the running sums. */
const CUMULATIVE_WEIGHTS = new Float64Array(VOCABULARY_SIZE);
for (let at = 0; at < VOCABULARY_SIZE; at++)
  CUMULATIVE_WEIGHTS[at] = (CUMULATIVE_WEIGHTS[at - 1] ?? 0) + 1 / (at + 1);

function wordAt(fraction) {
  const weight = fraction * CUMULATIVE_WEIGHTS[VOCABULARY_SIZE - 1];
  let low = 0;
  let high = VOCABULARY_SIZE - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (CUMULATIVE_WEIGHTS[middle] < weight) low = middle + 1;
    else high = middle;
  }
  return VOCABULARY[low];
}

/** Gives a function that writes so many words with natural frequencies. */
export function proseWriter(seed) {
  const random = seededRandom(seed);
  return (count) => Array.from({ length: count }, () => wordAt(random())).join(' ');
}

/** Prose of exactly this many characters. */
export function proseOfLength(seed, length) {
  return proseWriter(seed)(Math.ceil(length / 4)).slice(0, length);
}
