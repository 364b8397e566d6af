import type { Derivatives } from './derivatives.js';
import type { Source } from '../core/archive/source.js';
import { MemoryCache } from './memory-cache.js';
import { outcomeVariantOf } from './variants.js';

export type Outcome = { state: 'ready'; missingFonts?: string[] } | { state: 'failed'; reason: string };

const REMEMBER_MS = 10 * 60_000;

/** How preparing each file ended. It is kept beside the derivatives, and is lost with them. */
export class Outcomes {
  private readonly known: MemoryCache<Outcome>;

  /** A failure holds only for the `toolchain` that met it: another version, limit or ffmpeg gets its own try. */
  constructor(
    private readonly derivatives: Derivatives,
    private readonly toolchain: string,
  ) {
    this.known = new MemoryCache(derivatives.cache, { max: 20_000, ttl: REMEMBER_MS });
  }

  async of(source: Source): Promise<Outcome | undefined> {
    if (source.isDamaged) return { state: 'failed', reason: `${source.id} failed its last fixity check.` };
    return this.known.get(source) ?? this.known.load(source, () => this.read(source));
  }

  async record(source: Source, outcome: Outcome): Promise<void> {
    const key = this.derivatives.keyOf(source, await outcomeVariantOf(source, this.derivatives.media));
    await this.known.load(source, async () => {
      await this.derivatives.cache.put(key, JSON.stringify({ outcome, toolchain: this.toolchain }));
      return outcome;
    });
  }

  private async read(source: Source): Promise<Outcome | undefined> {
    const variant = await outcomeVariantOf(source, this.derivatives.media);
    const bytes = await this.derivatives.cache.peek({ digest: source.digest, variant });
    if (!bytes) return undefined;
    const { outcome, toolchain } = JSON.parse(bytes.toString()) as {
      outcome: Outcome;
      toolchain: string;
    };
    return outcome.state === 'failed' && toolchain !== this.toolchain ? undefined : outcome;
  }
}
