import { randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { realpath, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { ignoreMissing, ScriniumError } from '@scrinium/model';
import { DIFFERENCE_KINDS } from './difference.js';
import type { Proof, ProofFacts } from './proof.js';
import { reportHtml } from './report-html.js';

/** Real paths. */
export interface ReportFiles {
  html: string;
  json: string;
  checkpoint: string;
  source: string;
}

const refused = (message: string) => new ScriniumError('invalid-request', message);
const isWithin = (path: string, outer: string | undefined): boolean =>
  outer !== undefined && (path + sep).startsWith(outer.endsWith(sep) ? outer : outer + sep);

/** Where a proof writes. It refuses a place inside the source or the archive, which must stay as they are. */
export async function reportFilesOf(report: string, path: string, data: string): Promise<ReportFiles> {
  if (!/.\.html?$/i.test(basename(report)))
    throw refused(`The report's name must end in .html, and ${report} does not.`);
  const folder = await ignoreMissing(realpath(dirname(resolve(report))));
  if (folder === undefined) throw refused(`There is no folder ${dirname(report)} for the report.`);
  const html = join(folder, basename(report));
  const [json = '', checkpoint = ''] = ['.json', '.checkpoint'].map((end) => html.replace(/\.html?$/i, end));
  const source = await realpath(path);
  const archive = await ignoreMissing(realpath(join(data, 'ocfl')));
  for (const file of [html, json, checkpoint]) {
    const outer = isWithin(file, source) ? 'source' : isWithin(file, archive) ? 'archive' : undefined;
    if (outer) throw refused(`${file} would be inside the ${outer}. Name another place with --report.`);
    if ((await ignoreMissing(stat(file)))?.isDirectory()) throw refused(`${file} is a folder.`);
  }
  return { html, json, checkpoint, source };
}

/** Both get their names only once both are whole. They name what is private, so only their owner may read them. */
export async function writeReports(files: ReportFiles, proof: Proof, facts: ProofFacts): Promise<void> {
  const reports = [
    { file: files.json, parts: reportJson(proof, facts) },
    { file: files.html, parts: reportHtml(proof, facts) },
  ].map((one) => ({ ...one, draft: join(dirname(one.file), `.${randomUUID()}.part`) }));
  try {
    for (const { parts, draft } of reports)
      await pipeline(parts, createWriteStream(draft, { flags: 'wx', mode: 0o600, flush: true }));
    for (const { file, draft } of reports) await rename(draft, file);
  } finally {
    for (const { draft } of reports) await rm(draft, { force: true });
  }
}

function* reportJson(proof: Proof, facts: ProofFacts): Generator<string> {
  const head = JSON.stringify({ passed: proof.hasPassed, ...facts, totals: proof.totals }, undefined, 2);
  yield `${head.slice(0, -2)},\n  "differences": [`;
  let separator = '';
  for (const kind of DIFFERENCE_KINDS)
    for (const difference of proof.differences(kind)) {
      yield `${separator}\n    ${JSON.stringify(difference)}`;
      separator = ',';
    }
  yield '\n  ]\n}\n';
}
