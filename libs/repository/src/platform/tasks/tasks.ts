import { setMaxListeners } from 'node:events';
import type { Task, TaskStore } from '@scrinium/catalog';
import {
  ATTEMPTS_UNTIL_FAILED,
  isOutage,
  LAST_RETRY_MS,
  messageOf,
  retryMsAfter,
  type TaskKind,
  traceOf,
} from '@scrinium/model';
import pLimit, { type LimitFunction } from 'p-limit';
import type { Log } from '../log.js';
import { pause, waitAtMost } from '../wait.js';
import { Wakeup } from '../wakeup.js';

/** How many tasks of each lane one process runs at once. */
const LANES = { quick: 2, slow: 2, outside: 5 };
/** A task that takes longer goes on, but no longer holds up its lane. */
const SLOT_MS = 15 * 60_000;
const MAX_HURRIED = 1000;
const MAX_ERROR_LENGTH = 500;
const OUTAGE_LOG_MS = 60_000;

export interface TaskHandler {
  lane: keyof typeof LANES;
  /** How many of its lane's places it may take. By default, all. */
  atOnce?: number;
  /** It must be safe to run twice. If it throws, it is tried again later. */
  run(key: string, signal: AbortSignal): Promise<void>;
  /** For work that no write calls for: gives the keys that are due. It is asked whenever its kind's tasks are looked for. */
  findDue?(): Promise<string[]>;
  /** Has them looked for so often, or after each write. */
  everyMs?: number;
  followsWrites?: boolean;
}

/** A failure that is no fault of the server's, and so is not logged. `attempts` replaces the queue's own count. */
export class RetryLater extends Error {
  constructor(
    message: string,
    readonly attempts?: number,
    /** The least time until the next attempt. */
    readonly waitMs = 0,
  ) {
    super(message);
  }

  /** For what a quick retry cannot mend: it is shown as failed at once, and tried again only now and then. */
  static failed(message: string): RetryLater {
    return new RetryLater(message, ATTEMPTS_UNTIL_FAILED, LAST_RETRY_MS);
  }
}

export interface Queue {
  kind: TaskKind;
  handler: TaskHandler;
  /** Notified when the table may hold a task of this kind that can start. */
  wakeup: Wakeup;
  limit: LimitFunction;
  /** By key: those that run here, or wait for a place in their lane. */
  inHand: Map<string, Promise<void>>;
}

/** Keeps two processes from running one task. It leaves the work undone if another has it. */
export type Exclusive = (name: string, work: () => Promise<void>) => Promise<unknown>;

/** The one queue of background work: its handlers and lanes, and what follows from a task's success or failure. */
export class Tasks {
  readonly queues = new Map<TaskKind, Queue>();
  private readonly lanes = {
    quick: pLimit(LANES.quick),
    slow: pLimit(LANES.slow),
    outside: pLimit(LANES.outside),
  };
  private readonly stopping = new AbortController();
  readonly signal = this.stopping.signal;
  private outageLoggedAt = -Infinity;

  constructor(
    readonly store: TaskStore,
    private readonly exclusive: Exclusive,
    private readonly log: Log,
    private readonly slotMs = SLOT_MS,
  ) {
    setMaxListeners(0, this.signal);
  }

  handle(kind: TaskKind, handler: TaskHandler): void {
    const limit = pLimit(handler.atOnce ?? LANES[handler.lane]);
    this.queues.set(kind, { kind, handler, wakeup: new Wakeup(), limit, inHand: new Map() });
  }

  /** For a task that no change of the index calls for. Those are queued in that change's transaction. */
  async queue(kind: TaskKind, key = ''): Promise<void> {
    await this.store.queue(kind, key);
    this.queueOf(kind).wakeup.notify();
  }

  wakeAll(): void {
    for (const { wakeup } of this.queues.values()) wakeup.notify();
  }

  /** After writes. One query tells which kinds they have queued, so that the others need not look. */
  async wakeAfterWrites(): Promise<void> {
    const queued = await this.store.kindsWithNew([...this.queues.keys()]);
    for (const { kind, handler, wakeup } of this.queues.values())
      if (queued.includes(kind) || handler.followsWrites) wakeup.notify();
  }

