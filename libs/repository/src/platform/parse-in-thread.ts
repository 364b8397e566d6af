import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { codeOf, ScriniumError, yieldIfBusy } from '@scrinium/model';

const COPY_BYTES = 1024 * 1024;
const HEAP_MB = 2048;

export type ThreadRefusal = Pick<ScriniumError, 'code' | 'message' | 'facts'>;

/** Runs a parser that cannot pause in a thread of its own. The thread posts one message: its answer, or a refusal. */
export async function parseInThread<Answer extends object>(
  program: string,
  job: { bytes: Uint8Array },
): Promise<Answer> {
  // Copied in steps and then transferred, because the thread's own copying would not yield.
  const bytes = new Uint8Array(job.bytes.length);
  for (let from = 0; from < bytes.length; from += COPY_BYTES) {
    await yieldIfBusy();
    bytes.set(job.bytes.subarray(from, from + COPY_BYTES), from);
  }
  const thread = new Worker(program, {
    workerData: { ...job, bytes },
    transferList: [bytes.buffer],
    env: {},
    execArgv: [],
    resourceLimits: { maxOldGenerationSizeMb: HEAP_MB },
  });
  try {
    const [answer] = (await once(thread, 'message')) as [Answer | ThreadRefusal];
    if (!('code' in answer)) return answer;
    throw new ScriniumError(answer.code, answer.message, answer.facts);
  } catch (error) {
    if (codeOf(error) !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
    throw new ScriniumError('too-large', `The file takes more than ${HEAP_MB} MB of memory to read.`);
  } finally {
    await thread.terminate();
  }
}
