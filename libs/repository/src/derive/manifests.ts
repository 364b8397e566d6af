import type { Catalog } from '@scrinium/catalog';
import {
  describeForIiif,
  dublinCoreOf,
  identifiersOf,
  type ManifestParts,
  parseJson,
  pidsMentioned,
  type Reference,
  refreshManifest,
  streamCollection,
  streamManifest,
  withoutObjects,
  writeManifest,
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
import type { Scenes } from './scenes.js';
import { candidatesOf, sourceOf } from '../core/archive/source.js';

interface Parts {
  access: Access;
  models: ContentModels;
  catalog: Catalog;
  loader: Loader;
  scenes: Scenes;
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
    const model = models.of(view.object.record);
    if (containerKindOf(model))
      return streamed(
        streamManifest(
          { ...bare, thumbnail, isPaged: model.lineage.includes('Book') },
          scenes.within(view, waiter),
        ),
      );
    const original = sourceOf(view.object, 'OCTETS');
    const pdf =
      original?.kind === 'pdf' && view.may(original.action) ? links.datastream(pid, 'OCTETS') : undefined;
    return whole(writeManifest({ ...bare, thumbnail, pdf }, await scenes.own(view, waiter)));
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
