import type { Catalog } from '@scrinium/catalog';
import { SYSTEM_VIEWER, type EventType } from '@scrinium/model';
import type { DerivativeCache } from './derivative-cache.js';

const SPOILING: EventType[] = ['object.purged', 'fixity.failed', 'fixity.repaired'];
const MARK = { digest: '0'.repeat(40), variant: 'seen-event', isLocal: true };

/** Another machine's purge, or its finding of damage, names no digests here. So this machine's copies all go. */
export class StaleCopies {
  constructor(
    private readonly catalog: Catalog,
    private readonly cache: DerivativeCache,
  ) {}

  private seen: number | undefined;

  async dropUpTo(last: number): Promise<void> {
    const { cache } = this;
    const isFirst = this.seen === undefined;
    // The mark is in the cache, for what happened while this machine was down.
    this.seen ??= Number((await cache.peek(MARK)) ?? 0);
    const isSpoilt =
      (await this.catalog.events.list({ after: this.seen, types: SPOILING }, last, 1, SYSTEM_VIEWER)).length >
      0;
    if (isSpoilt) await cache.evictCopies();
    if (isSpoilt || isFirst) await cache.put(MARK, String(last));
    this.seen = last;
  }
}
