import { setTimeout as sleep } from 'node:timers/promises';
import type { Catalog, Postgres, WebhookStore } from '@scrinium/catalog';
import { isOutage, traceOf } from '@scrinium/model';
import PgBoss from 'pg-boss';
import { Wakeup } from '../platform/wakeup.js';
import type { Background } from '../background.js';
import type { Log } from '../platform/log.js';
import { retryMsAfter } from '../publish/webhook-dispatcher.js';
import type { UseCases } from '../use-cases.js';

const QUEUES = ['derivatives', 'audit', 'webhooks'] as const;
type Queue = (typeof QUEUES)[number];

interface Jobs {
  derivatives: { pid: string; queued: string };
  audit: object;
  webhooks: { id: string; failures: number };
}

const TICK_MS = 500;
/** An audit's being due changes slowly, and takes a query to find out. */
const AUDIT_TICKS = 4;
const AT_ONCE = 200;
/** How soon derivatives that are still due are queued again. */
const AGAIN_SECONDS = 10;
/** A batch that takes longer goes on, but no longer holds up its queue. */
const EXPIRY_MINUTES = 15;
/** How long a stop waits for the jobs in hand. */
const STOP_MS = 5000;
const OUTAGE_LOG_MS = 60_000;

interface Parts {
  postgres: Postgres;
  catalog: Catalog;
  webhooks: WebhookStore;
  useCases: UseCases;
  log: Log;
}

async function waitAtMost(ms: number, work: Promise<unknown>): Promise<void> {
  const timer = new AbortController();
  const timeout = sleep(ms, undefined, { signal: timer.signal, ref: false });
  await Promise.race([work, timeout]).finally(() => timer.abort());
}

/**
 * Background work through pg-boss. What is due stands in the catalog, written with the change that made it so;
 * every node turns that into jobs, and one that is waiting already is not queued again. It stands there until it is
 * done, so the job of a node that dies is queued anew, long before pg-boss would give up on it.
 */
export class QueuedWork implements Background {
  private readonly boss: PgBoss;
  private readonly wakeup = new Wakeup();
  private readonly stopping = new AbortController();
  private readonly workers: Promise<void>[] = [];
  private ticking: Promise<void> | undefined;
  private outageLoggedAt = -Infinity;

  constructor(
    private readonly parts: Parts,
    connectionString: string,
  ) {
    this.boss = new PgBoss({
      ...parts.postgres.sessionOptions,
      connectionString,
      max: 3,
      schedule: false,
      maintenanceIntervalSeconds: 30,
      archiveCompletedAfterSeconds: 600,
      deleteAfterDays: 1,
    });
    this.boss.on('error', (error) => this.complain(error));
  }

  async start(works: boolean): Promise<void> {
    const { postgres, catalog, useCases } = this.parts;
    const { preparer, audit, dispatcher } = useCases;
    await postgres.locks.starting(async () => {
      await this.boss.start();
      for (const name of QUEUES)
        await this.boss.createQueue(name, {
          name,
          policy: 'short',
          retryLimit: 0,
          expireInMinutes: EXPIRY_MINUTES,
        });
    });
    preparer.startOnRequest();
    this.ticking = this.tickOn();
    if (!works) return;
    this.work('derivatives', 10, (row) =>
      postgres.locks.alone(`derivatives ${row.pid} ${row.queued}`, async () => {
        await preparer.prepareQueued(row.pid);
        await catalog.preparations.remove([row]);
      }),
    );
    this.work('audit', 1, () => postgres.locks.alone('audit', () => audit.checkSome()));
    // Several, so that a receiver that is slow holds up no other.
    for (let count = 0; count < 3; count++)
      this.work('webhooks', 1, ({ id, failures }) =>
        postgres.locks.alone(`webhook ${id}`, () =>
          dispatcher.deliverWaiting(id, failures, this.stopping.signal),
        ),
      );
  }

  async stop(): Promise<void> {
    const { preparer, audit } = this.parts.useCases;
    this.stopping.abort();
    this.wakeup.notify();
    await Promise.all([this.ticking, preparer.stop(), audit.stop()]);
    await waitAtMost(STOP_MS, Promise.all(this.workers));
    await this.boss.stop({ graceful: false });
  }

  /** Not pg-boss's own `work`, which in version 10 leaves a failure to complete a job unhandled, and so ends the process. */
  private work<Name extends Queue>(
    queue: Name,
    batchSize: number,
    perform: (data: Jobs[Name]) => Promise<unknown>,
  ): void {
    const { signal } = this.stopping;
    const performAll = async (jobs: PgBoss.Job<Jobs[Name]>[]) => {
      for (const { data } of jobs) await perform(data).catch((error: unknown) => this.complain(error));
    };
    const performBatch = async () => {
      const jobs = await this.boss.fetch<Jobs[Name]>(queue, { batchSize });
      if (jobs.length === 0) return;
      await waitAtMost(EXPIRY_MINUTES * 60_000, performAll(jobs));
      const ids = jobs.map(({ id }) => id);
      await this.boss.complete(queue, ids);
    };
    const poll = async () => {
      while (!signal.aborted) {
        const tick = sleep(TICK_MS, undefined, { signal }).catch(() => undefined);
        await performBatch().catch((error: unknown) => this.complain(error));
        await tick;
      }
    };
    this.workers.push(poll());
  }

  private async tickOn(): Promise<void> {
    for (let count = 0, seen = -1; !this.stopping.signal.aborted; count++) {
      try {
        const last = await this.parts.catalog.events.last();
        if (last !== seen) {
          this.parts.useCases.events.wake();
          await this.parts.useCases.staleCopies.dropUpTo(last);
        }
        seen = last;
        await this.queueDue(last, count % AUDIT_TICKS === 0);
      } catch (error) {
        this.complain(error);
      }
      await this.wakeup.wait(TICK_MS);
    }
  }

  private async queueDue(lastEvent: number, withAudit: boolean): Promise<void> {
    const { catalog, webhooks, useCases } = this.parts;
    const rows = await catalog.preparations.oldest(AT_ONCE);
    if (rows.length > 0) {
      await this.boss.insert(
        rows.map((row) => ({
          name: 'derivatives',
          data: row,
          singletonKey: `${row.pid} ${row.queued}`,
          singletonSeconds: AGAIN_SECONDS,
        })),
      );
    }
    for (const { id, paused, delivered, failures } of await webhooks.all()) {
      const options = {
        singletonKey: `${id} ${failures}`,
        startAfter: failures && retryMsAfter(failures) / 1000,
      };
      if (!paused && delivered < lastEvent) await this.boss.send('webhooks', { id, failures }, options);
    }
    if (withAudit && (await useCases.audit.isDue())) await this.boss.send('audit', {});
  }

  /** An outage is met at every tick, so it is logged only now and then. */
  private complain(error: unknown): void {
    if (this.stopping.signal.aborted) return;
    if (isOutage(error)) {
      if (performance.now() - this.outageLoggedAt < OUTAGE_LOG_MS) return;
      this.outageLoggedAt = performance.now();
    }
    this.parts.log(`Background work failed: ${traceOf(error)}`);
  }
}
