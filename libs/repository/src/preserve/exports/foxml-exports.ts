import { writeFoxml } from '@scrinium/exchange';
import { pidInUrl } from '@scrinium/model';
import type { Links } from '../../platform/links.js';
import type { ObjectView } from '../../core/access/object-view.js';
import type { Streamed } from '../../core/access/delivery.js';
import type { FedoraDatastreams, HeldVersion } from '../../derive/fedora-datastreams.js';

/** Where managed content is: inside the document, at a URL, or under its name in a store. */
export type FoxmlContext = 'archive' | 'public' | 'storage';

export class FoxmlExports {
  constructor(
    private readonly datastreams: FedoraDatastreams,
    private readonly links: Links,
  ) {}

  /** Demands `read`, because FOXML without the restricted content would pass for the whole object. */
  async export(view: ObjectView, context: FoxmlContext): Promise<Streamed> {
    view.demand('read');
    const { record } = view.object;
    const histories = await this.datastreams.histories(view);
    const chunks = writeFoxml(record, [...histories.values()], {
      open: (version) => this.datastreams.open(view, version as HeldVersion),
      locationOf: ({ id, versionId, lastModified, isGenerated }) => {
        if (context === 'archive' || isGenerated) return undefined;
        // The schema wants a URI, and none begins with a digit.
        const start = /^[A-Za-z]/.test(record.pid) ? '' : 'info:fedora/';
        if (context === 'storage')
          return { TYPE: 'INTERNAL_ID', REF: `${start}${record.pid}+${id}+${versionId}` };
        return {
          TYPE: 'URL',
          REF: `${this.links.base}/fedora/get/${pidInUrl(record.pid)}/${encodeURIComponent(id)}/${lastModified}`,
        };
      },
    });
    return {
      mimeType: 'text/xml',
      charset: 'utf-8',
      isPublic: !view.caller,
      isCostly: context === 'archive',
      chunks,
    };
  }
}
