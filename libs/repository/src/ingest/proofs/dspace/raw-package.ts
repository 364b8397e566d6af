import type { ListedFile } from '@scrinium/exchange';
import { normalizeIdentifier } from '@scrinium/metadata';
import type { ExpectedValue, Permission } from '../expectation.js';

// What one package of DSpace's says. Only the finding of packages and the opening of their files are shared with the importer.

export const XML_LIMITS = { metadataBytes: 128 * 1024 * 1024, metadataDepth: 100 };

export interface RawFile {
  name: string;
  bundle: string;
  sequence?: number | undefined;
  description?: string | undefined;
  /** Undefined if the source lacks it. */
  file: ListedFile | undefined;
  read: Permission;
}

export interface RawPackage {
  type: 'SITE' | 'COMMUNITY' | 'COLLECTION' | 'ITEM';
  handle: string | undefined;
  /** The ids of the holders that it names. */
  parents: string[];
  /** The ids of the members that it lists, in order. */
  children: string[];
  /** Pairs of a group and a group inside it. */
  groups: [string, string][];
  values: ExpectedValue[];
  files: RawFile[];
  /** The files that describe it, by their names. */
  records: Map<string, ListedFile>;
  isWithdrawn: boolean;
  see: Permission;
  hasPolicies: boolean;
}

/** Bare, as in `123456789/7`. */
export function handleIn(text = ''): string | undefined {
  const { value } = normalizeIdentifier({ scheme: 'hdl', value: text });
  return /^[^\s/:]+\/\S+$/.test(value) ? value : undefined;
}
