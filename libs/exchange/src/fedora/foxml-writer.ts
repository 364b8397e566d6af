import { isUtf8 } from 'node:buffer';
import { element, escapeXml, parseXml } from '@scrinium/metadata';
import { type Datastream, type ObjectRecord } from '@scrinium/model';
import { LAST_MODIFIED, MODEL, SOURCE_LIMITS } from './foxml-object.js';
import { DECLARATION, FILENAME, GENERATED } from './foxml-version.js';
import { FOXML } from './foxml-parser.js';

/** One version of a datastream, as Fedora 3 has it. */
export interface FedoraVersion extends Datastream {
  versionId: string;
  isGenerated?: boolean;
}

export interface FoxmlContent {
  /** Where a version's content is referenced; undefined embeds its bytes in the document. */
  locationOf(version: FedoraVersion): { TYPE: string; REF: string } | undefined;
  open(version: FedoraVersion): Promise<AsyncIterable<Buffer>>;
}

const MAX_INLINE_BYTES = 16 * 1024 * 1024;

export const declaredTypeOf = ({ fedora, mimeType }: Datastream): string => fedora?.mimeType || mimeType;

export function controlGroupOf({ fedora, url, mimeType }: Datastream): string {
  return fedora?.controlGroup ?? (url !== undefined ? 'R' : mimeType === 'text/xml' ? 'X' : 'M');
}

/** A version's checksum: the producer's if there is one, as clients compare it with their own. */
export function checksumOf({ checksums = [], digest }: Datastream): { TYPE: string; DIGEST: string } {
  const [algorithm = 'disabled', DIGEST = 'none'] = (checksums.at(-1) ?? digest)?.split(':') ?? [];
  return { TYPE: algorithm.toUpperCase().replace('SHA', 'SHA-'), DIGEST };
}

const opening = (name: string, attributes: Record<string, string | undefined>): string =>
  element(`foxml:${name}`, '', attributes).replace(/<\/[\w:]+>$/, '');
const empty = (name: string, attributes: Record<string, string>): string =>
  opening(name, attributes).replace(/>$/, '/>');

/** FOXML 1.1. Each of `histories` has one datastream's versions, oldest first. */
export async function* writeFoxml(
  record: ObjectRecord,
  histories: FedoraVersion[][],
  content: FoxmlContent,
): AsyncGenerator<string> {
  const properties = {
    [`${MODEL}state`]: record.state,
    [`${MODEL}label`]: record.label,
    [`${MODEL}ownerId`]: record.owner,
    [`${MODEL}createdDate`]: record.created,
    [LAST_MODIFIED]: record.lastModified,
  };
  yield `<?xml version="1.0" encoding="UTF-8"?>\n<foxml:digitalObject VERSION="1.1" PID="${escapeXml(record.pid)}" xmlns:foxml="${FOXML}">\n<foxml:objectProperties>\n`;
  for (const [NAME, VALUE] of Object.entries(properties)) yield `${empty('property', { NAME, VALUE })}\n`;
  yield '</foxml:objectProperties>\n';
  for (const history of histories) {
    const latest = history.at(-1);
    if (!latest) continue;
    const { id: ID, state, fedora } = latest;
    const group = controlGroupOf(latest);
    const VERSIONABLE = String(fedora?.versionable ?? true);
    yield `${opening('datastream', { ID, STATE: state.charAt(0), CONTROL_GROUP: group, VERSIONABLE })}\n`;
    for (const version of history) yield* writeVersion(version, group === 'X', content);
    yield '</foxml:datastream>\n';
  }
  yield '</foxml:digitalObject>\n';
}

async function* writeVersion(
  version: FedoraVersion,
  isInline: boolean,
  content: FoxmlContent,
): AsyncGenerator<string> {
  const { versionId, label, lastModified, size, filename, fedora, url, digest, isGenerated } = version;
  const ids = [
    fedora?.altIds,
    filename && FILENAME + encodeURIComponent(filename.toWellFormed()),
    isGenerated && GENERATED,
  ];
  const attributes = {
    ID: versionId,
    LABEL: label,
    CREATED: lastModified,
    MIMETYPE: declaredTypeOf(version),
    FORMAT_URI: fedora?.formatUri,
    ALT_IDS: ids.filter(Boolean).join(' ') || undefined,
    SIZE: size?.toString(),
  };
  yield `${opening('datastreamVersion', attributes)}\n${digest ? `${empty('contentDigest', checksumOf(version))}\n` : ''}`;
  const xml =
    isInline && url === undefined && (size ?? 0) <= MAX_INLINE_BYTES
      ? await inlineForm(version, content)
      : undefined;
  const location = url === undefined ? content.locationOf(version) : { TYPE: 'URL', REF: url };
  if (xml !== undefined) yield `<foxml:xmlContent>${xml}</foxml:xmlContent>`;
  else if (location) yield empty('contentLocation', location);
  else {
    yield '<foxml:binaryContent>\n';
    yield* base64Of(await content.open(version));
    yield '</foxml:binaryContent>';
  }
  yield '\n</foxml:datastreamVersion>\n';
}

/** A version's bytes as inline XML; undefined if they could not be recovered exactly from inside another document. */
async function inlineForm(version: FedoraVersion, content: FoxmlContent): Promise<string | undefined> {
  const chunks: Buffer[] = [];
  for await (const chunk of await content.open(version)) chunks.push(chunk);
  const bytes = Buffer.concat(chunks);
  if (
    !isUtf8(bytes) ||
    !/^\s*</.test(bytes.toString('latin1')) ||
    bytes.includes('<!DOCTYPE') ||
    bytes.includes(0)
  )
    return undefined;
  try {
    parseXml(bytes, version.id, SOURCE_LIMITS);
  } catch {
    return undefined;
  }
  return bytes.toString().replace(/^<\?xml\s/, (start) => DECLARATION + start.slice(-1));
}

async function* base64Of(chunks: AsyncIterable<Buffer>): AsyncGenerator<string> {
  const LINE_BYTES = 57;
  const lines = (bytes: Buffer) => bytes.toString('base64').replace(/.{1,76}/g, '$&\n');
  let rest = Buffer.alloc(0);
  for await (const chunk of chunks) {
    const bytes = Buffer.concat([rest, chunk]);
    rest = bytes.subarray(bytes.length - (bytes.length % LINE_BYTES));
    yield lines(bytes.subarray(0, bytes.length - rest.length));
  }
  yield lines(rest);
}
