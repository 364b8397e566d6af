import type { Task } from '@scrinium/catalog';
import { pause } from '../wait.js';
import { msUntilDue, type Queue, type Tasks } from './tasks.js';

const BATCH = 50;
const PAUSE_AFTER_ERROR_MS = 1000;

/** What takes the tasks that are due to a process that runs them. */
export interface Dispatcher {
  /** How long the table may go unread when nothing is known to have changed. */
  readonly idleMs: number;
  dispatch(due: Task[]): Promise<void>;
}

/** For the one process that holds a data folder. */
export function localDispatcher(tasks: Tasks): Dispatcher {
  return {
    idleMs: 60_000,
    async dispatch(due) {
      for (const task of due) await tasks.run(task).begun;
    },
  };
}

/** Reads the table for tasks that are due, until `tasks` is stopped. */
export async function poll(tasks: Tasks, dispatcher: Dispatcher): Promise<void> {
  const pollQueue = async (queue: Queue) => {
    while (!tasks.signal.aborted) {
      try {
        const untilNextMs = await dispatchDue(tasks, queue, dispatcher);
        await queue.wakeup.wait(Math.min(untilNextMs, queue.handler.everyMs ?? Infinity, dispatcher.idleMs));
      } catch (error) {
        tasks.complain(error);
        await pause(PAUSE_AFTER_ERROR_MS, tasks.signal);
      }
    }
  };
  await Promise.all([...tasks.queues.values()].map(pollQueue));
}

/** Gives the time until a further task is due. */
async function dispatchDue(
  { store }: Tasks,
  { kind, handler, inHand }: Queue,
  dispatcher: Dispatcher,
): Promise<number> {
  for (const key of (await handler.findDue?.()) ?? [])
    if (!(await store.find(kind, key))) await store.queue(kind, key);
  const waiting = (await store.next(kind, BATCH)).filter(({ key }) => !inHand.has(key));
  const due = waiting.filter((task) => msUntilDue(task) === 0);
  if (due.length > 0) await dispatcher.dispatch(due);
  return Math.min(...waiting.slice(due.length).map(msUntilDue));
}
