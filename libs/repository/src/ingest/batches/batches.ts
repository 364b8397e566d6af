import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { BatchItemFilter, BatchStore, Catalog, Client } from '@scrinium/catalog';
import {
  type Account,
  type Batch,
  type BatchChange,
  type BatchCounts,
  type BatchItem,
  because,
  decodeCursor,
  encodeCursor,
  isPropertyChange,
  mapYielding,
  MAX_BATCH_OBJECTS,
  type Page,
  pageOf,
  type PageRequest,
  parsePid,
  quoted,
  ScriniumError,
  type SearchFilter,
} from '@scrinium/model';
import { z } from 'zod';
import { demandWriter } from '../../core/access/access.js';
import type { Archive } from '../../core/archive/archive.js';
import type { Homes } from '../../core/teams/homes.js';
import type { Search } from '../../discover/search.js';
import type { Tasks } from '../../platform/tasks/tasks.js';
import { lockOf } from './batch-runner.js';
import { type ChangesParts, collectionOf, demandCollection } from './changes-step.js';
import type { OcrBatches } from './ocr-batches.js';

const MAX_RUNNING = 10;
/** A small batch is answered when it is done. */
const ANSWER_WAIT_MS = 2000;
const POLL_MS = 20;
const DAY_MS = 24 * 60 * 60 * 1000;
const KEPT_DAYS = { preview: 1, batch: 365 };

export type BatchSelection = { pids: string[] } | { query: SearchFilter } | { batch: string };

export interface ListedItem extends Omit<BatchItem, 'position'> {
  label?: string | undefined;
}

interface Parts extends ChangesParts {
  archive: Archive;
  store: BatchStore;
  catalog: Catalog;
  search: Search;
  homes: Homes;
  tasks: Tasks;
  ocrBatches: OcrBatches;
}

const countsOf = (matched: number, changed = 0): BatchCounts => ({
  matched,
  changed,
  unchanged: 0,
  failed: 0,
  opens: 0,
  kept: 0,
});

function tooMany(): ScriniumError {
  const message = `A batch takes at most ${MAX_BATCH_OBJECTS} objects. Select fewer.`;
  return new ScriniumError('too-large', message, because('batch-too-large', { most: MAX_BATCH_OBJECTS }));
}

/** Starts batches, and tells their owners and admins how they stand. `BatchRunner` does the work. */
export class Batches {
  constructor(private readonly parts: Parts) {}

  async create(
    caller: Account,
    request: { select: BatchSelection; changes: BatchChange[]; dryRun: boolean },
    client?: Client,
  ): Promise<Batch> {
    demandWriter(caller);
    const { changes, dryRun } = request;
    await this.parts.ocrBatches.check(changes);
    for (const change of changes) await this.check(caller, change);
    const pids = await this.selected(caller, request.select, client);
    if (pids.length > MAX_BATCH_OBJECTS) throw tooMany();
    return this.start(caller, { kind: 'changes', changes, dryRun }, pids);
  }

  /** Without `mayOpen`, an object that would become more open is left as it is, and listed. */
  async undo(caller: Account, id: string, options: { dryRun: boolean; mayOpen: boolean }): Promise<Batch> {
    demandWriter(caller);
    const { owner, state, dryRun } = await this.read(caller, id);
    if (dryRun) throw new ScriniumError('conflict', 'That batch was a preview, and changed nothing.');
    if (state === 'running')
      throw new ScriniumError(
        'conflict',
        'That batch is still running. Wait, or stop it.',
        because('batch-running'),
      );
    const undoes = { id, owner };
    const pids: string[] = [];
    for (let some = ['']; some.length > 0; pids.push(...some))
      some = await this.parts.catalog.batchVersions.pids(undoes, pids.at(-1) ?? '', 1000);
    return this.start(caller, { kind: 'undo', undoes, ...options }, pids);
  }

  /** What it has changed stays, and can be undone. */
  async stop(caller: Account, id: string): Promise<Batch> {
    await this.read(caller, id);
    const message = `It was stopped by ${caller.username}.`;
    const explanation = because('batch-stopped', { username: caller.username });
    // Under the lock that the runner holds for each commit, so that an undo which follows misses none.
    await this.parts.archive.withLock([lockOf(id)], async () => {
      await this.parts.ocrBatches.stop(caller, id);
      await this.parts.store.end(id, { code: 'interrupted', message, ...explanation });
    });
    return this.read(caller, id);
  }

  /** Lists a run of ingest among the batches. Its client names it, and its rows are written one by one. */
  async noteIngest({ username }: Account, id: string, name: string): Promise<void> {
    if (await this.parts.store.has(id)) return;
    await this.parts.store.add({ ...this.ingestOf(id, username), created: new Date().toISOString(), name });
  }

  async read(caller: Account, id: string): Promise<Batch> {
    const { store, catalog } = this.parts;
    const known = await store.find(id);
    // Storage still knows a batch whose row is gone.
    const author = known ? undefined : await catalog.batchVersions.authorOf(id);
    const batch = known ?? (author === undefined ? undefined : this.ingestOf(id, author));
    if (batch && (caller.admin || batch.owner === caller.username)) return this.counted(batch);
    throw new ScriniumError('not-found', `There is no batch ${quoted(id)}.`);
  }

