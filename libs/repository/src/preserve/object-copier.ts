import { setTimeout as sleep } from 'node:timers/promises';
import { ignoreMissing, ScriniumError } from '@scrinium/model';
import {
  Committer,
  Copies,
  headOf,
  type Inventory,
  mendObject,
  objectPath,
  shareHistory,
  SIDECAR,
  type Source,
  versionsOf,
} from '@scrinium/ocfl';
import { isBeingWritten } from '../core/archive/check-object.js';
import { identityOf, memberLogId, objectId } from '../platform/ids.js';
import { Loader } from '../core/archive/loader.js';
import type { DataFolder } from '../platform/data-folder.js';

const PURGE_MS = 200;

/** Copies objects into a backup with the commits of any other write, so that a crash leaves it valid. */
export class ObjectCopier {
  copied = 0;
  bytes = 0;
  private readonly committer: Committer;

  constructor(
    private readonly data: DataFolder,
    private readonly target: DataFolder,
  ) {
    this.committer = new Committer(target.root.storage, target.journal, () => Promise.resolve());
  }

  async prepare(): Promise<void> {
    await this.target.root.prepare();
    await this.committer.recover((problem) => {
      throw new ScriniumError('damaged', problem);
    });
  }

  /** Up to `version`, or with 0 to the latest. It gives the problems. */
  async copy(id: string, version: number, wasDamaged: boolean): Promise<string[]> {
    const path = objectPath(id);
    const wanted = await this.data.root.storage.read(
      `${path}/${version > 0 ? `v${version}/` : ''}${SIDECAR}`,
    );
    const isCurrent = wanted && (await this.target.root.storage.read(`${path}/${SIDECAR}`))?.equals(wanted);
    const copies = new Copies(this.target.staging);
    try {
      const problems = isCurrent ? [] : await this.copyVersions(id, version, copies);
      if (wasDamaged) problems.push(...(await this.mend(id, copies)));
      await this.copyLogs(id);
      return problems;
    } finally {
      await copies.discard();
    }
  }

  private async copyVersions(id: string, version: number, copies: Copies): Promise<string[]> {
    const inventory = await this.inventoryOf(id, version);
    if (!inventory)
      return (await this.isPurged(identityOf(id)?.key)) ? [] : ['not copied, because storage lacks it'];
    const existing = await this.target.root.inventory(id).catch(() => null);
    if (existing === null || (existing && !shareHistory(existing, inventory)))
      return this.copyOver(inventory, existing === null, copies);
    if (headOf(existing) > headOf(inventory))
      return [`the backup has version ${headOf(existing)}, which the repository lacks`];

    const sources = new Map<string, Source>();
    const problems: string[] = [];
    for (const [digest, [path] = []] of Object.entries(inventory.manifest)) {
      if (existing?.manifest[digest]) continue;
      const copy = await ignoreMissing(
        copies.of(this.data.root.storage, this.data.root.contentPath(inventory, digest)),
      );
      // What is left of it is still worth having, and so is the rest of the object.
      if (copy?.digest !== digest)
        problems.push(`${path ?? ''} is ${copy ? 'damaged' : 'missing'}, and so is its copy`);
      sources.set(digest, copy ?? Buffer.alloc(0));
      this.bytes += copy?.size ?? 0;
    }
    const now = problems.length > 0 ? await this.inventoryOf(id, 0) : inventory;
    if (now && !shareHistory(now, inventory)) return this.copyVersions(id, 0, copies);

    const versions = versionsOf(inventory, (digest) => sources.get(digest)).slice(headOf(existing));
    for (const [at, next] of versions.entries()) {
      if (existing)
        await this.committer.commit([{ id, previous: await this.target.root.inventory(id), ...next }]);
      else if (at === versions.length - 1)
        await this.committer.commit([{ id, previous: undefined, earlier: versions.slice(0, at), ...next }]);
    }
    this.copied++;
    return problems;
  }

  /** Only a purge may take history out of a backup. */
  private async copyOver(inventory: Inventory, isDamaged: boolean, copies: Copies): Promise<string[]> {
    const { id } = inventory;
    const pid = identityOf(id)?.key ?? '';
    if (id !== objectId(pid) || !(await this.isPurged(pid))) {
      return isDamaged
        ? this.mend(id, copies)
        : ['not copied, because the backup holds another history of it'];
    }
    const sources = new Map<string, Buffer>();
    for (const digest of Object.keys(inventory.manifest))
      sources.set(
        digest,
        await this.data.root.readChecked(
          this.data.root.contentPath(inventory, digest),
          digest,
          'its tombstone',
        ),
      );
    const logs: string[] = [];
    while ((await this.target.root.storage.list(objectPath(memberLogId(pid, logs.length + 1)))).length > 0)
      logs.push(memberLogId(pid, logs.length + 1));
    for (const tombstone of versionsOf(inventory, (digest) => sources.get(digest)))
      await this.committer.replace({ id, ...tombstone }, logs);
    this.copied++;
    return [];
  }

  private async mend(id: string, copies: Copies): Promise<string[]> {
    const { left } = await mendObject(this.target.root, this.data.root, id, copies);
    return left.map((path) => `${path} is damaged in the repository and in the backup`);
  }

  private async copyLogs(id: string): Promise<void> {
    const logs = await this.data.root.logs(id);
    if (logs.size === 0 || (await this.target.root.storage.list(objectPath(id))).length === 0) return;
    const copied = await this.target.root.logs(id);
    for (const [name, bytes] of logs) {
      // A log only grows, so a shorter one has lost lines.
      if (bytes.length > (copied.get(name)?.length ?? -1))
        await this.target.root.storage.placeFile(`${objectPath(id)}/logs/${name}`, bytes);
    }
  }

  /** A version's own inventory never changes. The root's serves after a purge, or if that one is damaged. */
  private async inventoryOf(id: string, version: number): Promise<Inventory | undefined> {
    const { root } = this.data;
    const own = await root.inventoryAt(`${objectPath(id)}/v${version}`).catch(() => undefined);
    if (own) return own;
    for (let waits = 0; waits < 50 && (await isBeingWritten(this.data, objectPath(id))); waits++)
      await sleep(PURGE_MS);
    return root.inventory(id);
  }

  private async isPurged(pid = ''): Promise<boolean> {
    const inventory = await this.inventoryOf(objectId(pid), 0);
    return (
      inventory !== undefined && (await new Loader(this.data.root).object(inventory)).record.purged === true
    );
  }
}
