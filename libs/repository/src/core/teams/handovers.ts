import type { Catalog } from '@scrinium/catalog';
import {
  type Account,
  because,
  codeOf,
  listed,
  parseWith,
  quoted,
  ScriniumError,
  usernameSchema,
  yieldIfBusy,
} from '@scrinium/model';
import { objectId } from '../../platform/ids.js';
import { RetryLater, type Tasks } from '../../platform/tasks/tasks.js';
import type { Accounts } from '../accounts/accounts.js';
import { demandAdmin } from '../accounts/directory.js';
import type { Archive } from '../archive/archive.js';
import { UnitOfWork } from '../writes/unit-of-work.js';

const PER_COMMIT = 50;

interface Handover {
  from: string;
  to: string;
  by: string;
}

const handoverIn = (key: string): Handover => {
  const [from = '', to = '', by = ''] = key.split(' ');
  return { from, to, by };
};

export interface HandoverState {
  /** Set while one runs. */
  to?: string | undefined;
  /** How many objects the account owns, deleted ones too. */
  remaining: number;
}

/** Gives all that one account owns to another. It is a task, so it goes on after a restart. */
export class Handovers {
  constructor(
    private readonly archive: Archive,
    private readonly catalog: Catalog,
    private readonly accounts: Accounts,
    private readonly tasks: Tasks,
  ) {}

  async read(caller: Account, from: string): Promise<HandoverState> {
    demandAdmin(caller, "hand over an account's objects");
    // An owner from a package need not have an account.
    const remaining = await this.catalog.objects.countOwnedBy(from);
    if (remaining === 0) await this.accounts.read(caller, from);
    return { to: (await this.running()).find((one) => one.from === from)?.to, remaining };
  }

  async start(caller: Account, from: string, to: string): Promise<HandoverState> {
    await this.read(caller, parseWith(usernameSchema, from, 'The owner'));
    const heir = await this.catalog.accounts.find(to);
    if (!heir)
      throw new ScriniumError(
        'invalid-request',
        `There is no account ${quoted(to)}.`,
        because('account-unknown', { username: to }),
      );
    if (heir.disabled)
      throw new ScriniumError(
        'invalid-request',
        `The account ${to} is disabled.`,
        because('account-disabled'),
      );
    if (from === to) throw new ScriniumError('invalid-request', `The objects are ${to}'s already.`);
    await this.archive.withLock(['handovers'], async () => {
      const running = await this.running();
      if (running.some((one) => one.from === from && one.to === to)) return;
      const other = running.find((one) => [from, to].includes(one.from) || one.to === from);
      if (other)
        throw new ScriniumError(
          'conflict',
          `The objects of ${other.from} are still going to ${other.to}. Wait for that to end.`,
          because('handover-running', { from: other.from, to: other.to }),
        );
      await this.tasks.queue('handover', `${from} ${to} ${caller.username}`);
    });
    return this.read(caller, from);
  }

  /** The task. A damaged object does not stop the others; it fails the task at the end, which is then tried again. */
  async run(key: string, signal: AbortSignal): Promise<void> {
    const handover = handoverIn(key);
    const damaged: string[] = [];
    const pids: string[] = [];
    for await (const pid of this.catalog.objects.ownedBy(handover.from)) {
      signal.throwIfAborted();
      if (pids.push(pid) === PER_COMMIT) damaged.push(...(await this.move(pids.splice(0), handover)));
    }
    damaged.push(...(await this.move(pids, handover)));
    if (damaged.length > 0)
      throw new RetryLater(`These are damaged, and keep their owner: ${listed(damaged)}.`);
  }

  /** Gives those that are damaged. */
  private move(pids: string[], { from, to, by }: Handover): Promise<string[]> {
    return this.archive.withLock(pids.map(objectId), async (locked) => {
      const unit = new UnitOfWork(this.archive, locked, by);
      const damaged: string[] = [];
      for (const pid of pids) {
        await yieldIfBusy();
        const draft = await unit.draft(pid).catch((error: unknown) => {
          if (codeOf(error) !== 'damaged') throw error;
          damaged.push(pid);
        });
        if (draft?.record.owner === from && !draft.record.purged) draft.setOwner(to);
      }
      await unit.commit(`Changed the owner to ${to}`);
      return damaged;
    });
  }

  private async running(): Promise<Handover[]> {
    return (await this.tasks.store.keysOf('handover')).map(handoverIn);
  }
}