  /** The caller's own, or for an admin everybody's. */
  async list({ admin, username }: Account, { limit, cursor }: PageRequest): Promise<Page<Batch>> {
    const skip = cursor === undefined ? 0 : decodeCursor(cursor, z.int().min(0));
    const [batches, total] = await this.parts.store.list(admin ? undefined : username, skip, limit);
    const items = await Promise.all(batches.map((batch) => this.counted(batch)));
    return { items, total, next: skip + limit < total ? encodeCursor(skip + limit) : null };
  }

  /** Each object's outcome, with only as much of the object as the caller may read today. */
  async items(
    caller: Account,
    batch: Batch,
    { only, limit, cursor }: PageRequest & { only?: BatchItemFilter | undefined },
  ): Promise<Omit<Page<ListedItem>, 'total'>> {
    const { store, catalog, access } = this.parts;
    let page: Page<ListedItem>;
    if (batch.kind === 'ingest') {
      const after = cursor === undefined ? '' : decodeCursor(cursor, z.string());
      const pids =
        (only ?? 'changed') === 'changed' ? await catalog.batchVersions.pids(batch, after, limit + 1) : [];
      const rows = pids.map((pid) => ({ pid, outcome: 'changed' as const }));
      page = pageOf(rows, limit, 0, ({ pid }) => pid);
    } else {
      const after = cursor === undefined ? 0 : decodeCursor(cursor, z.int().min(0));
      page = pageOf(await store.items(batch.id, only, after, limit + 1), limit, 0, (one) => one.position);
    }
    const items: ListedItem[] = [];
    for (const { pid, outcome, error, opens, kept, before, after } of page.items) {
      const object = await access.find(pid);
      const view = object && (await access.viewOf(caller, object));
      const label = view?.may('see') ? view.object.record.label : undefined;
      const isListOnly = Object.keys(after ?? {}).every((name) => name === 'collection');
      items.push({
        pid,
        label,
        outcome,
        error,
        opens,
        kept,
        ...((view?.may('inspect') === true || isListOnly) && { before, after }),
      });
    }
    return { items, next: page.next };
  }

  private ingestOf(id: string, owner: string): Batch {
    return { id, kind: 'ingest', owner, created: '', state: 'done', dryRun: false, counts: countsOf(0) };
  }

  private async counted(batch: Batch): Promise<Batch> {
    if (batch.kind !== 'ingest') return batch;
    const count = await this.parts.catalog.batchVersions.count(batch);
    return { ...batch, counts: countsOf(count, count) };
  }

  /** Refuses what would fail for every object. */
  private async check(caller: Account, change: BatchChange): Promise<void> {
    const { fields, homes, properties } = this.parts;
    if (change.op === 'ocr') return;
    if (!isPropertyChange(change)) await fields.checkForAnyModel(change);
    else if (change.field === 'collection') await demandCollection(this.parts, caller, collectionOf(change));
    else if (change.field === 'home' && change.value !== null) await homes.open(caller, change.value);
    else if (change.field === 'owner') await properties.demandNewOwner(caller, change.value);
  }

  private async selected(caller: Account, select: BatchSelection, client?: Client): Promise<string[]> {
    if ('pids' in select) return [...new Set(await mapYielding(select.pids, parsePid))];
    if ('query' in select) return this.parts.search.pids(caller, select.query, MAX_BATCH_OBJECTS + 1, client);
    const batch = await this.read(caller, select.batch);
    if (batch.kind === 'ingest')
      return this.parts.catalog.batchVersions.pids(batch, '', MAX_BATCH_OBJECTS + 1);
    const pids: string[] = [];
    while (pids.length < batch.counts.matched) {
      const items = await this.parts.store.items(batch.id, undefined, pids.length, 1000);
      if (items.length === 0) break;
      pids.push(...items.map(({ pid }) => pid));
    }
    return pids;
  }

  private async start(
    caller: Account,
    work: Pick<Batch, 'kind' | 'dryRun' | 'changes' | 'undoes' | 'mayOpen'>,
    pids: string[],
  ): Promise<Batch> {
    const { store, tasks } = this.parts;
    const owner = caller.username;
    if ((await store.running()).filter((one) => one.owner === owner).length >= MAX_RUNNING) {
      const message = `You have ${MAX_RUNNING} batches running. Wait for one to end, or stop it.`;
      throw new ScriniumError('conflict', message, because('too-many-batches', { most: MAX_RUNNING }));
    }
    const daysAgo = (days: number) => new Date(Date.now() - days * DAY_MS).toISOString();
    await store.removeOlderThan(daysAgo(KEPT_DAYS.preview), true);
    await store.removeOlderThan(daysAgo(KEPT_DAYS.batch), false);

    const id = randomUUID();
    let batch: Batch = {
      id,
      owner,
      created: daysAgo(0),
      state: 'running',
      counts: countsOf(pids.length),
      ...work,
    };
    await store.add(batch, pids);
    await tasks.queue('batch', id);
    for (
      const until = performance.now() + ANSWER_WAIT_MS;
      batch.state === 'running' && performance.now() < until;
    ) {
      await sleep(POLL_MS);
      batch = await this.read(caller, id);
    }
    return batch;
  }
}
