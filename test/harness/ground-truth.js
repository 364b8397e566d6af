// The corpus's transcribed pages, and its way of counting errors. Plain JavaScript, as the benchmark uses it too.

/** With the character error rate in per cent that the corpus states for Debian's Tesseract 5.3.0. */
export const GROUND_TRUTH = [
  { name: 'eng-book-c016', extension: 'tif', stated: 0.1 },
  { name: 'eng-book-d015', extension: 'tif', stated: 0.2 },
  { name: 'eng-magazine', extension: 'tif', stated: 7.1 },
  { name: 'deu-bebel-0146', extension: 'tif', stated: 0.4 },
  { name: 'frk-clauren-0023', extension: 'jpg', stated: 11 },
  { name: 'frk-clauren-0122', extension: 'jpg', stated: 5 },
].map(({ name, extension, stated }) => ({
  name,
  stated,
  language: name.slice(0, 3),
  image: `books/ground-truth/${name}.${extension}`,
  truth: `books/ground-truth/${name}.txt`,
}));

const LETTERS = { '\uE42C': 'ä', '\uE644': 'ö', '\uE72B': 'ü', '\u0364': '\u0308', ſ: 's' };

const normalised = (text) =>
  text
    .replace(/\uE42C|\uE644|\uE72B|\u0364|ſ/g, (letter) => LETTERS[letter])
    .replace(/[\u2010-\u2015⸗]/g, '-')
    .replace(/[‘’‚]/g, "'")
    .replace(/[“”„]/g, '"')
    .normalize('NFKC')
    .replace(/-[ \t]*\r?\n\s*/g, '')
    .replace(/\s+/g, ' ')
    .trim();

/** Levenshtein's distance over the length of the truth, in per cent. */
export function errorRate(found, truth) {
  const ours = normalised(found);
  const theirs = normalised(truth);
  let row = Array.from({ length: theirs.length + 1 }, (_, at) => at);
  for (let i = 0; i < ours.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < theirs.length; j++)
      next.push(Math.min(row[j + 1] + 1, next[j] + 1, row[j] + Number(ours[i] !== theirs[j])));
    row = next;
  }
  return (100 * row.at(-1)) / theirs.length;
}

/** The words of our own ALTO, line by line. */
export const textOfAlto = (xml) =>
  xml
    .split('</TextLine>')
    .map((line) => [...line.matchAll(/CONTENT="([^"]*)"/g)].map(([, word]) => word).join(' '))
    .join('\n')
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
