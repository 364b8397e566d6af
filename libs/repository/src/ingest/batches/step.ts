import type { Edit } from '../../core/writes/edit.js';
import type { LockSet } from '../../core/writes/editor.js';

/** So many objects share a commit, because syncing the disk is most of a small write's time. */
export const IN_HAND = 25;

/** What a batch does to each of its objects. */
export interface BatchStep {
  /** Of the versions that it makes. */
  message: string;
  /** Refuses an object before anything is drafted, so that its neighbours can still share a commit. */
  admit(pid: string): Promise<void>;
  /** What `apply` must have locked besides the object. */
  locksFor(pid: string): Promise<LockSet>;
  /** Gives what it has left as it is, because of later edits. */
  apply(unit: Edit, pid: string): Promise<string[]>;
}

export function mergedLocks(sets: LockSet[]): LockSet {
  return {
    pids: sets.flatMap(({ pids }) => pids),
    mayCloseCycle: sets.some(({ mayCloseCycle }) => mayCloseCycle),
  };
}
