import { DATACITE, escapeXml, writeDataCite } from '@scrinium/metadata';
import { isPrivate, type Registration } from '@scrinium/model';
import type { ObjectView } from '../../core/access/object-view.js';
import { tombstoneFor } from '../../core/access/tombstone.js';
import type { Descriptions } from '../../core/objects/descriptions.js';
import type { Links } from '../../platform/links.js';
import type { Listing } from './registrar.js';

/** The one place that decides what of an object a service may be told. */
export class Listings {
  constructor(
    private readonly descriptions: Descriptions,
    private readonly links: Links,
    private readonly repositoryName: string,
  ) {}

  /** `view` is a visitor's. */
  of(view: ObjectView, { value, registered }: Registration): Listing {
    const { pid, purged, tombstone } = view.object.record;
    if (registered === undefined) return { value, phase: purged ? 'abandoned' : 'reserved' };
    const url = this.links.persistent(pid);
    if (view.isPublic('see')) return { value, phase: 'public', url, xml: () => this.xmlOf(view, value) };
    const hasTombstone = !isPrivate(view) && tombstoneFor(view) !== undefined;
    const phase = tombstone?.withheld ? 'withheld' : hasTombstone ? 'tombstone' : 'hidden';
    return { value, phase, url, blankXml: this.blankXml(value, registered) };
  }

  /** The first DOI is the record's own, and the object may have others. */
  private async xmlOf(view: ObjectView, doi: string): Promise<string> {
    const described = await this.descriptions.of(view);
    const identifiers = described.identifiers.toSorted(
      (one, other) => Number(other.value === doi) - Number(one.value === doi),
    );
    return writeDataCite({ ...described, identifiers });
  }

  /** What the schema demands, with DataCite's code for a value that is not available. */
  private blankXml(doi: string, registered: string): string {
    return [
      `<resource xmlns="${DATACITE.namespace}">`,
      `<identifier identifierType="DOI">${escapeXml(doi)}</identifier>`,
      '<creators><creator><creatorName>(:unav)</creatorName></creator></creators>',
      '<titles><title>(:unav)</title></titles>',
      `<publisher>${escapeXml(this.repositoryName)}</publisher>`,
      `<publicationYear>${escapeXml(registered.slice(0, 4))}</publicationYear>`,
      '<resourceType resourceTypeGeneral="Other">(:unav)</resourceType>',
      '</resource>',
    ].join('');
  }
}
