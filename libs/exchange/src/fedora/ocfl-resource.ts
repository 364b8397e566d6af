import { Readable } from 'node:stream';
import { isDeepStrictEqual } from 'node:util';
import { actionToRead, nthId, type Relation } from '@scrinium/model';
import { streamOf } from '@scrinium/ocfl';
import { z } from 'zod';
import { interpreted } from '../islandora/interpret.js';
import type { RuleFiles } from '../islandora/limits.js';
import { untranslatedRulesIn } from '../source/untranslatable.js';
import { LAST_MODIFIED, MODEL, orderIn, relationsIn } from './foxml-object.js';
import { Description } from './rdf-description.js';
import {
  type Keep,
  type SourceDatastream,
  sourceIdOf,
  type SourceObject,
  type SourceVersion,
  stateOf,
  timeOf,
  unusable,
} from '../source/source.js';

const text = z
  .string()
  .nullish()
  .transform((value) => value || undefined);
export const headerSchema = z.object({
  id: z.string(),
  interactionModel: z.string(),
  parent: text,
  mimeType: text,
  filename: text,
  digests: z.array(z.string()).nullish(),
  externalUrl: text,
  externalHandling: text,
  contentPath: text,
  createdDate: text,
  lastModifiedDate: text,
  deleted: z.boolean().nullish(),
  archivalGroup: z.boolean().nullish(),
});
export type Header = z.infer<typeof headerSchema>;

export interface OcflVersion {
  created: string;
  message?: string | undefined;
  user?: { name: string } | undefined;
  /** Digests, by logical path. */
  files: Map<string, string>;
  /** Fedora's header files, by the id of their resource. */
  headers: Map<string, Header>;
}

export interface OcflObject {
  id: string;
  algorithm: string;
  versions: OcflVersion[];
  fileOf(digest: string): string;
  read(digest: string): Promise<Buffer>;
}

const OLD_STATE = 'http://fedora.info/definitions/1/0/access/objState';
const OLD_FORMAT = 'http://www.loc.gov/premis/rdf/v1#formatDesignation';

export const isBinary = ({ interactionModel }: Header): boolean => interactionModel.endsWith('#NonRDFSource');

/** One resource of an OCFL object, through the versions that changed it. The binaries in a container are its datastreams. */
export async function readResource<Kept>(
  object: OcflObject,
  id: string,
  keep: Keep<Kept> | undefined,
): Promise<SourceObject<Kept>> {
  const reader = new ResourceReader(object, id, keep);
  const versions: SourceVersion<Kept>[] = [];
  // A survey needs only the latest state; a deleted resource's is the one before.
  const isSurvey = !keep && !object.versions.at(-1)?.headers.get(id)?.deleted;
  for (const version of isSurvey ? object.versions.slice(-1) : object.versions) {
    const next = await reader.stateAt(version, versions.at(-1));
    const bare = (one: typeof next) => ({ ...one, time: '', author: '', message: '' });
    if (next && !isDeepStrictEqual(bare(next), bare(versions.at(-1)))) versions.push(next);
  }
  const latest = versions.at(-1);
  const header = object.versions.at(-1)?.headers.get(id);
  if (!latest || !header) throw unusable(`${id} is in no version of its OCFL object.`);
  const { created = header.createdDate, ...found } = reader.latest;
  const resource = {
    ...found,
    id: sourceIdOf(id),
    created: timeOf(created),
    lastModified: timeOf(header.lastModifiedDate),
    versions,
    latest,
    parent: header.parent && sourceIdOf(header.parent),
  };
  // Only an archival group has its rules with it, as a Fedora 3 object does.
  return header.archivalGroup ? interpreted(resource, reader.ruleFiles) : resource;
}

class ResourceReader<Kept> {
  /** Facts about the whole object, from the last version that was read. */
  latest: Pick<
    SourceObject,
    'order' | 'closedBy' | 'hasAcl' | 'rights' | 'triples' | 'asDatastream' | 'warnings'
  > & {
    created?: string | undefined;
  } = { order: [], closedBy: [], warnings: [] };
  ruleFiles: RuleFiles = { policy: undefined, relsInt: undefined };
  private readonly kept = new Map<string, Kept | undefined>();

