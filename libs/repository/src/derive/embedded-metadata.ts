import { readFile, writeFile } from 'node:fs/promises';
import type { EmbeddedTags } from '@scrinium/media';
import { actionToRead, type Caller, findDatastream, hasEmbeddedTags } from '@scrinium/model';
import type { Access } from '../core/access/access.js';
import { sourceOf } from '../core/archive/source.js';
import { type Embedded, embeddedOf } from '../core/objects/embedded-fields.js';
import type { Waiter } from '../platform/derivative-cache.js';
import type { Derivatives } from './derivatives.js';

/** What an object's original says about itself. It comes from content, and is guarded as content. */
export class EmbeddedMetadata {
  constructor(
    private readonly access: Access,
    private readonly derivatives: Derivatives,
  ) {}

  async of(caller: Caller, pid: string, waiter?: Waiter): Promise<Embedded> {
    const view = await this.access.view(caller, pid);
    const octets = findDatastream(view.object.record, 'OCTETS');
    view.demand('read');
    if (octets) view.demand(actionToRead(octets));
    const source = sourceOf(view.object, 'OCTETS');
    if (!source || !hasEmbeddedTags(source.mimeType)) return { fields: {}, gps: false };
    const { derivatives } = this;
    const recipe = derivatives.recipe(source, 'embedded.json', async (file, target, signal) =>
      writeFile(target, JSON.stringify(await derivatives.media.embedded(file, source.size, signal))),
    );
    const json = await derivatives.use(recipe, ({ file }) => readFile(file, 'utf8'), waiter);
    return embeddedOf(JSON.parse(json) as EmbeddedTags, source.mimeType);
  }
}
