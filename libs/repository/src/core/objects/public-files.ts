import type { Catalog } from '@scrinium/catalog';
import type { Offered, OfferedFile } from '@scrinium/metadata';
import { actionToRead, baseId, containerKindOf, type ObjectRecord, viewerOf } from '@scrinium/model';
import type { Links } from '../../platform/links.js';
import type { ObjectView } from '../access/object-view.js';
import type { ContentModels } from '../models/content-models.js';

/** A record names no more, and no more members are looked at, so that a long Book costs what a short one does. */
const MAX_FILES = 25;

const originalsOf = ({ datastreams }: ObjectRecord) =>
  datastreams.filter((one) => baseId(one.id) === 'OCTETS' && actionToRead(one) === 'read');

/** The files that aggregators are led to: those of an object, or of a Container's members, that everybody may read. */
export class PublicFiles {
  constructor(
    private readonly catalog: Catalog,
    private readonly models: ContentModels,
    private readonly links: Links,
  ) {}

  async of(view: ObjectView): Promise<Pick<Offered, 'files' | 'hasContent' | 'manifest'>> {
    const { record } = view.object;
    const isOpen = view.isPublic('read');
    const encloses = containerKindOf(this.models.of(record)) === 'encloses';
    const files = isOpen ? this.filesOf(record) : [];
    let hasContent = originalsOf(record).length > 0 || (encloses && !isOpen);
    if (encloses && isOpen) {
      for (const member of await this.membersOf(record.pid, 'readable')) files.push(...this.filesOf(member));
      hasContent =
        files.length > 0 || (await this.membersOf(record.pid, 'visible')).some((one) => this.canHold(one));
    }
    return { files: files.slice(0, MAX_FILES), hasContent, manifest: this.links.manifest(record.pid) };
  }

  private canHold(record: ObjectRecord): boolean {
    return originalsOf(record).length > 0 || containerKindOf(this.models.of(record)) === 'encloses';
  }

  private async membersOf(pid: string, which: 'visible' | 'readable'): Promise<ObjectRecord[]> {
    const members: ObjectRecord[] = [];
    for await (const { record } of this.catalog.members.each(pid, viewerOf(undefined), which))
      if (members.push(record) === MAX_FILES) break;
    return members;
  }

  private filesOf(record: ObjectRecord): OfferedFile[] {
    const { pid } = record;
    const isPicture = this.models.of(record).lineage.includes('Picture');
    return originalsOf(record).map(({ id, mimeType, digest }) => ({
      url: this.links.datastream(pid, id),
      mimeType,
      ...(isPicture &&
        id === 'OCTETS' &&
        digest && {
          imageService: this.links.image(pid),
          preview: `${this.links.disseminator(pid, 'IMAGE_PRESENTATION')}?format=jpeg&maxWidth=1200&maxHeight=1200`,
        }),
    }));
  }
}
