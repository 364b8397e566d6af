import type { Release } from '@scrinium/model';

/** How much work one place is good for. It is given back by the clock, so that a slow reader never holds one. */
const STRETCH_MS = 50;

interface Client {
  readonly wasAdmitted: boolean;
  admit(): Promise<Release>;
}

/** For an answer that is made while it is sent: it queues again after each stretch of work. Only this call can be refused. */
export async function paced<Chunk>(
  client: Client,
  open: () => AsyncIterable<Chunk>,
): Promise<AsyncIterable<Chunk>> {
  const admit = async (): Promise<Release> => {
    const release = await client.admit();
    setTimeout(release, STRETCH_MS);
    return release;
  };
  let release = client.wasAdmitted ? undefined : await admit();
  return (async function* () {
    let worked = 0;
    let askedAt = performance.now();
    try {
      for await (const chunk of open()) {
        worked += performance.now() - askedAt;
        yield chunk;
        if (worked >= STRETCH_MS) {
          worked = 0;
          release?.();
          release = await admit();
        }
        askedAt = performance.now();
      }
    } finally {
      release?.();
    }
  })();
}
