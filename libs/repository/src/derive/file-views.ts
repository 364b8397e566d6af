import { readList, type Size, type Stretch, type TableFacts, type ZipEntry } from '@scrinium/media';
import { type Datastream, findDatastream, ScriniumError, SVG_TYPE, tableFormatOf } from '@scrinium/model';
import type { Bytes } from '../core/access/delivery.js';
import type { ObjectView } from '../core/access/object-view.js';
import { type Source, sourceOf } from '../core/archive/source.js';
import type { Waiter } from '../platform/derivative-cache.js';
import type { Derivatives, Derived } from './derivatives.js';
import { asImage } from './pictures.js';

export const MAX_DRAWING_SIZE = 2048;

/** `from` counts from 1. */
interface Range {
  from: number;
  limit: number;
}

/** An object's file as a table, as a list of what it holds, or as a drawing. All of it is guarded as content. */
export class FileViews {
  constructor(private readonly derivatives: Derivatives) {}

  table(view: ObjectView, range: Range, waiter?: Waiter): Promise<Stretch<TableFacts, string[]>> {
    const source = fileOf(view, 'CSV or TSV', (file) => tableFormatOf(file) !== undefined);
    return this.list(source, 'table', range, waiter);
  }

  entries(view: ObjectView, range: Range, waiter?: Waiter): Promise<Stretch<object, ZipEntry>> {
    const source = fileOf(view, 'ZIP', ({ mimeType }) => /^application\/(zip|wacz)$/.test(mimeType));
    return this.list(source, 'entries', range, waiter);
  }

  async drawing(view: ObjectView, size: number, waiter?: Waiter): Promise<Bytes> {
    const source = fileOf(view, 'SVG', ({ mimeType }) => mimeType === SVG_TYPE);
    const drawn = await this.draw(source, { width: size, height: size }, 'png', waiter);
    return asImage(drawn, 'png', view.isPublic(source.action));
  }

  /** An SVG that the caller has been allowed to read, as pixels. */
  draw(source: Source, box: Partial<Size>, format: 'png' | 'jpeg', waiter?: Waiter): Promise<Derived> {
    const width = Math.min(box.width ?? MAX_DRAWING_SIZE, MAX_DRAWING_SIZE);
    const height = Math.min(box.height ?? MAX_DRAWING_SIZE, MAX_DRAWING_SIZE);
    const recipe = this.derivatives.recipe(
      source,
      `drawing-${width}x${height}.${format}`,
      ({ file }, target, signal) =>
        this.derivatives.media.drawSvg(file, { width, height }, format, target, signal),
    );
    return this.derivatives.get(recipe, waiter);
  }

  private list<Facts, Item>(
    source: Source,
    name: 'table' | 'entries',
    { from, limit }: Range,
    waiter?: Waiter,
  ): Promise<Stretch<Facts, Item>> {
    const recipe = this.derivatives.view(source, name);
    return this.derivatives.use(recipe, ({ file }) => readList<Facts, Item>(file, from, limit), waiter);
  }
}

function fileOf(view: ObjectView, format: string, fits: (file: Datastream) => boolean): Source {
  const { record } = view.object;
  const source = sourceOf(view.object, 'OCTETS');
  const file = findDatastream(record, 'OCTETS');
  view.demand('read');
  view.demand(source?.action ?? 'read');
  if (source && file && fits(file)) return source;
  throw new ScriniumError('not-found', `${record.pid} has no ${format} file.`);
}
