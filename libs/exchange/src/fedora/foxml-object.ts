import { createHash } from 'node:crypto';
import { unescape } from 'node:querystring';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { parseCollectionOrder, parseRelsExt, parseXml } from '@scrinium/metadata';
import { type FedoraFacts, isDatastreamId, messageOf, quoted, type Relation } from '@scrinium/model';
import { interpreted } from '../islandora/interpret.js';
import { RULE_LIMITS } from '../islandora/statements.js';
import { type Foxml, type FoxmlVersion, parseFoxml } from './foxml-parser.js';
import {
  type Keep,
  type SourceDatastream,
  type SourceObject,
  type SourceVersion,
  stateOf,
  timeOf,
  unusable,
} from '../source/source.js';
import { untranslatedRulesIn } from '../source/untranslatable.js';

export const MODEL = 'info:fedora/fedora-system:def/model#';
export const LAST_MODIFIED = 'info:fedora/fedora-system:def/view#lastModifiedDate';

/** Datastreams that describe the object, and so are parsed as well as stored. */
export const PARSED_IDS = ['RELS-EXT', 'RELS-INT', 'COLLECTIONORDER', 'AUDIT'];
const HELD_IDS = [...PARSED_IDS, 'POLICY'];
const RULE_IDS = ['RELS-EXT', 'RELS-INT', 'POLICY', 'RIGHTS', 'rightsMetadata'];
export const SOURCE_LIMITS = { metadataBytes: 256 * 1024 * 1024, metadataDepth: 1000 };

/** Markers that our exports put in ALT_IDS: a file's name, and that a version is generated and must not be stored. */
export const FILENAME = 'info:scrinium/filename/';
export const GENERATED = 'info:scrinium/generated';
/** Stands in inline XML for `<?xml`, which cannot be inside a document. */
export const DECLARATION = '<?declared-xml';

export interface FoxmlContext<Kept> {
  keep: Keep<Kept> | undefined;
  /** Opens managed content by its reference, or by `{pid}+{datastream}+{version}`. It throws if there is none. */
  open(reference: string, key: string): Readable;
  /** Whether a version is to be left out, because its managed content is not in the source. */
  isMissing?(reference: string, key: string): boolean;
  maxBytes?: number;
  /** Whether an object of Islandora's gets its interpretation. */
  interprets?: boolean;
}

type Version<Kept> = SourceDatastream<Kept> & { bytes: Buffer | undefined; isGenerated: boolean };

/** An object from its FOXML. It gets a version for each moment at which a datastream got one. */
export async function readFoxml<Kept>(
  bytes: AsyncIterable<Buffer>,
  context: FoxmlContext<Kept>,
): Promise<SourceObject<Kept>> {
  const foxml = await parseFoxml(bytes, {
    keep: context.keep,
    held: HELD_IDS,
    maxBytes: context.maxBytes ?? SOURCE_LIMITS.metadataBytes,
  });
  const id = foxml.pid ?? '';
  const warnings: string[] = [];
  const missing: string[] = [];
  const histories: Version<Kept>[][] = [];
  for (const datastream of foxml.datastreams) {
    const versions: Version<Kept>[] = [];
    for (const version of datastream.versions) {
      if (isLeftOut(id, datastream.attributes, version, context)) missing.push(version.attributes.ID ?? '');
      else versions.push(await versionOf(id, datastream.attributes, version, context, warnings));
    }
    histories.push(inOrder(versions));
  }
  const ids = foxml.datastreams.map(({ attributes }) => attributes.ID);
  if (new Set(ids).size < ids.length) throw unusable('It has two datastreams with the same ID.');

  const latest = (name: string) => histories.find(([first]) => first?.id === name)?.at(-1);
  const created = timeOf(foxml.properties.get(`${MODEL}createdDate`));
  const lastModified = timeOf(foxml.properties.get(LAST_MODIFIED));
  const times = [...new Set(histories.flat().map((one) => one.lastModified ?? ''))].sort();
  const closedBy = untranslatedRulesIn(latest('RELS-INT')?.bytes);
  const audit = auditRecords(latest('AUDIT')?.bytes);
  const versions = (times.length > 0 ? times : ['']).map((time, at): SourceVersion<Kept> => {
    const current = (lists: Version<Kept>[][]) =>
      lists.flatMap((history) => history.findLast((one) => (one.lastModified ?? '') <= time) ?? []);
    const relsExt = current(histories).find((one) => one.id === 'RELS-EXT');
    const datastreams = current(
      histories.map((history) => history.filter(({ isGenerated }) => !isGenerated)),
    );
    const isLast = at >= times.length - 1;
    const record =
      audit.find((one) => one.date === time) ??
      (at === 0 ? audit.find(({ action }) => action === 'ingest') : undefined);
    return {
      ...propertiesOf(foxml),
      time: time || created,
      author: record?.responsibility,
      message: record && [record.action, record.componentID, record.justification].filter(Boolean).join(' '),
      relations: [...relationsIn(relsExt, id, isLast ? closedBy : []), ...furtherProperties(foxml)],
      datastreams,
    };
  });
  const order = orderIn(latest('COLLECTIONORDER')?.bytes, warnings);
  const object = {
    id,
    created,
    lastModified,
    versions,
    latest: versions.at(-1) as SourceVersion<Kept>,
    order,
    closedBy,
    warnings,
    missing,
  };
  const rules = { policy: latest('POLICY')?.bytes, relsInt: latest('RELS-INT')?.bytes };
  return context.interprets ? interpreted(object, rules) : object;
}

