import type { CoreLayer } from '../../core/wire.js';
import type { PlatformLayer } from '../../platform/wire.js';
import { AltoWriter } from './alto-writer.js';
import { Ocr } from './ocr.js';
import { OcrRunner } from './runner.js';
import { type ScanParts, Scans } from './scans.js';

/** How many runs of one account take turns at a time. */
const RUNS_PER_OWNER = 4;

export function wireOcr(
  { catalog, secrets, media, staging, tasks }: PlatformLayer,
  { archive, useCases: { access, checks, editor, models } }: CoreLayer,
  derive: Pick<ScanParts, 'choice' | 'derivatives' | 'textParts'>,
): Ocr {
  const { derivatives } = derive;
  const store = secrets.ocrRuns;
  const scans = new Scans({ access, catalog, models, ...derive });
  const writer = new AltoWriter({ access, checks, derivatives, editor, staging });
  const runner = new OcrRunner({ access, archive, catalog, derivatives, scans, store, tasks, writer });
  tasks.handle('ocr', {
    lane: 'slow',
    run: (id, signal) => runner.run(id, signal),
    findDue: () => store.due(RUNS_PER_OWNER),
  });
  return new Ocr({ access, archive, editor, media, runner, scans, store, tasks });
}
