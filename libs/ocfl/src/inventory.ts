import { isRecord } from '@scrinium/model';
import { z } from 'zod';

export const INVENTORY = 'inventory.json';
export const SIDECAR = 'inventory.json.sha512';
export const INVENTORY_TYPE = 'https://ocfl.io/1.1/spec/#inventory';

const isListOfTexts = (value: unknown): boolean =>
  Array.isArray(value) && value.every((one) => typeof one === 'string');

/** It is checked in place: a copy is slow, as V8 makes a hidden class for each new digest. */
const pathsByDigest = z.custom<Record<string, string[]>>(
  (value) => isRecord(value) && Object.values(value).every(isListOfTexts),
  'Expected lists of paths by their digests',
);

/** The parts of an inventory that a reader relies on. The validator checks the rest. */
export const inventorySchema = z.looseObject({
  id: z.string(),
  type: z.string(),
  digestAlgorithm: z.string(),
  head: z.string().regex(/^v\d+$/),
  manifest: pathsByDigest,
  versions: z.record(
    z.string(),
    z.looseObject({
      created: z.string(),
      message: z.string().optional(),
      user: z.object({ name: z.string(), address: z.string().optional() }).optional(),
      state: pathsByDigest,
    }),
  ),
});
export type Inventory = z.infer<typeof inventorySchema>;

export interface VersionInfo {
  created: string;
  message: string;
  user: { name: string; address: string };
}

export function versionNumber(name: string): number {
  return Number(name.slice(1));
}

export function headOf(inventory: Inventory | undefined): number {
  return inventory ? versionNumber(inventory.head) : 0;
}

/** Inverts a manifest or a state, to give the digest of each path. */
export function digestsByPath(block: Record<string, string[]>): Map<string, string> {
  const digests = new Map<string, string>();
  for (const [digest, paths] of Object.entries(block)) for (const path of paths) digests.set(path, digest);
  return digests;
}

/** The logical files of a version, with their digests. */
export function filesAt(inventory: Inventory, version: number): Map<string, string> {
  return digestsByPath(inventory.versions[`v${version}`]?.state ?? {});
}

/** The inventory after one more version. Bytes that the object already has get no second content path. */
export function withVersion(
  id: string,
  previous: Inventory | undefined,
  files: Map<string, string>,
  info: VersionInfo,
): Inventory {
  const head = `v${headOf(previous) + 1}`;
  const manifest = { ...previous?.manifest };
  const state: Record<string, string[]> = {};
  for (const [path, digest] of files) {
    (state[digest] ??= []).push(path);
    manifest[digest] ??= [`${head}/content/${digest}`];
  }
  const versions = { ...previous?.versions, [head]: { ...info, state } };
  return {
    ...previous,
    id,
    type: INVENTORY_TYPE,
    digestAlgorithm: 'sha512',
    head,
    manifest,
    versions,
  };
}

export function sidecarFor(digest: string): Buffer {
  return Buffer.from(`${digest} ${INVENTORY}\n`);
}

export function digestInSidecar(sidecar: Buffer): string | undefined {
  return /^([0-9a-fA-F]+)[ \t]+inventory\.json\s*$/.exec(sidecar.toString())?.[1]?.toLowerCase();
}
