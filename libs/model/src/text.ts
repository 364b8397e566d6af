import { z } from 'zod';

/** Characters that XML cannot carry: controls other than tab and line ends, and broken Unicode. */
const UNWRITABLE = /[^\t\n\r\u0020-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

export const MAX_LABEL_LENGTH = 2000;

export function writableText(text: string): string {
  return text.replace(UNWRITABLE, '\uFFFD');
}

export function plainText(maxLength: number): z.ZodString {
  return z
    .string()
    .trim()
    .max(maxLength)
    .refine((text) => writableText(text) === text, 'holds a control character');
}

export const labelSchema = /* @__PURE__ */ plainText(MAX_LABEL_LENGTH);

/** Makes a label of text that nobody typed as one, such as a file name or a record's title. */
export function labelFrom(text: string): string {
  return writableText(text.trim().slice(0, MAX_LABEL_LENGTH)).trim();
}

/** `at`, or the place before it if a cut there would split a character. */
export const cutAt = (text: string, at: number): number =>
  /[\uDC00-\uDFFF]/.test(text.charAt(at)) ? at - 1 : at;

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
