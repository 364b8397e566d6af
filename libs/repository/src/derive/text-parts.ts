import { buffer } from 'node:stream/consumers';
import { isLastingFailure, type PartsIndex, readPart, readPartsIndex } from '@scrinium/media';
import type { ByteRange, TextPart } from '@scrinium/model';
import type { Source } from '../core/archive/source.js';
import type { Waiter } from '../platform/derivative-cache.js';
import type { Derivatives } from './derivatives.js';
import { MemoryCache } from './memory-cache.js';

/** A part with its place among those of its datastream, from 1. */
export interface Section extends TextPart {
  datastream: string;
  section: number;
}

/** The text of one file. */
export interface Parts {
  format: PartsIndex['format'];
  /** The page of each part. */
  pages: (number | undefined)[];
  at(section: number): Promise<Section | undefined>;
  all(): AsyncGenerator<Section>;
}

/** Reads files into pages, sections and cues. It knows nothing of who may read them. */
export class TextParts {
  private readonly indexes: MemoryCache<PartsIndex>;

  constructor(private readonly derivatives: Derivatives) {
    this.indexes = new MemoryCache(derivatives.cache, {
      maxSize: 200_000,
      sizeCalculation: ({ parts }) => parts.length + 10,
    });
  }

  async of(source: Source, waiter?: Waiter): Promise<Parts> {
    const { derivatives, indexes } = this;
    // The same bytes are read differently under another type.
    const variant = `parts-${source.mimeType.replace(/\W/g, '').slice(-40)}`;
    const recipe = derivatives.recipe(source, variant, (file, target, signal) =>
      derivatives.media.parts(file, source.size, target, signal),
    );
    const file = await derivatives.get(recipe, waiter);
    const read = async (range: ByteRange) => {
      const body = await file.open(range);
      return Buffer.isBuffer(body) ? body : buffer(body);
    };
    const { format, parts } =
      indexes.get(recipe) ?? (await indexes.load(recipe, () => readPartsIndex(read, file.size)));
    const at = async (section: number) => {
      const entry = parts[section - 1];
      return entry && { ...(await readPart(read, entry)), datastream: source.id, section };
    };
    async function* all(): AsyncGenerator<Section> {
      for (let section = 1, part; (part = await at(section)); section++) yield part;
    }
    return { format, pages: parts.map(({ page }) => page), at, all };
  }

  /** Undefined where the file cannot be decoded. */
  async ifReadable(source: Source, waiter?: Waiter): Promise<Parts | undefined> {
    return this.of(source, waiter).catch((error: unknown) => {
      if (isLastingFailure(error)) return undefined;
      throw error;
    });
  }

  /** A WEBVERSION gives way if it cannot be decoded, or is only pictures of the pages. */
  async firstWithText([best, fallback]: Source[], waiter?: Waiter): Promise<Source | undefined> {
    if (!best || !fallback) return best;
    return (await this.ifReadable(best, waiter))?.pages.length ? best : fallback;
  }
}

/** The page of an object with so many that a part is on. All text of a single picture is on it, whatever its file says. */
export function pageAmong(count: number, stated: number | undefined): number | undefined {
  if (count === 1) return 1;
  return stated !== undefined && stated <= count ? stated : undefined;
}

/** Two series of parts as one, by their pages. What has no page comes last. */
export async function* byPage<Part extends TextPart>(
  first: AsyncIterable<Part>,
  second: AsyncIterable<Part>,
): AsyncGenerator<Part> {
  const others = second[Symbol.asyncIterator]();
  let other = await others.next();
  for await (const part of first) {
    for (
      ;
      !other.done && (other.value.page ?? Infinity) < (part.page ?? Infinity);
      other = await others.next()
    )
      yield other.value;
    yield part;
  }
  for (; !other.done; other = await others.next()) yield other.value;
}
