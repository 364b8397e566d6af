import type { Postgres, Task } from '@scrinium/catalog';
import type { TaskKind } from '@scrinium/model';
import PgBoss from 'pg-boss';
import { pause, waitAtMost } from '../wait.js';
import type { Dispatcher } from './poller.js';
import type { Tasks } from './tasks.js';

const FETCH_MS = 500;
const BATCH = 10;
/** How soon a task that is still due is handed to pg-boss again. */
const AGAIN_SECONDS = 10;

const queueName = (kind: TaskKind): string => `task-${kind}`;

/**
 * Shares tasks out among machines through pg-boss. Every node turns the table's due rows into jobs, and one that
 * is waiting already is not added again. A row stays until it is done, so the job of a node that dies is made anew,
 * long before pg-boss would give up on it.
 */
export class PgBossDispatcher implements Dispatcher {
  readonly idleMs = 2000;
  private readonly boss: PgBoss;
  private workers: Promise<void>[] = [];

  constructor(
    private readonly tasks: Tasks,
    private readonly postgres: Postgres,
    connectionString: string,
  ) {
    this.boss = new PgBoss({
      ...postgres.sessionOptions,
      connectionString,
      max: 3,
      schedule: false,
      maintenanceIntervalSeconds: 30,
      archiveCompletedAfterSeconds: 600,
      deleteAfterDays: 1,
    });
    this.boss.on('error', (error) => tasks.complain(error));
  }

  /** Without `works`, the jobs are all left to other machines. */
  async start(works: boolean): Promise<void> {
    const kinds = [...this.tasks.queues.keys()];
    await this.postgres.locks.starting(async () => {
      await this.boss.start();
      for (const name of kinds.map(queueName))
        await this.boss.createQueue(name, { name, policy: 'short', retryLimit: 0 });
    });
    if (works) this.workers = kinds.map((kind) => this.work(queueName(kind)));
  }

  async dispatch(due: Task[]): Promise<void> {
    await this.boss.insert(
      due.map(({ kind, key, revision }) => ({
        name: queueName(kind),
        data: { kind, key },
        singletonKey: `${key} ${revision}`,
        singletonSeconds: AGAIN_SECONDS,
      })),
    );
  }

  async stop(): Promise<void> {
    await waitAtMost(FETCH_MS, Promise.all(this.workers));
    await this.boss.stop({ graceful: false });
  }

  /** Not pg-boss's own `work`, which in version 10 leaves a failure to complete a job unhandled, and so ends the process. */
  private async work(name: string): Promise<void> {
    const { tasks, boss } = this;
    const complain = (error: unknown): undefined => {
      tasks.complain(error);
    };
    while (!tasks.signal.aborted) {
      const jobs = (await boss.fetch<Task>(name, { batchSize: BATCH }).catch(complain)) ?? [];
      for (const { id, data } of jobs) {
        const { begun, ended } = tasks.run(data);
        void ended.then(() => boss.complete(name, id)).catch(complain);
        await begun;
      }
      if (jobs.length < BATCH) await pause(FETCH_MS, tasks.signal);
    }
  }
}
