import type { Catalog } from '@scrinium/catalog';
import {
  isSystemPid,
  type MemberChange,
  type ObjectRecord,
  originKey,
  pidFromUri,
  pidInUrl,
  pidToUri,
  type StoredObject,
  targetOf,
} from '@scrinium/model';
import { objectId } from '../../platform/ids.js';
import { parseLog } from '../../core/archive/object-log.js';
import type { PackageDescription } from '../../preserve/exports/archival-files.js';
import type { PackedObject } from './packed-object.js';

/** What another repository's PIDs are here. One that means a stranger here is never left pointing at it. */
export class PidMap {
  /** Null for an object that is not here, and whose PID cannot wait for it. */
  private readonly here = new Map<string, string | null>();

  constructor(
    private readonly catalog: Catalog,
    private readonly source: PackageDescription['repository'],
    private readonly ownUuid: string,
  ) {}

  set(former: string, pid: string): void {
    this.here.set(former, pid);
  }

  get(former: string): string | undefined {
    return this.here.get(former) ?? undefined;
  }

  /** The PID of what an earlier package brought under this one. */
  async existing(former: string, repository = this.source.uuid): Promise<string | undefined> {
    if (repository === this.ownUuid && (await this.catalog.objects.find(former))) return former;
    const row = await this.catalog.archived.findByOrigin(originKey({ repository, id: former }) ?? '');
    return row && pidFromUri(row.id);
  }

  /** This very object, if it is here: by whichever repositories it has come, and even if it is purged. */
  async twinOf({ pid, latest, logs }: PackedObject): Promise<StoredObject | undefined> {
    const candidates = [pid, await this.existing(pid)];
    for (const { origin } of parseLog(logs))
      if (origin?.repository) candidates.push(await this.existing(origin.id, origin.repository));
    for (const candidate of candidates) {
      const object = await this.catalog.objects.find(candidate ?? '');
      if (object?.record.created === latest.created && object.record.createdBy === latest.createdBy)
        return object;
    }
    return undefined;
  }

  addressOf(former: string): string {
    return `${this.source.url}/${pidInUrl(former)}`;
  }

  /** Whether no object has it, and none from elsewhere is waiting for it. */
  async isFree(pid: string): Promise<boolean> {
    if (await this.catalog.archived.find(objectId(pid))) return false;
    for (const referrer of this.source.uuid === this.ownUuid
      ? []
      : await this.catalog.relations.referrersOf(pid)) {
      if (!(await this.catalog.archived.find(objectId(referrer)))?.origin?.startsWith(`${this.source.uuid} `))
        return false;
    }
    return true;
  }

  /** Settles the PIDs that these objects name but that are not in the package. It gives those that are not here. */
  async mapOthers(objects: PackedObject[], mayWait: boolean): Promise<string[]> {
    const absent: string[] = [];
    for (const former of objects.flatMap(namedBy)) {
      if (this.here.has(former)) continue;
      const existing = isSystemPid(former) ? former : await this.existing(former);
      if (!existing) absent.push(former);
      this.here.set(former, existing ?? (mayWait && (await this.isFree(former)) ? former : null));
    }
    return absent;
  }

  /** Undefined if nothing in it changes. */
  record(record: ObjectRecord): ObjectRecord | undefined {
    if (namedIn(record).every((pid) => this.get(pid) === pid)) return undefined;
    return {
      ...record,
      pid: this.get(record.pid) ?? record.pid,
      home: record.home && this.get(record.home),
      relations: record.relations.map((relation) => {
        const former = targetOf(relation);
        const pid = former && this.get(former);
        return former ? { ...relation, object: pid ? pidToUri(pid) : this.addressOf(former) } : relation;
      }),
      statements: record.statements?.map((statement) => {
        const former = statement.interpretedUsing;
        const pid = former && this.get(former);
        return former
          ? { ...statement, interpretedUsing: pid, url: pid ? statement.url : this.addressOf(former) }
          : statement;
      }),
    };
  }

  /** Undefined if nothing in it changes. */
  change(change: MemberChange): MemberChange | undefined {
    if (listedIn(change).every((pid) => this.get(pid) === pid)) return undefined;
    const kept = (pids: string[]) => pids.flatMap((pid) => this.get(pid) ?? []);
    return {
      ...change,
      remove: kept(change.remove),
      place: kept(change.place),
      after: change.after && this.get(change.after),
    };
  }
}

function namedIn({ pid, home, relations, statements = [] }: ObjectRecord): string[] {
  return [
    pid,
    ...(home === undefined ? [] : [home]),
    ...relations.flatMap((one) => targetOf(one) ?? []),
    ...statements.flatMap((one) => one.interpretedUsing ?? []),
  ];
}

function listedIn({ remove, place, after }: MemberChange): string[] {
  return [...remove, ...place, ...(after ? [after] : [])];
}

function namedBy({ versions, memberLogs }: PackedObject): string[] {
  return [
    ...versions.flatMap(({ value }) => namedIn(value)),
    ...memberLogs.flatMap((log) => log.versions.flatMap(({ value }) => listedIn(value))),
  ];
}
