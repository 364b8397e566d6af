import type { BatchStore, OcrRunStore } from '@scrinium/catalog';
import {
  type Account,
  type Batch,
  type BatchChange,
  type BatchItem,
  type BatchResult,
  isRefusal,
  ocrLanguagesOf,
  type OcrRun,
  refusalOf,
  ScriniumError,
} from '@scrinium/model';
import type { Editor } from '../../core/writes/editor.js';
import type { Ocr } from '../../derive/ocr/ocr.js';
import { IN_HAND } from './step.js';

const runIdOf = (batch: string, { position }: BatchItem): string => `${batch}-${position}`;

/** One that has stored any page counts as changed, so that the batch offers its undo. */
function resultOf({ stored, error, failures }: OcrRun): BatchResult {
  const fault = error ?? failures[0]?.error;
  return { outcome: stored > 0 ? 'changed' : fault ? 'failed' : 'unchanged', error: fault };
}

/** A batch of OCR starts a run for each object, and is running until they have ended. So an undo misses no version. */
export class OcrBatches {
  constructor(
    private readonly store: BatchStore,
    private readonly runs: OcrRunStore,
    private readonly ocr: Ocr,
    private readonly editor: Editor,
  ) {}

  async check(changes: BatchChange[]): Promise<void> {
    const languages = ocrLanguagesOf({ changes });
    if (!languages) return;
    if (changes.length > 1)
      throw new ScriniumError('invalid-request', 'A batch that runs OCR can make no other change.');
    await this.ocr.demandLanguages(languages);
  }

  /** A batch that waits for its runs needs no place in the quick lane. */
  async withoutWaiting(ids: string[]): Promise<string[]> {
    const waiting = ids.length > 0 ? await this.runs.runningBatches() : [];
    return ids.filter((id) => !waiting.includes(id));
  }

  /** False while some of these objects are being read. */
  async advance(batch: Batch, caller: Account, items: BatchItem[]): Promise<boolean> {
    const results: (BatchResult & { position: number })[] = [];
    for (const item of items)
      results.push({ position: item.position, ...(await this.resultFor(batch, caller, item)) });
    // A batch goes on from the count of its results, so they are stored in order.
    const waiting = results.findIndex(({ outcome }) => outcome === 'waiting');
    await this.store.record(batch.id, waiting === -1 ? results : results.slice(0, waiting));
    return waiting === -1;
  }

  /** Stops the runs of the objects in hand, and counts those that have changed. */
  async stop(caller: Account, id: string): Promise<void> {
    const batch = await this.store.find(id);
    if (!batch || !ocrLanguagesOf(batch)) return;
    const items = await this.store.items(id, 'waiting', 0, IN_HAND);
    for (const item of items) await this.ocr.end(caller, runIdOf(id, item));
    for (const item of items) {
      const run = await this.runs.find(runIdOf(id, item));
      if (run?.stored) await this.store.record(id, [{ position: item.position, ...resultOf(run) }]);
    }
  }

  private async resultFor(batch: Batch, caller: Account, item: BatchItem): Promise<BatchResult> {
    const id = runIdOf(batch.id, item);
    const run = await this.runs.find(id);
    if (run) return run.state === 'running' ? { outcome: 'waiting' } : resultOf(run);
    const languages = ocrLanguagesOf(batch) ?? [];
    try {
      const view = await this.editor.check({ caller, pid: item.pid });
      if (!(await this.ocr.hasPagesToRead(view, languages))) return { outcome: 'unchanged' };
      if (batch.dryRun) return { outcome: 'changed' };
      await this.ocr.add(caller, view, languages, { id, batch: batch.id });
      return { outcome: 'waiting' };
    } catch (error) {
      if (!isRefusal(error)) throw error;
      return { outcome: 'failed', error: refusalOf(error) };
    }
  }
}
