interface Run<T> {
  result: Promise<T>;
  controller: AbortController;
  waiters: number;
}

/** Callers who ask for the same key share one run of its work, which is aborted when the last of them leaves. */
export class SharedWork<T> {
  /** The runs that a new caller can join. */
  private readonly joinable = new Map<string, Run<T>>();
  /** Aborted runs too, until they have cleaned up. */
  private readonly unfinished = new Set<Promise<T>>();

  /** `work` must watch the signal that it is given, not its caller's. A caller without `signal` never leaves. */
  async run(key: string, work: (signal: AbortSignal) => Promise<T>, signal?: AbortSignal): Promise<T> {
    signal?.throwIfAborted();
    const run = this.joinable.get(key) ?? this.start(key, work);
    run.waiters++;
    if (!signal) return run.result;
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        reject(signal.reason as Error);
        if (--run.waiters > 0) return;
        this.closeToNewcomers(key, run);
        run.controller.abort(signal.reason);
      };
      signal.addEventListener('abort', leave, { once: true });
      run.result.finally(() => signal.removeEventListener('abort', leave)).then(resolve, reject);
    });
  }

  isRunning(key: string): boolean {
    return this.joinable.has(key);
  }

  async allEnded(): Promise<void> {
    await Promise.allSettled(this.unfinished);
  }

  private start(key: string, work: (signal: AbortSignal) => Promise<T>): Run<T> {
    const controller = new AbortController();
    const result = work(controller.signal).finally(() => {
      this.closeToNewcomers(key, run);
      this.unfinished.delete(result);
    });
    const run: Run<T> = { result, controller, waiters: 0 };
    this.joinable.set(key, run);
    this.unfinished.add(result);
    return run;
  }

  private closeToNewcomers(key: string, run: Run<T>): void {
    if (this.joinable.get(key) === run) this.joinable.delete(key);
  }
}
