// The thread that parses one large sheet for `SheetReader`.
import { parentPort, workerData } from 'node:worker_threads';
import { type Headers, readSheet, type Sheet } from '@scrinium/exchange';
import { ScriniumError } from '@scrinium/model';
import type { ThreadRefusal } from '../../platform/parse-in-thread.js';

export interface SheetJob {
  bytes: Uint8Array;
  headers: Headers;
}

/** Rows and faults come as batches of JSON, so that the receiver need not deserialise them all at once. */
export type SheetAnswer = Omit<Sheet, 'rows' | 'faults'> & { rows: Uint8Array[]; faults: Uint8Array[] };

const BATCH = 500;

function inBatches(items: unknown[]): Uint8Array<ArrayBuffer>[] {
  return Array.from({ length: Math.ceil(items.length / BATCH) }, (_, at) =>
    new TextEncoder().encode(JSON.stringify(items.slice(at * BATCH, (at + 1) * BATCH))),
  );
}

const { bytes, headers } = workerData as SheetJob;
try {
  const sheet = await readSheet(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), headers);
  const rows = inBatches(sheet.rows);
  const faults = inBatches(sheet.faults);
  const buffers = [...rows, ...faults].map(({ buffer }) => buffer);
  parentPort?.postMessage({ ...sheet, rows, faults } satisfies SheetAnswer, buffers);
} catch (error) {
  if (!(error instanceof ScriniumError)) throw error;
  const { code, message, facts } = error;
  parentPort?.postMessage({ code, message, facts } satisfies ThreadRefusal);
}
