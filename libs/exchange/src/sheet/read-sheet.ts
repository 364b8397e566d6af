import { because, type Explanation, mapYielding, quoted, type Refusal, writableText } from '@scrinium/model';
import {
  type Cells,
  type Column,
  columnLetter,
  columnNamed,
  COLUMNS,
  joinList,
  LISTS,
  splitList,
} from './columns.js';
import { invalidSheet, parseCsv, type Table, unguarded } from './csv.js';
import { parseXlsx } from './xlsx.js';

export const MAX_SHEET_BYTES = 32 * 1024 * 1024;

export interface SheetFault extends Refusal {
  /** The row's number in the spreadsheet, from 1. */
  row: number;
  /** The column's letter and header. */
  column: string;
}

export interface Sheet {
  rows: { row: number; cells: Cells }[];
  faults: SheetFault[];
  /** Each column's letter and header in the sheet, or its own name if the sheet lacks it. */
  columnNames: Record<Column, string>;
}

/** The header can have a title and notes above it. */
const HEADER_WITHIN = 20;

const scoresOf = (table: Table): number[] =>
  table.slice(0, HEADER_WITHIN).map((row) => new Set(row.flatMap((cell) => columnNamed(cell) ?? [])).size);
const bestScore = (table: Table): number => Math.max(0, ...scoresOf(table));

export const isXlsx = (bytes: Buffer): boolean => bytes.toString('hex', 0, 4) === '504b0304';

/** Reads CSV, TSV or xlsx, as people save them. `ignored` are the headers of columns to pass over. */
export async function readSheet(bytes: Buffer, ignored: string[]): Promise<Sheet> {
  if (bytes.toString('hex', 0, 4) === 'd0cf11e0')
    throw invalidSheet(
      'It is an old or an encrypted Excel workbook. Save it as xlsx or CSV.',
      because('sheet-workbook'),
    );
  const tables = isXlsx(bytes) ? await parseXlsx(bytes) : [parseCsv(bytes, bestScore)];
  const table = tables.toSorted((a, b) => bestScore(b) - bestScore(a))[0] ?? [];
  if (bestScore(table) === 0)
    throw invalidSheet(
      `It has no header row with any of these columns: ${COLUMNS.join(', ')}.`,
      because('sheet-no-header', { allowed: COLUMNS.join(', ') }),
    );
  const top = scoresOf(table).indexOf(bestScore(table));
  const headers = (table[top] ?? []).map((header) => header.trim());
  const isIgnored = (at: number) => ignored.some((name) => name.toLowerCase() === headers[at]?.toLowerCase());
  const columns = headers.map((header, at) => (isIgnored(at) ? undefined : columnNamed(header)));
  const nameAt = (at: number) => `${columnLetter(at)}${headers[at] ? ` (${headers[at]})` : ''}`;

  const faults: SheetFault[] = [];
  const faultAt = (row: number, at: number) => (message: string, facts: Explanation) =>
    faults.push({ row, column: nameAt(at), code: 'invalid-sheet', message, ...facts });
  for (const [at, column] of columns.entries()) {
    const fault = faultAt(top + 1, at);
    // A misspelt "access" would leave open what was meant to be closed.
    if (!column && headers[at] && !isIgnored(at))
      fault(
        `${quoted(headers[at])} is none of: ${COLUMNS.join(', ')}. Rename it, or have it ignored.`,
        because('sheet-column-unknown', { text: headers[at], allowed: COLUMNS.join(', ') }),
      );
    if (column && !LISTS.includes(column) && columns.indexOf(column) < at)
      fault(`There is a column for the ${column} already.`, because('sheet-column-twice'));
  }
  const rows = await mapYielding(table.slice(top + 1), (values, index) => {
    const row = top + index + 2;
    const cells = {} as Cells;
    for (let at = 0; at < Math.max(values.length, columns.length); at++) {
      const column = columns[at];
      const value = unguarded((values[at] ?? '').replace(/\r\n?|\v/g, '\n').trim());
      const fault = faultAt(row, at);
      if (value && !headers[at])
        fault(
          `${quoted(value)} is in a column without a header. Does an earlier cell lack its quotation marks?`,
          because('sheet-cell-without-header', { text: value }),
        );
      if (!column) continue;
      if (writableText(value) !== value)
        fault('It holds a control character.', because('sheet-control-character'));
      const earlier = cells[column];
      cells[column] = earlier === undefined ? value : joinList([...splitList(earlier), ...splitList(value)]);
    }
    // Empty rows are dropped, as is the Markdown code fence that a pasted sheet can end in.
    return Object.values(cells).some((cell) => cell && cell !== '```') ? { row, cells } : [];
  });
  const names = COLUMNS.map((column) => [
    column,
    columns.includes(column) ? nameAt(columns.indexOf(column)) : column,
  ]);
  return { rows: rows.flat(), faults, columnNames: Object.fromEntries(names) as Sheet['columnNames'] };
}
