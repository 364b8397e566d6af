import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Catalog } from '@scrinium/catalog';
import {
  type Account,
  type ErrorCode,
  isDiskFull,
  isOutage,
  quoted,
  ScriniumError,
  traceOf,
} from '@scrinium/model';
import { storageFull } from '../../platform/staging.js';
import type { Log } from '../../platform/log.js';
import type { Platform } from '../../platform/platform.js';

export interface Progress {
  step: string;
  /** Bytes. */
  done: number;
  total: number;
}

export interface Job {
  id: string;
  kind: string;
  owner: string;
  state: 'running' | 'done' | 'failed';
  started: string;
  finished?: string;
  progress: Progress;
  result?: unknown;
  error?: { code: ErrorCode; detail: string };
}

/** Tells how far the work is. It throws when the work must stop. */
export type Advance = (progress: Partial<Progress>) => void;

/** Other machines learn of a job's progress from the database. */
const SAVE_MS = 2000;
const KEEP_MS = 7 * 24 * 60 * 60 * 1000;

export const interrupted = (): ScriniumError =>
  new ScriniumError(
    'interrupted',
    'The server stopped before this work was known to be done. Ask for it again.',
  );

/** A request that goes on after its answer. It is no task, as its upload and its caller are only in this process. */
export class Jobs {
  private readonly running = new Map<string, { job: Job; ended: Promise<unknown> }>();
  private isStopped = false;

  constructor(
    private readonly catalog: Catalog,
    private readonly platform: Platform,
    private readonly log: Log,
  ) {}

  /** Gives the result if it comes within `waitMs`, and otherwise a job to ask about. */
  async run<T>(
    caller: Account,
    kind: string,
    waitMs: number,
    work: (advance: Advance) => Promise<T>,
  ): Promise<{ result: T } | { job: Job }> {
    const progress = { step: 'starting', done: 0, total: 0 };
    const job: Job = {
      id: randomUUID(),
      kind,
      owner: caller.username,
      state: 'running',
      started: new Date().toISOString(),
      progress,
    };
    let savedAt = Infinity;
    const working = work((latest) => {
      if (this.isStopped) throw interrupted();
      Object.assign(progress, latest);
      if (performance.now() - savedAt < SAVE_MS) return;
      savedAt = performance.now();
      void this.save(job);
    }).then((result) => ({ result }));
    const waiting = new AbortController();
    const late = sleep(waitMs, undefined, { signal: waiting.signal });
    const early = await (waitMs > 0 ? Promise.race([working, late]) : undefined)?.finally(() =>
      waiting.abort(),
    );
    if (early) return early;

    const saved = this.save(job);
    savedAt = performance.now();
    const ended = working
      .then(
        ({ result }) => Object.assign(job, { state: 'done', result }),
        (error: unknown) =>
          Object.assign(job, { state: 'failed', error: problemOf(error, 'A job', this.log) }),
      )
      .then(() => this.save(Object.assign(job, { finished: new Date().toISOString() })))
      .finally(() => this.running.delete(job.id));
    this.running.set(job.id, { job, ended });
    await saved;
    return { job };
  }

  async find(caller: Account, id: string): Promise<Job> {
    const job = this.running.get(id)?.job ?? (await this.stored(id));
    if (job && (caller.admin || job.owner === caller.username)) return job;
    throw new ScriniumError('not-found', `You have no job ${quoted(id)}. One is kept for a week.`);
  }

  async stop(): Promise<void> {
    this.isStopped = true;
    await Promise.all([...this.running.values()].map(({ ended }) => ended));
  }

  private async stored(id: string): Promise<Job | undefined> {
    const stored = await this.catalog.jobs.find(id);
    if (!stored) return undefined;
    const { process = '', ...job } = JSON.parse(stored) as Job & { process?: string };
    const isOrphaned =
      job.state === 'running' &&
      (process === this.platform.processName || !(await this.platform.isRunning(process)));
    return isOrphaned ? { ...job, state: 'failed', error: problemOf(interrupted(), 'A job', this.log) } : job;
  }

  /** It never fails, as the work goes on regardless. */
  private async save(job: Job): Promise<void> {
    await this.catalog.jobs
      .save(
        job.id,
        JSON.stringify({ ...job, process: this.platform.processName }),
        new Date(Date.now() - KEEP_MS).toISOString(),
      )
      .catch((error: unknown) =>
        this.log(`The state of the job ${job.id} could not be saved: ${traceOf(error)}`),
      );
  }
}

/** For a failure that is told in an answer's body, and not by its status. */
export function problemOf(thrown: unknown, subject: string, log: Log): { code: ErrorCode; detail: string } {
  const error = isDiskFull(thrown) ? storageFull() : isOutage(thrown) ? interrupted() : thrown;
  if (error instanceof ScriniumError) return { code: error.code, detail: error.message, ...error.facts };
  log(`${subject} failed: ${traceOf(error)}`);
  return { code: 'internal', detail: 'Something went wrong in the server. Its log has the cause.' };
}
