// Chooses system fonts for the text of a PDF that PDFium's built-in fonts cannot draw.
import { fontsNearest, type SystemFont } from './system-fonts.js';

/** How PDFium asks for a font that a PDF does not embed. */
export interface FontRequest {
  /** The font's name without its style, or that of the standard font which it stands for. */
  face: string;
  weight: number;
  isItalic: boolean;
  /** Windows' codes for a character set, and for pitch and family. */
  charset: number;
  pitchFamily: number;
}

/** What one page prints in a font that the PDF does not embed. */
export interface FontUse {
  name: string;
  /** Code points. */
  printed: Set<number>;
  /** The code points that the built-in fonts lack. */
  missing: Set<number>;
}

/** Han characters have different shapes in each of these languages. */
const LANGUAGES = new Map([
  [128, 'ja'],
  [129, 'ko'],
  [134, 'zh-cn'],
  [136, 'zh-tw'],
]);
const FIXED_PITCH = 0x01;
const ROMAN = 0x10;
const BOLD_WEIGHT = 600;

/** The system font that has the most of what is printed in the requested font, if the built-in one has less. */
export function substituteFor(request: FontRequest, uses: FontUse[]): SystemFont | undefined {
  const own = uses.filter((use) => isFor(request, use));
  let fewest = new Set(own.flatMap(({ missing }) => [...missing])).size;
  if (fewest === 0) return undefined;
  const printed = [...new Set(own.flatMap((use) => [...use.printed]))];
  const { face, weight, isItalic, charset, pitchFamily } = request;
  const generic = pitchFamily & FIXED_PITCH ? 'monospace' : pitchFamily & ROMAN ? 'serif' : 'sans';
  const fonts = fontsNearest({
    families: [familyOf(face), generic],
    isBold: weight >= BOLD_WEIGHT,
    isItalic,
    language: LANGUAGES.get(charset),
  });
  let best: SystemFont | undefined;
  for (const font of fonts) {
    const lacking = printed.filter((point) => !font.covers(point)).length;
    if (lacking >= fewest) continue;
    best = font;
    fewest = lacking;
    if (fewest === 0) break;
  }
  return best;
}

/** The names of the fonts with characters that are still not drawn once each request has its substitute. */
export function fontsWithoutSubstitute(requests: FontRequest[], uses: FontUse[]): string[] {
  const isDrawn = (use: FontUse) =>
    requests.some((request) => {
      const font = isFor(request, use) && substituteFor(request, uses);
      return font && [...use.printed].every((point) => font.covers(point));
    });
  return uses.filter((use) => use.missing.size > 0 && !isDrawn(use)).map(({ name }) => name);
}

/** PDFium does not say which of the PDF's fonts a request is for, so they are matched by name. */
function isFor({ face }: FontRequest, { name }: FontUse): boolean {
  return comparable(name).startsWith(comparable(familyOf(face)));
}

const familyOf = (face: string): string => face.replace(/[-,].*/s, '');

/** PDFium asks for Helvetica in place of Arial, and for one family in place of all narrow ones. */
function comparable(name: string): string {
  if (/Narrow|Condensed/.test(name)) return 'narrow';
  return name
    .replace(/^[A-Z]{6}\+|[ @]/g, '')
    .toLowerCase()
    .replace(/^arial/, 'helvetica');
}
