import type { Catalog } from '@scrinium/catalog';
import { type Account, because, codeOf, ScriniumError } from '@scrinium/model';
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

  /** Gives a check that throws if a file of that size does not fit into the room that is left now. */
  async roomCheck(account: Account): Promise<(bytes: number) => void> {
    const limit = this.limitOf(account);
    const used = limit === undefined ? 0 : await this.catalog.accounts.usageOf(account.username);
    return (bytes) => {
      if (limit !== undefined && used + bytes > limit)
        throw exceeded(used, limit, `so there is no room for ${bytes} more.`);
    };
  }

  /** Call before taking in a file. */
  async demandRoom(account: Account, bytes: number): Promise<void> {
    (await this.roomCheck(account))(bytes);
  }

  /** Call before any other change: each version takes room, even one that adds no file. */
  async demandMargin(username: string): Promise<void> {
    const account = await this.catalog.accounts.find(username);
    const limit = account && this.limitOf(account);
    if (limit === undefined) return;
    const used = await this.catalog.accounts.usageOf(username);
    if (used > limit + Math.max(limit * MARGIN_SHARE, MIN_MARGIN_BYTES))
      throw exceeded(
        used,
        limit,
        'so you can only close and delete. Ask an admin to purge, or for more room.',
      );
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
        for (const [owner, { addsFiles, bytes }] of asked)
          await (addsFiles ? this.demandRoom(owner, bytes) : this.demandMargin(owner.username)).catch(
            (error: unknown) => {
              throw owner === caller || codeOf(error) !== 'quota-exceeded'
                ? error
                : ownerIsFull(owner.username);
            },
          );
        await commit();
      },
    );
  }

  /** The account whose quota a write to this owner's object must keep. An admin's writes keep none. */
  private async payerOf(caller: Account, owner: string): Promise<Account> {
    if (caller.admin || caller.username === owner) return caller;
    return (await this.catalog.accounts.find(owner)) ?? caller;
  }

  /** Like `roomCheck`, for a file that is to go into this object, or else into a new one. */
  async roomCheckFor(caller: Account, pid: string | undefined): Promise<(bytes: number) => void> {
    const object = pid === undefined ? undefined : await this.catalog.objects.find(pid);
    const owner = await this.payerOf(caller, object?.record.owner ?? caller.username);
    // Another's usage is theirs to know, and is checked at the commit, once the caller's right is known.
    return owner === caller ? this.roomCheck(caller) : () => undefined;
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

function ownerIsFull(owner: string): ScriniumError {
  return new ScriniumError(
    'quota-exceeded',
    `This counts to the quota of ${owner}, the owner, which is full. Ask an admin.`,
    because('owner-quota', { owner }),
  );
}
