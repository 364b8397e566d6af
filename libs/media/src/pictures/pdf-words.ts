import type { Box } from '@scrinium/model';
import { around, boxOf, type Line, type Word } from '../text/lines.js';
import { type Pdfium, withMemory } from './pdfium.js';

/** PDFium gives a place on the displayed page in whole pixels, so the page is taken to have this many. */
const SIDE = 1_000_000;
const PROBE = 100;
/** What PDFium puts for a hyphen at a line's end. No line break follows it. */
const BREAKING_HYPHENS = [0x02, 0xfffe];
/** Each of their characters is a token, and so gets a box of its own. */
const UNSPACED = /[\p{scx=Han}\p{scx=Hira}\p{scx=Kana}\p{scx=Thai}\p{scx=Laoo}\p{scx=Khmr}\p{scx=Mymr}]/u;

interface Point {
  x: number;
  y: number;
}

/** From the page's own coordinates to those of the page as it is shown, after its CropBox and rotation. */
function transformOf(pdfium: Pdfium, page: number): (x: number, y: number) => Point {
  const shown = (x: number, y: number): Point =>
    withMemory(pdfium, 8, (pointer) => {
      pdfium._FPDF_PageToDevice(page, 0, 0, SIDE, SIDE, 0, x, y, pointer, pointer + 4);
      const [left = 0, top = 0] = new Int32Array(pdfium.HEAPU8.buffer, pointer, 2);
      return { x: left, y: top };
    });
  const origin = shown(0, 0);
  const right = shown(PROBE, 0);
  const up = shown(0, PROBE);
  return (x, y) => ({
    x: origin.x + (x * (right.x - origin.x) + y * (up.x - origin.x)) / PROBE,
    y: origin.y + (x * (right.y - origin.y) + y * (up.y - origin.y)) / PROBE,
  });
}

/** The words of a loaded page, with their boxes. */
export function linesOn(pdfium: Pdfium, page: number): Line[] {
  const transform = transformOf(pdfium, page);
  const layer = pdfium._FPDFText_LoadPage(page);
  const lines: Line[] = [[]];
  let word: Word | undefined;
  let corners: Point[] = [];
  let isGlued = false;
  const endWord = () => {
    if (word) lines.at(-1)?.push({ ...word, box: boxAround(corners) });
    [word, corners] = [undefined, []];
  };

  withMemory(pdfium, 16, (pointer) => {
    const count = pdfium._FPDFText_CountChars(layer);
    for (let at = 0; at < count; at++) {
      const code = pdfium._FPDFText_GetUnicode(layer, at);
      const isHyphen = BREAKING_HYPHENS.includes(code);
      const character = isHyphen ? '-' : code <= 0x10ffff ? String.fromCodePoint(code) : '\uFFFD';
      const isSpace = /\s/.test(character);
      const standsAlone = UNSPACED.test(character);
      if (isSpace || standsAlone) endWord();
      if (isSpace) isGlued = false;
      else if (!/\p{Cc}/u.test(character)) {
        word ??= { text: '', box: undefined, isGlued };
        word.text += character;
        isGlued = true;
        if (pdfium._FPDFText_GetLooseCharBox(layer, at, pointer)) {
          const [left = 0, top = 0, right = 0, bottom = 0] = new Float32Array(
            pdfium.HEAPU8.buffer,
            pointer,
            4,
          );
          corners.push(transform(left, top), transform(right, bottom));
        }
      }
      if (standsAlone || isHyphen) endWord();
      if (isHyphen || (character === '\n' && lines.at(-1)?.length)) lines.push([]);
    }
  });
  endWord();
  pdfium._FPDFText_ClosePage(layer);
  return lines;
}

const boxAround = (corners: Point[]): Box | undefined =>
  boxOf(around(corners), { width: SIDE, height: SIDE });
