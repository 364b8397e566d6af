import { isRecord, messageOf } from '@scrinium/model';
import { isSupportedAlgorithm } from '../digest.js';
import { checkPathBlock, FIXITY_CODES, MANIFEST_CODES, type PathBlock } from './check-paths.js';
import { type CheckedVersion, checkKeys, checkVersions, URI } from './check-versions.js';
import type { Report } from './finding.js';

const REQUIRED_KEYS = ['id', 'type', 'digestAlgorithm', 'head'];
const KEYS = [...REQUIRED_KEYS, 'contentDirectory', 'manifest', 'versions', 'fixity'];
/** Digest algorithms that extensions register. They cannot be computed here, so their digests are skipped. */
const OTHER_FIXITY = ['blake2b-160', 'blake2b-256', 'blake2b-384', 'size'];

/** The usable parts of an inventory, however faulty it is. */
export interface CheckedInventory {
  id: unknown;
  spec: string | undefined;
  algorithm: string | undefined;
  head: unknown;
  contentDirectory: string;
  manifest: PathBlock;
  versions: Map<string, CheckedVersion>;
  fixity: Map<string, PathBlock>;
}

/** Checks all that can be checked without looking at other files. */
export function checkInventory(bytes: Buffer, report: Report): CheckedInventory | undefined {
  const json = parse(bytes, report);
  if (!json) return undefined;
  checkKeys(json, KEYS, 'the inventory', report);
  for (const key of REQUIRED_KEYS) if (json[key] === undefined) report('E036', `"${key}" is missing`);
  checkId(json.id, report);

  const versions = checkVersions(json.versions, report);
  if (json.head !== undefined && json.head !== [...versions.keys()].at(-1)) {
    report('E040', `"head" is ${JSON.stringify(json.head)}, which is not the latest version`);
  }
  const inventory = {
    id: json.id,
    spec: checkType(json.type, report),
    algorithm: checkAlgorithm(json.digestAlgorithm, report),
    head: json.head,
    contentDirectory: checkContentDirectory(json.contentDirectory, report),
    manifest: checkManifest(json.manifest, report),
    versions,
    fixity: checkFixity(json.fixity, report),
  };
  checkDigestsAgree(inventory, report);
  checkContentPaths(inventory, report);
  return inventory;
}

function parse(bytes: Buffer, report: Report): Record<string, unknown> | undefined {
  try {
    const json: unknown = JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(bytes));
    if (isRecord(json)) return json;
    report('E033', 'it is not a JSON object');
  } catch (error) {
    report('E033', `it is not JSON: ${messageOf(error)}`);
  }
  return undefined;
}

function checkId(id: unknown, report: Report): void {
  if (id === undefined) return;
  if (typeof id !== 'string' || id === '') report('E037', '"id" is empty or not a string');
  else if (!URI.test(id)) report('W005', `the id "${id}" should be a URI`);
}

function checkType(type: unknown, report: Report): string | undefined {
  const spec =
    typeof type === 'string'
      ? /^https:\/\/ocfl\.io\/(1\.[01])\/spec\/#inventory$/.exec(type)?.[1]
      : undefined;
  if (type !== undefined && !spec)
    report('E038', `"type" is ${JSON.stringify(type)}, which is no OCFL inventory`);
  return spec;
}

function checkAlgorithm(algorithm: unknown, report: Report): string | undefined {
  if (algorithm === 'sha256') report('W004', 'the digest algorithm should be sha512');
  else if (algorithm !== 'sha512' && algorithm !== undefined) {
    report('E025', `the digest algorithm is ${JSON.stringify(algorithm)}, not sha512 or sha256`);
  }
  return typeof algorithm === 'string' && isSupportedAlgorithm(algorithm) ? algorithm : undefined;
}

function checkContentDirectory(name: unknown, report: Report): string {
  if (name === undefined) return 'content';
  if (typeof name !== 'string' || name === '') report('E108', '"contentDirectory" is not a folder name');
  else if (name.includes('/')) report('E017', '"contentDirectory" holds a slash');
  else if (name === '.' || name === '..') report('E018', `"contentDirectory" is "${name}"`);
  else return name;
  return 'content';
}

function checkManifest(manifest: unknown, report: Report): PathBlock {
  if (isRecord(manifest)) return checkPathBlock(manifest, 'the manifest', MANIFEST_CODES, report);
  report(manifest === undefined ? 'E041' : 'E106', '"manifest" is missing or not a JSON object');
  return {};
}

function checkFixity(fixity: unknown, report: Report): Map<string, PathBlock> {
  const blocks = new Map<string, PathBlock>();
  if (fixity !== undefined && !isRecord(fixity)) report('E111', '"fixity" is not a JSON object');
  for (const [algorithm, value] of Object.entries(isRecord(fixity) ? fixity : {})) {
    const block = checkPathBlock(value, `the ${algorithm} fixity block`, FIXITY_CODES, report);
    if (isSupportedAlgorithm(algorithm)) blocks.set(algorithm, block);
    else if (!OTHER_FIXITY.includes(algorithm))
      report('E056', `"${algorithm}" is not a registered digest algorithm`);
  }
  return blocks;
}

function checkDigestsAgree({ manifest, versions, spec }: CheckedInventory, report: Report): void {
  const used = new Set<string>();
  for (const [name, { state }] of versions) {
    for (const digest of Object.keys(state)) {
      used.add(digest);
      if (!Object.hasOwn(manifest, digest))
        report('E050', `${name} has the digest ${digest}, but the manifest does not`);
    }
  }
  for (const [digest, paths] of Object.entries(manifest)) {
    if (spec !== '1.0' && !used.has(digest))
      report('E107', `no version uses the manifest's digest ${digest}`);
    if (paths.length === 0) report('E092', `the manifest has no file for the digest ${digest}`);
  }
}

function checkContentPaths({ manifest, versions, contentDirectory }: CheckedInventory, report: Report): void {
  for (const path of Object.values(manifest).flat()) {
    const [version = '', folder, ...rest] = path.split('/');
    if (!versions.has(version) || folder !== contentDirectory || rest.length === 0) {
      report('E042', `the manifest's path "${path}" is not in a version's "${contentDirectory}" folder`);
    }
  }
}
