import { availableParallelism } from 'node:os';
import type { Piscina } from 'piscina';
import type { ThreadAnswer, ThreadQuery } from './read-thread.js';
import { STOP_POINT } from './sql.js';

/** At least four, so that a quick search finds a place beside slow ones. */
export const READ_THREADS = Math.min(Math.max(availableParallelism(), 4), 8);
const IDLE_MS = 60_000;

type Pool = Piscina<ThreadQuery, ThreadAnswer>;

async function startPool(): Promise<Pool> {
  const { Piscina } = await import('piscina');
  const pool: Pool = new Piscina({
    filename: new URL('./read-thread.js', import.meta.url).href,
    minThreads: 1,
    maxThreads: READ_THREADS,
    idleTimeout: IDLE_MS,
    recordTiming: false,
    // Rows pass straight through, and V8 would let each thread take 48 MB for new objects.
    resourceLimits: { maxYoungGenerationSizeMb: 4 },
    execArgv: [],
  });
  // A thread that fails while idle is replaced.
  return pool.on('error', () => undefined);
}

/** Worker threads that read an SQLite file, so that a long query does not hold the event loop. */
export class ReadThreads {
  private readonly flags = new Set<Int32Array>();
  /** Started by the first query, so that an idle server does without its memory. */
  private pool: Promise<Pool> | undefined;

  constructor(private readonly file: string) {}

  async query(text: string, values: unknown[], signal: AbortSignal): Promise<unknown[]> {
    const stopFlag = new Int32Array(new SharedArrayBuffer(4));
    signal.addEventListener('abort', () => Atomics.store(stopFlag, 0, 1));
    this.flags.add(stopFlag);
    const answer = await (
      await (this.pool ??= startPool())
    )
      .run({ file: this.file, text: text.replaceAll(STOP_POINT, 'still_wanted()'), values, stopFlag })
      .finally(() => this.flags.delete(stopFlag));
    if ('rows' in answer) return answer.rows;
    throw Object.assign(new Error(answer.message), { code: answer.code });
  }

  async close(): Promise<void> {
    for (const flag of this.flags) Atomics.store(flag, 0, 1);
    await (await this.pool)?.close();
  }
}
