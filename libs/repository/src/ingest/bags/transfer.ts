import type { Catalog } from '@scrinium/catalog';
import {
  CHANGE_FILE,
  clock,
  isGuard,
  listed,
  type LogEntry,
  movedBetween,
  OBJECT_FILE,
  type ObjectRecord,
  type Origin,
  pidToUri,
  quoted,
  ScriniumError,
  serializeObjectRecord,
  stamped,
  targetOf,
  withReviewEnded,
} from '@scrinium/model';
import { contentOf, type Version } from '@scrinium/ocfl';
import { type Archive, versionInfo } from '../../core/archive/archive.js';
import { UnitOfWork } from '../../core/writes/unit-of-work.js';
import { memberLogId, objectId } from '../../platform/ids.js';
import { withEntry } from '../../core/archive/object-log.js';
import type { Pids } from '../../core/archive/pids.js';
import type { ContentModels } from '../../core/models/content-models.js';
import { timeAfter } from '../../core/writes/draft.js';
import { type PackageDescription } from '../../preserve/exports/archival-files.js';
import type { TransferOptions } from './staged-bag.js';
import { type PackedObject } from './packed-object.js';
import { PidMap } from './pid-map.js';
import type { Receipt } from './receipt.js';

export interface TransferParts {
  archive: Archive;
  catalog: Catalog;
  pids: Pids;
  models: ContentModels;
  uuid: string;
}

/** One package on its way in, under its locks. */
export class Transfer {
  private readonly map: PidMap;
  private readonly warnings = new Set<string>();
  private readonly time = clock.timestamp();

  constructor(
    private readonly parts: TransferParts,
    private readonly unit: UnitOfWork,
    private readonly description: PackageDescription,
    private readonly options: TransferOptions,
  ) {
    this.map = new PidMap(parts.catalog, description.repository, parts.uuid);
  }

  async run(objects: PackedObject[], waiting: string[]): Promise<Receipt> {
    const { pids } = this.parts;
    const keepsPids = this.options.pids !== 'new';
    const fresh = await this.freshAmong(objects, keepsPids);
    for (const object of fresh) await this.checkFits(object);
    for (const { pid } of fresh) this.map.set(pid, keepsPids ? pid : await this.unit.mint(pids));
    const absent = new Set(await this.map.mapOthers(fresh, keepsPids));
    for (const object of fresh) this.warnOfAbsent(object, absent);

    for (const object of fresh) this.addVersions(object, absent);
    for (const former of [...fresh.map(({ pid }) => pid), ...absent]) pids.note(this.map.get(former) ?? '');
    await pids.save();
    await this.relink(waiting, fresh);
    await this.listInHomes(fresh, absent);
    await this.unit.commit('Linked to objects that a later package brought');

    const made = new Set(fresh);
    const listing = objects.map((object) => {
      const { label, model, datastreams } = object.latest;
      const files = datastreams.flatMap(({ id, size = 0, digest }) =>
        digest ? { datastream: id, size, digest } : [],
      );
      return {
        pid: this.map.get(object.pid) ?? '',
        label,
        model,
        source: object.pid,
        wasHere: !made.has(object) || undefined,
        files,
      };
    });
    return {
      pid: listing[0]?.pid ?? '',
      package: 'archival',
      received: this.time,
      objects: listing,
      warnings: [...this.warnings],
    };
  }

  /** Nothing is ever overwritten or merged. */
  private async freshAmong(objects: PackedObject[], keepsPids: boolean): Promise<PackedObject[]> {
    const fresh: PackedObject[] = [];
    const taken: string[] = [];
    const changed: string[] = [];
    for (const object of objects) {
      const twin = await this.map.twinOf(object);
      if (twin) {
        const { pid, state, purged } = twin.record;
        this.map.set(object.pid, pid);
        if (!purged && !(await this.holds(pid, object))) changed.push(object.pid);
        if (state !== object.latest.state)
          this.warnings.add(`${pid} is here already, and stays ${purged ? 'purged' : state}.`);
      } else {
        if (keepsPids && !(await this.map.isFree(object.pid))) taken.push(object.pid);
        fresh.push(object);
      }
    }
    if (changed.length > 0)
      throw new ScriniumError(
        'conflict',
        `These are here already, but the package has later changes, which cannot be merged: ${listed(changed)}.`,
        { pids: changed },
      );
    if (taken.length > 0)
      throw new ScriniumError(
        'conflict',
        `These PIDs belong to other objects here: ${listed(taken)}. Import with pids=new.`,
        { pids: taken },
      );
    return fresh;
  }

  /** Whether the object that is here has had all that the package has. */
  private async holds(pid: string, { versions, memberLogs }: PackedObject): Promise<boolean> {
    const parts: [string, Version[]][] = [
      [objectId(pid), versions],
      ...memberLogs.map((log, at): [string, Version[]] => [memberLogId(pid, at + 1), log.versions]),
    ];
    for (const [id, packed] of parts) {
      const here = (await this.parts.archive.inventory(id))?.versions ?? {};
      if (packed.some(({ info }, at) => here[`v${at + 1}`]?.created !== info.created)) return false;
    }
    return true;
  }

  /** Objects of earlier packages that could only point to these by their addresses now get their PIDs. */
  private async relink(waiting: string[], fresh: PackedObject[]): Promise<void> {
    const arrived = new Map(
      fresh.map(({ pid }) => [this.map.addressOf(pid), pidToUri(this.map.get(pid) ?? '')]),
    );
    for (const pid of waiting) {
      if (!(await this.parts.archive.has(objectId(pid)))) continue;
      const draft = await this.unit.draft(pid);
      draft.setRelations(
        draft.record.relations.map((one) =>
          one.literal ? one : { ...one, object: arrived.get(one.object) ?? one.object },
        ),
      );
    }
  }

