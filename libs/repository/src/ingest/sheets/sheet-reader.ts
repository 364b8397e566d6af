import { join } from 'node:path';
import { type Headers, isXlsx, readSheet, type Sheet } from '@scrinium/exchange';
import { type Account, KeyedMutex, yieldIfBusy } from '@scrinium/model';
import { PACKAGE_ROOT } from '../../platform/package-root.js';
import { parseInThread } from '../../platform/parse-in-thread.js';
import type { SheetAnswer, SheetJob } from './sheet-thread.js';

const THREAD = join(PACKAGE_ROOT, 'dist/libs/repository/src/ingest/sheets/sheet-thread.js');
/** A CSV file up to this size is parsed sooner than a thread starts. A small workbook can unpack to a large one. */
const MAX_INLINE_BYTES = 64 * 1024;

/** Reads sheets without holding the event loop: the parsers cannot pause, so large sheets go to a thread. */
export class SheetReader {
  /** Each caller has one thread at a time. */
  private readonly mutex = new KeyedMutex();

  async read({ username }: Account, bytes: Buffer, headers: Headers): Promise<Sheet> {
    if (bytes.length <= MAX_INLINE_BYTES && !isXlsx(bytes)) return readSheet(bytes, headers);
    const job: SheetJob = { bytes, headers };
    const answer = await this.mutex.run([username], () => parseInThread<SheetAnswer>(THREAD, job));
    return { ...answer, rows: await fromBatches(answer.rows), faults: await fromBatches(answer.faults) };
  }
}

async function fromBatches<T>(batches: Uint8Array[]): Promise<T[]> {
  const items: T[] = [];
  for (const batch of batches) {
    await yieldIfBusy();
    items.push(...(JSON.parse(new TextDecoder().decode(batch)) as T[]));
  }
  return items;
}
