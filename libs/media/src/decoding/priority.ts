import type { ChildProcess } from 'node:child_process';
import { getPriority, setPriority } from 'node:os';

const STEP = 5;
const LOWEST = 19;

/** For work that nobody waits for, so that requests get the processor first. */
export function lowerPriority({ pid }: ChildProcess): void {
  try {
    if (pid !== undefined) setPriority(pid, Math.min(getPriority() + STEP, LOWEST));
  } catch {
    // It has ended already, or the system does not allow it.
  }
}