/** Never a datastream that may hold access rules, as the object would be open without it. */
function isLeftOut<Kept>(
  pid: string,
  { ID: id = '', CONTROL_GROUP: group = 'M' }: Record<string, string | undefined>,
  { attributes, location }: FoxmlVersion<Kept>,
  context: FoxmlContext<Kept>,
): boolean {
  if (group !== 'M' || location?.REF === undefined || RULE_IDS.includes(id)) return false;
  return context.isMissing?.(location.REF, `${pid}+${id}+${attributes.ID ?? `${id}.0`}`) ?? false;
}

function propertiesOf({
  properties,
}: Foxml<unknown>): Pick<SourceVersion<unknown>, 'label' | 'state' | 'owner'> {
  const label = properties.get(`${MODEL}label`) ?? '';
  const owner = properties.get(`${MODEL}ownerId`) ?? '';
  return { label, owner, state: stateOf(properties.get(`${MODEL}state`)) };
}

function furtherProperties({ properties }: Foxml<unknown>): Relation[] {
  return [...properties]
    .filter(([name]) => !name.startsWith(MODEL) && name !== LAST_MODIFIED)
    .map(([name, object]) => ({
      predicate: name.includes(':') ? name : `${MODEL}${encodeURIComponent(name)}`,
      object,
      literal: true,
    }));
}

/** Sorts a datastream's versions by time. Equal times are moved a millisecond apart, so that each gets an object version. */
function inOrder<Kept>(versions: Version<Kept>[]): Version<Kept>[] {
  const sorted = versions.toSorted(
    (a, b) => Date.parse(a.lastModified ?? '') - Date.parse(b.lastModified ?? '') || 0,
  );
  for (const [at, version] of sorted.entries()) {
    const before = sorted[at - 1];
    if (before && (version.lastModified ?? '') <= (before.lastModified ?? ''))
      version.lastModified = new Date(
        Date.parse(before.lastModified ?? new Date().toISOString()) + 1,
      ).toISOString();
    version.created = sorted[0]?.lastModified;
  }
  return sorted;
}

