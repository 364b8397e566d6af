import { readdir, readFile } from 'node:fs/promises';
import { join, relative } from 'node:path';
import { ignoreMissing, messageOf, parseWith } from '@scrinium/model';
import { digestOf, digestsByPath } from '@scrinium/ocfl';
import { z } from 'zod';
import { leavesBag } from '../archive/unpack.js';
import {
  type Header,
  headerSchema,
  isBinary,
  type OcflObject,
  type OcflVersion,
  readResource,
} from './ocfl-resource.js';
import { FEDORA_POLICIES_NOTE, type Source, type SourceItem, unusable } from '../source/source.js';
import { TemporaryMap } from '../source/temporary-map.js';

const paths = z.record(z.string(), z.array(z.string()));
const inventorySchema = z.object({
  id: z.string(),
  digestAlgorithm: z.enum(['sha512', 'sha256']),
  manifest: paths,
  versions: z.record(
    z.string(),
    z.object({
      created: z.string(),
      message: z.string().optional(),
      user: z.object({ name: z.string() }).optional(),
      state: paths,
    }),
  ),
});

/** Where Fedora keeps the latest state while its automatic versioning is off. */
const MUTABLE_HEAD = 'extensions/0005-mutable-head/head';

const foldersIn = async (path: string) => {
  const entries = await readdir(path, { withFileTypes: true });
  return {
    names: entries.map(({ name }) => name),
    folders: entries
      .filter((entry) => entry.isDirectory())
      .map(({ name }) => name)
      .sort(),
  };
};

/** An OCFL storage root at this path, where Fedora's data folder has it, or in the one folder of an unpacked archive. */
export async function findOcflRoot(path: string): Promise<string | undefined> {
  for (const inner of ['', 'ocfl-root', 'data/ocfl-root', 'ocfl']) {
    const names = await readdir(join(path, inner)).catch(() => []);
    if (names.some((name) => /^0=ocfl_(object_)?1\.\d$/.test(name))) return join(path, inner);
  }
  const [only, other] = (await foldersIn(path)).folders;
  return only !== undefined && other === undefined ? findOcflRoot(join(path, only)) : undefined;
}

async function* objectFolders(path: string, isRoot = true): AsyncGenerator<string> {
  const { names, folders } = await foldersIn(path);
  if (names.some((name) => name.startsWith('0=ocfl_object') || name === 'inventory.json' || name === 'v1'))
    yield path;
  else
    for (const name of folders)
      if (!isRoot || name !== 'extensions') yield* objectFolders(join(path, name), false);
}

/** A Fedora 6 or 7 storage root. Each container is an object, and so is a binary outside an archival group. */
export function fedora6Source(root: string): Omit<Source, 'place'> {
  const folders = new TemporaryMap<string>();
  const itemNamed = (name: string, folder = folders.get(name) ?? ''): SourceItem => ({
    name,
    read: async (keep) => readResource(await openObject(folder), name, keep),
  });
  async function* items(): AsyncGenerator<SourceItem> {
    for await (const folder of objectFolders(root)) {
      try {
        const { id, versions } = await openObject(folder);
        const headers = [...(versions.at(-1)?.headers.values() ?? [])];
        if (!headers.some((header) => header.id === id))
          throw unusable(`${id} is an OCFL object, but none of Fedora's: it has no .fcrepo headers.`);
        for (const header of headers) {
          if (!header.interactionModel.endsWith('Container') && !(isBinary(header) && header.id === id))
            continue;
          folders.set(header.id, folder);
          yield itemNamed(header.id, folder);
        }
      } catch (error) {
        yield { name: relative(root, folder), read: () => Promise.reject(error as Error) };
      }
    }
  }
  return { kind: 'Fedora 6 store', items, itemNamed, notes: () => [FEDORA_POLICIES_NOTE] };
}

function json(bytes: Buffer, what: string): unknown {
  try {
    return JSON.parse(bytes.toString());
  } catch (error) {
    throw unusable(`${what} is not JSON: ${messageOf(error)}`);
  }
}

async function openObject(folder: string): Promise<OcflObject> {
  const mutable = await ignoreMissing(readFile(join(folder, MUTABLE_HEAD, 'inventory.json')));
  const bytes = mutable ?? (await ignoreMissing(readFile(join(folder, 'inventory.json'))));
  if (!bytes) throw unusable('It has no inventory.');
  const {
    id,
    digestAlgorithm: algorithm,
    ...inventory
  } = parseWith(inventorySchema, json(bytes, 'Its inventory'), 'Its inventory', 'invalid-source');
  const sidecar = await ignoreMissing(
    readFile(join(folder, mutable ? MUTABLE_HEAD : '', `inventory.json.${algorithm}`), 'utf8'),
  );
  if (sidecar?.toLowerCase().startsWith(digestOf(bytes, algorithm)) === false)
    throw unusable(`The inventory of ${id} does not match its digest.`);

  const fileOf = (digest: string): string => {
    const [path] = inventory.manifest[digest] ?? [];
    if (path === undefined || leavesBag(path))
      throw unusable(`The inventory of ${id} names a file that is not in the object.`);
    return join(folder, path);
  };
  const read = async (digest: string): Promise<Buffer> => {
    const content = await readFile(fileOf(digest));
    if (digestOf(content, algorithm) === digest.toLowerCase()) return content;
    throw unusable(`${relative(folder, fileOf(digest))} of ${id} does not match its digest.`);
  };
  const parsed = new Map<string, Header>();
  const versions: OcflVersion[] = [];
  for (const [, { state, ...info }] of Object.entries(inventory.versions).sort(
    ([a], [b]) => Number(a.slice(1)) - Number(b.slice(1)),
  )) {
    const files = digestsByPath(state);
    const headers = new Map<string, Header>();
    for (const [name, digest] of [...files].sort()) {
      if (!name.startsWith('.fcrepo/')) continue;
      const header =
        parsed.get(digest) ?? parseWith(headerSchema, json(await read(digest), name), name, 'invalid-source');
      parsed.set(digest, header);
      headers.set(header.id, header);
    }
    versions.push({ ...info, files, headers });
  }
  return { id, algorithm, versions, fileOf, read };
}
