import type { Catalog } from '@scrinium/catalog';
import { DC_NAMESPACES, element, fieldsOf, qualifiedDcElements } from '@scrinium/metadata';
import { targetOf, viewerOf } from '@scrinium/model';
import type { ObjectView } from '../core/access/object-view.js';
import { type Bytes, bytesOfText } from '../core/access/delivery.js';
import type { Descriptions } from '../core/objects/descriptions.js';

const ALL = 1_000_000;

/** An object's public metadata as XML. It is the same for every caller, so an indexer with an account leaks nothing. */
export class IndexRepresentation {
  constructor(
    private readonly descriptions: Descriptions,
    private readonly catalog: Catalog,
  ) {}

  async of(view: ObjectView): Promise<Bytes> {
    const { pid, label, model, state, owner, created, lastModified } = view.object.record;
    const { access } = view;
    const properties = {
      pid,
      label,
      model,
      state,
      owner,
      created,
      lastModified,
      access,
      openFrom: view.openFrom,
    };
    const described = await this.descriptions.of(view);
    const { items } = await this.catalog.relations.list(
      pid,
      { direction: 'outbound', limit: ALL },
      viewerOf(undefined),
      false,
    );
    const lines = [
      ...Object.entries(properties).flatMap(([name, value]) =>
        value === undefined ? [] : element(name, value),
      ),
      ...qualifiedDcElements(described),
      ...fieldsOf(described.record).map(({ key, text }) => element('field', text, { name: key })),
      ...items.map((one) => element('relation', targetOf(one) ?? one.object, { predicate: one.predicate })),
    ];
    const xml = `<?xml version="1.0" encoding="UTF-8"?>\n<object ${DC_NAMESPACES}>\n  ${lines.join('\n  ')}\n</object>\n`;
    return bytesOfText(xml, 'application/xml', view.isPublic('see'));
  }
}
