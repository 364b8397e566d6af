import { randomUUID } from 'node:crypto';
import { createWriteStream, existsSync } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { ScriniumError } from '@scrinium/model';
import type { Client } from './client.js';
import { ProgressBar } from './progress-bar.js';
import type { RunOptions } from './run.js';

/** Without a target, the sheet goes to standard output and the summary to standard error. */
export async function exportCsv(
  client: Client,
  pid: string | undefined,
  target: string | undefined,
  { dryRun = false, json }: RunOptions,
): Promise<void> {
  if (target !== undefined && existsSync(target))
    throw new ScriniumError('conflict', `${target} exists already.`);
  const response = await client.send(dryRun ? 'HEAD' : 'GET', 'sheets', { query: { pid } });
  const rows = Number(response.headers['x-total-count']);
  const bar = new ProgressBar();
  async function* counted(chunks: AsyncIterable<Buffer>) {
    let isQuoted = false;
    let isHeader = true;
    for await (const chunk of chunks) {
      for (const byte of chunk) {
        if (byte === 0x22) isQuoted = !isQuoted;
        if (byte !== 0x0a || isQuoted) continue;
        if (!isHeader) bar.advance(1);
        isHeader = false;
      }
      yield chunk;
    }
  }
  bar.begin(dryRun ? 0 : rows, rows);
  if (dryRun || target === undefined) await pipeline(response, counted, process.stdout, { end: false });
  else {
    const draft = `${target}.${randomUUID()}.part`;
    try {
      await pipeline(response, counted, createWriteStream(draft, { flush: true }));
      await rename(draft, target);
    } finally {
      await rm(draft, { force: true });
    }
  }
  bar.finish();
  const summary = json
    ? JSON.stringify({ summary: { rows }, dryRun, file: target })
    : `${dryRun ? 'Would write' : 'Wrote'} ${rows} rows${target ? ` to ${target}` : ''}.`;
  (target === undefined && !dryRun ? process.stderr : process.stdout).write(`${summary}\n`);
}
