import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { openSource } from '@scrinium/exchange';
import { codeOf } from '@scrinium/model';
import {
  type Difference,
  isExcused,
  type ProofObserver,
  type ProofResult,
  prove,
  Settings,
} from '@scrinium/repository';
import type { Command } from 'commander';
import { ProgressBar } from './progress-bar.js';
import { printable } from './progress.js';
import { StopSignal } from './stop-signal.js';

interface Options {
  source?: string;
  report: string;
  json?: boolean;
}

export function proveCommand(program: Command): void {
  program
    .command('prove <path>')
    .description(
      'compare an imported source with what is served here, and write a report; exits 1 for a difference that the import did not declare',
    )
    .option('--source <name>', 'the name that its import had; by default its folder')
    .option('--report <file>', 'the HTML report; the JSON is written beside it', 'proof.html')
    .option('--json', 'print the report as JSON too')
    .action(async (path: string, options: Options) => {
      const result = await run(path, options);
      if (result && options.json)
        await pipeline(createReadStream(result.files.json), process.stdout, { end: false });
      else if (result) summarise(result);
      process.exitCode = result ? Number(!result.hasPassed) : 130;
    });
}

/** Undefined if it was stopped. */
async function run(path: string, options: Options): Promise<ProofResult | undefined> {
  const bar = new ProgressBar();
  const signal = new StopSignal();
  const observer: ProofObserver = {
    surveyed(count) {
      bar.count(count);
      signal.goOn();
    },
    begin: (total) => bar.begin(total, total),
    item() {
      bar.advance(1);
      signal.goOn();
    },
    difference(difference) {
      if (options.json || isExcused(difference.kind)) return;
      bar.clear();
      console.log(printable(lineOf(difference)));
    },
  };
  const source = await openSource(path, { ignoreMissing: true });
  try {
    return await prove(new Settings(process.env), source, { ...options, path }, observer).finally(() =>
      bar.finish(),
    );
  } catch (error) {
    if (codeOf(error) !== 'interrupted') throw error;
    console.error('scrinium: Stopped, so no report was written. Run it again to go on.');
    return undefined;
  } finally {
    await source.close?.();
  }
}

function lineOf({ kind, object, message, edited }: Difference): string {
  const edit = edited ? ` It was last edited here by ${edited.by} at ${edited.time}.` : '';
  return `${object}: ${kind === 'more-open' ? 'more open than before: ' : ''}${message}${edit}`;
}

function summarise({ hasPassed, totals: { objects }, facts, files }: ProofResult): void {
  for (const note of facts.notes) console.log(printable(`note: ${note}`));
  if (facts.resumed.objects > 0)
    console.log(
      `note: The bytes and descriptions of ${facts.resumed.objects} objects were compared before it was stopped.`,
    );
  console.log(
    `${hasPassed ? 'Passed' : 'Not passed'}. Objects more open than before: ${objects['more-open']}. With undeclared differences: ${objects.undeclared}. ` +
      `Description public, content closed: ${objects['description-public']}. With declared differences: ${objects.declared}. The same: ${objects.same}.`,
  );
  console.log(
    printable(
      `The report is ${files.html}, with ${files.json}. They can name what is private, so only you can read them.`,
    ),
  );
}
