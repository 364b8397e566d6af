// One version of a datastream in FOXML: its facts, its checksums and its content.
import { createHash } from 'node:crypto';
import { unescape } from 'node:querystring';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { type FedoraFacts, isDatastreamId, quoted } from '@scrinium/model';
import { RULE_LIMITS } from '../islandora/statements.js';
import { type Keep, type SourceDatastream, stateOf, timeOf, unusable } from '../source/source.js';
import type { FoxmlVersion } from './foxml-parser.js';

/** Datastreams that describe the object, and so are parsed as well as stored. */
const PARSED_IDS = ['RELS-EXT', 'RELS-INT', 'COLLECTIONORDER', 'AUDIT'];
export const HELD_IDS = [...PARSED_IDS, 'POLICY'];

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

export type Version<Kept> = SourceDatastream<Kept> & { bytes: Buffer | undefined; isGenerated: boolean };

export async function versionOf<Kept>(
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
