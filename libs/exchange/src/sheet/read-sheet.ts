import {
  because,
  type Explanation,
  type Field,
  mapYielding,
  quoted,
  type Refusal,
  writableText,
} from '@scrinium/model';
import { joinCell, splitCell } from './cell-items.js';
import { type Cells, columnLetter, COLUMNS, isAddress, joinList, LISTS, splitList } from './columns.js';
import { invalidSheet, parseCsv, type Table, unguarded } from './csv.js';
import { columnFinder, fieldColumnOf } from './field-columns.js';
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
  /** The letter and header of each column that the sheet has. */
  columnNames: Record<string, string>;
  /** Each header, with the column that it was taken for. */
  headers: { header: string; column?: string | undefined }[];
}

/** How a sheet's headers are read. Headers match in upper and lower case. */
export interface Headers {
  fields: Field[];
  /** Of the columns to pass over. */
  ignored: string[];
  /** The column for each header that does not name it. */
  mapped: Record<string, string>;
}

/** The header can have a title and notes above it. */
const HEADER_WITHIN = 20;

const MAX_OFFERED = 200;

/** The headers that somebody can map. */
const offered = (headers: string[]): string[] =>
  [...new Set(headers)].filter((header) => header && header.length <= 200).slice(0, MAX_OFFERED);

const headerKey = (header: string): string => header.trim().toLowerCase().normalize('NFC');

function finderFor({ fields, mapped }: Headers): (header: string) => string | undefined {
  const named = columnFinder(fields);
  const columns = new Map<string, string>();
  for (const [header, name] of Object.entries(mapped)) {
    const column = named(name);
    const message = `${quoted(header)} is mapped to ${quoted(name)}, but there is no such column or field.`;
    if (!column) throw invalidSheet(message, because('sheet-mapping', { header, text: name }));
    columns.set(headerKey(header), column);
  }
  return (header) => columns.get(headerKey(header)) ?? named(header);
}

/** Joins two cells of a column that the sheet has twice; undefined for a column that holds one value. */
function joinerOf(column: string, fields: Field[]): ((one: string, other: string) => string) | undefined {
  if (LISTS.includes(column)) return (one, other) => joinList([...splitList(one), ...splitList(other)]);
  const { field, part } = fieldColumnOf(column, fields) ?? {};
  if (!field?.repeat || part) return undefined;
  return (one, other) => joinCell([...splitCell(one, field), ...splitCell(other, field)], field);
}

export const isXlsx = (bytes: Buffer): boolean => bytes.toString('hex', 0, 4) === '504b0304';

/** Reads CSV, TSV or xlsx, as people save them. */
export async function readSheet(bytes: Buffer, reading: Headers): Promise<Sheet> {
  if (bytes.toString('hex', 0, 4) === 'd0cf11e0')
    throw invalidSheet(
      'It is an old or an encrypted Excel workbook. Save it as xlsx or CSV.',
      because('sheet-workbook'),
    );
  const { fields, ignored } = reading;
  const columnNamed = finderFor(reading);
  // Known headers count most. Among rows without any, the widest is offered for mapping.
  const scoreOf = (row: string[]) =>
    new Set(row.flatMap((cell) => columnNamed(cell) ?? [])).size || 1 - 1 / (1 + row.filter(Boolean).length);
  const scoresOf = (table: Table) => table.slice(0, HEADER_WITHIN).map(scoreOf);
  const bestScore = (table: Table) => Math.max(0, ...scoresOf(table));
  const tables = isXlsx(bytes) ? await parseXlsx(bytes) : [parseCsv(bytes, bestScore)];
  const table = tables.toSorted((a, b) => bestScore(b) - bestScore(a))[0] ?? [];
  const top = scoresOf(table).indexOf(bestScore(table));
  const headers = (table[top] ?? []).map((header) => header.trim());
  if (bestScore(table) < 1) {
    const facts = {
      ...because('sheet-no-header', { allowed: COLUMNS.join(', ') }),
      headers: offered(headers),
    };
    throw invalidSheet(
      `It has no header row with any of these columns: ${COLUMNS.join(', ')}. Map its own headers to them.`,
      facts,
    );
  }
  const isIgnored = (at: number) => ignored.some((name) => headerKey(name) === headerKey(headers[at] ?? ''));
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
        `${quoted(headers[at])} is none of: ${COLUMNS.join(', ')}, and no field. Map it to one, or have it ignored.`,
        because('sheet-column-unknown', { text: headers[at], allowed: COLUMNS.join(', ') }),
      );
    if (column && !joinerOf(column, fields) && columns.indexOf(column) < at)
      fault(`There is a column for the ${column} already.`, because('sheet-column-twice'));
  }
  const rows = await mapYielding(table.slice(top + 1), (values, index) => {
    const row = top + index + 2;
    const cells: Cells = {};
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
      cells[column] = earlier === undefined ? value : (joinerOf(column, fields)?.(earlier, value) ?? value);
    }
    if (isAddress(cells.file ?? '') && !cells.link) Object.assign(cells, { link: cells.file, file: '' });
    // Empty rows are dropped, as is the Markdown code fence that a pasted sheet can end in.
    return Object.values(cells).some((cell) => cell && cell !== '```') ? { row, cells } : [];
  });
  const names = columns.flatMap((column) =>
    column ? [[column, nameAt(columns.indexOf(column))] as const] : [],
  );
  return {
    rows: rows.flat(),
    faults,
    columnNames: Object.fromEntries(names),
    headers: offered(headers).map((header) => ({ header, column: columns[headers.indexOf(header)] })),
  };
}
