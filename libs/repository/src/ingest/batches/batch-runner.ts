import type { BatchStore } from '@scrinium/catalog';
import {
  type Account,
  type Batch,
  type BatchItem,
  type BatchResult,
  because,
  isRefusal,
  messageInBatch,
  ocrLanguagesOf,
  refusalOf,
  ScriniumError,
  yieldIfBusy,
} from '@scrinium/model';
import type { Archive } from '../../core/archive/archive.js';
import { findingIn } from '../../core/writes/action-check.js';
import type { Edit } from '../../core/writes/edit.js';
import { ChangesStep } from './changes-step.js';
import type { OcrBatches } from './ocr-batches.js';
import { differencesIn, opensMore } from './preview.js';
import { type BatchStep, IN_HAND, mergedLocks } from './step.js';
import { type UndoParts, UndoStep } from './undo-step.js';

/** After this time a batch lets another have its turn. */
const TURN_MS = 1000;
/** A preview gives the values of so many objects. */
const PREVIEWED = 100;

export interface RunnerParts extends UndoParts {
  archive: Archive;
  store: BatchStore;
  ocrBatches: OcrBatches;
}

export const lockOf = (id: string): string => `batch ${id}`;

/** The task of a batch. It can be cut off at any point, and then goes on where it was. */
export class BatchRunner {
  constructor(private readonly parts: RunnerParts) {}

  async run(id: string, signal: AbortSignal): Promise<void> {
    const { archive, store } = this.parts;
    const began = performance.now();
    while (await archive.withLock([lockOf(id)], () => this.advance(id))) {
      signal.throwIfAborted();
      if (performance.now() - began > TURN_MS && (await store.running()).length > 1) return;
    }
  }

  /** Does the next few objects. False once the batch has ended, or while it waits for OCR. */
  private async advance(id: string): Promise<boolean> {
    const { store, catalog } = this.parts;
    const batch = await store.find(id);
    if (batch?.state !== 'running') return false;
    const { changed, unchanged, failed } = batch.counts;
    const items = await store.items(id, 'waiting', changed + unchanged + failed, IN_HAND);
    const caller = await catalog.accounts.find(batch.owner);
    if (items.length === 0) await store.end(id);
    else if (!caller || caller.disabled) {
      const message = `The account ${batch.owner} is disabled.`;
      await store.end(id, { code: 'forbidden', message, ...because('account-disabled') });
    } else if (ocrLanguagesOf(batch)) return this.parts.ocrBatches.advance(batch, caller, items);
    else {
      const results = await this.resultsOf(batch, caller, items);
      await store.record(
        id,
        items.map(({ position, pid }) => ({ position, outcome: 'unchanged', ...results.get(pid) })),
      );
    }
    return true;
  }

  private async resultsOf(
    batch: Batch,
    caller: Account,
    items: BatchItem[],
  ): Promise<Map<string, BatchResult>> {
    const { catalog } = this.parts;
    const pids = items.map(({ pid }) => pid);
    const results = new Map<string, BatchResult>();
    for (const pid of await this.changedAlready(batch, items)) results.set(pid, { outcome: 'changed' });

    const step = batch.undoes
      ? new UndoStep(this.parts, caller, batch.undoes, await catalog.batchVersions.of(batch.undoes, pids))
      : new ChangesStep(this.parts, caller, batch.changes ?? []);
    const noting = (pid: string, work: Promise<unknown>) =>
      work.catch((error: unknown) => {
        if (!isRefusal(error)) throw error;
        const opens = error.facts.cause === 'undo-would-open' || undefined;
        results.set(pid, { outcome: 'failed', error: refusalOf(error), opens });
      });
    for (const pid of pids.filter((one) => !results.has(one))) await noting(pid, step.admit(pid));

    const commit = async (some: string[]) => {
      for (const [pid, result] of await this.commit(batch, caller, step, some)) results.set(pid, result);
    };
    const admitted = pids.filter((pid) => !results.has(pid));
    await commit(admitted).catch(async (error: unknown) => {
      if (!isRefusal(error)) throw error;
      // One at a time, to find which are refused.
      for (const pid of admitted) await noting(pid, commit([pid]));
    });
    return results;
  }

  /**
   * A commit can have been made without its results being stored. An earlier version by this batch does not show that,
   * as a member also changes with its Container.
   */
  private async changedAlready(batch: Batch, items: BatchItem[]): Promise<string[]> {
    const { archive, catalog, store } = this.parts;
    const pids = items.map(({ pid }) => pid);
    await archive.catchUp();
    const made = await catalog.batchVersions.of(batch, pids);
    const versions = pids.map((pid) => made.filter((one) => one.pid === pid).length);
    const { id, inHand } = batch;
    const position = items[0]?.position ?? 0;
    if (inHand?.position === position) return pids.filter((_, at) => versions[at] !== inHand.versions[at]);
    await store.takeInHand(id, { position, versions });
    return [];
  }

  private async commit(
    batch: Batch,
    caller: Account,
    step: BatchStep,
    pids: string[],
  ): Promise<Map<string, BatchResult>> {
    const results = new Map<string, BatchResult>();
    const [first] = pids;
    if (first === undefined) return results;
    const locks = async () => {
      const sets = [{ pids, mayCloseCycle: false }];
      for (const pid of pids) sets.push(await step.locksFor(pid));
      return mergedLocks(sets);
    };
    await this.parts.editor.transact({ caller, pid: first, isDryRun: batch.dryRun }, locks, async (unit) => {
      const kept = new Map<string, string[]>();
      for (const pid of pids) {
        await yieldIfBusy();
        kept.set(pid, await step.apply(unit, pid));
      }
      for (const [pid, left] of kept)
        results.set(pid, {
          ...(await this.resultIn(unit, batch, pid)),
          kept: left.length > 0 ? left : undefined,
        });
      return messageInBatch(step.message, batch.id);
    });
    return results;
  }

  private async resultIn(unit: Edit, batch: Batch, pid: string): Promise<BatchResult> {
    const { access, models, loader } = this.parts;
    const draft = unit.drafts.get(pid);
    const isListed = [...unit.lists.values()].some(
      ({ change }) => change.place.includes(pid) || change.remove.includes(pid),
    );
    if (!draft?.isChanged && !isListed) return { outcome: 'unchanged' };
    const opens =
      draft?.before &&
      opensMore(
        await access.viewOf(undefined, draft.before),
        await access.viewOf(undefined, draft.preview(), findingIn(unit, access.find)),
      );
    if (opens && batch.undoes && !batch.mayOpen && !batch.dryRun) {
      const message = `Undoing it would open ${pid}, which is closed now. If that is meant, send "mayOpen": true.`;
      throw new ScriniumError('conflict', message, because('undo-would-open', { pid }));
    }
    const isPreviewed = batch.dryRun && batch.counts.changed < PREVIEWED;
    const fields = draft ? models.of(draft.record).fields : [];
    return {
      outcome: 'changed',
      opens: opens ? true : undefined,
      ...(isPreviewed && (await differencesIn(unit, pid, fields, loader))),
    };
  }
}
