import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { openSource } from '@scrinium/exchange';
import { prove, Settings } from '@scrinium/repository';
import { temporaryFolder } from './files.js';

const QUIET = { surveyed() {}, begin() {}, item() {}, difference() {} };

/** As `scrinium prove`, beside a server. It gives the JSON report with the `html`; `of` finds an object's differences. */
export async function proofOf(server, path, { observer, ...options } = {}) {
  const source = await openSource(path, { ignoreMissing: true });
  const { files } = await prove(
    new Settings(server.settings),
    source,
    { path, report: join(temporaryFolder(), 'proof.html'), ...options },
    { ...QUIET, ...observer },
  ).finally(() => source.close?.());
  const report = JSON.parse(readFileSync(files.json, 'utf8'));
  return {
    ...report,
    html: readFileSync(files.html, 'utf8'),
    of: (id) => report.differences.filter(({ object }) => object === id),
  };
}

/** Checks that the source has objects, and that its import declared every difference. */
export async function expectProved(server, path, options = {}) {
  const proof = await proofOf(server, path, { source: options.source });
  expect(proof.differences.filter(({ kind }) => ['more-open', 'undeclared'].includes(kind))).toEqual([]);
  expect([proof.passed, proof.totals.objects.total > 0]).toEqual([true, true]);
  return proof;
}
