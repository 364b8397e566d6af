import type { Catalog } from '@scrinium/catalog';
import { dublinCoreElements, escapeXml } from '@scrinium/metadata';
import { targetOf, visibilityOf } from '@scrinium/model';
import type { Loader } from '../archive/loader.js';
import type { ObjectView } from '../objects/access.js';
import { type Bytes, bytesOfText } from '../objects/delivery.js';
import { publicDublinCore } from '../objects/descriptions.js';

/** An object's public metadata as XML. It is the same for every caller, so an indexer with an account leaks nothing. */
export class IndexRepresentation {
  constructor(
    private readonly loader: Loader,
    private readonly catalog: Catalog,
  ) {}

  async of(view: ObjectView): Promise<Bytes> {
    const { pid, label, model, state, owner, created, lastModified, relations } = view.object.record;
    const access = view.isRestricted ? 'restricted' : 'open';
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
    const query = {
      direction: 'outbound',
      limit: Math.max(relations.length, 1),
    } as const;
    const { items } = await this.catalog.relations.list(pid, query, visibilityOf(undefined), false);
    const lines = [
      ...Object.entries(properties).flatMap(([name, value]) =>
        value === undefined ? [] : `<${name}>${escapeXml(value)}</${name}>`,
      ),
      ...dublinCoreElements(await publicDublinCore(this.loader, view.object)),
      ...items.map(
        (one) =>
          `<relation predicate="${escapeXml(one.predicate)}">${escapeXml(targetOf(one) ?? one.object)}</relation>`,
      ),
    ];
    const xml = `<?xml version="1.0" encoding="UTF-8"?>
<object xmlns:dc="http://purl.org/dc/elements/1.1/">
  ${lines.join('\n  ')}
</object>
`;
    return bytesOfText(xml, 'application/xml', view.isPublic('description'));
  }
}
