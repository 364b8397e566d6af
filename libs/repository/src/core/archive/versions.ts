import { datastreamPath } from '@scrinium/model';
import { filesAt, headOf, type Inventory } from '@scrinium/ocfl';

export interface Version {
  version: number;
  created: string;
  author: string;
  message: string;
  /** The datastreams whose bytes this version added, replaced or removed. */
  datastreams: string[];
}

export function datastreamsAmong(paths: Iterable<string>): string[] {
  const prefix = datastreamPath('');
  return [...new Set(paths)]
    .filter((path) => path.startsWith(prefix))
    .map((path) => path.slice(prefix.length));
}

export function describeVersion(inventory: Inventory, version: number): Version {
  const { created = '', message = '', user } = inventory.versions[`v${version}`] ?? {};
  const before = filesAt(inventory, version - 1);
  const after = filesAt(inventory, version);
  const changed = [...after.keys(), ...before.keys()].filter((path) => before.get(path) !== after.get(path));
  return { version, created, author: user?.name ?? '', message, datastreams: datastreamsAmong(changed) };
}

export function describeVersions(inventory: Inventory): Version[] {
  return Array.from({ length: headOf(inventory) }, (_, at) => describeVersion(inventory, at + 1));
}
