import type { Catalog } from '@scrinium/catalog';
import { CLIP_TYPES, fitInside, type MediaFacts, type Size, unlessUnreadable } from '@scrinium/media';
import type { Annotation, Scene } from '@scrinium/metadata';
import { type DisseminatorName, containerKindOf, type ObjectRecord, viewerOf } from '@scrinium/model';
import type { Waiter } from '../platform/derivative-cache.js';
import type { Links } from '../platform/links.js';
import type { ContentModels } from '../core/models/content-models.js';
import type { Access } from '../core/access/access.js';
import type { ObjectView } from '../core/access/object-view.js';
import type { Annotations } from '../core/objects/annotations.js';
import type { Captions } from './captions.js';
import type { Texts } from './texts.js';
import type { SourceChoice } from './choice.js';
import type { Derivatives } from './derivatives.js';
import type { Source } from '../core/archive/source.js';

const PRESENTATIONS: DisseminatorName[] = ['IMAGE_PRESENTATION', 'SOUND_PRESENTATION', 'VIDEO_PRESENTATION'];

const MISSING_PAGE = { width: 1000, height: 1414 };

const isRecording = ({ kind }: Source): boolean => kind === 'audio' || kind === 'video';

interface Parts {
  access: Access;
  models: ContentModels;
  catalog: Catalog;
  choice: SourceChoice;
  derivatives: Derivatives;
  annotations: Annotations;
  captions: Captions;
  texts: Texts;
  links: Links;
  maxSide: number;
}

/** What the canvases of a generated manifest show. */
export class Scenes {
  constructor(private readonly parts: Parts) {}

  isPresented(record: ObjectRecord): boolean {
    return this.parts.models.of(record).disseminators.some((name) => PRESENTATIONS.includes(name));
  }

  async own(view: ObjectView, waiter?: Waiter): Promise<Scene[]> {
    const { derivatives, annotations, captions, texts } = this.parts;
    const source = await this.shown(view, waiter);
    if (!source) return [];
    const facts = await derivatives.facts(source, waiter);
    const notes = await annotations.shown(view);
    const links = this.parts.links.for(view.caller);
    if (!isRecording(source)) {
      const hasText = texts.hasText(view);
      const textOf = (page: number) => (hasText ? `${links.canvas(source.pid, page)}/text` : undefined);
      return this.pages(source, facts, notes, links).map((scene, at) => ({ ...scene, text: textOf(at + 1) }));
    }
    const tracks = (await captions.of(view, waiter)).map(({ id, ...track }) => ({
      url: `${links.object(source.pid)}/captions/${encodeURIComponent(id)}`,
      ...track,
    }));
    return [{ ...this.recording(source, facts, notes, links), tracks }];
  }

  /** The canvas of a page of the object's own file, or of its recording. Undefined if it has no such canvas. */
  async canvasOf(
    view: ObjectView,
    page: number | undefined,
    waiter?: Waiter,
  ): Promise<{ canvas: string; size: Size | undefined } | undefined> {
    const { derivatives, links } = this.parts;
    const source = await this.shown(view, waiter);
    if (!source) return undefined;
    if (isRecording(source)) return { canvas: links.canvas(source.pid, 1), size: undefined };
    const size = page && (await derivatives.facts(source, waiter).catch(unlessUnreadable))?.pages[page - 1];
    return size ? { canvas: links.canvas(source.pid, page), size } : undefined;
  }

  private async shown(view: ObjectView, waiter?: Waiter): Promise<Source | undefined> {
    return this.isPresented(view.object.record) ? this.parts.choice.find(view, waiter) : undefined;
  }

  /** Those of a Container's members that the caller may read, in order and at any depth. */
  async *within(
    { caller, object }: ObjectView,
    waiter?: Waiter,
    seen = new Set([object.record.pid]),
  ): AsyncGenerator<Scene> {
    const { access, catalog, models, links } = this.parts;
    const isBook = models.of(object.record).lineage.includes('Book');
    for await (const member of catalog.members.each(object.record.pid, viewerOf(caller), 'readable')) {
      const { pid, label } = member.record;
      if (seen.has(pid)) continue;
      seen.add(pid);
      const view = await access.viewOf(caller, member);
      // One member that cannot be shown does not take the others with it.
      const scenes = (await this.own(view, waiter).catch(unlessUnreadable)) ?? [];
      const holdsOthers = containerKindOf(models.of(member.record)) === 'encloses';
      if (scenes.length === 0 && isBook && !holdsOthers)
        scenes.push({ type: 'Missing', id: links.canvas(pid, 1), ...MISSING_PAGE, annotations: [] });
      yield* scenes.map((scene) => ({ ...scene, label: scene.label ? `${label}, ${scene.label}` : label }));
      if (holdsOthers) yield* this.within(view, waiter, seen);
    }
  }

  private pages({ pid }: Source, { pages }: MediaFacts, notes: Annotation[], links: Links): Scene[] {
    const { maxSide } = this.parts;
    return pages.map(({ width, height }, at) => ({
      type: 'Image',
      id: this.parts.links.canvas(pid, at + 1),
      label: pages.length > 1 ? String(at + 1) : undefined,
      width,
      height,
      service: links.image(pid, at + 1),
      largest: fitInside({ width, height }, { width: maxSide, height: maxSide }),
      annotations: notes.filter(({ page }) => page === at + 1),
    }));
  }

  /** The file itself where browsers play it, and its access copy where they do not. */
  private recording(
    { pid, id, kind, mimeType }: Source,
    { playable, technical }: MediaFacts,
    annotations: Annotation[],
    links: Links,
  ): Scene {
    const { duration = 0, width, height } = technical;
    const copy =
      kind === 'audio'
        ? {
            url: links.disseminator(pid, 'SOUND_PRESENTATION'),
            format: CLIP_TYPES.mp3,
          }
        : {
            url: `${links.disseminator(pid, 'VIDEO_PRESENTATION')}?format=mp4`,
            format: CLIP_TYPES.mp4,
          };
    const body = playable ? { url: links.datastream(pid, id), format: mimeType } : copy;
    return {
      type: width ? 'Video' : 'Sound',
      id: this.parts.links.canvas(pid, 1),
      ...body,
      duration,
      width,
      height,
      annotations,
    };
  }
}
