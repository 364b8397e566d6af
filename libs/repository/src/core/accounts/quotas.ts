import type { Catalog } from '@scrinium/catalog';
import { type Account, because, ScriniumError } from '@scrinium/model';
import type { Archive } from '../archive/archive.js';

/** The margin beyond a quota, within which records and properties can still be corrected. */
const MARGIN_SHARE = 0.1;
const MIN_MARGIN_BYTES = 1024 * 1024;

/** What a write asks of a quota. */
export interface QuotaDemand {
  /** All its new datastream bytes. */
  bytes: number;
  /** Whether some of them are in a datastream that the limit for metadata does not bound. */
  addsFiles: boolean;
  onlyCloses: boolean;
}

/** How much of the archive each user may fill. Admins have no limit. */
export class Quotas {
  constructor(
    private readonly catalog: Catalog,
    private readonly archive: Archive,
    private readonly standard: number | undefined,
  ) {}

  async usageOf(account: Account): Promise<{ used: number; quota: number | null }> {
    return {
      used: await this.catalog.accounts.usageOf(account.username),
      quota: this.limitOf(account) ?? null,
    };
  }

  /** Gives a check that throws if a file of that size does not fit into the room that its owner has left now. */
  async roomCheck(caller: Account, owner = caller.username): Promise<(bytes: number) => void> {
    const account = await this.payerOf(caller, owner);
    const limit = this.limitOf(account);
    const used = limit === undefined ? 0 : await this.catalog.accounts.usageOf(account.username);
    return (bytes) => {
      if (limit !== undefined && used + bytes > limit)
        throw account === caller
          ? exceeded(used, limit, `so there is no room for ${bytes} more.`)
          : ownerIsFull(owner);
    };
  }

  /** Call before taking in a file. */
  async demandRoom(caller: Account, bytes: number, owner = caller.username): Promise<void> {
    (await this.roomCheck(caller, owner))(bytes);
  }

  /** Call before any other change: each version takes room, even one that adds no file. */
  async demandMargin(username: string, writer = username): Promise<void> {
    const account = await this.catalog.accounts.find(username);
    const limit = account && this.limitOf(account);
    if (limit === undefined) return;
    const used = await this.catalog.accounts.usageOf(username);
    if (used <= limit + Math.max(limit * MARGIN_SHARE, MIN_MARGIN_BYTES)) return;
    if (writer !== username) throw ownerIsFull(username);
    throw exceeded(used, limit, 'so you can only close and delete. Ask an admin to purge, or for more room.');
  }

  /** Commits a write if it fits. One owner's writes are checked one at a time, so that they cannot all take the same room. */
  async within(
    caller: Account,
    demands: Map<string, () => QuotaDemand>,
    commit: () => Promise<void>,
  ): Promise<void> {
    const asked: [Account, QuotaDemand][] = [];
    for (const [username, demandOf] of demands) {
      const owner = await this.payerOf(caller, username);
      const demand = this.limitOf(owner) === undefined ? undefined : demandOf();
      if (demand && !demand.onlyCloses) asked.push([owner, demand]);
    }
    if (asked.length === 0) return commit();
    await this.archive.withLock(
      asked.map(([{ username }]) => `quota ${username}`),
      async () => {
        for (const [{ username }, { addsFiles, bytes }] of asked)
          await (addsFiles
            ? this.demandRoom(caller, bytes, username)
            : this.demandMargin(username, caller.username));
        await commit();
      },
    );
  }

  /** The account whose quota a write to this owner's object must keep. An admin's writes keep none. */
  private async payerOf(caller: Account, owner: string): Promise<Account> {
    if (caller.admin || caller.username === owner) return caller;
    return (await this.catalog.accounts.find(owner)) ?? caller;
  }

  limitOf({ admin, quota }: Account): number | undefined {
    return admin ? undefined : (quota ?? this.standard);
  }
}

function exceeded(used: number, limit: number, consequence: string): ScriniumError {
  return new ScriniumError(
    'quota-exceeded',
    `Your objects hold ${used} of the ${limit} bytes that you may store, ${consequence}`,
    { parameters: { used, limit } },
  );
}

/** Without the figures, which are the owner's to know. */
function ownerIsFull(owner: string): ScriniumError {
  return new ScriniumError(
    'quota-exceeded',
    `This counts to the quota of ${owner}, the owner, which is full. Ask an admin.`,
    because('owner-quota', { owner }),
  );
}
