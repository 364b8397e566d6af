import type { Catalog } from '@scrinium/catalog';
import {
  describeForIiif,
  dublinCoreOf,
  identifiersOf,
  type ManifestParts,
  parseJson,
  pidsMentioned,
  rangesOf,
  type Reference,
  type Scene,
  refreshManifest,
  streamCollection,
  streamManifest,
  withoutObjects,
  writeManifest,
  writeTextAnnotations,
} from '@scrinium/metadata';
import {
  findDatastream,
  containerKindOf,
  isRecord,
  type ObjectRecord,
  ScriniumError,
  viewerOf,
} from '@scrinium/model';
import { type Loader, namingDamage, STORED_LIMITS } from '../core/archive/loader.js';
import type { Waiter } from '../platform/derivative-cache.js';
import type { Links } from '../platform/links.js';
import type { ContentModels } from '../core/models/content-models.js';
import type { Access } from '../core/access/access.js';
import type { ObjectView } from '../core/access/object-view.js';
import type { Annotations } from '../core/objects/annotations.js';
import { type Bytes, bytesOfText, type Streamed } from '../core/access/delivery.js';
import type { Contents } from './contents.js';
import type { PageTexts } from './page-texts.js';
import type { Paging } from './paging.js';
import type { Texts } from './texts.js';
import type { Scenes } from './scenes.js';
import { candidatesOf, sourceOf } from '../core/archive/source.js';

interface Parts {
  access: Access;
  models: ContentModels;
  catalog: Catalog;
  loader: Loader;
  scenes: Scenes;
  paging: Paging;
  contents: Contents;
  texts: Texts;
  pageTexts: PageTexts;
  annotations: Annotations;
  links: Links;
}

/** IIIF manifests and collections: generated unless one is stored, and either way cut down to what the caller may read. */
export class Manifests {
  constructor(private readonly parts: Parts) {}

  has({ object: { record } }: ObjectView): boolean {
    return this.typeOf(record) !== undefined;
  }

  async of(view: ObjectView, waiter?: Waiter): Promise<Bytes | Streamed> {
    const { loader, models, scenes } = this.parts;
    const links = this.parts.links.for(view.caller);
    const { pid, label } = view.object.record;
    const type = this.typeOf(view.object.record);
    if (!type) throw new ScriniumError('not-found', `${pid} has nothing that a IIIF manifest could show.`);
    const record = await namingDamage(pid, loader.description(view.object));
    const description = describeForIiif(
      pid,
      dublinCoreOf(
        record,
        models.of(view.object.record).fields,
        label,
        identifiersOf(record, view.object.record),
      ),
    );
    const bare = { id: links.manifest(pid), description };
    // What someone who is signed in gets can show more than a visitor may see.
    const isPublic = !view.caller && view.isPublic('read');
    const whole = (json: object) => bytesOfText(JSON.stringify(json), 'application/json', isPublic);
    const streamed = (chunks: AsyncIterable<string>) => ({ mimeType: 'application/json', isPublic, chunks });

    const thumbnail = view.may('read') ? links.disseminator(pid, 'THUMBNAIL') : undefined;
    if (type === 'Collection')
      return streamed(streamCollection({ ...bare, thumbnail }, this.references(view)));
    if (!view.may('read')) return whole(writeManifest(bare, []));
    const stored = await this.stored(view, bare);
    if (stored)
      return bytesOfText(this.sharedIn(JSON.stringify(stored), links), 'application/json', isPublic);
    const { head, labelled } = await this.forReading(view, links, waiter);
    if (!containerKindOf(models.of(view.object.record)))
      return whole(
        writeManifest({ ...bare, thumbnail, ...head }, (await scenes.own(view, waiter)).map(labelled)),
      );
    async function* all(): AsyncGenerator<Scene> {
      for await (const scene of scenes.within(view, waiter)) yield labelled(scene);
    }
    return streamed(streamManifest({ ...bare, thumbnail, ...head }, all()));
  }

