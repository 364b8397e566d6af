import { addTextOf, filesOf, mainFileOf, OOXML, relationsOf } from './ooxml.js';
import type { Sections } from './sections.js';
import { type Element, elementsIn, readXml } from './xml.js';
import type { Zip } from './zip.js';

const DAY_MS = 86_400_000;
/** The day after 9999-12-31, where Excel's dates end. */
const LAST_DAY = 2_958_466;
/** The formats of dates and times that Excel knows by number. */
const BUILT_IN_DATE = /^(1[4-9]|2[0-2]|2[7-9]|3[0-6]|4[57]|5[0-8])$/;
/** In a header or footer: the codes for its three places, fonts, sizes, colours and fields. */
const MARGIN_CODE = /&(?:"[^"]*"|\d+|K[\w+-]{6}|[A-Z])/g;

interface Workbook {
  strings: string[];
  /** By the number of a cell's style. */
  isDate: boolean[];
  /** The time of day 0. */
  epoch: number;
}

/** A section for each sheet: a line for each row, then its text boxes and comments. */
export async function readXlsx(zip: Zip, sections: Sections): Promise<void> {
  const main = await mainFileOf(zip);
  const relations = await relationsOf(zip, main);
  const listed = await elementsIn(zip, main, 'sheet', 'workbookPr');
  const isFrom1904 = listed.some(({ attributes }) => /^(1|true)$/.test(attributes.date1904 ?? ''));
  const workbook = {
    strings: await sharedStringsIn(zip, filesOf(relations, 'sharedStrings')[0]),
    isDate: await dateStylesIn(zip, filesOf(relations, 'styles')[0] ?? ''),
    epoch: isFrom1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30),
  };
  const files = new Map(relations.map(({ id, file }) => [id, file]));
  for (const { attributes } of listed) {
    const file = files.get(attributes.id ?? '');
    if (!file) continue;
    sections.begin(attributes.name);
    await readSheet(zip, file, workbook, sections);
    await addTextOf(zip, filesOf(await relationsOf(zip, file), 'drawing', 'comments'), sections);
  }
}

async function readSheet(zip: Zip, file: string, workbook: Workbook, sections: Sections): Promise<void> {
  let cells: string[] = [];
  let value = '';
  await readXml(zip, file, {
    skips: OOXML.skips,
    text(text, { name }) {
      if (name === 'v' || name === 't') value += text;
      else if (/^(odd|even|first)(Header|Footer)$/.test(name))
        sections.add(text.replace(MARGIN_CODE, ' ').replaceAll('&&', '&').trim());
    },
    close(element) {
      if (element.name === 'c') {
        if (value) cells[columnOf(element) ?? cells.length] = cellText(value, element, workbook);
        value = '';
      } else if (element.name === 'row') {
        sections.add(cells.join('\t'));
        cells = [];
      }
    },
  });
}

/** From 0. */
function columnOf({ attributes }: Element): number | undefined {
  const letters = /^[A-Z]{1,3}(?=\d)/.exec(attributes.r ?? '')?.[0];
  return letters ? Buffer.from(letters).reduce((column, code) => column * 26 + code - 64, 0) - 1 : undefined;
}

function cellText(value: string, { attributes: { t = 'n', s = '0' } }: Element, workbook: Workbook): string {
  if (t === 's') return workbook.strings[Number(value)] ?? '';
  if (t === 'b') return value === '1' ? 'TRUE' : 'FALSE';
  const number = Number(value);
  if (t !== 'n' || !Number.isFinite(number)) return unescaped(value);
  if (workbook.isDate[Number(s)] && number >= 0 && number < LAST_DAY) {
    const time = new Date(workbook.epoch + Math.round((number * DAY_MS) / 1000) * 1000).toISOString();
    const clock = time.slice(11, 19).replace(/:00$/, '');
    return number < 1 ? clock : `${time.slice(0, 10)}${Number.isInteger(number) ? '' : ` ${clock}`}`;
  }
  // Excel shows 15 digits, and stores 0.1 + 0.2 with 17.
  return /^\d+$/.test(value) ? value : String(Number(number.toPrecision(15)));
}

/** Excel writes a control character as `_x000D_`. */
function unescaped(text: string): string {
  return text
    .replace(/_x([\dA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
    .replaceAll('\r', '');
}

async function sharedStringsIn(zip: Zip, file: string | undefined): Promise<string[]> {
  const strings: string[] = [];
  let current = '';
  if (!file) return strings;
  await readXml(zip, file, {
    skips: OOXML.skips,
    text: (text, parent) => (current += OOXML.textOf(text, parent)),
    close({ name }) {
      if (name !== 'si') return;
      strings.push(unescaped(current));
      current = '';
    },
  });
  return strings;
}

async function dateStylesIn(zip: Zip, file: string): Promise<boolean[]> {
  const codes = new Map<string, string>();
  let isDate: boolean[] = [];
  for (const { name, attributes } of await elementsIn(zip, file, 'numFmt', 'cellXfs', 'xf')) {
    const { numFmtId = '', formatCode = '' } = attributes;
    // Without its literal text and colours.
    if (name === 'numFmt') codes.set(numFmtId, formatCode.replace(/"[^"]*"|\[[^\]]*\]|\\./g, ''));
    // The `xf`s before these are those of named styles.
    else if (name === 'cellXfs') isDate = [];
    else isDate.push(BUILT_IN_DATE.test(numFmtId) || /[dyh]/i.test(codes.get(numFmtId) ?? ''));
  }
  return isDate;
}
