import type { Catalog } from '@scrinium/catalog';
import { fieldsOf, fieldValuesOf, type Identifier, identifiersOf } from '@scrinium/metadata';
import {
  CHANGES_PER_LOG,
  codeOf,
  type Datastream,
  type Declaration,
  type Field,
  type FieldValue,
  lastImportIn,
  latestOf,
  type LogEntry,
  nameOf,
  type ObjectRecord,
  pidFromUri,
  ScriniumError,
  type StoredObject,
  SYSTEM_USER,
  targetOf,
} from '@scrinium/model';
import { digestOfStream, headOf, type Inventory } from '@scrinium/ocfl';
import type { ObjectView } from '../../core/access/object-view.js';
import type { Loader } from '../../core/archive/loader.js';
import { readLog } from '../../core/archive/object-log.js';
import { describeVersion } from '../../core/archive/versions.js';
import { parseRecord, storedRecord } from '../../core/writes/records.js';
import { memberLogId, objectId } from '../../platform/ids.js';
import type { Edit } from './difference.js';

interface Parts {
  catalog: Catalog;
  loader: Loader;
  /** The id at the source of an object here, if it came from there. */
  sourceIdOf(pid: string): Promise<string | undefined>;
}

/** What stored bytes turn out to be. */
export type Hashed = { digest: string; size: number } | { fault: string };

/** Whether an error is about this one object, and not about the disk, the bucket or the database. */
export const isDamage = (error: unknown): boolean =>
  error instanceof ScriniumError
    ? !['unavailable', 'busy'].includes(error.code)
    : ['ENOENT', 'EARCHIVED', 'EIO'].includes(codeOf(error) ?? '');

/** An object as the repository serves it now. It reads the index and storage as the faces do, and takes no lock. */
export class ServedObject {
  readonly record: ObjectRecord;
  private inventory: Promise<Inventory | undefined> | undefined;
  private log: Promise<LogEntry[]> | undefined;

  /** `visitor` is the view of someone who has not signed in. */
  constructor(
    private readonly parts: Parts,
    readonly visitor: ObjectView,
    private readonly fields: Field[],
  ) {
    this.record = visitor.object.record;
  }

  get isVisible(): boolean {
    return this.record.state !== 'Deleted' && this.visitor.may('see');
  }

  /** Those that a visitor can read. */
  get publicFiles(): Datastream[] {
    return this.isVisible ? this.visitor.datastreams : [];
  }

  /** Oldest first. The last is the index's, which is what is served. */
  async *versions(): AsyncGenerator<StoredObject> {
    const { object } = this.visitor;
    for (let version = 1; version < object.version; version++) yield await this.at(version);
    // Storage must have the latest too, or the next rebuild of the index would lose it.
    await this.at(object.version);
    yield object;
  }

  async hash(path: string): Promise<Hashed> {
    try {
      const { stream, size } = await this.parts.loader.root.storage.open(path);
      return { digest: await digestOfStream(stream), size };
    } catch (error) {
      if (!isDamage(error)) throw error;
      return { fault: codeOf(error) === 'EARCHIVED' ? 'are in cold storage' : 'are missing from storage' };
    }
  }

  /** The texts of its description, under the ids of its fields, the keys of its record, its predicates and `label`. */
  async values(isPrivate: boolean): Promise<Map<string, string[]>> {
    const { object } = this.visitor;
    const record = parseRecord(await storedRecord(object, this.parts.loader, isPrivate));
    const values = new Map<string, string[]>();
    const add = (name: string, texts: string[]) =>
      values.get(name)?.push(...texts) ?? values.set(name, texts);
    const fields = this.fields.filter((field) => field.private === isPrivate);
    for (const [id, own] of Object.entries(fieldValuesOf(record, fields))) add(id, own.flatMap(textsOf));
    for (const { key, text } of fieldsOf(record)) add(key, [text.value]);
    if (isPrivate) return values;
    add('label', [this.record.label]);
    for (const { value } of identifiersOf({}, this.record)) add('identifier', [value]);
    for (const relation of this.record.relations) {
      const target = targetOf(relation);
      const id = target === undefined ? pidFromUri(relation.object) : await this.parts.sourceIdOf(target);
      add(relation.predicate, [relation.object, ...(id === undefined ? [] : [id])]);
    }
    return values;
  }