async function versionOf<Kept>(
  pid: string,
  { ID: id = '', STATE, CONTROL_GROUP, VERSIONABLE }: Record<string, string | undefined>,
  { attributes, digest, location, xml: inline, binary }: FoxmlVersion<Kept>,
  { keep, ...context }: FoxmlContext<Kept>,
  warnings: string[],
): Promise<Version<Kept>> {
  if (!isDatastreamId(id)) throw unusable(`${quoted(id)} is not a datastream id.`);
  const {
    ID: versionId = `${id}.0`,
    LABEL: label = '',
    MIMETYPE: mimeType = '',
    CREATED,
    FORMAT_URI,
    ALT_IDS,
    SIZE,
  } = attributes;
  const xml = inline?.startsWith(DECLARATION) ? inline.replace(DECLARATION, '<?xml') : inline;
  const controlGroup =
    (['X', 'M', 'E', 'R'] as const).find((group) => group === CONTROL_GROUP) ??
    (xml === undefined ? 'M' : 'X');
  const altIds = ALT_IDS?.split(/\s+/) ?? [];
  const fedora: FedoraFacts = {
    controlGroup,
    versionId,
    mimeType,
    versionable: VERSIONABLE !== 'false',
    formatUri: FORMAT_URI || undefined,
    altIds: altIds.filter((one) => one !== GENERATED && !one.startsWith(FILENAME)).join(' ') || undefined,
  };
  const isRecorded =
    digest?.TYPE && digest.TYPE !== 'DISABLED' && !['', 'none'].includes(digest.DIGEST ?? '');
  const checksums = isRecorded
    ? [`${digest.TYPE ?? ''}:${digest.DIGEST ?? ''}`.toLowerCase().replace('-', '')]
    : [];
  const facts = {
    id,
    label,
    mimeType,
    fedora,
    state: stateOf(STATE),
    filename: altIds.flatMap((one) =>
      one.startsWith(FILENAME) ? unescape(one.slice(FILENAME.length)) : [],
    )[0],
    isGenerated: altIds.includes(GENERATED),
    created: undefined,
    lastModified: timeOf(CREATED),
    bytes: undefined,
  };

  if (xml !== undefined) {
    if (checksums.some((checksum) => !fitsInline(checksum, xml)))
      warnings.push(
        `The recorded checksum of ${versionId} is not that of its inline XML, which Fedora writes anew.`,
      );
    const bytes = Buffer.from(xml);
    const exact = checksums.filter((checksum) => hasChecksum(xml, checksum));
    return { ...facts, checksums: exact, bytes, kept: await keep?.(Readable.from([bytes])) };
  }
  const size = Number(SIZE) > 0 ? Number(SIZE) : undefined;
  if (binary)
    return {
      ...facts,
      checksums,
      size,
      bytes: HELD_IDS.includes(id) ? Buffer.concat(binary.chunks) : undefined,
      kept: await binary.kept,
    };
  const reference = location?.REF;
  if (reference === undefined) throw unusable(`${versionId} has no content.`);
  if (controlGroup === 'E' || controlGroup === 'R') return { ...facts, checksums: [], url: reference };
  const open = () => context.open(reference, `${pid}+${id}+${versionId}`);
  if (PARSED_IDS.includes(id)) {
    const bytes = await buffer(open());
    return { ...facts, checksums, size, bytes, kept: await keep?.(Readable.from([bytes])) };
  }
  const bytes = id === 'POLICY' && context.interprets ? await policyIn(open) : undefined;
  return { ...facts, checksums, size, bytes, kept: await keep?.(open()) };
}

/** No more than is needed to tell that it is over the limit. One that is missing still lets its object close what it holds. */
async function policyIn(open: () => Readable): Promise<Buffer | undefined> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of open() as AsyncIterable<Buffer>) {
      chunks.push(chunk);
      if ((size += chunk.length) > RULE_LIMITS.metadataBytes) break;
    }
  } catch {
    return undefined;
  }
  return Buffer.concat(chunks);
}

/** Fedora takes the digest of its own serialisation, with each line trimmed. */
function fitsInline(checksum: string, xml: string): boolean {
  const joined = xml.replace(/\s*\n\s*/g, '').trim();
  const forms = [xml, xml.trim(), joined, joined.replace(/<([\w:.-]+)([^<>]*)><\/\1>/g, '<$1$2/>')];
  return forms
    .flatMap((form) => [form, `<?xml version="1.0" encoding="UTF-8"?>${form}`])
    .some((form) => hasChecksum(form, checksum));
}

function hasChecksum(text: string, checksum: string): boolean {
  const [algorithm = '', hex] = checksum.split(':');
  return (
    /^(md5|sha(1|256|384|512))$/.test(algorithm) && createHash(algorithm).update(text).digest('hex') === hex
  );
}

/** Parses RELS-EXT. An unreadable one may have named a policy, so it closes the object. */
export function relationsIn(
  relsExt: { bytes: Buffer | undefined } | undefined,
  pid: string,
  closedBy: string[],
): Relation[] {
  try {
    return relsExt ? parseRelsExt(relsExt.bytes ?? Buffer.alloc(0), pid, SOURCE_LIMITS) : [];
  } catch (error) {
    closedBy.push(`its RELS-EXT cannot be read (${messageOf(error)})`);
    return [];
  }
}

export function orderIn(bytes: Buffer | undefined, warnings: string[]): string[] {
  try {
    return bytes ? parseCollectionOrder(bytes, SOURCE_LIMITS) : [];
  } catch (error) {
    warnings.push(`Its members are not in their order: ${messageOf(error)}`);
    return [];
  }
}

/** Reads the audit trail only for the versions' authors. The trail itself is stored whatever it holds. */
function auditRecords(bytes: Buffer | undefined): Record<string, string | undefined>[] {
  try {
    const records = bytes ? parseXml(bytes, 'AUDIT', SOURCE_LIMITS).children : [];
    return records
      .map(({ children }) =>
        Object.fromEntries(children.map(({ name, text }) => [name, text.trim() || undefined])),
      )
      .map((record) => ({ ...record, date: timeOf(record.date) }));
  } catch {
    return [];
  }
}
