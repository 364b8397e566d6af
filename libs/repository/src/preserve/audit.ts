import { setTimeout as sleep } from 'node:timers/promises';
import type { Catalog, Coverage } from '@scrinium/catalog';
import {
  type Account,
  type Fault,
  forEachLimited,
  mapPage,
  type Page,
  type PageRequest,
  SYSTEM_USER,
  traceOf,
} from '@scrinium/model';
import pLimit from 'p-limit';
import { demandAdmin } from '../core/accounts/directory.js';
import { identityOf, nameOf } from '../platform/ids.js';
import type { Log } from '../platform/log.js';
import type { Settings } from '../platform/settings.js';
import { RetryLater, type Tasks } from '../platform/tasks/tasks.js';
import { type FixityChecks, now } from '../core/archive/fixity-checks.js';

export interface AuditStatus extends Coverage {
  state: 'idle' | 'running';
  intervalDays: number;
  bytesPerSecond: number;
}

export interface Failure {
  name: string;
  pid: string | undefined;
  checked: string;
  faults: Fault[];
}

const DAY_MS = 24 * 60 * 60 * 1000;
const BATCH = 500;
/** More checks can wait for their results to be recorded. */
const READS_AT_ONCE = 4;
/** When an admin last asked for all objects to be checked. */
const ASKED = 'audit asked';
/** The least that an object counts as, so that small ones are held to the rate too. */
const BYTES_PER_OBJECT = 128 * 1024;

/** Checks every OCFL object in turn, longest-unchecked first. Its place is in the index, so a restart loses nothing. */
export class Audit {
  /** When the bytes read so far are paid for. */
  private paidUntil = 0;
  private readonly reads = pLimit(READS_AT_ONCE);

  constructor(
    private readonly fixity: FixityChecks,
    private readonly catalog: Catalog,
    private readonly settings: Settings['audit'],
    private readonly tasks: Tasks,
    private readonly log: Log,
  ) {}

  async status(caller: Account): Promise<AuditStatus> {
    demandAdmin(caller, 'see the audit');
    const coverage = await this.catalog.archived.coverage(await this.dueBefore());
    return { state: coverage.due > 0 ? 'running' : 'idle', ...this.settings, ...coverage };
  }

  /** Makes every object due. */
  async checkAll(caller: Account): Promise<AuditStatus> {
    demandAdmin(caller, 'start an audit');
    await this.catalog.facts.set(ASKED, now());
    const status = await this.status(caller);
    await this.tasks.queue('audit');
    return status;
  }

  async failures(caller: Account, request: PageRequest): Promise<Page<Failure>> {
    demandAdmin(caller, 'see the audit');
    return mapPage(await this.catalog.archived.failures(request), ({ id, lastCheck }) => {
      const identity = identityOf(id);
      const pid = identity?.kind === 'object' ? identity.key : undefined;
      return { name: nameOf(id), pid, checked: lastCheck?.time ?? '', faults: lastCheck?.faults ?? [] };
    });
  }

  async isDue(): Promise<boolean> {
    return (await this.catalog.archived.uncheckedSince(await this.dueBefore(), 1)).length > 0;
  }

  /** How often to ask whether it is due. */
  get everyMs(): number {
    return Math.max((this.settings.intervalDays * DAY_MS) / 10 || Infinity, 100);
  }

  /** The task: one batch. It is queued anew as long as objects are due. */
  async checkSome(signal: AbortSignal): Promise<void> {
    const due = await this.catalog.archived.uncheckedSince(await this.dueBefore(), BATCH);
    let checked = 0;
    await forEachLimited(due, this.fixity.checksAtOnce, async ({ id }) => {
      if (await this.check(id, signal)) checked++;
    });
    if (due.length > 0 && checked === 0)
      throw new RetryLater(
        "None of the objects that are due could be checked. The server's log has the cause.",
      );
  }

  /** Never later than now, or a clock that is set back would make the audit endless. */
  private async dueBefore(): Promise<string> {
    const { intervalDays } = this.settings;
    const scheduled = intervalDays > 0 ? new Date(Date.now() - intervalDays * DAY_MS).toISOString() : '';
    const asked = (await this.catalog.facts.get(ASKED)) ?? '';
    return asked > scheduled && asked <= now() ? asked : scheduled;
  }

  private async check(id: string, signal: AbortSignal): Promise<boolean> {
    try {
      await this.pace(BYTES_PER_OBJECT, signal);
      // A small object waits only once, so that those behind it do not overtake it.
      let prepaid = BYTES_PER_OBJECT;
      const pace = async (bytes: number) => {
        const unpaid = bytes - prepaid;
        prepaid = Math.max(prepaid - bytes, 0);
        if (unpaid > 0) await this.pace(unpaid, signal);
      };
      const { faults = [], unchecked = [] } =
        (await this.fixity.check(id, SYSTEM_USER, pace, this.reads)) ?? {};
      for (const { code, message } of faults)
        this.log(`The audit found damage in ${nameOf(id)}: ${code} ${message}`);
      for (const { message } of unchecked)
        this.log(`The audit of ${nameOf(id)} is incomplete: ${message}`, { level: 'warn' });
      return true;
    } catch (error) {
      if (!signal.aborted) this.log(`The audit could not check ${nameOf(id)}: ${traceOf(error)}`);
      return false;
    }
  }

  private async pace(bytes: number, signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    // A little credit is kept, as timers are coarse and reading takes time too.
    this.paidUntil =
      Math.max(this.paidUntil, performance.now() - 100) + (bytes * 1000) / this.settings.bytesPerSecond;
    const owed = this.paidUntil - performance.now();
    if (owed >= 1) await sleep(owed, undefined, { signal });
  }
}
