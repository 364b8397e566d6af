import { ScriniumError } from '@scrinium/model';

/** A bounded queue of jobs, of which `width` run at a time. */
export class Lane {
  /** In order of arrival. Calling one starts its job. */
  private readonly waiting = new Set<() => void>();
  private running = 0;
  private isClosed = false;

  constructor(
    private readonly width: number,
    private readonly maxWaiting: number,
  ) {}

  /** `signal` takes a waiting job out of the queue. A job that has started must watch the signal itself. */
  async run<T>(job: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    signal?.throwIfAborted();
    if (this.running < this.width) this.running++;
    else await this.waitForSlot(signal);
    try {
      if (this.isClosed) throw busy();
      return await job();
    } finally {
      this.releaseSlot();
    }
  }

  close(): void {
    this.isClosed = true;
  }

  private waitForSlot(signal: AbortSignal | undefined): Promise<void> {
    if (this.waiting.size >= this.maxWaiting) throw busy();
    return new Promise((resolve, reject) => {
      const start = (): void => {
        this.waiting.delete(start);
        signal?.removeEventListener('abort', leave);
        resolve();
      };
      const leave = (): void => {
        this.waiting.delete(start);
        reject(signal?.reason as Error);
      };
      this.waiting.add(start);
      signal?.addEventListener('abort', leave, { once: true });
    });
  }

  /** The slot passes straight to the next job, so that a newcomer cannot overtake it. */
  private releaseSlot(): void {
    const [next] = this.waiting;
    if (next) next();
    else this.running--;
  }
}

function busy(): ScriniumError {
  return new ScriniumError('busy', 'The server has too much to decode just now. Try again soon.', {
    retryAfter: 10,
  });
}