  constructor(
    private readonly object: OcflObject,
    private readonly id: string,
    private readonly keep: Keep<Kept> | undefined,
  ) {}

  async stateAt(
    version: OcflVersion,
    before: SourceVersion<Kept> | undefined,
  ): Promise<SourceVersion<Kept> | undefined> {
    const { id } = this;
    const header = version.headers.get(id);
    if (!header) return undefined;
    const info = { time: timeOf(version.created), author: version.user?.name, message: version.message };
    if (header.deleted)
      return { label: '', owner: '', relations: [], datastreams: [], ...before, ...info, state: 'Deleted' };

    const binaries = [...version.headers.values()].filter(
      (one) => isBinary(one) && !one.deleted && [one.id, one.parent].includes(id),
    );
    const bytesOf = (name: string) => this.bytes(version, version.headers.get(`${id}/${name}`));
    const rdf = await Description.of(
      id,
      await this.bytes(version, isBinary(header) ? version.headers.get(`${id}/fcr:metadata`) : header),
    );
    const [label, owner = '', state] = ['label', 'ownerId', 'state'].map((name) => rdf.take(MODEL + name));
    rdf.take(LAST_MODIFIED);
    const warnings: string[] = [];
    this.ruleFiles = { policy: await bytesOf('POLICY'), relsInt: await bytesOf('RELS-INT') };
    const closedBy = untranslatedRulesIn(this.ruleFiles.relsInt);
    const order = orderIn(await bytesOf('COLLECTIONORDER'), warnings);
    const rights = await bytesOf('RIGHTS');
    this.latest = {
      created: rdf.take(`${MODEL}createdDate`),
      order,
      closedBy,
      rights,
      triples: rdf.bytes,
      warnings,
    };

    const datastreams: SourceDatastream<Kept>[] = [];
    for (const binary of binaries) await this.addBinary(version, binary, datastreams);
    if (isBinary(header)) await this.readAsDatastream(version, header, rdf, datastreams);
    const hasRecord = datastreams.some((one) => ['JSON-LD', 'UWMETADATA', 'MODS', 'DC'].includes(one.id));
    const title = rdf.title();
    const dc = hasRecord ? undefined : rdf.takeDublinCore();
    if (dc) datastreams.push(await this.made('DC', 'text/xml', dc, header, 'Active'));
    if (rdf.hasMoreThanRelations)
      datastreams.push(await this.made(freeId('RDF', datastreams), 'text/plain', rdf.bytes, header));
    for (const owned of [header, ...binaries.filter((one) => one !== header)]) {
      const acl = await this.bytes(version, version.headers.get(`${owned.id}/fcr:acl`));
      if (!acl) continue;
      datastreams.push(await this.made(freeId('POLICY', datastreams), 'text/plain', acl, header));
      if (owned === header) this.latest.hasAcl = true;
      else closedBy.push(`${owned.id} has a WebAC ACL`);
    }
    const relsExt = await bytesOf('RELS-EXT');
    const relations: Relation[] = [
      ...rdf.relations(),
      ...relationsIn(relsExt && { bytes: relsExt }, sourceIdOf(id), closedBy),
    ];
    return {
      ...info,
      label: label || (hasRecord ? '' : (title ?? (isBinary(header) ? (header.filename ?? '') : ''))),
      owner,
      state: stateOf(state),
      relations,
      datastreams,
    };
  }

  /** A binary that is an object of its own gets the same restrictions, and imposes the same, as in an archival group. */
  private async readAsDatastream(
    version: OcflVersion,
    header: Header,
    rdf: Description,
    datastreams: SourceDatastream<Kept>[],
  ): Promise<void> {
    const [octets] = datastreams;
    if (!octets) return;
    const id = header.id.slice(header.id.lastIndexOf('/') + 1);
    const state = stateOf(rdf.take(OLD_STATE));
    const isPrivate = actionToRead({ id, state: 'Active' }) === 'inspect' || id === 'RELS-EXT';
    datastreams[0] = { ...octets, state: state === 'Active' && isPrivate ? 'Inactive' : state };
    const bytesIf = (wanted: string) => this.bytes(version, id === wanted ? header : undefined);
    const closedBy = [...untranslatedRulesIn(rdf.bytes), ...untranslatedRulesIn(await bytesIf('RELS-INT'))];
    const relsExt = await bytesIf('RELS-EXT');
    this.latest.asDatastream = {
      relations: relationsIn(relsExt && { bytes: relsExt }, sourceIdOf(header.parent ?? ''), closedBy),
      datastreams: [{ id, fedora: octets.fedora }],
      rights: await bytesIf('RIGHTS'),
      closedBy,
    };
  }

