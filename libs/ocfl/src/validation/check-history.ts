import { isDeepStrictEqual } from 'node:util';
import { digestsByPath } from '../inventory.js';
import type { CheckedInventory } from './check-inventory.js';
import type { PathBlock } from './check-paths.js';
import type { Report } from './finding.js';

/** Checks that the inventory in a version's folder tells the same history as the root inventory. */
export function checkHistory(
  name: string,
  earlier: CheckedInventory,
  root: CheckedInventory,
  report: Report,
): void {
  if (earlier.id !== root.id) {
    report('E037', `its id is ${JSON.stringify(earlier.id)}, not ${JSON.stringify(root.id)}`);
    if (root.spec !== '1.0') report('E110', 'the id changes between versions');
  }
  if (earlier.head !== name) report('E040', `"head" is ${JSON.stringify(earlier.head)}, not "${name}"`);
  if (earlier.contentDirectory !== root.contentDirectory) report('E019', '"contentDirectory" changes later');
  for (const [version, then] of earlier.versions) {
    const now = root.versions.get(version);
    if (!now || !sameState(then.state, earlier, now.state, root)) {
      report('E066', `the state of ${version} differs from that in the root inventory`);
    } else if (!isDeepStrictEqual(then.metadata, now.metadata)) {
      report('W011', `the date, message or user of ${version} differs from that in the root inventory`);
    }
  }
}

function sameState(
  then: PathBlock,
  earlier: CheckedInventory,
  now: PathBlock,
  root: CheckedInventory,
): boolean {
  const before = digestsByPath(then);
  const after = digestsByPath(now);
  if (before.size !== after.size) return false;
  return [...before].every(([path, digest]) => {
    const current = after.get(path);
    if (current === undefined) return false;
    if (earlier.algorithm === root.algorithm) return current.toLowerCase() === digest.toLowerCase();
    // Digests of different algorithms can be compared only through the files that they name.
    return filesOf(earlier, digest).some((file) => filesOf(root, current).includes(file));
  });
}

function filesOf({ manifest }: CheckedInventory, digest: string): string[] {
  return Object.hasOwn(manifest, digest) ? (manifest[digest] ?? []) : [];
}
