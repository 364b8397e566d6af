import { once } from 'node:events';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { type Headers, isXlsx, readSheet, type Sheet } from '@scrinium/exchange';
import { type Account, KeyedMutex, ScriniumError, yieldIfBusy } from '@scrinium/model';
import { PACKAGE_ROOT } from '../../platform/package-root.js';
import type { SheetAnswer, SheetJob } from './sheet-thread.js';

const THREAD = join(PACKAGE_ROOT, 'dist/libs/repository/src/ingest/sheets/sheet-thread.js');
/** A CSV file up to this size is parsed sooner than a thread starts. A small workbook can unpack to a large one. */
const MAX_INLINE_BYTES = 64 * 1024;
const COPY_BYTES = 1024 * 1024;

/** Reads sheets without holding the event loop: the parsers cannot pause, so large sheets go to a thread. */
export class SheetReader {
  /** Each caller has one thread at a time. */
  private readonly mutex = new KeyedMutex();

  async read({ username }: Account, bytes: Buffer, headers: Headers): Promise<Sheet> {
    if (bytes.length <= MAX_INLINE_BYTES && !isXlsx(bytes)) return readSheet(bytes, headers);
    const answer = await this.mutex.run([username], () => readInThread(bytes, headers));
    if ('code' in answer) throw new ScriniumError(answer.code, answer.message, answer.facts);
    return { ...answer, rows: await fromBatches(answer.rows), faults: await fromBatches(answer.faults) };
  }
}

async function readInThread(bytes: Buffer, headers: Headers): Promise<SheetAnswer> {
  // Copied in steps and then transferred, because the thread's own copying would not yield.
  const copy = new Uint8Array(bytes.length);
  for (let from = 0; from < bytes.length; from += COPY_BYTES) {
    await yieldIfBusy();
    copy.set(bytes.subarray(from, from + COPY_BYTES), from);
  }
  const workerData: SheetJob = { bytes: copy, headers };
  const thread = new Worker(THREAD, { workerData, transferList: [copy.buffer], env: {}, execArgv: [] });
  try {
    const [answer] = (await once(thread, 'message')) as [SheetAnswer];
    return answer;
  } finally {
    await thread.terminate();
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
