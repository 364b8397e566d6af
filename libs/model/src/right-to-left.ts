// Which scripts run from right to left.

/** Their blocks in Unicode, for a character class. */
export const RIGHT_TO_LEFT_BLOCKS = String.raw`\u0590-\u08FF\uFB1D-\uFDFF\uFE70-\uFEFC\u{10800}-\u{10FFF}\u{1E800}-\u{1EFFF}`;

const LETTER = new RegExp(String.raw`(?=\p{L})[${RIGHT_TO_LEFT_BLOCKS}]`, 'u');

export const hasRightToLeftLetter = (text: string): boolean => LETTER.test(text);

/** By its first letter. */
export const startsRightToLeft = (text: string): boolean =>
  hasRightToLeftLetter(/\p{L}/u.exec(text)?.[0] ?? '');

/** For a code of ISO 15924. */
export const isRightToLeftScript = (script: string): boolean =>
  /^(arab|aran|hebr|syrc|thaa|nkoo|mand|samr|adlm|rohg)/i.test(script);

/** The script that a language is most often written in. Empty if that is not known. */
export function scriptOf(language: string): string {
  try {
    return new Intl.Locale(language).maximize().script ?? '';
  } catch {
    return '';
  }
}