  async identifiers(): Promise<Identifier[]> {
    return identifiersOf(await this.parts.loader.descriptionOrNone(this.visitor.object), this.record);
  }

  /** In order, with their ids at the source. A PID that is only kept free is no member yet. */
  async members(): Promise<{ pid: string; id: string | undefined }[]> {
    const { catalog } = this.parts;
    const members = [];
    for await (const pid of catalog.members.pidsIn(this.record.pid)) {
      const id = await this.parts.sourceIdOf(pid);
      if (id !== undefined || (await catalog.archived.find(objectId(pid)))) members.push({ pid, id });
    }
    return members;
  }

  async declared(): Promise<Declaration[]> {
    return lastImportIn(await this.entries())?.declared ?? [];
  }

  /** As the last import left it. */
  async asImported(): Promise<ObjectRecord> {
    return (await this.at(lastImportIn(await this.entries())?.version ?? 1)).record;
  }

  /** The datastreams that it has now and that an import took from Fedora. */
  async fromFedora(): Promise<Datastream[]> {
    const { record: first } = await this.at(latestOf(await this.entries(), 'arrival')?.version ?? 1);
    return this.record.datastreams.filter(
      ({ id, digest, fedora, lastModifiedBy }) =>
        fedora &&
        (lastModifiedBy === SYSTEM_USER ||
          first.datastreams.some((one) => one.id === id && one.digest === digest)),
    );
  }

  /** The last change that was made here and not by an import. */
  async lastEdit(): Promise<Edit | undefined> {
    const arrived = latestOf(await this.entries(), 'arrival')?.version ?? 0;
    const inventory = await this.readInventory();
    for (let version = headOf(inventory); inventory && version > arrived; version--) {
      const edit = editAt(inventory, version);
      if (edit.by !== SYSTEM_USER) return edit;
    }
    return undefined;
  }

  /** The last change to its list of members, unless an import made that. */
  async lastEditOfMembers(): Promise<Edit | undefined> {
    const { catalog, loader } = this.parts;
    const logs = Math.ceil((await catalog.members.logLength(this.record.pid)) / CHANGES_PER_LOG);
    const inventory = logs > 0 ? await loader.root.inventory(memberLogId(this.record.pid, logs)) : undefined;
    const edit = inventory && editAt(inventory, headOf(inventory));
    return edit?.by === SYSTEM_USER ? undefined : edit;
  }

  private entries(): Promise<LogEntry[]> {
    return (this.log ??= readLog(this.parts.loader.root, objectId(this.record.pid)));
  }

  private readInventory(): Promise<Inventory | undefined> {
    return (this.inventory ??= this.parts.loader.root.inventory(objectId(this.record.pid)));
  }

  private async at(version: number): Promise<StoredObject> {
    const inventory = await this.readInventory();
    if (inventory && version <= headOf(inventory)) return this.parts.loader.object(inventory, version);
    throw new ScriniumError('damaged', `storage lacks its version ${version}`);
  }
}

function editAt(inventory: Inventory, version: number): Edit {
  const { author, created, message } = describeVersion(inventory, version);
  return { by: author, time: created, message };
}

function textsOf(value: FieldValue): string[] {
  const { text, subtitle, given, family, name, iri, url, orcid, translations = [] } = value;
  const names = [nameOf(value), nameOf(value, 'filed')];
  return [
    text,
    subtitle,
    given,
    family,
    name,
    iri,
    url,
    orcid,
    ...names,
    ...translations.map((one) => one.text),
  ]
    .filter((one) => one !== undefined)
    .filter(Boolean);
}
