import { isUtf8 } from 'node:buffer';
import { decodeText } from '@scrinium/metadata';
import { because, type Explanation, messageOf, ScriniumError } from '@scrinium/model';
import { type CsvError, parse } from 'csv-parse/sync';

export type Table = string[][];

export const invalidSheet = (message: string, facts?: Explanation): ScriniumError =>
  new ScriniumError('invalid-sheet', message, facts);

/** A cell that a spreadsheet would run as a formula, with any apostrophes that already guard it. */
const FORMULA = /^'*\s*[=+\-@＝＋－＠\t\r]/;

/** One line of CSV in which no cell runs as a formula. */
export function csvLine(cells: string[]): string {
  const guarded = cells.map((cell) => (FORMULA.test(cell) ? `'${cell}` : cell));
  // Cells with semicolons or tabs are quoted too, because some spreadsheets split at those.
  return `${guarded.map((cell) => (/[",;\t\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join(',')}\r\n`;
}

export function unguarded(cell: string): string {
  return cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;
}

function textOf(bytes: Buffer): string {
  const isMarked = /^(efbbbf|fffe|feff|00|..00)/.test(bytes.toString('hex', 0, 3));
  // Text that mixes UTF-8 and Windows-1252 would be garbled in either, so it is refused as faulty UTF-8.
  const isLegacy =
    !isMarked &&
    !isUtf8(bytes) &&
    !/[\xC2-\xC5][\x80-\xBF]|\xE2\x80[\x80-\xBF]/.test(bytes.toString('latin1'));
  return decodeText(bytes, 'The sheet', 'invalid-sheet', isLegacy ? 'windows-1252' : 'utf-8');
}

/** Parses CSV with the delimiter for which `score` finds the most convincing header. */
export function parseCsv(bytes: Buffer, score: (table: Table) => number): Table {
  const whole = textOf(bytes).replace(/\r\n?/g, '\n');
  const [hint = '', stated] = /^"?sep=(.)"?\n/i.exec(whole) ?? [];
  const text = whole.slice(hint.length);
  const options = { relax_column_count: true, relax_quotes: true, record_delimiter: '\n' };
  const scoreOf = (delimiter: string): number => {
    const start = text.split('\n', 50).map((line) => line.split(delimiter));
    return score(start);
  };
  const [delimiter = ','] = stated ? [stated] : [',', ';', '\t', '|'].sort((a, b) => scoreOf(b) - scoreOf(a));
  try {
    const table = parse(text, { ...options, delimiter, ltrim: delimiter !== '\t' });
    // The parser keeps the opening quote of a cell that lacks a closing one. If such a cell spans lines, it has swallowed a row.
    const swallowing = table.findIndex((row) =>
      row.some(
        (cell) => cell.startsWith('"') && cell.includes('\n') && !text.includes(cell.replaceAll('"', '""')),
      ),
    );
    if (swallowing === -1) return table;
    throw Object.assign(new Error(), { code: 'CSV_QUOTE_NOT_CLOSED', records: swallowing });
  } catch (error) {
    const { code, records } = error as CsvError & { records?: number };
    const cause =
      code === 'CSV_QUOTE_NOT_CLOSED' ? 'a quotation mark opens a cell that never ends.' : messageOf(error);
    const row = (records ?? 0) + 1;
    throw invalidSheet(`Row ${row} cannot be read: ${cause}`, because('sheet-open-quote', { row }));
  }
}
