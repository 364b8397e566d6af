import { setTimeout as sleep } from 'node:timers/promises';
import { type Batch, type BatchCounts, type BatchItem, ScriniumError } from '@scrinium/model';
import type { ItemReport } from '@scrinium/repository';
import type { Command } from 'commander';
import { Client, type ClientOptions, withClientOptions } from './client.js';
import { Run, type RunOptions, withRunOptions } from './run.js';

const POLL_MS = 250;

type Answer = Pick<Batch, 'id' | 'state' | 'error'> &
  BatchCounts & { items: BatchItem[]; next: string | null };

function reportOf({ pid, outcome, error, opens, kept }: BatchItem): ItemReport {
  const wouldOpen = error?.cause === 'undo-would-open';
  return {
    source: pid,
    pid,
    outcome: outcome === 'changed' ? 'updated' : outcome === 'waiting' ? 'skipped' : outcome,
    reason: wouldOpen
      ? 'Undoing it would open it. If that is meant, allow it with --may-open.'
      : error?.message,
    warnings: [
      ...(opens && !wouldOpen ? ['This opens it to visitors.'] : []),
      ...(kept
        ? [
            `Changed since, and so left as it is: ${kept.map((part) => (part === 'deposit' ? 'the object itself' : part)).join(', ')}.`,
          ]
        : []),
    ],
  };
}

export function undoCommand(program: Command): void {
  withRunOptions(withClientOptions(program.command('undo <batch>')))
    .description('take back a batch or a run of ingest, and keep what was edited since')
    .option('--may-open', 'let it open or publish objects that are closed now')
    .action((id: string, options: ClientOptions & RunOptions & { mayOpen?: boolean }) => {
      const run = new Run(options);
      return run.perform(async () => {
        const client = await Client.from(options);
        const json = { dryRun: options.dryRun, mayOpen: options.mayOpen };
        let batch = await client.json<Answer>('POST', `batches/${encodeURIComponent(id)}/undo`, { json });
        const read = (cursor?: string) =>
          client.json<Answer>('GET', `batches/${batch.id}`, { query: { cursor } });
        if (!options.dryRun) run.batch = batch.id;
        for (; batch.state === 'running'; batch = await read()) {
          run.surveyed(batch.changed + batch.unchanged + batch.failed);
          await sleep(POLL_MS);
        }
        run.begin(batch.matched);
        for (;;) {
          for (const item of batch.items) run.item(reportOf(item));
          if (batch.next === null) break;
          batch = await read(batch.next);
        }
        if (batch.error) throw new ScriniumError(batch.error.code, batch.error.message);
      });
    });
}
