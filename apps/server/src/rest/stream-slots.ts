import { type Account, ScriniumError } from '@scrinium/model';

const MAX_STREAMS = 500;
/** Visitors can have many addresses, so some room is kept for accounts. */
const MAX_VISITOR_STREAMS = 400;
const MAX_CALLER_STREAMS = 16;

/** Counts the open event streams, so that nobody takes all the room. */
export class StreamSlots {
  private readonly open = new Map<string, number>();

  /** Takes a slot or throws. Call the result to give the slot back. */
  take(caller: Account | undefined, address: string): () => void {
    const limits: [holder: string, limit: number][] = caller
      ? [[`the account ${caller.username}`, MAX_CALLER_STREAMS]]
      : [
          [`the address ${address}`, MAX_CALLER_STREAMS],
          ['all visitors together', MAX_VISITOR_STREAMS],
        ];
    limits.push(['this server', MAX_STREAMS]);
    for (const [holder, limit] of limits) {
      if ((this.open.get(holder) ?? 0) < limit) continue;
      const message = `Too many event streams are open: the limit for ${holder} is ${limit}.`;
      throw new ScriniumError('busy', message, { retryAfter: 30 });
    }
    for (const [holder] of limits) this.add(holder, 1);
    return () => {
      for (const [holder] of limits) this.add(holder, -1);
    };
  }

  private add(holder: string, step: number): void {
    const count = (this.open.get(holder) ?? 0) + step;
    if (count > 0) this.open.set(holder, count);
    else this.open.delete(holder);
  }
}
