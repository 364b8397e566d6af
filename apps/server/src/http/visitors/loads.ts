import { LRUCache } from 'lru-cache';

/** The time constant of the moving average. */
const MEMORY_MS = 10_000;
/** Above a reader's, so that those who come back go before crawlers that use each address once. */
const UNKNOWN_LOAD = 0.2;
/** How far below the mean load an address must be to stand out from the crowd. */
const MARGIN = 0.2;
/** An address that never pauses comes to this in about 12 seconds. */
export const HEAVY_LOAD = 0.75;

/**
 * An address's load is the share of the recent past, from 0 to 1, in which it had work in a crowded queue. Waiting counts
 * too: each of hundreds of crawlers is served less than a reader is, but unlike a reader it never pauses.
 */
export function loadAfter(load: number, ms: number, isCounted: boolean): number {
  const target = isCounted ? 1 : 0;
  return target + (load - target) * Math.exp(-ms / MEMORY_MS);
}

/** From this load on, an address belongs to the crowd. It rises with the others' loads, which spares a busy class. */
export function crowdThreshold(loads: number[]): number {
  const mean = loads.reduce((sum, load) => sum + load, 0) / loads.length;
  return Math.max(mean - MARGIN, UNKNOWN_LOAD);
}

/** The loads of the addresses that have nothing in the queue just now. */
export class PastLoads {
  private readonly loads = new LRUCache<string, { load: number; at: number }>({ max: 20_000 });

  get(address: string, now: number): number {
    const past = this.loads.get(address);
    return past ? loadAfter(past.load, now - past.at, false) : UNKNOWN_LOAD;
  }

  set(address: string, load: number, now: number): void {
    this.loads.set(address, { load, at: now });
  }
}
