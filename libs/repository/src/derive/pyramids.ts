import {
  type Cut,
  type GridTile,
  type MediaFacts,
  type PageFacts,
  placeOfTile,
  type PyramidIndex,
  readPyramidIndex,
  storedTileFor,
} from '@scrinium/media';
import { ignoreMissing } from '@scrinium/model';
import { sliceOf } from '../core/access/delivery.js';
import type { CachedFile, Make, Waiter } from '../platform/derivative-cache.js';
import type { Settings } from '../platform/settings.js';
import type { Derivatives, Derived, Recipe } from './derivatives.js';
import type { Source } from '../core/archive/source.js';
import { MemoryCache } from './memory-cache.js';
import { TileReader } from './tile-reader.js';
import { fontsSuffixOf } from './variants.js';

export interface SourcePage {
  source: Source;
  facts: MediaFacts;
  page: PageFacts;
}

/** Up to this size, a lossless picture gets a lossless pyramid for the formats other than JPEG. */
const LOSSLESS_PIXELS = 4_000_000;
const LOSSY = /^(video\/|audio\/|application\/|image\/(jpeg|hei[cf]))/;

const readIndex = async ({ file }: CachedFile) => ({ ...(await readPyramidIndex(file)), file });

/** Makes pictures of a page through its pyramid. */
export class Pyramids {
  private readonly tiles = new TileReader();
  /** Indexes expire, so that a pyramid in demand is looked up on disk again and so marked as used. */
  private readonly indexes: MemoryCache<PyramidIndex & { file: string }>;

  constructor(
    private readonly derivatives: Derivatives,
    private readonly options: Settings['images'],
  ) {
    this.indexes = new MemoryCache(derivatives.cache, { max: 500, ttl: 10 * 60 * 1000, ttlResolution: 1000 });
    derivatives.cache.onEviction(() => this.tiles.closeAll());
  }

  async render(of: SourcePage, cut: Cut, waiter?: Waiter): Promise<Derived> {
    const { source, page } = of;
    const { tileSize, quality } = this.options;
    const tile = storedTileFor(page, tileSize, cut);
    if (tile) return this.storedTile(of, tile, waiter);

    const { media } = this.derivatives;
    const { region, width, height, mirror, rotation, tone, format } = cut;
    const box = [region.left, region.top, region.width, region.height].join(',');
    const fonts = await fontsSuffixOf(source, media);
    const variant = `cut-${page.index}${fonts}-${box}-${width}x${height}-${mirror ? 'm' : ''}${rotation}-${tone}-q${quality}.${format}`;
    if (source.kind === 'pdf' && region.width === page.width && region.height === page.height) {
      return this.derivatives.get(
        this.derivatives.recipe(source, variant, (file, target, signal) =>
          media.pdfPage(file, page, cut, quality, target, signal),
        ),
        waiter,
      );
    }
    const isLossless =
      format !== 'jpeg' &&
      (page.alpha || (page.width * page.height <= LOSSLESS_PIXELS && !LOSSY.test(source.mimeType)));
    const pyramid = await this.recipe(of, isLossless ? 'png' : 'jpeg');
    const make: Make = (target, signal) =>
      this.derivatives.use(pyramid, ({ file }) => media.cut(file, cut, quality, target, signal), { signal });
    return this.derivatives.get({ digest: source.digest, variant, make, isLocal: true }, waiter);
  }

  /** The page's JPEG pyramid, made if there is none. */
  async index(of: SourcePage, waiter?: Waiter): Promise<PyramidIndex & { file: string }> {
    const key = { digest: of.source.digest, variant: of.page.index };
    return (
      this.indexes.get(key) ??
      this.indexes.load(key, async () =>
        this.derivatives.use(await this.recipe(of, 'jpeg'), readIndex, waiter),
      )
    );
  }

  /** The fast path: no decoding, and no entry in the cache. */
  private async storedTile(
    of: SourcePage,
    { level, column, row }: GridTile,
    waiter?: Waiter,
  ): Promise<Derived> {
    const { levels, tileSize, file } = await this.index(of, waiter);
    const tiles = levels[level];
    if (!tiles) throw new Error(`The pyramid of ${of.source.pid} has no level ${level}.`);
    const place = placeOfTile(tiles, tileSize, column, row);
    const fonts = await fontsSuffixOf(of.source, this.derivatives.media);
    const tag = `${of.source.digest.slice(0, 24)}-${of.page.index}${fonts}-${tileSize}-${place.start}-${place.length}`;
    // The cache can lose the file at any time. Made again, it has the same bytes.
    const bytes = async () =>
      (await ignoreMissing(this.tiles.read(file, place))) ??
      this.derivatives.use(
        await this.recipe(of, 'jpeg'),
        (made) => this.tiles.read(made.file, place),
        waiter,
      );
    return {
      size: place.length,
      tag,
      open: async (range) => sliceOf(await bytes(), range),
      recycle: this.tiles.recycle,
    };
  }

  private async recipe({ source, facts, page }: SourcePage, format: 'jpeg' | 'png'): Promise<Recipe> {
    const { tileSize, quality } = this.options;
    const fonts = await fontsSuffixOf(source, this.derivatives.media);
    return this.derivatives.recipe(
      source,
      `pyramid-${page.index}${fonts}-${tileSize}-q${quality}-${format}`,
      (file, target, signal) =>
        this.derivatives.media.pyramid(file, facts, page, { tileSize, quality, format }, target, signal),
    );
  }
}
