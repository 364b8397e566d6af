import { codeOf, messageOf } from '@scrinium/model';
import {
  type ItemReport,
  OUTCOMES,
  type RunObserver,
  UNINTERPRETED_KINDS,
  type UninterpretedCounts,
} from '@scrinium/repository';
import type { Command } from 'commander';
import { ProgressBar } from './progress-bar.js';
import { printable } from './progress.js';
import { StopSignal } from './stop-signal.js';

export interface RunOptions {
  dryRun?: boolean;
  json?: boolean;
}

export function withRunOptions(command: Command): Command {
  return command
    .option('--dry-run', 'say what would be done, and write nothing')
    .option('--json', 'print the report as JSON');
}

function uninterpretedLines(counts: UninterpretedCounts): string[] {
  const lines = UNINTERPRETED_KINDS.flatMap((kind) =>
    counts[kind].map(({ name, objects }) => `${String(objects).padStart(9)}  ${kind.slice(0, -1)} ${name}`),
  );
  return lines.length > 0 ? ['Kept, but without a meaning here, in so many objects:', ...lines] : [];
}

/** Reports on work with many items: each as it ends, then a summary. The report streams, so its length costs no memory. */
export class Run implements RunObserver {
  readonly bar = new ProgressBar();
  /** Set once a run that can be undone has written something. */
  batch: string | undefined;
  private readonly counts = { created: 0, updated: 0, unchanged: 0, skipped: 0, failed: 0, restricted: 0 };
  private readonly notes: string[] = [];
  private readonly started = Date.now();
  private kept: UninterpretedCounts | undefined;
  private items = 0;
  private readonly signal = new StopSignal();

  constructor(private readonly options: RunOptions) {}

  /** The exit code is 1 if an item failed, 2 if the run could not go on, and 130 if it was stopped. */
  async perform(work: () => Promise<void>): Promise<void> {
    if (this.options.json) process.stdout.write('{"items":[');
    let error: string | undefined;
    try {
      await work();
    } catch (thrown) {
      if (!codeOf(thrown)) throw thrown;
      error = messageOf(thrown);
    }
    this.bar.finish();
    this.summarise(error);
    process.exitCode =
      error === undefined ? Number(this.counts.failed > 0) : this.signal.isStopping ? 130 : 2;
  }

  surveyed(count: number): void {
    this.bar.count(count);
    this.signal.goOn();
  }

  begin(total: number, weight = total): void {
    this.bar.begin(total, weight);
  }

  item(report: ItemReport, weight = 1): void {
    this.record(report, weight);
    this.goOn();
  }

  /** Throws once the run has been told to stop. */
  goOn(): void {
    this.signal.goOn();
  }

  /** Like `item`, where the items that are done must all be told before the run stops. */
  record(report: ItemReport, weight: number): void {
    const { source, outcome, pid, reason, restricted, warnings = [] } = report;
    this.counts[outcome]++;
    if (restricted) this.counts.restricted++;
    if (this.options.json) process.stdout.write(`${this.items++ > 0 ? ',' : ''}\n${JSON.stringify(report)}`);
    else if (outcome !== 'unchanged' || warnings.length > 0) {
      this.print(
        `${source}: ${outcome}${pid && pid !== source ? ` ${pid}` : ''}${reason ? `: ${reason}` : ''}`,
      );
      if (restricted) this.print(`${source}: restricted, because ${restricted.join('; ')}`);
      for (const warning of warnings) this.print(`${source}: warning: ${warning}`);
    }
    this.bar.advance(weight);
  }

  note(text: string): void {
    this.notes.push(text);
  }

  uninterpreted(counts: UninterpretedCounts): void {
    this.kept = counts;
  }

  private print(line: string): void {
    this.bar.clear();
    console.log(printable(line));
  }

  private summarise(error: string | undefined): void {
    const { counts, notes, batch, kept: uninterpreted } = this;
    const { dryRun = false, json } = this.options;
    const seconds = Math.round((Date.now() - this.started) / 100) / 10;
    if (error !== undefined) console.error(`scrinium: ${printable(error)}`);
    if (json) {
      console.log(
        `\n],${JSON.stringify({ summary: { ...counts, seconds }, dryRun, batch, uninterpreted, notes, error }).slice(1)}`,
      );
      return;
    }
    for (const line of uninterpreted ? uninterpretedLines(uninterpreted) : []) this.print(line);
    for (const note of notes) this.print(`note: ${note}`);
    if (batch) this.print(`To take this run back: scrinium undo ${batch}`);
    if (error !== undefined && OUTCOMES.every((outcome) => counts[outcome] === 0)) return;
    const summary = OUTCOMES.map((outcome) => `${counts[outcome]} ${outcome}`).join(', ');
    const restricted = counts.restricted > 0 ? `; ${counts.restricted} restricted` : '';
    this.print(
      `${dryRun ? 'Dry run, so nothing was written: ' : ''}${summary}${restricted}, in ${seconds} s.`,
    );
  }
}
