import { randomUUID } from 'node:crypto';
import type { CountBatch } from '@scrinium/catalog';
import { type DailyCounts, KeyedMutex, messageOf, type Metric, noCounts } from '@scrinium/model';
import type { Log } from '../../platform/log.js';
import { waitAtMost } from '../../platform/wait.js';

const FLUSH_MS = 5000;
/** So that one write is short. */
const BATCH_ROWS = 200;
/** How long a reader, or a stop, waits for counts that are being written. */
const WAIT_MS = 10_000;

/** Gathers counts in memory, and writes them a few seconds later. */
export class CountBuffer {
  private readonly writer = randomUUID();
  private readonly mutex = new KeyedMutex();
  /** By PID. An object has more than one day only around midnight, or while writes fail. */
  private readonly waiting = new Map<string, DailyCounts[]>();
  /** After a failure it is sent again as it is, because it may have been added all the same. */
  private batch: CountBatch | undefined;
  private batches = 0;
  private timer: NodeJS.Timeout | undefined;
  private isFailing = false;
  private isClosed = false;

  constructor(
    private readonly write: (batch: CountBatch) => Promise<void>,
    private readonly log: Log,
  ) {}

  add(pid: string, day: string, metric: Metric): void {
    const days = this.waiting.get(pid) ?? [];
    let row = days.find((one) => one.day === day);
    if (!row) days.push((row = { pid, day, ...noCounts() }));
    row[metric]++;
    this.waiting.set(pid, days);
    this.flushLater();
  }

  /** What the store does not have yet of one object. Reading its totals thus needs no write. */
  async unwritten(pid: string): Promise<DailyCounts[]> {
    if (this.batch) await waitAtMost(WAIT_MS, this.mutex.idle());
    return (this.waiting.get(pid) ?? []).map((row) => ({ ...row }));
  }

  /** Before a report, so that it has all that this process has counted. It never fails. */
  catchUp(): Promise<void> {
    return waitAtMost(WAIT_MS, this.flush());
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearTimeout(this.timer);
    await waitAtMost(WAIT_MS, this.flush());
    if (this.batch) this.log('The latest views and downloads could not be stored, and are lost.');
  }

  private flushLater(): void {
    if (this.isClosed) return;
    this.timer ??= setTimeout(() => {
      void this.flush().then(() => {
        this.timer = undefined;
        if (this.batch ?? this.waiting.size > 0) this.flushLater();
      });
    }, FLUSH_MS).unref();
  }

  private flush(): Promise<void> {
    return this.mutex.run(['flush'], async () => {
      try {
        // Only those that wait now, or a busy server would never finish.
        const pids = [...this.waiting.keys()];
        while ((this.batch ??= this.take(pids.splice(0, BATCH_ROWS)))) {
          await this.write(this.batch);
          this.batch = undefined;
        }
        this.isFailing = false;
      } catch (error) {
        if (!this.isFailing)
          this.log(`Views and downloads wait in memory, as they cannot be stored: ${messageOf(error)}`);
        this.isFailing = true;
      }
    });
  }

  private take(pids: string[]): CountBatch | undefined {
    const rows = pids.flatMap((pid) => this.waiting.get(pid) ?? []);
    for (const pid of pids) this.waiting.delete(pid);
    return rows.length > 0 ? { writer: this.writer, number: ++this.batches, rows } : undefined;
  }
}
