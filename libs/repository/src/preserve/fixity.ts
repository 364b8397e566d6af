import { type Account, type LogEntry, ScriniumError } from '@scrinium/model';
import type { Access } from '../core/access/access.js';
import type { FixityChecks } from '../core/archive/fixity-checks.js';
import type { Advance } from '../core/operations/jobs.js';
import { objectId } from '../platform/ids.js';

/** A check of one object that somebody asks for. */
export class Fixity {
  constructor(
    private readonly access: Access,
    private readonly checks: FixityChecks,
  ) {}

  /** Refuses at once, or gives the work to do. */
  async onDemand(caller: Account, pid: string): Promise<(advance: Advance) => Promise<LogEntry>> {
    const view = await this.access.view(caller, pid, { evenDeleted: true });
    view.demand('inspect');
    return async (advance) => {
      // Earlier versions can hold more.
      let done = 0;
      let total = view.object.record.datastreams.reduce((sum, { size = 0 }) => sum + size, 0);
      advance({ step: 'checking', total });
      const pace = (bytes: number) =>
        advance({ done: (done += bytes), total: (total = Math.max(total, done)) });
      const check = await this.checks.check(objectId(pid), caller.username, pace);
      if (check) return check;
      throw new ScriniumError('conflict', `${pid} was purged while it was checked.`);
    };
  }
}