  /** A home that is here already lists its objects, whatever PIDs they have got. */
  private async listInHomes(fresh: PackedObject[], absent: Set<string>): Promise<void> {
    const arriving = new Set(fresh.map(({ pid }) => pid));
    for (const {
      pid: former,
      latest: { home },
    } of fresh) {
      const holder =
        home === undefined || absent.has(home) || arriving.has(home) ? undefined : this.map.get(home);
      const pid = this.map.get(former) ?? '';
      if (holder !== undefined && !(await this.parts.catalog.members.has(holder, pid)))
        this.unit.list(holder).change.place.push(pid);
    }
  }

  private async checkFits({ pid, latest: { model, owner }, memberLogs }: PackedObject): Promise<void> {
    if (!this.parts.models.find(model)) {
      const text = `The model ${model} is not known here. Its file is in the package's data/models`;
      if (memberLogs.length > 0)
        throw new ScriniumError('unknown-model', `${text}; ${pid} needs it for its members.`);
      this.warnings.add(`${text}.`);
    }
    if (this.options.owner === undefined && !(await this.parts.catalog.accounts.find(owner)))
      this.warnings.add(
        `There is no account ${quoted(owner)} here. Whoever gets that name will own its objects.`,
      );
  }

  private warnOfAbsent({ pid, latest, memberLogs }: PackedObject, absent: Set<string>): void {
    for (const relation of latest.relations) {
      const target = targetOf(relation) ?? '';
      if (!absent.has(target)) continue;
      const effect = isGuard(relation)
        ? 'so its content is closed'
        : `so the relation ${this.map.get(target) ? 'waits for it' : 'now holds its address there'}`;
      this.warnings.add(`${pid} points to ${target}, which is not here, ${effect}.`);
    }
    const members = new Set(
      memberLogs.flatMap((log) =>
        log.versions.flatMap(({ value }) => value.place.filter((one) => absent.has(one))),
      ),
    );
    if (members.size > 0)
      this.warnings.add(`${pid} has listed objects that are not here: ${listed([...members])}.`);
  }

  private addVersions(object: PackedObject, absent: Set<string>): void {
    const { map } = this;
    const pid = map.get(object.pid) ?? '';
    const versions = object.versions.map(({ value, ...version }) => {
      const record = map.record(value);
      return record ? withFile(version, OBJECT_FILE, serializeObjectRecord(record)) : version;
    });
    const last = versions.at(-1);
    const record = this.adjusted(object, absent);
    if (last && record) {
      const info = versionInfo(this.unit.author, record.lastModified, 'Changed on import');
      versions.push({ ...withFile(last, OBJECT_FILE, serializeObjectRecord(record)), info });
    }
    const { uuid, url } = this.description.repository;
    const origin = { kind: 'repository', name: url, repository: uuid, id: object.pid };
    this.addWhole(objectId(pid), versions, object.logs, origin);
    for (const [at, log] of object.memberLogs.entries()) {
      const changes = log.versions.map(({ value, ...version }) => {
        const change = map.change(value);
        return change ? withFile(version, CHANGE_FILE, `${JSON.stringify(change)}\n`) : version;
      });
      this.addWhole(memberLogId(pid, at + 1), changes, log.logs);
    }
  }

  /** What must be different here is a version of its own. */
  private adjusted({ pid, latest }: PackedObject, absent: Set<string>): ObjectRecord | undefined {
    const { hiddenBy = [] } = this.description.objects.find((object) => object.pid === pid) ?? {};
    const wouldShow =
      latest.state === 'Active' &&
      hiddenBy.some((container) => absent.has(container) || !this.map.get(container));
    const { owner = latest.owner } = this.options;
    if (latest.purged) return undefined;
    if (wouldShow) this.warnings.add(`${pid} was hidden by a Container that is not here, so it is Inactive.`);
    const before = this.map.record(latest) ?? latest;
    // A home cannot wait for its PID: whoever took that would be the object's curator.
    const isHomeless = latest.home !== undefined && absent.has(latest.home);
    if (isHomeless)
      this.warnings.add(`The home of ${pid}, ${latest.home ?? ''}, is not here, so it has none.`);
    const changed: ObjectRecord = {
      ...movedBetween(before, this.description.repository.uuid, this.parts.uuid),
      owner,
      state: wouldShow ? 'Inactive' : before.state,
      home: isHomeless ? undefined : before.home,
    };
    if (
      changed.readersFrom !== undefined ||
      changed.grants?.some(({ repository }) => repository !== undefined)
    )
      this.warnings.add(
        'Roles, and the readers of private objects, were named in another repository and hold nothing here. Name them again.',
      );
    const isSame = serializeObjectRecord(changed) === serializeObjectRecord(before);
    if (isSame && !isHomeless) return undefined;
    const stamp = { author: this.unit.author, time: timeAfter(latest) };
    return stamped(withReviewEnded(changed, stamp), before, stamp, () => false);
  }

  private addWhole(id: string, versions: Version[], logs: Map<string, Buffer>, origin?: Origin): void {
    const arrival: LogEntry = {
      type: 'arrival',
      time: this.time,
      agent: this.unit.author,
      version: versions.length,
      origin,
    };
    this.unit.addImported(id, versions, withEntry(logs, arrival));
  }
}

function withFile({ files, info }: Version, name: string, text: string): Version {
  return { files: new Map(files).set(name, contentOf(text)), info };
}
