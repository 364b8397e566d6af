import { setMaxListeners } from 'node:events';
import type { Catalog, OcrRunStore } from '@scrinium/catalog';
import {
  because,
  isRefusal,
  mapAhead,
  type OcrRun,
  type OcrWork,
  type Refusal,
  refusalOf,
  ScriniumError,
} from '@scrinium/model';
import type { Access } from '../../core/access/access.js';
import type { Archive } from '../../core/archive/archive.js';
import type { Tasks } from '../../platform/tasks/tasks.js';
import type { Derivatives } from '../derivatives.js';
import type { AltoWriter, Turn } from './alto-writer.js';
import { readPage } from './page-reader.js';
import type { Scans } from './scans.js';

/** After this time a run begins no further page while another waits. */
const TURN_MS = 5000;
const LISTED_FAILURES = 100;

interface Parts {
  access: Access;
  archive: Archive;
  catalog: Catalog;
  derivatives: Derivatives;
  scans: Scans;
  store: OcrRunStore;
  tasks: Tasks;
  writer: AltoWriter;
}

interface Page {
  work: OcrWork;
  page: number;
}

/** Each step of a run is made under it, so nothing is stored once a stop has been answered. */
const lockOf = (id: string): string => `ocr ${id}`;

/** The task of a run of OCR. It can be cut off at any point, and then goes on where it was. */
export class OcrRunner {
  /** By the id of their run: the turns in this process. */
  private readonly turns = new Map<string, AbortController>();

  constructor(private readonly parts: Parts) {}

  async run(id: string, stopping: AbortSignal): Promise<void> {
    const { store } = this.parts;
    const run = await store.find(id);
    if (run?.state !== 'running') return;
    const turn = new AbortController();
    const abort = () => turn.abort();
    setMaxListeners(0, turn.signal);
    stopping.throwIfAborted();
    stopping.addEventListener('abort', abort);
    this.turns.set(id, turn);
    try {
      if (await this.takeTurn(run, turn.signal)) await this.end(id);
    } catch (error) {
      if (turn.signal.aborted) return;
      if (!isRefusal(error)) throw error;
      await this.end(id, refusalOf(error));
    } finally {
      // Ends the pages that were begun ahead.
      abort();
      stopping.removeEventListener('abort', abort);
      this.turns.delete(id);
      if (!stopping.aborted) await store.endTurn(id);
    }
  }

  /** Does nothing to a run that has ended. Another machine that has it in hand notices after its next page. */
  async end(id: string, error?: Refusal): Promise<void> {
    const { archive, store, tasks } = this.parts;
    await archive.withLock([lockOf(id)], async () => {
      const run = await store.find(id);
      const state = error ? 'failed' : 'done';
      if (!run || !(await store.save({ ...run, state, error, finished: new Date().toISOString() }))) return;
      this.turns.get(id)?.abort();
      if (run.batch) await tasks.queue('batch', run.batch);
    });
  }

  /** True if nothing is left to do. */
  private async takeTurn(run: OcrRun, signal: AbortSignal): Promise<boolean> {
    const { archive, catalog, derivatives, store } = this.parts;
    const { ocr } = derivatives.media;
    const caller = await catalog.accounts.find(run.owner);
    if (!caller || caller.disabled)
      throw new ScriniumError(
        'forbidden',
        `The account ${run.owner} is disabled.`,
        because('account-disabled'),
      );
    const turn = { run, caller, engine: await ocr.engineFor(run.languages), signal };
    const plan = (await store.planOf(run.id)) ?? (await this.plan(turn));
    run.total = plan.reduce((sum, { pages }) => sum + pages.length, 0);
    if (!(await store.save(run))) return false;
    // Far enough ahead that the engines stay busy during a slow page or a commit.
    const results = mapAhead(this.pagesInTurn(run, plan), 2 * ocr.options.pages, async (one) => ({
      ...one,
      error: await refusalIn(this.read(turn, one), signal),
    }));
    for await (const { error, ...one } of results) {
      const isRunning = await archive.withLock([lockOf(run.id)], async () => {
        if ((await store.find(run.id))?.state !== 'running') return false;
        await this.finishPage(turn, one, error);
        return store.save(run);
      });
      if (!isRunning) return false;
    }
    return run.next.work === plan.length;
  }

  private async plan({ run, caller, signal }: Turn): Promise<OcrWork[]> {
    const { access, scans, store } = this.parts;
    const plan: OcrWork[] = [];
    for await (const work of scans.withoutText(await access.view(caller, run.pid), run.languages, { signal }))
      plan.push(work);
    await store.savePlan(run.id, plan);
    return plan;
  }

  private async *pagesInTurn({ id, next }: OcrRun, plan: OcrWork[]): AsyncGenerator<Page> {
    const began = Date.now();
    let skip = next.done;
    for (const work of plan.slice(next.work)) {
      for (const page of work.pages.slice(skip)) {
        const isOver = Math.abs(Date.now() - began) > TURN_MS;
        if (isOver && (await this.parts.store.due(2)).some((other) => other !== id)) return;
        yield { work, page };
      }
      skip = 0;
    }
  }

  private async read(turn: Turn, { work, page }: Page): Promise<void> {
    const source = await this.parts.writer.sourceFor(turn, work);
    if (source) await readPage(this.parts.derivatives, source, page, turn.engine, turn.signal);
  }

  /** Counts a page, and after an object's last stores them. */
  private async finishPage(turn: Turn, { work, page }: Page, error: Refusal | undefined): Promise<void> {
    const { run } = turn;
    const { pid } = work;
    const fail = (count: number, failure: OcrRun['failures'][number]) => {
      run.failed += count;
      if (run.failures.length < LISTED_FAILURES) run.failures.push(failure);
    };
    run.done++;
    if (error) {
      fail(1, { pid, page, error });
      run.next.failed.push(page);
    }
    if (++run.next.done < work.pages.length) return;
    const failed = new Set(run.next.failed);
    const read = work.pages.filter((one) => !failed.has(one));
    run.next = { work: run.next.work + 1, done: 0, failed: [] };
    if (read.length === 0) return;
    const count = (isStored: boolean) => (run[isStored ? 'stored' : 'skipped'] += read.length);
    const refusal = await refusalIn(this.parts.writer.store(turn, work, read).then(count), turn.signal);
    if (refusal) fail(read.length, { pid, error: refusal });
  }
}

/** One page that is refused does not end the run. An engine that a stop has killed says nothing about its page. */
async function refusalIn(work: Promise<unknown>, signal: AbortSignal): Promise<Refusal | undefined> {
  try {
    await work;
    return undefined;
  } catch (error) {
    if (signal.aborted || !isRefusal(error)) throw error;
    return refusalOf(error);
  }
}
