// A community, collection or item as DSpace holds it, whichever format it was exported in.
import { buffer } from 'node:stream/consumers';
import {
  checkMetadataSize,
  type MetadataLimits,
  normalizeIdentifier,
  type XmlElement,
} from '@scrinium/metadata';
import { quoted } from '@scrinium/model';
import { unusable } from '../source/source.js';
import type { ListedFile } from './listings.js';

export const ORIGINAL = 'ORIGINAL';
export const MAX_ITEM_FILES = 10_000;
export const RECORD_LIMITS: MetadataLimits = { metadataBytes: 16 * 1024 * 1024, metadataDepth: 100 };

export interface Value {
  /** Such as `dc.title.alternative`. */
  field: string;
  text: string;
  language?: string | undefined;
  authority?: string | undefined;
}

/** Leave to read. Its dates are days, and both are included. */
export interface Policy {
  kind: 'group' | 'user';
  name: string;
  start?: string | undefined;
  end?: string | undefined;
}

export interface Policies {
  read: Policy[];
  /** What could not be understood, in words. */
  faults: string[];
}

export interface Bitstream {
  name: string;
  bundle: string;
  sequence?: number | undefined;
  description?: string | undefined;
  isPrimary: boolean;
  mimeType?: string | undefined;
  size?: number | undefined;
  checksums: string[];
  /** Undefined if the source lacks it. */
  file: ListedFile | undefined;
  /** Undefined where the format states none. */
  policies?: Policies | undefined;
  bundlePolicies?: Policies | undefined;
}

export interface DspaceObject {
  type: 'SITE' | 'COMMUNITY' | 'COLLECTION' | 'ITEM';
  handle?: string | undefined;
  /** The ids of the collections or communities that it is in. */
  parents: string[];
  values: Value[];
  /** Its description, if it has no values. */
  mods?: XmlElement | undefined;
  /** What it states beside its values and that has no meaning here, by DSpace's names. */
  unknownFields: string[];
  lastModified?: string | undefined;
  isWithdrawn: boolean;
  /** Undefined where the format states none. */
  policies?: Policies | undefined;
  bitstreams: Bitstream[];
  /** The files that it was read from, by their names. */
  records: Map<string, ListedFile>;
  warnings: string[];
}

export const fieldName = (...parts: (string | undefined)[]): string =>
  parts.flatMap((part) => part?.trim() || []).join('.');

/** Bare, from any of the ways to write one. */
export function handleIn(text: string | undefined): string | undefined {
  const { scheme, value } = normalizeIdentifier({ scheme: 'hdl', value: text ?? '' });
  return scheme && /^[^\s/:]+\/\S+$/.test(value) ? value : undefined;
}

export const idOfHandle = (handle: string): string => `hdl:${handle}`;

export function bytesOf(file: ListedFile, name: string): Promise<Buffer> {
  checkMetadataSize(file.size, name, RECORD_LIMITS);
  return buffer(file.chunks());
}

export function checkFileCount(count: number, name: string): void {
  if (count > MAX_ITEM_FILES)
    throw unusable(`${quoted(name)} has more than the limit of ${MAX_ITEM_FILES} files.`);
}
