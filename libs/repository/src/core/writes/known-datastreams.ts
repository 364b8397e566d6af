import { readFile } from 'node:fs/promises';
import {
  checkKeywords,
  checkMetadataSize,
  decodeText,
  type MetadataLimits,
  parseJson,
  parseRightsXml,
  parseXml,
  readAnnotations,
  readRecord,
  RECORD_IDS,
  recordIn,
  titleOf,
  withoutContext,
} from '@scrinium/metadata';
import {
  isPid,
  isRecord,
  labelFrom,
  exactPronom,
  MAIL_TYPE,
  mediaKindOf,
  parseDatastreamId,
  parseWebUrl,
  ScriniumError,
} from '@scrinium/model';
import { contentOf } from '@scrinium/ocfl';
import type { StagedFile } from '../../platform/staging.js';
import type { NewDatastream } from './stored-form.js';

/** A datastream that has passed its checks. `title` is that of a descriptive record. */
export interface CheckedDatastream {
  datastream: NewDatastream;
  title?: string | undefined;
  /** Whether it is a record that we served, and that has come back. */
  wasServed?: boolean | undefined;
}

interface Reading {
  mimeType: string;
  title?: string;
  bytes?: Buffer;
  wasServed?: boolean;
}

/** Checks the bytes of a known datastream. It returns `bytes` only where it must change them. */
type Reader = (bytes: Buffer, id: string, limits: MetadataLimits) => Reading | Promise<Reading>;

const invalid = (message: string) => new ScriniumError('invalid-datastream', message);

const xml =
  (...roots: string[]): Reader =>
  (bytes, id, limits) => {
    const { name } = parseXml(bytes, id, limits);
    if (roots.length > 0 && !roots.includes(name)) {
      throw invalid(`The root of ${id} must be <${roots.join('> or <')}>, not <${name}>.`);
    }
    return {
      mimeType: 'text/xml',
      title: RECORD_IDS.includes(id) ? titleOf(recordIn(id, bytes, limits)) : undefined,
    };
  };

const READERS = new Map<string, Reader>(
  Object.entries<Reader>({
    'JSON-LD': (given, _id, limits) => {
      const { record, bytes } = readRecord(given, limits);
      checkKeywords(record);
      const bare = withoutContext(bytes, record, (id) =>
        isPid(id.slice(id.lastIndexOf('/') + 1).replaceAll('%25', '%')),
      );
      return {
        mimeType: 'application/ld+json',
        title: titleOf(record),
        bytes: bare ?? bytes,
        wasServed: bare !== undefined,
      };
    },
    'JSON-LD-PRIVATE': (bytes, id, limits) => {
      parseJson(bytes, id, limits);
      return { mimeType: 'application/json' };
    },
    'IIIF-MANIFEST': (bytes, id, limits) => {
      if (!isRecord(parseJson(bytes, id, limits))) throw invalid(`${id} must be a JSON object.`);
      return { mimeType: 'application/json' };
    },
    RIGHTS: (bytes, _id, limits) => {
      parseRightsXml(bytes, limits);
      return { mimeType: 'text/xml' };
    },
    LINK: (bytes) => {
      linkIn(bytes);
      return { mimeType: 'text/uri-list' };
    },
    DC: xml('dc'),
    MODS: xml('mods', 'modsCollection'),
    UWMETADATA: xml('uwmetadata'),
    ANNOTATIONS: async (bytes, _id, limits) => ({
      mimeType: (await readAnnotations(bytes, limits)).isJson ? 'application/json' : 'text/xml',
    }),
    AUDIT: xml(),
    POLICY: xml(),
  }),
);

/** Known datastreams that can be large, so that only their type is checked. */
const FAMILIES = new Map([
  ['FULLTEXT', { name: 'text', kind: 'text' }],
  ['THUMBNAIL', { name: 'a picture', kind: 'picture' }],
]);

/** Writing one changes relations or members, and stores no bytes. */
export const STRUCTURE_IDS = ['RELS-EXT', 'COLLECTIONORDER'];

/** Whether the limit for metadata bounds it. */
export function isMetadata(id: string): boolean {
  return READERS.has(id) || STRUCTURE_IDS.includes(id);
}

export function linkIn(bytes: Buffer): string {
  return parseWebUrl(decodeText(bytes, 'LINK', 'invalid-datastream'), 'LINK');
}

/** Every datastream that is written passes through here, whichever route brought it. */
export class DatastreamChecks {
  constructor(private readonly limits: MetadataLimits) {}

  /** Refuses what can be told before, or while, the bytes arrive. */
  early(id: string, sizeSoFar: number): void {
    if (isMetadata(parseDatastreamId(id))) checkMetadataSize(sizeSoFar, id, this.limits);
  }

  /** Whether an object can have only one of it, and no `.2`. */
  isSingle(id: string): boolean {
    return READERS.has(id);
  }

  async file(
    id: string,
    staged: StagedFile,
    filename?: string,
    checksums?: string[],
  ): Promise<CheckedDatastream> {
    this.early(id, staged.size);
    if (STRUCTURE_IDS.includes(id))
      throw invalid(
        `${id} can be written once the object exists. A deposit takes "relations" and "members".`,
      );
    const name = filename === undefined ? undefined : parseFilename(filename);
    if (READERS.has(id)) {
      const checked = await this.bytes(id, await readFile(staged.file), name);
      const isAsSent = checked.datastream.content?.digest === staged.digest;
      return isAsSent ? { ...checked, datastream: { ...checked.datastream, checksums } } : checked;
    }
    const { size, digest, type, file } = staged;
    const family = FAMILIES.get(id);
    if (family && size > 0 && mediaKindOf(type.mimeType) !== family.kind) {
      throw invalid(`${id} must be ${family.name}, but was found to be ${type.mimeType}.`);
    }
    return {
      datastream: {
        id,
        ...type,
        // FULLTEXT is taken word for word, even if it is the text of an e-mail.
        ...(id === 'FULLTEXT' && type.mimeType === MAIL_TYPE && { mimeType: 'text/plain' }),
        pronom: exactPronom(type.pronom, { mimeType: type.mimeType, filename: name }),
        size,
        filename: name,
        checksums,
        content: { digest, source: { file } },
      },
    };
  }

  /** For the known datastreams that are made of a request's fields. */
  async bytes(id: string, given: Buffer, filename?: string): Promise<CheckedDatastream> {
    this.early(id, given.length);
    const reader = READERS.get(id);
    if (!reader) throw new Error(`${id} is not a known datastream.`);
    const { mimeType, title, wasServed, bytes = given } = await reader(given, id, this.limits);
    const datastream = {
      id,
      mimeType,
      size: bytes.length,
      filename,
      content: contentOf(bytes),
    };
    return { datastream, title: title && labelFrom(title), wasServed };
  }

  external(id: string, url: string, mimeType = 'application/octet-stream'): CheckedDatastream {
    this.early(id, 0);
    if ((READERS.has(id) && id !== 'LINK') || STRUCTURE_IDS.includes(id))
      throw invalid(`${id} must be stored here; it cannot be a URL.`);
    return {
      datastream: { id, mimeType, url: parseWebUrl(url, `The URL of ${id}`) },
    };
  }
}

export function parseFilename(name: string): string {
  if (name.length <= 1024 && !name.includes('\0')) return name;
  throw new ScriniumError('invalid-request', 'A file name has at most 1024 characters, and no NUL.');
}
