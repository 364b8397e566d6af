import { Readable } from 'node:stream';
import { type OcrEngine, writeAlto } from '@scrinium/media';
import {
  type Account,
  limitOf,
  messageInBatch,
  type OcrRun,
  type OcrWork,
  SYSTEM_USER,
} from '@scrinium/model';
import type { Access } from '../../core/access/access.js';
import type { Source } from '../../core/archive/source.js';
import type { Editor } from '../../core/writes/editor.js';
import type { DatastreamChecks } from '../../core/writes/known-datastreams.js';
import type { Staging } from '../../platform/staging.js';
import type { Derivatives } from '../derivatives.js';
import { readPage } from './page-reader.js';
import { isRecognised, scansOf, takesOcr } from './scans.js';

export interface WriterParts {
  access: Access;
  editor: Editor;
  checks: DatastreamChecks;
  derivatives: Derivatives;
  staging: Staging;
}

/** What all pages of one turn of a run share. */
export interface Turn {
  run: OcrRun;
  caller: Account;
  engine: OcrEngine;
  signal: AbortSignal;
}

/** Stores what was read of one object as its next version. */
export class AltoWriter {
  constructor(private readonly parts: WriterParts) {}

  /** The scan, unless the object has got text or another file since the run was planned. It refuses one that may not be edited. */
  async sourceFor(turn: Turn, { pid, digest }: OcrWork): Promise<Source | undefined> {
    const view = await this.parts.editor.check({ caller: await this.authorOf(turn, pid), pid });
    if (!takesOcr(view.object.record, digest, turn.run.languages)) return undefined;
    return scansOf(view).find((scan) => scan.digest === digest);
  }

  /** False if the text is no longer wanted. `pages` have all been read. */
  async store(turn: Turn, work: OcrWork, pages: number[]): Promise<boolean> {
    const { access, editor, checks, derivatives, staging } = this.parts;
    const { run, engine, signal } = turn;
    const source = await this.sourceFor(turn, work);
    // It may have been stored just before a crash, and not yet counted.
    if (!source) return isRecognised((await access.find(work.pid))?.record, work.digest, run.languages);
    async function* recognised(scan: Source) {
      for (const page of pages) yield await readPage(derivatives, scan, page, engine, signal);
    }
    return staging.receiving(async (intake) => {
      const staged = await intake.stage(
        Readable.from(writeAlto(engine, recognised(source))),
        () => undefined,
      );
      const { datastream } = await checks.file('OCR', staged, 'ocr.alto.xml');
      const { name, version, languages } = engine;
      const isPartial = pages.length < work.pages.length || undefined;
      const from = `sha512:${source.digest}`;
      let isWanted = false;
      await editor.edit({ caller: await this.authorOf(turn, work.pid), pid: work.pid }, async (draft) => {
        // Again, now that the object is locked.
        isWanted = (await this.sourceFor(turn, work)) !== undefined;
        const made = { engine: name, version, languages, from, ...(isPartial && { isPartial }) };
        if (isWanted) draft.put({ ...datastream, recognised: made });
        return messageInBatch(
          `Recognised the text with ${name} ${version} (${languages.join('+')})`,
          run.batch,
        );
      });
      return isWanted;
    });
  }

  /**
   * A deposit is often submitted or approved before its scans are read, and its owner may then not edit it. The
   * repository finishes what was asked for in its own name. An undo knows only the versions of a batch's owner.
   */
  private async authorOf({ caller, run }: Turn, pid: string): Promise<Account> {
    const isInReview = async (one: string) => {
      const view = await this.parts.access.view(caller, one);
      const limit = limitOf(view.viewer, 'edit', view);
      return limit !== undefined && limit !== 'account-reads';
    };
    // Not for a member that is locked by itself, as the right to edit was shown only for the run's own object.
    const isTakenOver = run.batch === undefined && (await isInReview(pid)) && (await isInReview(run.pid));
    return isTakenOver ? { ...caller, username: SYSTEM_USER, admin: true } : caller;
  }
}
