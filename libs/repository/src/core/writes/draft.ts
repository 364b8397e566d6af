import { isDeepStrictEqual } from 'node:util';
import { parseRightsXml } from '@scrinium/metadata';
import {
  clock,
  type Datastream,
  datastreamPath,
  earlierBytesOf,
  findDatastream,
  hexOf,
  isEnclosure,
  OBJECT_FILE,
  OBJECT_FORMAT,
  type ObjectRecord,
  type Origin,
  serializeObjectRecord,
  type StoredObject,
} from '@scrinium/model';
import {
  type Content,
  contentOf,
  type Inventory,
  type NewVersion,
  type Source,
  type Version,
} from '@scrinium/ocfl';
import { versionInfo } from '../archive/archive.js';
import { objectId } from '../../platform/ids.js';
import { STORED_LIMITS } from '../archive/loader.js';
import { arrivalLog } from '../archive/object-log.js';

/** A datastream to write. It has `content` and `size`, or `url`. Label and state stay unless given. */
export interface NewDatastream
  extends
    Pick<
      Datastream,
      'id' | 'mimeType' | 'charset' | 'pronom' | 'checksums' | 'size' | 'url' | 'filename' | 'fedora'
    >,
    Partial<Pick<Datastream, 'label' | 'state'>> {
  content?: Content;
}

type Properties = Pick<ObjectRecord, 'pid' | 'label' | 'model' | 'state' | 'owner'>;

/** The next version of an object, while it is being put together. */
export class Draft {
  /** For a new object's log. */
  origin: Origin | undefined;
  /** Gives the versions that a new object had elsewhere, once it has its PID and its model. */
  earlier: ((record: ObjectRecord) => Version[]) | undefined;
  private readonly sources = new Map<string, Source>();

  private constructor(
    readonly record: ObjectRecord,
    readonly before: StoredObject | undefined,
    readonly inventory: Inventory | undefined,
    private readonly author: string,
    readonly now: string,
  ) {}

  static first(properties: Properties, author: string): Draft {
    const now = clock.timestamp();
    const stamps = {
      created: now,
      createdBy: author,
      lastModified: now,
      lastModifiedBy: author,
    };
    const record: ObjectRecord = {
      format: OBJECT_FORMAT,
      ...properties,
      ...stamps,
      relations: [],
      datastreams: [],
    };
    return new Draft(record, undefined, undefined, author, now);
  }

  static after(before: StoredObject, inventory: Inventory, author: string): Draft {
    // Always later than the last version, so that a time names one version.
    const now = new Date(Math.max(clock.now(), Date.parse(before.record.lastModified) + 1)).toISOString();
    return new Draft(structuredClone(before.record), before, inventory, author, now);
  }

  get isChanged(): boolean {
    return !this.before || serializeObjectRecord(this.record) !== serializeObjectRecord(this.before.record);
  }

  /** The rules in its RIGHTS, with the changes so far. */
  get rules(): StoredObject['rules'] {
    const digest = findDatastream(this.record, 'RIGHTS')?.digest;
    if (digest === undefined) return [];
    const bytes = this.sources.get(hexOf(digest));
    return Buffer.isBuffer(bytes)
      ? parseRightsXml(bytes, STORED_LIMITS)
      : (this.before?.rules ?? 'unreadable');
  }

  /** Whether no version of the object has its bytes yet. */
  isNew({ digest }: Pick<Datastream, 'digest'>): boolean {
    return digest !== undefined && !this.inventory?.manifest[hexOf(digest)];
  }

  put({ content, ...facts }: NewDatastream): void {
    const old = findDatastream(this.record, facts.id);
    const digest = content && `sha512:${content.digest}`;
    const checksums = new Set([
      ...((old?.digest === digest && old?.checksums) || []),
      ...(facts.checksums ?? []),
    ]);
    if (content?.source) this.sources.set(content.digest, content.source);
    this.set({
      ...facts,
      digest,
      checksums: checksums.size > 0 ? [...checksums] : undefined,
      label: facts.label ?? old?.label ?? '',
      state: facts.state ?? old?.state ?? 'Active',
      fedora: facts.fedora ?? (old?.digest === digest && old?.url === facts.url ? old?.fedora : undefined),
      // The old name would be wrong for other bytes.
      filename: facts.filename ?? (old?.digest === digest ? old?.filename : undefined),
    });
  }

  /** Sets a datastream's facts. Its bytes must be in the object or in this draft. */
  set(facts: Omit<Datastream, 'created' | 'lastModified' | 'lastModifiedBy'>): void {
    const old = findDatastream(this.record, facts.id);
    const stamps = {
      created: old?.created ?? this.now,
      lastModified: this.now,
      lastModifiedBy: this.author,
    };
    const next = { ...facts, ...stamps };
    if (old && isDeepStrictEqual(defined({ ...old, ...stamps }), defined(next))) return;
    const { datastreams } = this.record;
    datastreams[old ? datastreams.indexOf(old) : datastreams.length] = next;
  }

  remove(id: string): void {
    this.record.datastreams = this.record.datastreams.filter((datastream) => datastream.id !== id);
  }

  toVersion(message: string): NewVersion {
    const earlier = this.earlier?.(this.record);
    if (this.before)
      this.record.earlierBytes = earlierBytesOf(this.record, this.before.record, (digest) =>
        this.isNew({ digest }),
      );
    const record = {
      ...this.record,
      lastModified: this.now,
      lastModifiedBy: this.author,
    };
    if (this.before && this.before.record.state !== record.state) record.stateChanged = this.now;
    if (record.state === 'Active') {
      const wasOnItsOwn = record.published !== undefined && !record.onlyEnclosed;
      record.onlyEnclosed = (!wasOnItsOwn && record.relations.some(isEnclosure)) || undefined;
      record.published ??= this.now;
    }
    const files = new Map([[OBJECT_FILE, contentOf(serializeObjectRecord(record))]]);
    for (const { id, digest } of record.datastreams) {
      if (digest)
        files.set(datastreamPath(id), {
          digest: hexOf(digest),
          source: this.sources.get(hexOf(digest)),
        });
    }
    const info = versionInfo(this.author, this.now, message);
    const logs = this.origin && arrivalLog(this.origin, info, (earlier?.length ?? 0) + 1);
    return { id: objectId(record.pid), previous: this.inventory, files, info, logs, earlier };
  }
}

function defined(facts: Partial<Datastream>): object {
  return Object.fromEntries(Object.entries<unknown>(facts).filter(([, value]) => value !== undefined));
}
