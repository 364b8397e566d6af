import { createReadStream } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';
import { dirname, isAbsolute, relative, resolve } from 'node:path';
import { forEachLimited, quoted, KeyedMutex } from '@scrinium/model';
import type { CheckedSheet } from '@scrinium/repository';
import { type LocalFile, type Sender, weightOf } from './sender.js';

type Row = CheckedSheet['rows'][number];

/** Ingests a sheet. The server checks its rows and this command its files; nothing is written if either finds a fault. */
export async function ingestSheet(path: string, sender: Sender): Promise<void> {
  const { client, options, run } = sender;
  const folder = await realpath(options.files ?? dirname(path));
  const { batch = folder, dateOrder, ignoreColumn, collection, mayOpen } = options;
  const query = {
    batch,
    dateOrder,
    mayOpen: mayOpen ? 'true' : undefined,
    ignore: ignoreColumn.join(',') || undefined,
    map: Object.keys(options.map).length > 0 ? JSON.stringify(options.map) : undefined,
    defaults: JSON.stringify({ ...sender.defaults, collection }),
  };
  const { rows, faults, fileColumn } = await client.json<CheckedSheet>('POST', 'sheets/check', {
    query,
    body: createReadStream(path),
  });

  const files = new Map<Row, LocalFile>();
  for (const row of rows) {
    const found =
      row.cells.file === undefined || row.outcome === 'skipped'
        ? undefined
        : await find(folder, row.cells.file);
    if (typeof found === 'object') files.set(row, found);
    else if (found !== undefined && !row.hasFile)
      faults.push({ row: row.row, column: fileColumn, code: 'invalid-sheet', message: found });
  }
  if (faults.length > 0) {
    for (const { row, column, message } of faults.sort((a, b) => a.row - b.row))
      run.item({ source: `row ${row}, column ${column}`, row, column, outcome: 'failed', reason: message });
    run.note('The sheet has faults, so nothing was written.');
    return;
  }
  run.begin(
    rows.length,
    rows.reduce((sum, row) => sum + weightOf(files.get(row)), 0),
  );
  const mutex = new KeyedMutex();
  await forEachLimited(rows, options.jobs, async (row) => {
    const result = await mutex.run(row.turns, () =>
      sender.send({ batch, cells: row.cells, mayOpen }, files.get(row), row),
    );
    const name = row.cells.file ?? row.cells.title ?? row.label ?? '';
    run.item({ source: `row ${row.row} (${name})`, row: row.row, ...result }, weightOf(files.get(row)));
  });
}

/** A row's file, or why it cannot be read. Paths are confined, as someone else's sheet must not reach other files here. */
async function find(folder: string, name: string): Promise<LocalFile | string> {
  for (const form of [name, name.normalize('NFC'), name.normalize('NFD')]) {
    const path = await realpath(resolve(folder, form)).catch(() => undefined);
    if (path === undefined) continue;
    const inner = relative(folder, path);
    if (/^\.\.($|[/\\])/.test(inner) || isAbsolute(inner))
      return `${quoted(name)} is outside ${folder}. Name a folder that holds it, with --files.`;
    const facts = await stat(path);
    return facts.isFile() ? { path, size: facts.size } : `${quoted(name)} is not a file.`;
  }
  return `There is no file ${quoted(name)} in ${folder}.`;
}
