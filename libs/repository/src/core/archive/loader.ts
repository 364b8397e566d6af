import type { IndexEntry } from '@scrinium/catalog';
import {
  type DescriptiveRecord,
  parseRightsXml,
  RECORD_IDS,
  recordIn,
  refusalsOf,
  searchFactsOf,
  titlesByLanguage,
} from '@scrinium/metadata';
import {
  accountSchema,
  CHANGE_FILE,
  CHANGES_PER_LOG,
  type ContentModel,
  DamagedCopy,
  datastreamPath,
  findDatastream,
  groupSchema,
  harvestStatusOf,
  hexOf,
  type LoggedChange,
  type MemberChange,
  memberChangeSchema,
  OBJECT_FILE,
  type ObjectRecord,
  parseObjectRecord,
  parseWith,
  REFUSAL_FACET,
  ScriniumError,
  type StoredObject,
} from '@scrinium/model';
import { filesAt, headOf, type Inventory, type StorageRoot } from '@scrinium/ocfl';
import type { z } from 'zod';
import { pageSourceKey, textSourceKey } from './text-sources.js';
import { identityOf, objectId } from '../../platform/ids.js';

export const ACCOUNT_FILE = 'account.json';
export const GROUP_FILE = 'group.json';

/** What was accepted once must stay readable when an operator lowers the limits. */
export const STORED_LIMITS = { metadataBytes: Infinity, metadataDepth: 1000 };

/** Reads what Scrinium keeps in OCFL objects. Anything that cannot be trusted is a `damaged` error. */
export class Loader {
  /** `modelOf` gives an object's model, which only what is to be indexed needs. */
  constructor(
    readonly root: StorageRoot,
    private readonly modelOf: (record: ObjectRecord) => Pick<ContentModel, 'fields' | 'lineage'> = () => ({
      fields: [],
      lineage: [],
    }),
  ) {}

  /** Of a member log, only the changes after the first `applied` are read. */
  async entry(inventory: Inventory, applied = 0): Promise<IndexEntry> {
    const identity = identityOf(inventory.id);
    if (!identity) throw new ScriniumError('damaged', 'it is not a Scrinium object');
    const { kind, key, log = 1 } = identity;
    if (kind === 'members')
      return { kind, key, value: await this.changes(inventory, (log - 1) * CHANGES_PER_LOG, applied) };
    if (kind === 'account')
      return {
        kind,
        key,
        value: await this.parsed(inventory, headOf(inventory), ACCOUNT_FILE, accountSchema),
      };
    if (kind === 'group')
      return { kind, key, value: await this.parsed(inventory, headOf(inventory), GROUP_FILE, groupSchema) };
    const object = await this.object(inventory);
    const description = await this.descriptionOrNone(object);
    const stored = { ...object, titles: titlesByLanguage(description) };
    const { fields, lineage } = this.modelOf(stored.record);
    const facts = searchFactsOf(description, stored.record, fields);
    if (harvestStatusOf(stored) === 'record')
      facts.facets[REFUSAL_FACET] = refusalsOf({
        record: description,
        pid: stored.record.pid,
        label: stored.record.label,
        fields,
        lineage,
      });
    return {
      kind,
      key,
      value: { stored, facts, textSource: textSourceKey(stored), pageSource: pageSourceKey(stored) },
    };
  }

  /** The record that all who see the object may read, in PHAIDRA's profile whichever datastream holds it. */
  async description(object: StoredObject): Promise<DescriptiveRecord> {
    const stored = RECORD_IDS.map((id) => findDatastream(object.record, id)).find(
      (datastream) => datastream?.state === 'Active',
    );
    return stored
      ? recordIn(stored.id, await this.datastream(object, stored.id, stored.digest), STORED_LIMITS)
      : {};
  }

  /** An object whose record is damaged can still be found by its label. */
  async descriptionOrNone(object: StoredObject): Promise<DescriptiveRecord> {
    return this.description(object).catch((error: unknown) => {
      if (error instanceof ScriniumError) return {};
      throw error;
    });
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

  /** One version of a member log. */
  memberChange(inventory: Inventory, version: number): Promise<MemberChange> {
    return this.parsed(inventory, version, CHANGE_FILE, memberChangeSchema);
  }

  private async changes(inventory: Inventory, before: number, applied: number): Promise<LoggedChange[]> {
    const changes: LoggedChange[] = [];
    for (let version = Math.max(applied - before, 0) + 1; version <= headOf(inventory); version++) {
      changes.push({
        ...(await this.memberChange(inventory, version)),
        number: before + version,
        created: inventory.versions[`v${version}`]?.created ?? '',
      });
    }
    return changes;
  }

  private async parsed<T>(
    inventory: Inventory,
    version: number,
    name: string,
    schema: z.ZodType<T>,
  ): Promise<T> {
    return parseWith(schema, await this.json(inventory, version, name), name, 'damaged');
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

  async json(inventory: Inventory, version: number, name: string): Promise<unknown> {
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
export async function namingDamage<T>(name: string, work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (error) {
    if (!(error instanceof ScriniumError) || error.code !== 'damaged') throw error;
    throw new DamagedCopy(name, error.message);
  }
}
