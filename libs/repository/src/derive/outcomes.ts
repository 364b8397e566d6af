import { LRUCache } from 'lru-cache';
import type { Derivatives } from './derivatives.js';
import type { Source } from '../core/archive/source.js';
import { outcomeVariantOf } from './variants.js';

export type Outcome = { state: 'ready'; missingFonts?: string[] } | { state: 'failed'; reason: string };

const RETRY_MS = 60_000;

/** How preparing each file ended. It is kept beside the derivatives, and is lost with them. */
export class Outcomes {
  private readonly known = new LRUCache<string, Outcome>({
    max: 20_000,
    ttl: 10 * RETRY_MS,
  });

  /** A failure holds only for the `toolchain` that met it: another version, limit or ffmpeg gets its own try. */
  constructor(
    private readonly derivatives: Derivatives,
    private readonly toolchain: string,
  ) {}

  async of(source: Source): Promise<Outcome | undefined> {
    const { digest, id, isDamaged } = source;
    if (isDamaged) return { state: 'failed', reason: `${id} failed its last fixity check.` };
    const known = this.known.get(digest);
    if (known) return known;
    const variant = await outcomeVariantOf(source, this.derivatives.media);
    const bytes = await this.derivatives.cache.peek({ digest, variant });
    if (!bytes) return undefined;
    const { outcome, toolchain } = JSON.parse(bytes.toString()) as {
      outcome: Outcome;
      toolchain: string;
    };
    if (outcome.state === 'failed' && toolchain !== this.toolchain) return undefined;
    this.known.set(digest, outcome);
    return outcome;
  }

  async record(source: Source, outcome: Outcome): Promise<void> {
    await this.derivatives.cache.put(
      this.derivatives.keyOf(source, await outcomeVariantOf(source, this.derivatives.media)),
      JSON.stringify({ outcome, toolchain: this.toolchain }),
    );
    this.known.set(source.digest, outcome);
  }

  /** For a failure that may pass, such as a full disk. It shows for a minute. */
  recordPassing({ digest }: Source, reason: string): void {
    this.known.set(digest, { state: 'failed', reason }, { ttl: RETRY_MS });
  }
}
