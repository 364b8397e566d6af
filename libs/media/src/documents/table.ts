import { codeOf } from '@scrinium/model';
import { type CsvError, type Options, parse } from 'csv-parse/sync';
import { textIn } from '../text/encoding.js';
import { undecodable } from '../undecodable.js';
import { MAX_TEXT_LENGTH } from '../text/parts-file.js';
import { MAX_CELL_LENGTH, MAX_COLUMNS, MAX_ROWS } from './limits.js';

/** Where several fit equally, the one that is least often part of a value comes first. */
const DELIMITERS = ['\t', ';', '|', ','];
const SAMPLE = { rows: 100, characters: 200_000 };
const MAX_TITLE_ROWS = 10;
const OPTIONS: Options = {
  relax_column_count: true,
  relax_quotes: true,
  record_delimiter: '\n',
  skip_empty_lines: true,
  skip_records_with_empty_values: true,
};

export interface TableFacts {
  /** The lines above the header, such as a title. */
  notes: string[];
  /** Empty where the first row is all numbers. */
  header: string[];
  /** Whether rows, columns or the ends of cells are left out. */
  isCut: boolean;
}

/** Reads CSV or TSV, in whichever encoding and with whichever separator it was saved. */
export async function readTable(file: string): Promise<TableFacts & { rows: string[][] }> {
  let whole = '';
  for await (const chunk of textIn(file)) if ((whole += chunk).length > MAX_TEXT_LENGTH) break;
  const isLong = whole.length > MAX_TEXT_LENGTH;
  const text = whole.replace(/\r\n?/g, '\n').replaceAll('\u001A', '');
  const [hint = '', stated] = /^"?sep=(.)"?\n/i.exec(text) ?? [];
  const body = text.slice(hint.length, isLong ? text.lastIndexOf('\n') : undefined);
  const all = parseRows(body, stated ?? delimiterOf(body), isLong);
  const rows = all.map((row) =>
    row
      .slice(0, MAX_COLUMNS)
      .map((cell) => (cell.length > MAX_CELL_LENGTH ? `${cell.slice(0, MAX_CELL_LENGTH)}…` : cell)),
  );
  const filled = (row: string[]): string[] => row.filter((cell) => cell.trim() !== '');
  const titleRows = rows.slice(0, MAX_TITLE_ROWS + 1).findIndex((row) => filled(row).length > 1);
  const notes = rows.splice(0, Math.max(titleRows, 0)).flatMap(filled);
  const hasHeader = rows[0]?.some((cell) => /\p{L}/u.test(cell));
  const header = (hasHeader && rows.shift()) || [];
  const isCut =
    isLong ||
    rows.length > MAX_ROWS ||
    all.some((row) => row.length > MAX_COLUMNS || row.some(({ length }) => length > MAX_CELL_LENGTH));
  return { notes, header, isCut, rows: rows.slice(0, MAX_ROWS) };
}

function parseRows(text: string, delimiter: string, mayEndInCell: boolean): string[][] {
  try {
    return parse(text, {
      ...OPTIONS,
      delimiter,
      ltrim: delimiter !== '\t',
      skip_records_with_error: mayEndInCell,
      to: MAX_TITLE_ROWS + MAX_ROWS + 2,
    });
  } catch (error) {
    if (codeOf(error) !== 'CSV_QUOTE_NOT_CLOSED') throw error;
    // In TSV, a quotation mark is mostly just that.
    if (delimiter === '\t') return parse(text, { ...OPTIONS, delimiter, quote: false, to: MAX_ROWS + 2 });
    const { records = 0 } = error as CsvError & { records?: number };
    throw undecodable(`in row ${records + 1}, a quotation mark opens a cell that never ends`);
  }
}

/** The one that gives the most rows the same number of cells, which is more than one. */
function delimiterOf(text: string): string {
  const scores = DELIMITERS.map((delimiter) => {
    const rowsByWidth = new Map<number, number>();
    const options = { ...OPTIONS, delimiter, ltrim: delimiter !== '\t', skip_records_with_error: true };
    for (const { length } of parse(text.slice(0, SAMPLE.characters), { ...options, to: SAMPLE.rows }))
      if (length > 1) rowsByWidth.set(length, (rowsByWidth.get(length) ?? 0) + 1);
    return Math.max(0, ...rowsByWidth.values());
  });
  const best = Math.max(...scores);
  return (best > 0 && DELIMITERS[scores.indexOf(best)]) || ',';
}
