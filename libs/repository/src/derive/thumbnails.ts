import type { Catalog } from '@scrinium/catalog';
import type { Icon, Size } from '@scrinium/media';
import { codeOf, containerKindOf, SVG_TYPE, viewerOf } from '@scrinium/model';
import { digestOf } from '@scrinium/ocfl';
import type { ContentModels } from '../core/models/content-models.js';
import type { Access } from '../core/access/access.js';
import type { ObjectView } from '../core/access/object-view.js';
import type { Bytes } from '../core/access/delivery.js';
import type { Make, Waiter } from '../platform/derivative-cache.js';
import type { SourceChoice } from './choice.js';
import type { Derivatives } from './derivatives.js';
import type { FileViews } from './file-views.js';
import { asImage, type Pictures } from './pictures.js';
import { sourceOf } from '../core/archive/source.js';

const ICONS = new Map<string, Icon>([
  ['Picture', 'picture'],
  ['Audio', 'sound'],
  ['Video', 'video'],
  ['PDFDocument', 'document'],
  ['Book', 'document'],
  ['Resource', 'link'],
  ['Website', 'globe'],
  ['Collection', 'folder'],
  ['Container', 'folder'],
  ['PhysicalObject', 'box'],
  ['Rights', 'key'],
]);

/** How many members, at any depth, are tried for a picture. */
const MAX_TRIES = 25;
const MAX_ICON = 1024;

export class Thumbnails {
  constructor(
    private readonly access: Access,
    private readonly models: ContentModels,
    private readonly catalog: Catalog,
    private readonly choice: SourceChoice,
    private readonly derivatives: Derivatives,
    private readonly pictures: Pictures,
    private readonly fileViews: FileViews,
  ) {}

  async of(
    view: ObjectView,
    box: Partial<Size>,
    iconFormat: 'jpeg' | 'png' = 'jpeg',
    waiter?: Waiter,
  ): Promise<Bytes> {
    view.demand('read');
    const icon = this.models.of(view.object.record).lineage.flatMap((id) => ICONS.get(id) ?? [])[0] ?? 'file';
    const found = await this.find(view, box, { left: MAX_TRIES }, waiter);
    return found ?? this.icon(icon, box, iconFormat, view.isPublic('read'), waiter);
  }

  async icon(
    icon: Icon,
    { width, height }: Partial<Size>,
    format: 'jpeg' | 'png',
    isPublic: boolean,
    waiter?: Waiter,
  ): Promise<Bytes> {
    const size = Math.min(width ?? MAX_ICON, height ?? MAX_ICON, MAX_ICON);
    const make: Make = (target, signal) => this.derivatives.media.icon(icon, size, target, format, signal);
    const derived = await this.derivatives.get(
      {
        digest: digestOf(`icon ${icon}`),
        variant: `${size}.${format}`,
        isLocal: true,
        make,
      },
      waiter,
    );
    return asImage(derived, format, isPublic);
  }

  /** From an object that stands as its thumbnail, else from its own content, else from its first member that has one. */
  private async find(
    view: ObjectView,
    box: Partial<Size>,
    tries: { left: number },
    waiter?: Waiter,
  ): Promise<Bytes | undefined> {
    const { caller, object } = view;
    const viewer = viewerOf(caller);
    // Someone who is signed in may be shown another object than a visitor is.
    const borrowed = (image: Bytes): Bytes => ({ ...image, isPublic: !caller });
    for (const other of await this.catalog.relations.thumbnailsFor(object.record.pid, viewer)) {
      const image = await this.own(await this.access.viewOf(caller, other), box, waiter);
      if (image) return borrowed(image);
    }
    const own = await this.own(view, box, waiter);
    if (own || !containerKindOf(this.models.of(object.record))) return own;
    for await (const member of this.catalog.members.each(object.record.pid, viewer, 'readable')) {
      if (tries.left-- <= 0) break;
      const image = await this.find(await this.access.viewOf(caller, member), box, tries, waiter);
      if (image) return borrowed(image);
    }
    return undefined;
  }

  private async own(view: ObjectView, box: Partial<Size>, waiter?: Waiter): Promise<Bytes | undefined> {
    const stored = sourceOf(view.object, 'THUMBNAIL');
    for (const source of [
      stored && view.may(stored.action) ? stored : undefined,
      await this.choice.find(view, waiter),
    ]) {
      const isDrawing = source?.mimeType === SVG_TYPE;
      if (!source?.kind || (source.kind === 'text' && !isDrawing)) continue;
      try {
        const image = await (isDrawing
          ? this.fileViews.draw(source, box, 'jpeg', waiter)
          : this.pictures.fitted(source, 1, box, 'jpeg', waiter));
        return asImage(image, 'jpeg', view.isPublic(source.action));
      } catch (error) {
        if (codeOf(error) !== 'undecodable') throw error;
      }
    }
    return undefined;
  }
}
