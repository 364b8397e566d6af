import { text } from 'node:stream/consumers';
import { because, messageOf, ScriniumError } from '@scrinium/model';
import { invalidSheet, type Table } from './csv.js';

const MAX_UNPACKED = 200 * 1024 * 1024;
const MAX_CELLS = 30_000_000;

/** Reads each worksheet as a table. A date cell becomes an ISO date. */
export async function parseXlsx(bytes: Buffer): Promise<Table[]> {
  try {
    await checkSize(bytes);
    const { default: readXlsx } = await import('read-excel-file/node');
    // Numbers stay as they are written, as an identifier can be longer than a double.
    const sheets = await readXlsx(bytes, {
      parseNumber: (written) => (/^\d+$/.test(written) ? written : String(Number(written))),
    });
    return sheets.map(({ data }) => data.map((row) => row.map(cellText)));
  } catch (error) {
    if (error instanceof ScriniumError) throw error;
    throw invalidSheet(
      `It cannot be read as an xlsx workbook: ${messageOf(error)}. Save it as xlsx or CSV.`,
      because('sheet-workbook'),
    );
  }
}

function cellText(cell: unknown): string {
  if (cell instanceof Date) return cell.toISOString().slice(0, 10);
  return typeof cell === 'string' || typeof cell === 'boolean' ? String(cell) : '';
}

/** Refuses a huge workbook: the xlsx reader holds it all in memory, and allocates every cell up to the last. */
async function checkSize(bytes: Buffer): Promise<void> {
  const { default: yauzl } = await import('yauzl');
  const zip = await yauzl.fromBufferPromise(bytes);
  const tooLarge = new ScriniumError(
    'too-large',
    'The workbook is too large to read. Save the sheet as CSV.',
  );
  let size = 0;
  for await (const entry of zip.eachEntry()) {
    if ((size += entry.uncompressedSize) > MAX_UNPACKED) throw tooLarge;
    let rows = 1;
    let columns = 1;
    const xml = await text(await zip.openReadStreamPromise(entry));
    checkCells(xml);
    for (const [, letters = '', number] of xml.matchAll(
      /<(?:\w+:)?(?:c|row)\s[^>]*?\br=["']([A-Z]*)(\d+)/g,
    )) {
      rows = Math.max(rows, Number(number));
      columns = Math.max(columns, 26 ** letters.length);
    }
    if (rows * columns > MAX_CELLS) throw tooLarge;
  }
}

/** Refuses merged cells and formulas without a result. They would read as empty, and an empty "access" leaves a new object open. */
function checkCells(xml: string): void {
  for (const [, range = '', first, last] of xml.matchAll(
    /<(?:\w+:)?mergeCell\s[^>]*?ref=["']([A-Z]+(\d+):[A-Z]+(\d+))/g,
  )) {
    if (first !== last && Number(first) > 1)
      throw invalidSheet(
        `The cells ${range} are merged over several rows. Give each row its own value.`,
        because('sheet-merged-cells', { range }),
      );
  }
  const [, cell] =
    /<c\s[^>]*?\br=["'](\w+)[^>]*><f(?:[^<>]*\/>|[^<>]*>[^<]*<\/f>)(?:<v\s*\/>|<v><\/v>)?<\/c>/.exec(
      xml.replace(/<c\s[^>]*\bt=["']str["'][^>]*>/g, ''),
    ) ?? [];
  if (cell)
    throw invalidSheet(
      `The formula in ${cell} has no result. Open the workbook, and save it again.`,
      because('sheet-formula', { cell }),
    );
}
