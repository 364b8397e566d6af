import { type Cut, fitInside, type ImageFormat, type Size, wholePage } from '@scrinium/media';
import { type Caller, ScriniumError } from '@scrinium/model';
import type { ContentModels } from '../core/models/content-models.js';
import type { Access } from '../core/access/access.js';
import type { ObjectView } from '../core/access/object-view.js';
import type { Bytes } from '../core/access/delivery.js';
import type { Waiter } from '../platform/derivative-cache.js';
import type { Settings } from '../platform/settings.js';
import type { SourceChoice } from './choice.js';
import type { Derivatives, Derived } from './derivatives.js';
import type { Pyramids, SourcePage } from './pyramids.js';
import type { Source } from '../core/archive/source.js';

/** One page that a caller has been allowed to see. */
export interface Picture extends Size {
  view: ObjectView;
  tileSize: number;
  /** The longest side of any result. */
  maxSide: number;
  isPublic: boolean;
  render(cut: Cut): Promise<Bytes>;
}

export const THUMBNAIL_SIZE = 256;

/** Pictures, pages of PDFs and posters of videos. */
export class Pictures {
  constructor(
    private readonly access: Access,
    private readonly models: ContentModels,
    private readonly choice: SourceChoice,
    private readonly derivatives: Derivatives,
    private readonly pyramids: Pyramids,
    private readonly options: Settings['images'],
  ) {}

  /** For image protocols. Pages count from 1. `id` names a datastream other than the one that viewers get. */
  async open(caller: Caller, pid: string, page: number, id?: string, waiter?: Waiter): Promise<Picture> {
    const view = await this.access.view(caller, pid);
    if (
      id === undefined &&
      !this.models.of(view.object.record).disseminators.includes('IMAGE_PRESENTATION')
    ) {
      throw new ScriniumError('not-found', `${pid} has no picture.`);
    }
    const of = await this.pageOf(
      id === undefined ? await this.choice.demand(view, waiter) : this.choice.named(view, id),
      page,
      'not-found',
      waiter,
    );
    const isPublic = view.isPublic(of.source.action);
    const render = async (cut: Cut) =>
      asImage(await this.pyramids.render(of, cut, waiter), cut.format, isPublic);
    return {
      view,
      width: of.page.width,
      height: of.page.height,
      tileSize: this.options.tileSize,
      maxSide: this.options.maxSide,
      isPublic,
      render,
    };
  }

  async presentation(
    view: ObjectView,
    page: number,
    box: Partial<Size>,
    format: ImageFormat,
    waiter?: Waiter,
  ): Promise<Bytes> {
    const source = await this.choice.demand(view, waiter);
    return asImage(
      await this.fitted(source, page, box, format, waiter),
      format,
      view.isPublic(source.action),
    );
  }

  async fitted(
    source: Source,
    number: number,
    box: Partial<Size>,
    format: ImageFormat,
    waiter?: Waiter,
  ): Promise<Derived> {
    const of = await this.pageOf(source, number, 'invalid-request', waiter);
    const { maxSide } = this.options;
    const size = fitInside(of.page, {
      width: Math.min(box.width ?? maxSide, maxSide),
      height: Math.min(box.height ?? maxSide, maxSide),
    });
    return this.pyramids.render(of, wholePage(of.page, size, format), waiter);
  }

  private async pageOf(
    source: Source,
    number: number,
    ifAbsent: 'not-found' | 'invalid-request',
    waiter?: Waiter,
  ): Promise<SourcePage> {
    const facts = await this.derivatives.facts(source, waiter);
    const page = facts.pages[number - 1];
    if (page) return { source, facts, page };
    if (facts.pages.length === 0)
      throw new ScriniumError('undecodable', `${source.pid} has no picture to show.`);
    throw new ScriniumError(ifAbsent, `There is no page ${number}; ${source.pid} has ${facts.pages.length}.`);
  }
}

export function asImage(
  { size, tag, open, recycle }: Derived,
  format: ImageFormat,
  isPublic: boolean,
): Bytes {
  return { size, tag, open, recycle, mimeType: `image/${format}`, isPublic };
}
