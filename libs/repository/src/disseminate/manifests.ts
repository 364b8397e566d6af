import type { Catalog } from '@scrinium/catalog';
import { CLIP_TYPES, fitInside, type MediaFacts } from '@scrinium/media';
import {
  type Annotation,
  describeForIiif,
  type ManifestParts,
  parseJson,
  pidsMentioned,
  refreshManifest,
  type Scene,
  withoutObjects,
  writeManifest,
} from '@scrinium/metadata';
import { type DisseminatorName, findDatastream, isRecord, ScriniumError } from '@scrinium/model';
import { type Loader, naming, STORED_LIMITS } from '../archive/loader.js';
import type { Links } from '../links.js';
import type { ContentModels } from '../models/content-models.js';
import type { Access, ObjectView } from '../objects/access.js';
import type { Annotations } from '../objects/annotations.js';
import { type Bytes, bytesOfText } from '../objects/delivery.js';
import { publicDublinCore } from '../objects/descriptions.js';
import type { SourceChoice } from './choice.js';
import type { Derivatives } from './derivatives.js';
import { candidatesOf, type Source, sourceOf } from './source.js';

const PRESENTATIONS: DisseminatorName[] = ['IMAGE_PRESENTATION', 'SOUND_PRESENTATION', 'VIDEO_PRESENTATION'];

interface Parts {
  access: Access;
  models: ContentModels;
  catalog: Catalog;
  loader: Loader;
  choice: SourceChoice;
  derivatives: Derivatives;
  annotations: Annotations;
  links: Links;
  maxSide: number;
}

/** IIIF manifests: generated unless one is stored, and either way cut down to what the caller may read. */
export class Manifests {
  constructor(private readonly parts: Parts) {}

  has({ object: { record } }: ObjectView): boolean {
    const { disseminators } = this.parts.models.of(record);
    return (
      findDatastream(record, 'IIIF-MANIFEST')?.state === 'Active' ||
      PRESENTATIONS.some((name) => disseminators.includes(name))
    );
  }

  async of(view: ObjectView): Promise<Bytes> {
    const { pid } = view.object.record;
    if (!this.has(view))
      throw new ScriniumError('not-found', `${pid} has nothing that a IIIF manifest could show.`);
    const description = describeForIiif(pid, await publicDublinCore(this.parts.loader, view.object));
    const bare = {
      id: this.parts.links.manifest(pid),
      description,
      scenes: [],
    };
    const manifest = view.mayRead('content')
      ? ((await this.stored(view, bare)) ?? (await this.generated(view, bare)))
      : writeManifest(bare);
    // What someone who is signed in gets can show more than a visitor may see.
    return bytesOfText(
      JSON.stringify(manifest),
      'application/json',
      !view.caller && view.isPublic('content'),
    );
  }

  private async stored(view: ObjectView, { id, description }: ManifestParts): Promise<object | undefined> {
    const { object, caller } = view;
    const { loader, catalog, access, annotations } = this.parts;
    const datastream = findDatastream(object.record, 'IIIF-MANIFEST');
    if (datastream?.state !== 'Active') return undefined;
    const bytes = await naming(
      object.record.pid,
      loader.datastream(object, datastream.id, datastream.digest),
    );
    const json = parseJson(bytes, datastream.id, STORED_LIMITS);
    const manifest = refreshManifest(
      isRecord(json) ? json : {},
      id,
      description,
      await annotations.shown(view),
    );

    const closed = new Set<string>();
    for (const pid of pidsMentioned(json)) {
      // A PID that is not ours is another repository's.
      if (!(await catalog.objects.find(pid))) continue;
      const other = await access.viewIfVisible(caller, pid);
      const sources = other ? candidatesOf(other.object) : [];
      const isOpen =
        other?.mayRead('content') &&
        (sources.length === 0 || sources.some(({ audience }) => other.mayRead(audience)));
      if (!isOpen) closed.add(pid);
    }
    return {
      ...withoutObjects(manifest, closed),
      ['sequences' in manifest ? '@id' : 'id']: id,
    };
  }

  private async generated(view: ObjectView, bare: ManifestParts): Promise<object> {
    const { choice, derivatives, annotations, links } = this.parts;
    const source = await choice.find(view);
    if (!source) return writeManifest(bare);
    const [facts, notes] = [await derivatives.facts(source), await annotations.shown(view)];
    const isRecording = source.kind === 'audio' || source.kind === 'video';
    const original = sourceOf(view.object, 'OCTETS');
    return writeManifest({
      ...bare,
      scenes: isRecording
        ? [this.recordingScene(source, facts, notes)]
        : this.pageScenes(source, facts, notes),
      thumbnail: links.disseminator(source.pid, 'THUMBNAIL'),
      pdf:
        original?.kind === 'pdf' && view.mayRead(original.audience)
          ? links.datastream(source.pid, 'OCTETS')
          : undefined,
    });
  }

  private pageScenes({ pid }: Source, { pages }: MediaFacts, notes: Annotation[]): Scene[] {
    const { links, maxSide } = this.parts;
    return pages.map(({ width, height }, at) => ({
      type: 'Image',
      id: links.canvas(pid, at + 1),
      label: pages.length > 1 ? String(at + 1) : undefined,
      width,
      height,
      service: links.image(pid, at + 1),
      largest: fitInside({ width, height }, { width: maxSide, height: maxSide }),
      annotations: notes.filter(({ page }) => page === at + 1),
    }));
  }

  /** The file itself where browsers play it, and its access copy where they do not. */
  private recordingScene(
    { pid, id, kind, mimeType }: Source,
    { playable, technical }: MediaFacts,
    annotations: Annotation[],
  ): Scene {
    const { links } = this.parts;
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
      id: links.canvas(pid, 1),
      ...body,
      duration,
      width,
      height,
      annotations,
    };
  }
}
