import type { Task, TaskFilter, TaskState } from '@scrinium/catalog';
import {
  type Account,
  ATTEMPTS_UNTIL_FAILED,
  mapPage,
  type Page,
  type PageRequest,
  type TaskKind,
} from '@scrinium/model';
import type { Tasks } from '../../platform/tasks/tasks.js';
import { demandAdmin } from '../accounts/directory.js';

export interface ListedTask extends Omit<Task, 'revision' | 'runAfter'> {
  state: TaskState;
  /** Null if it is due now. */
  nextAttempt: string | null;
}

/** What admins see of background work. */
export class TaskList {
  constructor(private readonly tasks: Tasks) {}

  async list(caller: Account, query: TaskFilter & PageRequest): Promise<Page<ListedTask>> {
    demandAdmin(caller, 'see the tasks');
    return mapPage(
      await this.tasks.store.page(query, query),
      ({ kind, key, queued, runAfter, attempts, error }) => ({
        kind,
        key,
        state: attempts < ATTEMPTS_UNTIL_FAILED ? 'waiting' : 'failed',
        queued,
        attempts,
        nextAttempt: runAfter || null,
        error,
      }),
    );
  }

  /** Ends the wait of the tasks that have had a failed attempt, and gives their number. */
  async retry(
    caller: Account,
    which: { kind?: TaskKind | undefined; key?: string | undefined },
  ): Promise<number> {
    demandAdmin(caller, 'retry tasks');
    const count = await this.tasks.store.retry(which);
    this.tasks.wakeAll();
    return count;
  }
}
