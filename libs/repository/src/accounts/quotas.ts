import type { Catalog } from '@scrinium/catalog';
import { type Account, isHolding, ScriniumError, storedBytesOf } from '@scrinium/model';
import type { Archive } from '../archive/archive.js';
import type { Draft } from '../objects/draft.js';

/** How much each user's objects may hold, in all their versions. Admins have no limit. */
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

  /** Call before taking in a file. */
  async demandRoom(account: Account, bytes: number): Promise<void> {
    const limit = this.limitOf(account);
    const used = limit === undefined ? 0 : await this.catalog.accounts.usageOf(account.username);
    if (limit !== undefined && used + bytes > limit)
      throw new ScriniumError(
        'quota-exceeded',
        `Your objects hold ${used} of the ${limit} bytes that you may store, so there is no room for ${bytes} more.`,
      );
  }

  /** Only new files are refused, so that someone who is over the limit can still correct or close an object. */
  async within(account: Account, drafts: Draft[], commit: () => Promise<void>): Promise<void> {
    const addsFiles = drafts.some((draft) =>
      draft.record.datastreams.some((one) => isHolding(one) && draft.isNew(one)),
    );
    if (!addsFiles || this.limitOf(account) === undefined) return commit();
    const growth = drafts.map(
      ({ before, record }) => storedBytesOf(record) - (before ? storedBytesOf(before.record) : 0),
    );
    await this.archive.holding([`quota ${account.username}`], async () => {
      await this.demandRoom(
        account,
        growth.reduce((sum, bytes) => sum + bytes, 0),
      );
      await commit();
    });
  }

  limitOf({ admin, quota }: Account): number | undefined {
    return admin ? undefined : (quota ?? this.standard);
  }
}
