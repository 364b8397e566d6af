import {
  type Cut,
  type GridTile,
  type MediaFacts,
  type PageFacts,
  placeOfTile,
  type PyramidIndex,
  readPyramidIndex,
  storedTileFor,
  TileReader,
} from '@scrinium/media';
import { ignoreMissing } from '@scrinium/model';
import { LRUCache } from 'lru-cache';
import { sliceOf } from '../core/access/delivery.js';
import type { Settings } from '../platform/settings.js';
import type { Derivatives, Derived, Recipe } from './derivatives.js';
import type { Source } from '../core/archive/source.js';
import { fontsSuffixOf } from './variants.js';

export interface SourcePage {
  source: Source;
  facts: MediaFacts;
  page: PageFacts;
}

/** Up to this size, a picture that has not been through JPEG is kept from it when another format is asked for. */
const LOSSLESS_PIXELS = 4_000_000;
const LOSSY = /^(video\/|audio\/|application\/|image\/(jpeg|hei[cf]))/;

/** Makes pictures of a page through its pyramid. */
export class Pyramids {
  private readonly tiles = new TileReader();
  /** They expire, so that asking the cache again marks a busy pyramid as used. */
  private readonly indexes = new LRUCache<PageFacts, PyramidIndex & { file: string }>({
    max: 500,
    ttl: 10 * 60 * 1000,
    ttlResolution: 1000,
  });

  constructor(
    private readonly derivatives: Derivatives,
    private readonly options: Settings['images'],
  ) {}

  async render(of: SourcePage, cut: Cut): Promise<Derived> {
    const { source, page } = of;
    const { tileSize, quality } = this.options;
    const tile = storedTileFor(page, tileSize, cut);
    if (tile) return this.storedTile(of, tile);

    const { media } = this.derivatives;
    const { region, width, height, mirror, rotation, tone, format } = cut;
    const box = [region.left, region.top, region.width, region.height].join(',');
    const fonts = await fontsSuffixOf(source, media);
    const variant = `cut-${page.index}${fonts}-${box}-${width}x${height}-${mirror ? 'm' : ''}${rotation}-${tone}-q${quality}.${format}`;
    if (source.kind === 'pdf' && region.width === page.width && region.height === page.height) {
      return this.derivatives.get(
        this.derivatives.recipe(source, variant, (file, target) =>
          media.pdfPage(file, page, cut, quality, target),
        ),
      );
    }
    const isLossless =
      format !== 'jpeg' &&
      (page.alpha || (page.width * page.height <= LOSSLESS_PIXELS && !LOSSY.test(source.mimeType)));
    const pyramid = await this.recipe(of, isLossless ? 'png' : 'jpeg');
    const make = (target: string) =>
      this.derivatives.use(pyramid, ({ file }) => media.cut(file, cut, quality, target));
    return this.derivatives.get({ digest: source.digest, variant, make, isLocal: true });
  }

  /** The page's JPEG pyramid, made if there is none. */
  async index(of: SourcePage): Promise<PyramidIndex & { file: string }> {
    let index = this.indexes.get(of.page);
    if (!index) {
      index = await this.derivatives.use(await this.recipe(of, 'jpeg'), async ({ file }) => ({
        ...(await readPyramidIndex(file)),
        file,
      }));
      this.indexes.set(of.page, index);
    }
    return index;
  }

  /** The fast path: no decoding, and no entry in the cache. */
  private async storedTile(of: SourcePage, { level, column, row }: GridTile): Promise<Derived> {
    const { levels, tileSize, file } = await this.index(of);
    const tiles = levels[level];
    if (!tiles) throw new Error(`The pyramid of ${of.source.pid} has no level ${level}.`);
    const place = placeOfTile(tiles, tileSize, column, row);
    const fonts = await fontsSuffixOf(of.source, this.derivatives.media);
    const tag = `${of.source.digest.slice(0, 24)}-${of.page.index}${fonts}-${tileSize}-${place.start}-${place.length}`;
    // The cache can lose the file at any time. Made again, it has the same bytes.
    const bytes = async () =>
      (await ignoreMissing(this.tiles.read(file, place))) ??
      this.derivatives.use(await this.recipe(of, 'jpeg'), (made) => this.tiles.read(made.file, place));
    return {
      size: place.length,
      tag,
      open: async (range) => sliceOf(await bytes(), range),
    };
  }

  private async recipe({ source, facts, page }: SourcePage, format: 'jpeg' | 'png'): Promise<Recipe> {
    const { tileSize, quality } = this.options;
    const fonts = await fontsSuffixOf(source, this.derivatives.media);
    return this.derivatives.recipe(
      source,
      `pyramid-${page.index}${fonts}-${tileSize}-q${quality}-${format}`,
      (file, target) =>
        this.derivatives.media.pyramid(file, facts, page, { tileSize, quality, format }, target),
    );
  }
}
