import { ScriniumError } from '@scrinium/model';
import pLimit, { type LimitFunction } from 'p-limit';

/** Runs so many jobs at a time, and lets only so many wait. */
export class Lane {
  private readonly limit: LimitFunction;
  private isClosed = false;

  constructor(
    width: number,
    private readonly maxWaiting: number,
  ) {
    this.limit = pLimit(width);
  }

  async run<T>(job: () => Promise<T>): Promise<T> {
    if (this.limit.pendingCount >= this.maxWaiting) throw busy();
    return this.limit(() => (this.isClosed ? Promise.reject(busy()) : job()));
  }

  close(): void {
    this.isClosed = true;
  }
}

function busy(): ScriniumError {
  return new ScriniumError('busy', 'The server has too much to decode just now. Try again soon.', {
    retryAfter: 10,
  });
}
