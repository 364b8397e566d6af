import type { Facts } from '@scrinium/catalog';
import { clock } from '@scrinium/model';

const FACT = 'harvested until';

/**
 * The latest time that a harvester was given. No later write may get an earlier one, even after a restart with the
 * clock set back, or on a machine whose clock is slow.
 */
export class HarvestMark {
  private saved = 0;

  constructor(private readonly facts: Facts) {}

  /** Call before stamping a write, if another process may have raised it. */
  async load(): Promise<void> {
    const mark = await this.facts.get(FACT);
    if (mark !== undefined) clock.notBefore(Date.parse(mark));
  }

  /** Raises it to the present second, which it gives. */
  async raise(): Promise<number> {
    const second = Math.floor(clock.now() / 1000) * 1000;
    if (second > this.saved) {
      // A full disk must not stop harvests. This process's clock still holds the mark.
      await this.facts.raise(FACT, new Date(second).toISOString()).then(
        () => (this.saved = second),
        () => undefined,
      );
    }
    return second;
  }
}
