import { isRecord, messageOf, ScriniumError } from '@scrinium/model';
import { digestOf, digestYielding } from './digest.js';
import { digestInSidecar, type Inventory, INVENTORY, inventorySchema, SIDECAR } from './inventory.js';
import { LAYOUT, LAYOUT_CONFIG, objectPath } from './layout.js';
import type { Entry, Storage } from './storage.js';

export const ROOT_DECLARATION = '0=ocfl_1.1';
const LAYOUT_FILE = 'ocfl_layout.json';
const LAYOUT_FOLDER = `extensions/${LAYOUT}`;
const LAYOUT_DEPTH = LAYOUT_CONFIG.numberOfTuples + 1;

const json = (value: unknown): Buffer => Buffer.from(`${JSON.stringify(value, null, 2)}\n`);

/** Reads an OCFL storage root that has layout 0003. */
export class StorageRoot {
  constructor(readonly storage: Storage) {}

  async exists(): Promise<boolean> {
    return (await this.storage.read(ROOT_DECLARATION)) !== undefined;
  }

  /** Makes the root if there is none. The declaration comes last, so an interrupted attempt is repeated. */
  async prepare(): Promise<void> {
    if (await this.exists()) return this.checkLayout();
    const foreign = (await this.storage.list('')).find(
      ({ name }) => ![LAYOUT_FILE, 'extensions', '.DS_Store'].includes(name),
    );
    if (foreign) {
      const message = `The archive folder holds "${foreign.name}" but no ${ROOT_DECLARATION}, so it is not an OCFL 1.1 storage root.`;
      throw new ScriniumError('invalid-setup', message);
    }
    await this.storage.removeFolder(LAYOUT_FOLDER);
    await this.storage.addFolder(LAYOUT_FOLDER, new Map([['config.json', json(LAYOUT_CONFIG)]]));
    const description =
      'Three folders of three characters from the SHA-256 of the id, then the percent-encoded id.';
    await this.storage.replaceFile(LAYOUT_FILE, json({ extension: LAYOUT, description }));
    await this.storage.replaceFile(ROOT_DECLARATION, Buffer.from('ocfl_1.1\n'));
  }

  /** Undefined if there is no such object. An inventory that cannot be trusted is a `damaged` error. */
  async inventory(id: string): Promise<Inventory | undefined> {
    const path = objectPath(id);
    const inventory = await this.inventoryAt(path);
    if (inventory && inventory.id !== id) throw damaged(`its inventory is that of ${inventory.id}`);
    return inventory;
  }

  async inventoryAt(path: string): Promise<Inventory | undefined> {
    const [bytes, sidecar] = await Promise.all([
      this.storage.read(`${path}/${INVENTORY}`),
      this.storage.read(`${path}/${SIDECAR}`),
    ]);
    if (!bytes) {
      if ((await this.storage.list(path)).length === 0) return undefined;
      throw damaged('its inventory is missing');
    }
    if (!sidecar || digestInSidecar(sidecar) !== digestOf(bytes)) {
      throw damaged(`its inventory does not match ${SIDECAR}`);
    }
    return parseInventory(bytes);
  }

  /** Where in the root an object keeps the bytes with this digest. */
  contentPath(inventory: Inventory, digest: string): string {
    const path = inventory.manifest[digest]?.[0];
    if (path === undefined) throw damaged(`its manifest lacks the digest ${digest}`);
    return `${objectPath(inventory.id)}/${path}`;
  }

  /** Reads a small file whole, and checks it. */
  async readChecked(path: string, digest: string, name: string): Promise<Buffer> {
    const bytes = await this.storage.read(path);
    if (!bytes) throw damaged(`${name} is missing`);
    if ((await digestYielding(bytes)) !== digest) throw damaged(`${name} does not match its digest`);
    return bytes;
  }

  /** The files in an object's `logs` folder, by name. */
  async logs(id: string): Promise<Map<string, Buffer>> {
    const folder = `${objectPath(id)}/logs`;
    const files = new Map<string, Buffer>();
    for (const name of (await this.storage.list(folder)).map((entry) => entry.name).sort()) {
      const bytes = await this.storage.read(`${folder}/${name}`);
      if (bytes) files.set(name, bytes);
    }
    return files;
  }

  /** The folder of every object, sound or not. */
  async *objectPaths(): AsyncGenerator<string> {
    for await (const { path, isObject } of walkHierarchy(this.storage)) if (isObject) yield path;
  }

  private async checkLayout(): Promise<void> {
    let layout: unknown;
    try {
      layout = JSON.parse(String(await this.storage.read(LAYOUT_FILE)));
    } catch {
      // Reported below.
    }
    if (isRecord(layout) && layout.extension === LAYOUT) return;
    throw new ScriniumError(
      'invalid-setup',
      `The archive's ${LAYOUT_FILE} does not name the layout ${LAYOUT}.`,
    );
  }
}

export function parseInventory(bytes: Buffer): Inventory {
  try {
    return inventorySchema.parse(JSON.parse(bytes.toString()));
  } catch (error) {
    throw damaged(`its inventory cannot be read: ${messageOf(error)}`);
  }
}

function damaged(reason: string): ScriniumError {
  return new ScriniumError('damaged', reason);
}

export interface HierarchyFolder {
  path: string;
  entries: Entry[];
  isObject: boolean;
}

/** Every folder below the root, down to the objects. An object that lost its declaration still counts as one. */
export async function* walkHierarchy(
  storage: Storage,
  path = '',
  depth = 0,
): AsyncGenerator<HierarchyFolder> {
  const entries = await storage.list(path);
  if (depth > 0) {
    const marked = entries.some(({ name }) => name.startsWith('0=ocfl_object_') || name === INVENTORY);
    const isObject = marked || (depth === LAYOUT_DEPTH && entries.length > 0);
    yield { path, entries, isObject };
    if (isObject) return;
  }
  for (const { name, kind } of entries) {
    if (kind !== 'folder' || (depth === 0 && name === 'extensions')) continue;
    yield* walkHierarchy(storage, depth === 0 ? name : `${path}/${name}`, depth + 1);
  }
}
