interface Waiting<T> {
  item: T;
  resolve: () => void;
  reject: (error: unknown) => void;
}

/**
 * Gathers the items that come while work is in hand, so that they share what a round costs, such as a flush.
 * An item that finds a free place waits only for the event loop's next turn.
 */
export class Batcher<T> {
  private readonly waiting: Waiting<T>[] = [];
  private running = 0;

  /** Up to `width` rounds run at once, each with up to `size` items. */
  constructor(
    private readonly work: (items: T[]) => Promise<void>,
    private readonly limits: { width: number; size: number },
  ) {}

  /** Ends or fails with a round that begins after this call. */
  add(item: T): Promise<void> {
    return new Promise((resolve, reject) => {
      this.waiting.push({ item, resolve, reject });
      if (this.running < this.limits.width) void this.run();
    });
  }

  private async run(): Promise<void> {
    this.running++;
    do {
      await new Promise((resolve) => setImmediate(resolve));
      const round = this.waiting.splice(0, this.limits.size);
      try {
        if (round.length > 0) await this.work(round.map(({ item }) => item));
        for (const { resolve } of round) resolve();
      } catch (error) {
        for (const { reject } of round) reject(error);
      }
    } while (this.waiting.length > 0);
    this.running--;
  }
}
