/** How long work may keep the event loop before `yieldIfBusy` lets others in. */
const TIME_SLICE_MS = 5;

/** When the running time slice began. Undefined once the event loop has had a turn. */
let sliceStart: number | undefined;

const hasTimeLeft = (): boolean => sliceStart !== undefined && performance.now() - sliceStart < TIME_SLICE_MS;

/**
 * Await it in each round of a long loop: it yields to the event loop once a time slice is used up, and otherwise costs
 * next to nothing. Awaiting a query is not enough, because SQLite answers at once.
 */
export async function yieldIfBusy(): Promise<void> {
  // A loop, as many can wait for the same turn, and the first of them may use up the next slice.
  while (sliceStart !== undefined) {
    if (hasTimeLeft()) return;
    await new Promise((resolve) => setImmediate(resolve));
  }
  sliceStart = performance.now();
  setImmediate(() => (sliceStart = undefined));
}

/** Between two long steps that cannot pause. One `setImmediate` can run before waiting sockets are read, so it takes two. */
export async function yieldToIo(): Promise<void> {
  await new Promise((resolve) => setImmediate(() => setImmediate(resolve)));
}

/** Like `map`, for a list so long that other requests must get their turns meanwhile. */
export async function mapYielding<T, U>(items: Iterable<T>, map: (item: T, at: number) => U): Promise<U[]> {
  const results: U[] = [];
  for (const item of items) {
    // A promise for each item would make the garbage collector hold the event loop in its turn.
    if (!hasTimeLeft()) await yieldIfBusy();
    results.push(map(item, results.length));
  }
  return results;
}

/** Gives a function that does the work on its first call, and again only if that failed. */
export function onceSuccessful(work: () => Promise<void>): () => Promise<void> {
  let result: Promise<void> | undefined;
  return () =>
    (result ??= work().catch((error: unknown) => {
      result = undefined;
      throw error;
    }));
}

/** Runs work that shares a key one at a time, in order, and other work side by side. */
export class KeyedMutex {
  private readonly last = new Map<string, Promise<unknown>>();

  /** Joins the queues of all its keys at once, so two callers can never wait for each other. */
  async run<T>(keys: string[], work: () => Promise<T>): Promise<T> {
    const result = Promise.all(keys.flatMap((key) => this.last.get(key) ?? [])).then(work);
    const finished = result.catch(() => undefined);
    for (const key of keys) this.last.set(key, finished);
    try {
      return await result;
    } finally {
      for (const key of keys) if (this.last.get(key) === finished) this.last.delete(key);
    }
  }

  async idle(): Promise<void> {
    while (this.last.size > 0) await Promise.all(this.last.values());
  }
}

/** Like `Promise.all`, but fails only when all the work has ended, so that cleaning up is safe. */
export async function allEnded(work: Promise<unknown>[]): Promise<void> {
  for (const result of await Promise.allSettled(work)) {
    if (result.status === 'rejected') throw result.reason;
  }
}

/** Does the work for each item, `width` items at a time. After a failure no further item is begun. */
export async function forEachLimited<T>(
  items: Iterable<T> | AsyncIterable<T>,
  width: number,
  work: (item: T) => Promise<void>,
): Promise<void> {
  const queue = (async function* () {
    yield* items;
  })();
  const worker = async (): Promise<void> => {
    for await (const item of queue) await work(item);
  };
  await allEnded(Array.from({ length: width }, worker));
}

/** Gives the results in the order of their items, and begins the work of up to `width` items before it is asked for. */
export async function* mapAhead<T, U>(
  items: Iterable<T> | AsyncIterable<T>,
  width: number,
  work: (item: T) => Promise<U>,
): AsyncGenerator<U> {
  const begun: Promise<U>[] = [];
  for await (const item of items) {
    const result = work(item);
    // Its failure is thrown in its turn, or never if the reader leaves before that.
    result.catch(() => undefined);
    if (begun.push(result) < width) continue;
    yield* begun.splice(0, 1);
  }
  yield* begun;
}
