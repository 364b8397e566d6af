import type { IndexEntry } from '@scrinium/catalog';
import { parseRightsXml } from '@scrinium/metadata';
import {
  accountSchema,
  datastreamPath,
  findDatastream,
  groupSchema,
  OBJECT_FILE,
  type ObjectRecord,
  parseObjectRecord,
  parseWith,
  ScriniumError,
  type StoredObject,
} from '@scrinium/model';
import { filesAt, headOf, type Inventory, type StorageRoot } from '@scrinium/ocfl';
import { identityOf, objectId } from './ids.js';

export const ACCOUNT_FILE = 'account.json';
export const GROUP_FILE = 'group.json';

/** What was accepted once must stay readable when an operator lowers the limits. */
export const STORED_LIMITS = { metadataBytes: Infinity, metadataDepth: 1000 };

/** The hex part of `sha512:<hex>`. */
export const hexOf = (digest: string): string => digest.slice(digest.indexOf(':') + 1);

/** Reads what Scrinium keeps in OCFL objects. Anything that cannot be trusted is a `damaged` error. */
export class Loader {
  constructor(readonly root: StorageRoot) {}

  async entry(inventory: Inventory): Promise<IndexEntry> {
    const identity = identityOf(inventory.id);
    if (!identity) throw new ScriniumError('damaged', 'it is not a Scrinium object');
    const { kind, key } = identity;
    if (kind === 'object') return { kind, key, value: await this.object(inventory) };
    if (kind === 'account') return { kind, key, value: await this.account(inventory) };
    return { kind, key, value: await this.group(inventory) };
  }

  async object(inventory: Inventory, version = headOf(inventory)): Promise<StoredObject> {
    const record = parseObjectRecord(await this.json(inventory, version, OBJECT_FILE));
    if (objectId(record.pid) !== inventory.id)
      throw new ScriniumError('damaged', `${OBJECT_FILE} is that of ${record.pid}`);
    const files = filesAt(inventory, version);
    const paths: Record<string, string> = {};
    for (const { id, digest } of record.datastreams) {
      if (digest === undefined) continue;
      if (files.get(datastreamPath(id)) !== hexOf(digest)) {
        throw new ScriniumError('damaged', `${OBJECT_FILE} and the inventory disagree about ${id}`);
      }
      paths[digest] = this.root.contentPath(inventory, hexOf(digest));
    }
    return { record, version, rules: await this.rules(record, paths), paths };
  }

  async account(inventory: Inventory) {
    return parseWith(
      accountSchema,
      await this.json(inventory, headOf(inventory), ACCOUNT_FILE),
      ACCOUNT_FILE,
      'damaged',
    );
  }

  async group(inventory: Inventory) {
    return parseWith(
      groupSchema,
      await this.json(inventory, headOf(inventory), GROUP_FILE),
      GROUP_FILE,
      'damaged',
    );
  }

  /** The bytes of a small datastream. */
  async datastream(
    { paths }: Pick<StoredObject, 'paths'>,
    id: string,
    digest: string | undefined,
  ): Promise<Buffer> {
    const path = digest === undefined ? undefined : paths[digest];
    if (digest === undefined || path === undefined) throw new ScriniumError('damaged', `${id} has no bytes`);
    return this.root.readChecked(path, hexOf(digest), id);
  }

  private async rules(record: ObjectRecord, paths: Record<string, string>): Promise<StoredObject['rules']> {
    const rights = findDatastream(record, 'RIGHTS');
    if (!rights) return [];
    try {
      return parseRightsXml(await this.datastream({ paths }, 'RIGHTS', rights.digest), STORED_LIMITS);
    } catch (error) {
      if (error instanceof ScriniumError) return 'unreadable';
      throw error;
    }
  }

  private async json(inventory: Inventory, version: number, name: string): Promise<unknown> {
    const digest = filesAt(inventory, version).get(name);
    if (!digest) throw new ScriniumError('damaged', `it has no ${name}`);
    const bytes = await this.root.readChecked(this.root.contentPath(inventory, digest), digest, name);
    try {
      return JSON.parse(bytes.toString());
    } catch {
      throw new ScriniumError('damaged', `${name} is not JSON`);
    }
  }
}

/** Gives a `damaged` error the name of what is damaged. */
export async function naming<T>(name: string, work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (error) {
    if (!(error instanceof ScriniumError) || error.code !== 'damaged') throw error;
    throw new ScriniumError('damaged', `The stored copy of ${name} is damaged: ${error.message}.`);
  }
}