  /** Runs a task that somebody waits for: here, ahead of the table's order, and also if it has no row. It never throws. */
  hurry(kind: TaskKind, key: string): Promise<void> {
    const queue = this.queueOf(kind);
    if (queue.inHand.size >= MAX_HURRIED) return Promise.resolve();
    return this.start(queue, key, async () => {
      const task = await this.store.find(kind, key);
      if (task) return this.perform(queue, task);
      await queue.handler.run(key, this.signal).catch(async (error: unknown) => {
        if (!this.signal.aborted) await this.queue(kind, key);
        throw error;
      });
    }).ended;
  }

  /** Runs a task of the table once its lane has room, if it is still due then. It never throws. */
  run({ kind, key }: Pick<Task, 'kind' | 'key'>): Started {
    const queue = this.queueOf(kind);
    return this.start(queue, key, async () => {
      const task = await this.store.find(kind, key);
      if (task && msUntilDue(task) === 0) await this.perform(queue, task);
    });
  }

  /** Tells the tasks in hand to end, and waits for them. What they leave undone stays in the table. */
  async stop(): Promise<void> {
    this.stopping.abort();
    this.wakeAll();
    await Promise.all([...this.queues.values()].flatMap(({ inHand }) => [...inHand.values()]));
  }

  /** An outage is met at every poll, so it is logged only now and then. */
  complain(error: unknown, subject = 'Background work'): void {
    if (this.signal.aborted || error instanceof RetryLater) return;
    if (isOutage(error)) {
      if (performance.now() - this.outageLoggedAt < OUTAGE_LOG_MS) return;
      this.outageLoggedAt = performance.now();
    }
    this.log(`${subject} failed: ${traceOf(error)}`);
  }

  private queueOf(kind: TaskKind): Queue {
    const queue = this.queues.get(kind);
    if (!queue) throw new Error(`Tasks of the kind ${kind} have no handler.`);
    return queue;
  }

  private start(queue: Queue, key: string, work: () => Promise<void>): Started {
    const { kind, handler, limit, inHand, wakeup } = queue;
    const running = inHand.get(key);
    if (running) return { begun: Promise.resolve(), ended: running };

    const attempt = async () => {
      if (this.signal.aborted) return;
      await this.exclusive(`task ${kind} ${key}`, work).catch(async (error: unknown) => {
        this.complain(error, `The task ${kind} ${key}`.trim());
        // Not even the failure could be stored, as on a full disk, so the row is still due.
        await pause(retryMsAfter(1), this.signal);
      });
    };
    let begin = (): void => undefined;
    const begun = new Promise<void>((resolve) => (begin = resolve));
    const ended = begun.then(attempt).finally(() => {
      inHand.delete(key);
      wakeup.notify();
    });
    inHand.set(key, ended);
    const holdPlace = () => {
      begin();
      return waitAtMost(this.slotMs, ended);
    };
    void limit(() => this.lanes[handler.lane](holdPlace));
    return { begun, ended };
  }

  private async perform({ handler }: Queue, task: Task): Promise<void> {
    try {
      await handler.run(task.key, this.signal);
    } catch (error) {
      if (this.signal.aborted) return;
      this.complain(error, `The task ${task.kind} ${task.key}`.trim());
      const { attempts = task.attempts + 1, waitMs = 0 } = error instanceof RetryLater ? error : {};
      return this.store.finish(task, {
        attempts,
        runAfter: new Date(Date.now() + Math.max(retryMsAfter(attempts), waitMs)).toISOString(),
        error: messageOf(error).slice(0, MAX_ERROR_LENGTH).toWellFormed(),
      });
    }
    if (!this.signal.aborted) await this.store.finish(task);
  }
}

export interface Started {
  begun: Promise<void>;
  ended: Promise<void>;
}

export function msUntilDue({ runAfter }: Task): number {
  const ms = Date.parse(runAfter) - Date.now();
  // No retry is put off for longer, so the clock must have been set back.
  return ms > 0 && ms <= 2 * LAST_RETRY_MS ? ms : 0;
}
