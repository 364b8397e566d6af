import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import type { OcrRunStore } from '@scrinium/catalog';
import type { Media } from '@scrinium/media';
import { type Account, because, type OcrRun, ScriniumError } from '@scrinium/model';
import { type Access, demandWriter } from '../../core/access/access.js';
import type { ObjectView } from '../../core/access/object-view.js';
import type { Archive } from '../../core/archive/archive.js';
import type { Editor } from '../../core/writes/editor.js';
import type { Tasks } from '../../platform/tasks/tasks.js';
import { pause } from '../../platform/wait.js';
import type { OcrRunner } from './runner.js';
import { type Scans, scansOf } from './scans.js';

const KEPT_MS = 30 * 24 * 60 * 60 * 1000;
const POLL_MS = 50;

interface Parts {
  access: Access;
  archive: Archive;
  editor: Editor;
  media: Media;
  runner: OcrRunner;
  scans: Scans;
  store: OcrRunStore;
  tasks: Tasks;
}

export interface OcrLanguage {
  code: string;
  /** The one that reads it when it is asked for alone. */
  engine: string;
  version: string;
}

/** Starts and stops runs of OCR, and tells how they stand. `OcrRunner` does the work. */
export class Ocr {
  constructor(private readonly parts: Parts) {}

  async languages(): Promise<OcrLanguage[]> {
    const found = new Map<string, OcrLanguage>();
    for (const { name, version, languages } of (await this.parts.media.ocr.engines()).toReversed())
      for (const code of languages) found.set(code, { code, engine: name, version });
    return [...found.values()].sort((a, b) => (a.code < b.code ? -1 : 1));
  }

  async demandLanguages(languages: string[]): Promise<void> {
    await this.parts.media.ocr.engineFor(languages);
  }

  async start(caller: Account, pid: string, languages: string[]): Promise<OcrRun> {
    demandWriter(caller);
    const view = await this.parts.editor.check({ caller, pid });
    await this.demandLanguages(languages);
    if (!this.canHaveScans(view)) {
      const message = `${pid} has no Active picture or PDF, and is no Book or Container, so there is nothing to read.`;
      throw new ScriniumError('invalid-request', message, because('ocr-no-scans'));
    }
    return this.add(caller, view, languages);
  }

  /** Refuses a missing language before anything is stored, and gives what is to be called with the new object. */
  async forDeposit(
    caller: Account,
    languages: string[] | undefined,
  ): Promise<(made: ObjectView) => Promise<ObjectView>> {
    if (languages) await this.demandLanguages(languages);
    return async (made) => {
      // A deposit that is sent again must not start it again.
      if (languages && this.canHaveScans(made) && !(await this.parts.store.latestOf(made.object.record.pid)))
        await this.add(caller, made, languages);
      return made;
    };
  }

  /** The run that is under way, or else the last. */
  async read(caller: Account, pid: string): Promise<OcrRun | undefined> {
    const { object } = await this.parts.access.inspect(caller, pid);
    return this.parts.store.latestOf(object.record.pid);
  }

  /** Gives the run as it is when it has ended, after `ms`, or when the caller leaves. */
  async waitFor(run: OcrRun, ms: number, leaving: AbortSignal): Promise<OcrRun> {
    const { store, tasks } = this.parts;
    const until = performance.now() + ms;
    let latest: OcrRun | undefined = run;
    while (
      latest?.state === 'running' &&
      performance.now() < until &&
      !leaving.aborted &&
      !tasks.signal.aborted
    ) {
      await pause(POLL_MS, leaving);
      latest = await store.find(run.id);
    }
    return latest ?? run;
  }

  /** What it has stored stays. Whoever started it may stop it, also while a review keeps them from editing. */
  async stop(caller: Account, pid: string): Promise<void> {
    const run = await this.read(caller, pid);
    if (run?.owner !== caller.username) await this.parts.editor.check({ caller, pid });
    if (run) await this.end(caller, run.id);
  }

  async end({ username }: Account, id: string): Promise<void> {
    const message = `It was stopped by ${username}.`;
    await this.parts.runner.end(id, {
      code: 'interrupted',
      message,
      ...because('ocr-stopped', { username }),
    });
  }

  async hasPagesToRead(view: ObjectView, languages: string[]): Promise<boolean> {
    const works = this.parts.scans.withoutText(view, languages);
    const { done } = await works.next();
    await works.return(undefined);
    return !done;
  }

  /** The caller's right has been checked. An object has one run at a time, and asking for that again gives it. */
  async add(
    caller: Account,
    view: ObjectView,
    asked: string[],
    { id, batch }: Pick<OcrRun, 'id' | 'batch'> = { id: randomUUID() },
  ): Promise<OcrRun> {
    const { archive, store, tasks } = this.parts;
    const { pid } = view.object.record;
    const languages = [...new Set(asked)];
    return archive.withLock([`ocr ${pid}`], async () => {
      const running = await store.latestOf(pid);
      if (running?.state === 'running') {
        if (batch === undefined && isDeepStrictEqual(running.languages, languages)) return running;
        const message = `The text of ${pid} is being recognised already. Wait for that to end, or stop it.`;
        throw new ScriniumError('conflict', message, because('ocr-running'));
      }
      const run: OcrRun = {
        ...{ id, pid, owner: caller.username, languages, batch },
        state: 'running',
        started: new Date().toISOString(),
        ...{ done: 0, stored: 0, skipped: 0, failed: 0, failures: [] },
        next: { work: 0, done: 0, failed: [] },
      };
      await store.add(run, new Date(Date.now() - KEPT_MS).toISOString());
      tasks.wakeAll();
      return run;
    });
  }

  private canHaveScans(view: ObjectView): boolean {
    return this.parts.scans.encloses(view) || scansOf(view).length > 0;
  }
}
