import { api, body, type Schemas } from '../api/client';
import { codeOf, mayPass, Problem, type ProblemFacts, Refusal, wordsOf } from '../api/problem';
import { queryClient } from '../api/queries';
import { t } from '../language/messages';
import { randomId } from '../parts/random-id';
import type { Deposit } from './deposit';
import { discardUpload, readable, transfer } from './transfer';
import { nameOf, type Picked } from './upload-queue';
import type { SheetValues } from './values';

export type Row = Schemas['CheckedSheet']['rows'][number] & {
  /** Only if it is to be sent. */
  file: File | undefined;
};
export type Outcome = Row['outcome'] | 'failed';

export interface SheetFault {
  row: number;
  column: string;
  message: string;
}

export interface SheetPlan {
  batch: string;
  mayOpen: boolean;
  rows: Row[];
  faults: SheetFault[];
  /** Whether a chosen file has the name of one that its object has already. */
  hasKnownFiles: boolean;
  headers: Schemas['CheckedSheet']['headers'];
}

/** How far the rows of a sheet have been sent. */
export interface SheetReport {
  batch: string;
  /** The id under which the rows can be undone. */
  run?: string;
  isFinished: boolean;
  total: number;
  outcomes: Partial<Record<Outcome, number>>;
  faults: SheetFault[];
}

const MAX_REPORTED_FAULTS = 1000;

export const isSheet = ({ path }: Picked): boolean => /\.(csv|tsv|xlsx)$/i.test(path);

/** A file that is chosen again takes the place of the old one, also if it has lost its folder by being chosen alone. */
export function withChosen(old: Picked[], more: Picked[]): Picked[] {
  const byName = Map.groupBy(old, ({ path }) => nameOf(path));
  const placed = more.map(({ file, path }) => {
    const [namesake, second] = byName.get(path) ?? [];
    return { file, path: namesake && !second ? namesake.path : path };
  });
  return [...new Map([...old, ...placed].map((one) => [one.path, one])).values()];
}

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

/** A sheet in which no header is known can still be mapped. */
function withoutHeaders(error: unknown): Schemas['CheckedSheet'] {
  if (!(error instanceof Problem) || !error.facts.headers?.length) throw error;
  const { code = 'invalid-sheet', cause, headers } = error.facts;
  const faults = [{ row: 1, column: '', message: error.message, code, cause }];
  return { rows: [], faults, fileColumn: '', headers: headers.map((header) => ({ header })) };
}

/** The server checks the sheet, and this its files. */
export async function checkSheet(
  sheet: Picked,
  picked: Picked[],
  batch: string,
  options: SheetValues,
): Promise<SheetPlan> {
  const { mayOpen, replacesFiles } = options;
  const bytes = await readable(sheet.file, sheet.file.arrayBuffer());
  const query = {
    batch,
    dateOrder: options.dateOrder || undefined,
    ignore: options.ignore || undefined,
    map: options.map?.length ? JSON.stringify(Object.fromEntries(options.map)) : undefined,
    mayOpen: mayOpen ? ('true' as const) : undefined,
  };
  const checked = await body(
    api.POST('/api/v1/sheets/check', {
      params: { query },
      headers: { 'Content-Type': 'application/octet-stream' },
      body: '',
      bodySerializer: () => bytes,
    }),
  ).catch(withoutHeaders);
  const faults = checked.faults.map((fault) => ({ ...fault, message: wordsOf(fault as ProblemFacts) }));
  const find = finder(
    sheet,
    picked,
    checked.rows.flatMap(({ cells }) => cells.file ?? []),
  );
  const found = checked.rows.map((row) => ({
    ...row,
    file: row.cells.file && row.outcome !== 'skipped' ? find(row.cells.file) : undefined,
  }));
  const missing = found
    .filter(({ cells, file, hasFile, outcome }) => cells.file && !file && !hasFile && outcome !== 'skipped')
    .map(({ row, cells }) => ({
      row,
      column: checked.fileColumn,
      message: t('sheet.file-missing', { name: cells.file }),
    }));
  const rows = found.map((row): Row => {
    const file = replacesFiles || !row.hasFile ? row.file : undefined;
    return { ...row, file, outcome: file && row.outcome === 'unchanged' ? 'updated' : row.outcome };
  });
  return {
    batch,
    mayOpen,
    rows,
    faults: [...faults, ...missing].sort((a, b) => a.row - b.row),
    headers: checked.headers,
    hasKnownFiles: found.some(({ hasFile, file }) => hasFile && file),
  };
}

/** Gives the row's outcome. Sending it again does no harm. */
async function sendRow(
  { batch, mayOpen }: SheetPlan,
  { cells, file, outcome }: Row,
  deposit: string,
  run: string | undefined,
): Promise<Outcome> {
  if (outcome === 'skipped' || outcome === 'unchanged') return outcome;
  const upload = file && (await transfer(file, { metadata: { deposit }, onProgress: () => undefined }));
  try {
    return (await body(api.POST('/api/v1/sheets/rows', { body: { batch, run, mayOpen, cells, upload } })))
      .outcome;
  } finally {
    if (upload) await discardUpload(upload);
  }
}

/** Sends the rows one after the other. It goes on when the page is left, and tells of itself in `deposit.progress`. */
export async function sendRows(deposit: Deposit, plan: SheetPlan): Promise<void> {
  const report: SheetReport = {
    batch: plan.batch,
    // A second attempt belongs to the same run, so that one undo takes back both.
    run: deposit.sheet.get()?.run ?? randomId(),
    isFinished: false,
    total: plan.rows.length,
    outcomes: {},
    faults: [],
  };
  const publish = () => {
    deposit.sheet.set({ ...report });
    deposit.touch();
  };
  try {
    deposit.progress.set({ step: 'storing', done: 0, total: report.total });
    // With its batch, by which a second attempt finds the objects of the first.
    publish();
    await deposit.autosave.flush();
    for (const [done, row] of plan.rows.entries()) {
      deposit.progress.set({ step: 'storing', done, total: report.total });
      const outcome = await sendRow(plan, row, deposit.id, report.run).catch((error: unknown): Outcome => {
        // No other row would do better.
        if (
          !(error instanceof Refusal) ||
          mayPass(error) ||
          ['storage-full', 'quota-exceeded'].includes(codeOf(error) ?? '')
        )
          throw error;
        if (report.faults.length < MAX_REPORTED_FAULTS)
          report.faults.push({ row: row.row, column: '', message: error.message });
        return 'failed';
      });
      report.outcomes[outcome] = (report.outcomes[outcome] ?? 0) + 1;
      publish();
    }
    report.isFinished = true;
    publish();
    await deposit.autosave.flush().catch(() => undefined);
    deposit.progress.set({ step: 'finished' });
  } catch (error) {
    deposit.progress.set({ step: 'editing', error: error as Error });
  } finally {
    void queryClient.invalidateQueries();
  }
}
