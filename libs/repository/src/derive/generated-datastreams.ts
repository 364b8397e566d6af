import { actionToRead, type Datastream, findDatastream, containerKindOf } from '@scrinium/model';
import type { Descriptions } from '../core/objects/descriptions.js';
import type { Manifests } from './manifests.js';
import type { Structure } from '../core/objects/structure.js';
import type { ContentModels } from '../core/models/content-models.js';
import type { ObjectView } from '../core/access/object-view.js';
import type { Delivery } from '../core/access/delivery.js';
import { STRUCTURE_IDS } from '../core/writes/known-datastreams.js';

/** The datastreams that are made for each request, in place of or on top of stored bytes. */
export class GeneratedDatastreams {
  constructor(
    private readonly models: ContentModels,
    private readonly descriptions: Descriptions,
    private readonly structure: Structure,
    private readonly manifests: Manifests,
  ) {}

  /** Those that can be read although the object may not store them. */
  idsFor(view: ObjectView): string[] {
    const isHolder = containerKindOf(this.models.of(view.object.record)) !== undefined;
    return [
      'DC',
      'RELS-EXT',
      ...(isHolder ? ['COLLECTIONORDER'] : []),
      ...(this.manifests.has(view) ? ['IIIF-MANIFEST'] : []),
    ];
  }

  /** Undefined where the stored bytes are the answer. `asStored` asks for them, if there are any. */
  async read(
    view: ObjectView,
    id: string,
    stored: Datastream | undefined,
    asStored: boolean,
  ): Promise<Delivery | undefined> {
    // A stored manifest can show what the caller may not read.
    if (id === 'IIIF-MANIFEST') return stored && view.may('inspect') ? undefined : this.manifests.of(view);
    // So can the RELS-EXT or COLLECTIONORDER that an import brought.
    if (stored && asStored && (view.may('inspect') || !STRUCTURE_IDS.includes(id))) return undefined;
    if (id === 'RELS-EXT') return this.structure.relsExt(view);
    if (id === 'COLLECTIONORDER') return this.structure.collectionOrder(view);
    if (id === 'JSON-LD')
      return stored && this.descriptions.storedRecord(view, view.isPublic(actionToRead(stored)));
    const hasRecord = findDatastream(view.object.record, 'JSON-LD')?.state === 'Active';
    return id === 'DC' && (hasRecord || !stored) ? this.descriptions.as(view, 'dc') : undefined;
  }
}
