// The thread that parses one large sheet for `SheetReader`.
import { parentPort, workerData } from 'node:worker_threads';
import { readSheet, type Sheet } from '@scrinium/exchange';
import { type Refusal, refusalOf, ScriniumError } from '@scrinium/model';

export interface SheetJob {
  bytes: Uint8Array;
  ignored: string[];
}

/** Rows and faults come as batches of JSON, so that the receiver need not deserialise them all at once. */
export type SheetAnswer =
  { rows: Uint8Array[]; faults: Uint8Array[]; columnNames: Sheet['columnNames'] } | Refusal;

const BATCH = 500;

function inBatches(items: unknown[]): Uint8Array<ArrayBuffer>[] {
  return Array.from({ length: Math.ceil(items.length / BATCH) }, (_, at) =>
    new TextEncoder().encode(JSON.stringify(items.slice(at * BATCH, (at + 1) * BATCH))),
  );
}

const { bytes, ignored } = workerData as SheetJob;
try {
  const sheet = await readSheet(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), ignored);
  const rows = inBatches(sheet.rows);
  const faults = inBatches(sheet.faults);
  const buffers = [...rows, ...faults].map(({ buffer }) => buffer);
  parentPort?.postMessage({ rows, faults, columnNames: sheet.columnNames } satisfies SheetAnswer, buffers);
} catch (error) {
  if (!(error instanceof ScriniumError)) throw error;
  parentPort?.postMessage(refusalOf(error) satisfies SheetAnswer);
}
