import { text } from 'node:stream/consumers';
import type { Catalog } from '@scrinium/catalog';
import {
  CITATION_FILES,
  CITATION_FORMATS,
  type CitationFormat,
  citationOf,
  type Described,
  describedFieldsOf,
  type DescriptiveRecord,
  doiIn,
  identifiersOf,
  isCitationFormat,
  type ObjectIdentifier,
  readRecord,
  schemaOrgOf,
  serializeRecord,
  type Text,
  withContext,
  writeCitations,
  writeDataCite,
  writeEdm,
  writeLom,
  writeMods,
  writeOaiDc,
  writeOpenAire,
  writeQualifiedDc,
} from '@scrinium/metadata';
import { actionToRead, findDatastream, viewerOf } from '@scrinium/model';
import { type Loader, namingDamage, STORED_LIMITS } from '../archive/loader.js';
import type { Links } from '../../platform/links.js';
import { type EditionLists, newestAmong } from '../editions/edition-lists.js';
import type { ContentModels } from '../models/content-models.js';
import type { ObjectView } from '../access/object-view.js';
import { type Bytes, bytesOfText, tagOfDigest } from '../access/delivery.js';
import { PublicFiles } from './public-files.js';

export const METADATA_FORMATS = [
  'json-ld',
  'dc',
  'qdc',
  'datacite',
  'schema.org',
  'openaire',
  'edm',
  'lom',
  'mods',
  ...CITATION_FORMATS,
] as const;
export type MetadataFormat = (typeof METADATA_FORMATS)[number];

const XML_WRITERS = {
  dc: writeOaiDc,
  qdc: writeQualifiedDc,
  datacite: writeDataCite,
  lom: writeLom,
  mods: writeMods,
};
/** These also name the object's files. */
const AGGREGATOR_WRITERS = { openaire: writeOpenAire, edm: writeEdm };
export type XmlFormat = keyof typeof XML_WRITERS | keyof typeof AGGREGATOR_WRITERS;

/** An object's public description, in each format. It is the same for every caller. */
export class Descriptions {
  constructor(
    private readonly loader: Loader,
    private readonly catalog: Catalog,
    private readonly models: ContentModels,
    private readonly links: Links,
    private readonly repositoryName: string,
    private readonly editionLists: EditionLists,
  ) {}

  /** With `orLabel`, a damaged record gives way to the label, so that it does not stop a harvest. */
  async of(view: ObjectView, orLabel = false): Promise<Described> {
    const { object } = view;
    const { pid, label, created } = object.record;
    const holders = await this.catalog.members.holdersOf(pid, viewerOf(undefined));
    const file = findDatastream(object.record, 'OCTETS');
    const record = await (orLabel
      ? this.loader.descriptionOrNone(object)
      : namingDamage(pid, this.loader.description(object)));
    return {
      file:
        file && view.isPublic(actionToRead(file))
          ? { url: this.links.datastream(pid, file.id), mimeType: file.mimeType }
          : undefined,
      pid,
      label,
      created,
      url: this.links.persistent(pid),
      lineage: this.models.of(object.record).lineage,
      isRestricted: view.isRestricted,
      openFrom: view.openFrom,
      partOf: holders.map(({ record }) => this.links.persistent(record.pid)),
      editions: await this.editionsOf(view),
      repository: this.repositoryName,
      record,
      fields: this.models.of(object.record).fields,
      identifiers: identifiersOf(record, object.record),
    };
  }

  /** Its record alone. A damaged one counts as none. */
  async recordOf({ object }: ObjectView): Promise<DescriptiveRecord> {
    return this.loader.descriptionOrNone(object);
  }

  /** The descriptive fields of PHAIDRA's search documents, with Dublin Core under `dc_title` and so on. */
  async searchFieldsOf(view: ObjectView): Promise<Record<string, Text[]>> {
    const { record } = view.object;
    return describedFieldsOf(await this.recordOf(view), record, this.models.of(record).fields);
  }

  async identifiers(view: ObjectView): Promise<ObjectIdentifier[]> {
    return identifiersOf(await this.recordOf(view), view.object.record);
  }

  async doiOf(view: ObjectView): Promise<string | undefined> {
    // One that is registered comes first, and spares reading the record.
    const registered = identifiersOf({}, view.object.record).filter(
      ({ source }) => source === 'registration',
    );
    return (doiIn(registered) ?? doiIn(await this.identifiers(view)))?.value;
  }

  private async editionsOf({ object }: ObjectView): Promise<Described['editions']> {
    const all = await this.editionLists.visibleTo(undefined, object);
    const own = all.findIndex((view) => view.object === object);
    const newest = newestAmong(all, object.record.pid);
    const others: Described['editions'] = [];
    for (const [at, view] of all.entries()) {
      if (at === own) continue;
      const { pid, label } = view.object.record;
      const doi = await this.doiOf(view);
      others.push({
        label,
        url: this.links.persistent(pid),
        doi,
        isLater: at > own,
        isNewest: pid === newest,
      });
    }
    return others;
  }

  async as(view: ObjectView, format: MetadataFormat): Promise<Bytes> {
    const isPublic = view.isPublic('see');
    if (isCitationFormat(format)) return this.citation(view, format);
    if (format === 'json-ld' && findDatastream(view.object.record, 'JSON-LD')?.state === 'Active')
      return this.storedRecord(view, isPublic);
    if (format !== 'json-ld' && format !== 'schema.org')
      return bytesOfText(await this.xml(view, format), 'text/xml', isPublic);
    const described = await this.of(view);
    const { record, url } = described;
    const json =
      format === 'json-ld'
        ? withContext(serializeRecord(record), record, url)
        : JSON.stringify(schemaOrgOf(described));
    return bytesOfText(json, 'application/ld+json', isPublic);
  }

  private async citation(view: ObjectView, format: CitationFormat): Promise<Bytes> {
    const { mimeType, extension } = CITATION_FILES[format];
    const file = await text(writeCitations([citationOf(await this.of(view))], format));
    const filename = `${view.object.record.pid.replace(':', '_')}.${extension}`;
    return { ...bytesOfText(file, mimeType, view.isPublic('see')), charset: 'utf-8', filename };
  }

  async xml(view: ObjectView, format: XmlFormat): Promise<string> {
    return `<?xml version="1.0" encoding="UTF-8"?>\n${await this.element(view, format)}\n`;
  }

  /** Without the XML declaration. */
  async element(view: ObjectView, format: XmlFormat, orLabel = false): Promise<string> {
    const described = await this.of(view, orLabel);
    if (format !== 'openaire' && format !== 'edm') return XML_WRITERS[format](described);
    const files = await new PublicFiles(this.catalog, this.models, this.links).of(view);
    return AGGREGATOR_WRITERS[format]({ ...described, ...files });
  }

  /** The JSON-LD datastream with its `@context`. It keeps the datastream's ETag, for use in If-Match. */
  async storedRecord({ object }: ObjectView, isPublic: boolean): Promise<Bytes> {
    const { pid } = object.record;
    const {
      digest = '',
      lastModified,
      filename = 'JSON-LD',
    } = findDatastream(object.record, 'JSON-LD') ?? {};
    const { bytes, record } = readRecord(
      await namingDamage(pid, this.loader.datastream(object, 'JSON-LD', digest)),
      STORED_LIMITS,
    );
    const served = bytesOfText(
      withContext(bytes, record, this.links.persistent(pid)),
      'application/ld+json',
      isPublic,
    );
    return { ...served, tag: tagOfDigest(digest), lastModified, filename };
  }
}
