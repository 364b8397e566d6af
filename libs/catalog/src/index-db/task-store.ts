import { randomUUID } from 'node:crypto';
import {
  ATTEMPTS_UNTIL_FAILED,
  decodeCursor,
  type Page,
  pageOf,
  type PageRequest,
  type TaskKind,
} from '@scrinium/model';
import { type EntityManager, LessThan, MoreThanOrEqual, Not } from 'typeorm';
import { z } from 'zod';
import type { Database } from '../database.js';
import { eachOf, insert, sql } from '../sql.js';
import { TaskRow } from './entities.js';

export type Task = TaskRow;
export type TaskState = 'waiting' | 'failed';

export interface TaskFilter {
  kind?: TaskKind | undefined;
  state?: TaskState | undefined;
}

const ATTEMPTS_IN = {
  waiting: LessThan(ATTEMPTS_UNTIL_FAILED),
  failed: MoreThanOrEqual(ATTEMPTS_UNTIL_FAILED),
};

export const START_AFRESH = `ON CONFLICT (kind, key) DO UPDATE SET revision = excluded.revision, "runAfter" = '', attempts = 0, error = NULL`;

/** Call it in the transaction of the change that calls for the task. One that is there already starts afresh. */
export async function queueTask(manager: EntityManager, kind: TaskKind, key: string): Promise<void> {
  const queued = new Date().toISOString();
  await insert(
    manager,
    'task',
    [{ kind, key, revision: randomUUID(), queued, runAfter: '', attempts: 0, error: null }],
    START_AFRESH,
  );
}

/** The table of tasks. */
export class TaskStore {
  constructor(private readonly database: Database) {}

  async queue(kind: TaskKind, key: string): Promise<void> {
    await this.database.write((manager) => queueTask(manager, kind, key));
  }

  async find(kind: TaskKind, key: string): Promise<Task | undefined> {
    return (await this.database.read.findOneBy(TaskRow, { kind, key })) ?? undefined;
  }

  async keysOf(kind: TaskKind): Promise<string[]> {
    return (await this.database.read.findBy(TaskRow, { kind })).map(({ key }) => key);
  }

  /** Of these kinds, those with a task that has not been tried yet. Raw SQL, as it runs after every write. */
  async kindsWithNew(kinds: TaskKind[]): Promise<TaskKind[]> {
    const query = `SELECT value AS kind FROM ${eachOf('kinds')} AS wanted
      WHERE EXISTS (SELECT 1 FROM task WHERE task.kind = wanted.value AND "runAfter" = '')`;
    const rows = await sql<Pick<Task, 'kind'>>(this.database.read, query, { kinds: JSON.stringify(kinds) });
    return rows.map(({ kind }) => kind);
  }

  /** In the order in which they become due. */
  next(kind: TaskKind, limit: number): Promise<Task[]> {
    const query = `SELECT * FROM task WHERE kind = :kind ORDER BY "runAfter", queued LIMIT ${limit}`;
    return sql<Task>(this.database.read, query, { kind });
  }

  /** Removes a task that is done, or with `failure` postpones it. If it was queued again meanwhile, it is due again. */
  async finish(
    { kind, key, revision }: Task,
    failure?: Pick<Task, 'attempts' | 'runAfter' | 'error'>,
  ): Promise<void> {
    await this.database.write(async (manager) => {
      const { affected } = await (failure
        ? manager.update(TaskRow, { kind, key, revision }, { ...failure, revision: randomUUID() })
        : manager.delete(TaskRow, { kind, key, revision }));
      if (!affected) await manager.update(TaskRow, { kind, key }, { revision: randomUUID() });
    });
  }

  /** Makes tasks that wait for a retry due now, and gives their number. */
  async retry(which: { kind?: TaskKind | undefined; key?: string | undefined }): Promise<number> {
    const { kind, key } = which;
    const where = { ...(kind && { kind }), ...(key !== undefined && { key }), runAfter: Not('') };
    const { affected } = await this.database.write((manager) =>
      manager.update(TaskRow, where, { runAfter: '', revision: randomUUID() }),
    );
    return affected ?? 0;
  }

  /** Those that have failed most often come first. */
  async page({ kind, state }: TaskFilter, { limit, cursor }: PageRequest): Promise<Page<Task>> {
    const skip = cursor === undefined ? 0 : decodeCursor(cursor, z.int().min(0));
    const [rows, total] = await this.database.read.findAndCount(TaskRow, {
      where: { ...(kind && { kind }), ...(state && { attempts: ATTEMPTS_IN[state] }) },
      order: { attempts: 'DESC', queued: 'ASC', kind: 'ASC', key: 'ASC' },
      skip,
      take: limit + 1,
    });
    return pageOf(rows, limit, total, () => skip + limit);
  }

  count(state: TaskState): Promise<number> {
    return this.database.read.countBy(TaskRow, { attempts: ATTEMPTS_IN[state] });
  }
}
