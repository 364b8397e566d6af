import { api, body, type Schemas } from '../api/client';
import { transfer } from './transfer';
import type { Picked } from './upload-queue';

type Checked = Schemas['CheckedSheet'];

export interface SheetOptions {
  batch: string;
  dateOrder: '' | 'dmy' | 'mdy';
  ignore: string;
  mayOpen: boolean;
}

export interface SheetPlan {
  batch: string;
  mayOpen: boolean;
  rows: (Checked['rows'][number] & { file: File | undefined })[];
  faults: Checked['faults'];
}

export const isSheet = ({ path }: Picked): boolean => /\.(csv|tsv|xlsx)$/i.test(path);

const nameOf = (path: string): string => path.slice(path.lastIndexOf('/') + 1);

/** Files that were chosen one by one have lost their folders, so a name that only one row uses will do. */
function finder(sheet: Picked, picked: Picked[], cells: string[]): (cell: string) => File | undefined {
  const folder = sheet.path.slice(0, sheet.path.lastIndexOf('/') + 1);
  const files = new Map(picked.map(({ path, file }) => [path.normalize(), file]));
  const users = Map.groupBy(new Set(cells), nameOf);
  return (cell) => {
    const path = cell.replace(/^\.\//, '');
    const paths = [folder + path, path, ...(users.get(nameOf(cell))?.length === 1 ? [nameOf(cell)] : [])];
    return paths.map((one) => files.get(one.normalize())).find(Boolean);
  };
}

/** The server checks the sheet, and this its files. */
export async function checkSheet(sheet: Picked, picked: Picked[], options: SheetOptions): Promise<SheetPlan> {
  const batch = options.batch.trim() || sheet.file.name;
  const query = {
    batch,
    dateOrder: options.dateOrder || undefined,
    ignore: options.ignore || undefined,
    mayOpen: options.mayOpen ? ('true' as const) : undefined,
  };
  const { rows, faults, fileColumn } = await body(
    api.POST('/api/v1/sheets/check', {
      params: { query },
      headers: { 'Content-Type': 'application/octet-stream' },
      body: '',
      bodySerializer: () => sheet.file,
    }),
  );
  const named = rows.flatMap(({ cells }) => cells.file ?? []);
  const find = finder(sheet, picked, named);
  const planned = rows.map((row) => ({ ...row, file: row.cells.file ? find(row.cells.file) : undefined }));
  for (const { row, cells, file, hasFile, outcome } of planned) {
    if (cells.file && !file && !hasFile && outcome !== 'skipped')
      faults.push({ row, column: fileColumn, message: `“${cells.file}” is not among the chosen files.` });
  }
  return { batch, mayOpen: options.mayOpen, rows: planned, faults: faults.sort((a, b) => a.row - b.row) };
}

/** Gives the row's outcome. Sending it again does no harm. */
export async function sendRow(
  { batch, mayOpen }: SheetPlan,
  { cells, file, hasFile, outcome }: SheetPlan['rows'][number],
  replacesFiles: boolean,
): Promise<typeof outcome> {
  const isSent = file !== undefined && (replacesFiles || !hasFile);
  if (outcome === 'skipped' || (outcome === 'unchanged' && !isSent)) return outcome;
  const upload = isSent ? await transfer(file, { onProgress: () => undefined }) : undefined;
  try {
    return (await body(api.POST('/api/v1/sheets/rows', { body: { batch, mayOpen, cells, upload } }))).outcome;
  } finally {
    // What cannot be removed now expires.
    if (upload)
      await api.DELETE('/api/v1/uploads/{id}', { params: { path: { id: upload } } }).catch(() => undefined);
  }
}
