// One line of an item's `contents`: a file's name, and its options after tabs.
import { lastStepOf, quoted } from '@scrinium/model';
import { type Bitstream, ORIGINAL, type Policies, type Policy } from './dspace-object.js';

export interface ContentsLine extends Pick<
  Bitstream,
  'name' | 'bundle' | 'description' | 'isPrimary' | 'policies'
> {
  path: string;
  /** Whether DSpace only points to the file, which may lie anywhere. */
  isRegistered: boolean;
  /** The options that are kept only in `contents`. */
  unknownFields: string[];
}

/** People type spaces for tabs. In a line that has tabs, a description may hold such words, but never hides a permission. */
const BETWEEN_TABS = /\t|\s(?=permissions?\s*:\s*-)/i;
const BETWEEN_SPACES = /[\s,;](?=(?:bundle|permissions?|description|primary|embargo\w*|iiif-\w+)\s*:)/i;

/** `-r 'Group'` takes the place of all that the file would inherit, and so `-w 'Group'` lets nobody read. */
function policiesIn(text: string): Policy[] | undefined {
  const [, action, inQuotes, bare] =
    /^-([rw])\s*(?:['"‘“]([^'"‘’“”]+)['"’”]|([^'"‘’“”]+))$/i.exec(text) ?? [];
  const name = (inQuotes ?? bare)?.replace(/\s/g, ' ').trim();
  if (!name) return undefined;
  return action?.toLowerCase() === 'r' ? [{ kind: 'group', name }] : [];
}

export function readContentsLine(text: string): ContentsLine {
  const [first = '', ...options] = text
    .split(text.trim().includes('\t') ? BETWEEN_TABS : BETWEEN_SPACES)
    .flatMap((part) => part.trim() || []);
  const registered = /^-r\s+(?:-s\s+\d+\s+)?-f\s+(.+?)(?: -s \d+)?$/.exec(first)?.[1];
  const path = registered ?? first;
  const name = registered === undefined ? path : lastStepOf(path);
  const line: ContentsLine = {
    path,
    name,
    bundle: name === 'license.txt' ? 'LICENSE' : ORIGINAL,
    isPrimary: false,
    isRegistered: registered !== undefined,
    unknownFields: [],
  };
  const policies = (): Policies => (line.policies ??= { read: [], faults: [] });
  for (const option of options) {
    const colon = option.indexOf(':');
    const key = option.slice(0, Math.max(colon, 0)).trim().toLowerCase();
    const value = option.slice(colon + 1).trim();
    const read = key === 'permissions' ? policiesIn(value) : undefined;
    if (read) policies().read.push(...read);
    else if (key === 'bundle' && !value.includes(':')) line.bundle = value || line.bundle;
    else if (key === 'description') line.description = value;
    else if (key === 'primary' && /^\w*$/.test(value)) line.isPrimary = value.toLowerCase() === 'true';
    else if (key.startsWith('iiif-')) line.unknownFields.push(key.replace('-', '.'));
    // It may be a permission that was mistyped, or an embargo of a site's own.
    else policies().faults.push(`its contents say ${quoted(option)} of ${name}, which is not understood`);
  }
  return line;
}