  private async addBinary(
    version: OcflVersion,
    header: Header,
    datastreams: SourceDatastream<Kept>[],
  ): Promise<void> {
    const isOwn = header.id === this.id;
    const name = header.id.slice(isOwn ? header.id.lastIndexOf('/') + 1 : this.id.length + 1);
    const id = freeId(
      isOwn
        ? 'OCTETS'
        : name
            .replace(/[^\w.-]/g, '_')
            .replace(/^(?![A-Za-z_])/, '_')
            .slice(0, 56),
      datastreams,
    );
    const rdf = await Description.of(
      header.id,
      isOwn ? undefined : await this.bytes(version, version.headers.get(`${header.id}/fcr:metadata`)),
    );
    const digest = version.files.get(header.contentPath ?? '');
    if (digest === undefined && !header.externalUrl) throw unusable(`${header.id} has no content.`);
    const recorded = (header.digests ?? []).map((urn) =>
      urn.toLowerCase().replace(/^urn:/, '').replace('-', ''),
    );
    const formatUri = rdf.take(OLD_FORMAT);
    const controlGroup = digest !== undefined ? 'M' : header.externalHandling === 'redirect' ? 'R' : 'E';
    datastreams.push({
      id,
      label: rdf.take('http://purl.org/dc/terms/title') ?? '',
      state: stateOf(rdf.take(OLD_STATE)),
      mimeType: header.mimeType ?? '',
      filename:
        rdf.take(`${MODEL}downloadFilename`) ?? [header.filename, name].find((one) => one && one !== id),
      fedora: { controlGroup, mimeType: header.mimeType, formatUri },
      ...timesOf(header),
      ...(digest === undefined
        ? { url: header.externalUrl, checksums: [] }
        : {
            checksums: [...new Set([`${this.object.algorithm}:${digest.toLowerCase()}`, ...recorded])],
            kept: await this.keepOnce(digest, () => streamOf(this.object.fileOf(digest))),
          }),
    });
    this.latest.closedBy.push(...untranslatedRulesIn(rdf.bytes));
    if (rdf.hasMoreThanRelations || rdf.relations().length > 0)
      datastreams.push(await this.made(freeId(`${id}-RDF`, datastreams), 'text/plain', rdf.bytes, header));
  }

  /** Makes a datastream of the source's own metadata. That can name hidden objects, so by default it is private. */
  private async made(
    id: string,
    mimeType: string,
    bytes: Buffer,
    header: Header,
    state: 'Active' | 'Inactive' = 'Inactive',
  ): Promise<SourceDatastream<Kept>> {
    const kept = await this.keepOnce(bytes.toString('latin1'), () => Readable.from([bytes]));
    return { id, label: '', state, mimeType, checksums: [], kept, ...timesOf(header) };
  }

  private async keepOnce(key: string, open: () => Readable): Promise<Kept | undefined> {
    if (!this.kept.has(key)) this.kept.set(key, await this.keep?.(open()));
    return this.kept.get(key);
  }

  private async bytes({ files }: OcflVersion, header: Header | undefined): Promise<Buffer | undefined> {
    const digest = header?.deleted ? undefined : files.get(header?.contentPath ?? '');
    return digest === undefined ? undefined : this.object.read(digest);
  }
}

const timesOf = (header: Header) => ({
  created: timeOf(header.createdDate),
  lastModified: timeOf(header.lastModifiedDate),
});

function freeId(wanted: string, taken: { id: string }[]): string {
  for (let position = 1; ; position++)
    if (!taken.some(({ id }) => id === nthId(wanted, position))) return nthId(wanted, position);
}