  /** The text of a page of the object's own file, as annotations on its canvas. */
  async textOn(view: ObjectView, page: number, waiter?: Waiter): Promise<Bytes> {
    const { scenes, pageTexts, links } = this.parts;
    const { pid } = view.object.record;
    view.demand('read');
    const { canvas, size } = (await scenes.canvasOf(view, page, waiter)) ?? {};
    if (!canvas || !size) throw new ScriniumError('not-found', `${pid} has no page ${page}.`);
    const id = `${links.for(view.caller).canvas(pid, page)}/text`;
    const json = writeTextAnnotations(id, canvas, size, await pageTexts.of(view, page, waiter));
    return bytesOfText(JSON.stringify(json), 'application/json', !view.caller && view.isPublic('read'));
  }

  /** What the contents and the text add. Each scene must pass through `labelled`, so that a range can name it. */
  private async forReading(view: ObjectView, links: Links, waiter?: Waiter) {
    const { models, paging, contents, texts, links: plain } = this.parts;
    const { record } = view.object;
    const { pid } = record;
    const model = models.of(record);
    const numbers = await paging.of(view, waiter);
    const { direction, items, pageLabels } = await contents.numbered(view, numbers, waiter);
    const canvasOn = (page: number) => {
      const at = numbers.at(page);
      return at && plain.canvas(at.pid, at.pageInFile);
    };
    const labels = new Map(pageLabels.map(({ page, label }) => [canvasOn(page), label]));
    const shown = new Set<string | undefined>();
    const isSearched = containerKindOf(model) !== undefined || texts.hasText(view);
    const head: Partial<ManifestParts> = {
      direction,
      isPaged: model.lineage.includes('Book'),
      pdf: this.pdfOf(view, links),
      search: isSearched ? [links.contentSearch(pid, 1), links.contentSearch(pid, 2)] : undefined,
      structures: () =>
        rangesOf(plain.image(pid), items, numbers.total, (page) =>
          [canvasOn(page)].find((id) => shown.has(id)),
        ),
    };
    const labelled = (scene: Scene): Scene => {
      shown.add(scene.id);
      return { ...scene, label: labels.get(scene.id) ?? scene.label };
    };
    return { head, labelled };
  }

  private pdfOf(view: ObjectView, links: Links): string | undefined {
    const { pid } = view.object.record;
    const original = sourceOf(view.object, 'OCTETS');
    if (original?.kind === 'pdf' && view.may(original.action)) return links.datastream(pid, 'OCTETS');
    const isBook = this.parts.models.of(view.object.record).lineage.includes('Book');
    return isBook ? links.disseminator(pid, 'PDF_PRESENTATION') : undefined;
  }

  /** A stored manifest has this server's plain addresses. */
  private sharedIn(json: string, { base }: Links): string {
    const plain = this.parts.links.base;
    return ['iiif', 'api'].reduce(
      (text, face) => text.replaceAll(`"${plain}/${face}/`, () => `"${base}/${face}/`),
      json,
    );
  }

  private typeOf(record: ObjectRecord): Reference['type'] | undefined {
    if (findDatastream(record, 'IIIF-MANIFEST')?.state === 'Active') return 'Manifest';
    const containerKind = containerKindOf(this.parts.models.of(record));
    if (containerKind === 'lists') return 'Collection';
    return containerKind || this.parts.scenes.isPresented(record) ? 'Manifest' : undefined;
  }

  private async *references({ object, caller }: ObjectView): AsyncGenerator<Reference> {
    const { catalog } = this.parts;
    const links = this.parts.links.for(caller);
    for await (const { record } of catalog.members.each(object.record.pid, viewerOf(caller), 'readable')) {
      const { pid, label } = record;
      const type = this.typeOf(record);
      if (type)
        yield {
          id: links.manifest(pid),
          type,
          label: label || pid,
          thumbnail: links.disseminator(pid, 'THUMBNAIL'),
        };
    }
  }

  private async stored(view: ObjectView, { id, description }: ManifestParts): Promise<object | undefined> {
    const { object, caller } = view;
    const { loader, catalog, access, annotations } = this.parts;
    const datastream = findDatastream(object.record, 'IIIF-MANIFEST');
    if (datastream?.state !== 'Active') return undefined;
    const bytes = await namingDamage(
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
        other?.may('read') && (sources.length === 0 || sources.some(({ action }) => other.may(action)));
      if (!isOpen) closed.add(pid);
    }
    return {
      ...withoutObjects(manifest, closed),
      ['sequences' in manifest ? '@id' : 'id']: id,
    };
  }
}
