import type { Catalog } from '@scrinium/catalog';
import { type Account, ScriniumError } from '@scrinium/model';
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

  /** Commits a write if it fits. One account's writes are checked one at a time, so that they cannot all take the same room. */
  async within(account: Account, demand: () => QuotaDemand, commit: () => Promise<void>): Promise<void> {
    if (this.limitOf(account) === undefined) return commit();
    const { bytes, addsFiles, onlyCloses } = demand();
    if (onlyCloses) return commit();
    await this.archive.withLock([`quota ${account.username}`], async () => {
      await (addsFiles ? this.demandRoom(account, bytes) : this.demandMargin(account.username));
      await commit();
    });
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
