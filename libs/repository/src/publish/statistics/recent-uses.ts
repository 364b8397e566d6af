const DOUBLE_CLICK_MS = 30_000;
const HOUR_MS = 60 * 60 * 1000;
/** In each of the two generations. */
const MAX_ENTRIES = 100_000;

interface Entry {
  /** The last click, or the piece that began a use. */
  clicked: number;
  /** The last request of any kind. */
  seen: number;
}

/**
 * Tells a new use from a repeat. Entries are kept in two generations,
 * and the older is dropped each hour, or when the younger is full.
 */
export class RecentUses {
  private young = new Map<string, Entry>();
  private old = new Map<string, Entry>();
  private turned = 0;

  constructor(private readonly maxEntries = MAX_ENTRIES) {}

  /**
   * A click is new unless it follows another within 30 seconds. A piece, such as a range or a tile, belongs to the
   * use before it, unless that has rested for an hour.
   */
  isNew(use: string, isPiece: boolean, now: number): boolean {
    const entry = this.entryOf(use, now);
    const isNew = isPiece ? now - entry.seen > HOUR_MS : now - entry.clicked > DOUBLE_CLICK_MS;
    if (isNew || !isPiece) entry.clicked = now;
    entry.seen = now;
    return isNew;
  }

  /** COUNTER's session is an hour of the clock. */
  isFirstInSession(use: string, now: number): boolean {
    const entry = this.entryOf(`session ${use}`, now);
    const isFirst = Math.floor(entry.seen / HOUR_MS) !== Math.floor(now / HOUR_MS);
    entry.seen = now;
    return isFirst;
  }

  private entryOf(key: string, now: number): Entry {
    if (now - this.turned > HOUR_MS || this.young.size >= this.maxEntries) {
      [this.old, this.young] = [this.young, new Map<string, Entry>()];
      this.turned = now;
    }
    let entry = this.young.get(key);
    if (!entry) this.young.set(key, (entry = this.old.get(key) ?? { clicked: -Infinity, seen: -Infinity }));
    return entry;
  }
}
