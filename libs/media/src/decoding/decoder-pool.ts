import { type ChildProcess, fork } from 'node:child_process';
import { ScriniumError } from '@scrinium/model';
import type { JobReply, Jobs, JobRequest } from './decoder-process.js';
import { interrupted } from '../undecodable.js';
import { environmentWithoutSecrets } from './environment.js';
import { lowerPriority } from './priority.js';
import { killWithParent } from './watchdog.js';

const PROGRAM = new URL('./decoder-process.js', import.meta.url);
const IDLE_MS = 60_000;
/** For a process that is idle beside another, so that a burst of work does not keep its memory. */
const SPARE_IDLE_MS = 5000;
/** WebAssembly never gives memory back, so a process that has grown past this is replaced. */
const KEEP_BYTES = 300_000_000;
/** Most jobs take less time than starting a process does, so an aborted job gets this long to finish. */
const GRACE_MS = 250;

/** Runs decoders in processes of their own, so that one that crashes or hangs takes nothing else along. */
export class DecoderPool {
  private readonly all = new Set<ChildProcess>();
  /** The idle processes, each with the timer that ends it. */
  private readonly idle = new Map<ChildProcess, NodeJS.Timeout>();
  /** Busy processes that get no further job. */
  private readonly retired = new WeakSet<ChildProcess>();

  constructor(
    private readonly seconds: number,
    private readonly temporaryFolder: string,
    private readonly isBackground = false,
  ) {}

  /** When `signal` aborts, the job's process is killed, unless it answers within a moment. */
  async run<Name extends keyof Jobs>(
    name: Name,
    args: Parameters<Jobs[Name]>,
    signal?: AbortSignal,
    maxSeconds = Infinity,
  ): Promise<Awaited<ReturnType<Jobs[Name]>>> {
    signal?.throwIfAborted();
    const child = this.take();
    const { result, error, memory } = await this.ask(
      child,
      { name, args },
      signal,
      Math.min(maxSeconds, this.seconds),
    );
    // After a failure, a decoder's state cannot be trusted.
    if (error || memory > KEEP_BYTES || this.retired.has(child)) child.kill('SIGKILL');
    else this.keepIdle(child);
    if (!error) return result as Awaited<ReturnType<Jobs[Name]>>;
    if (error.code === 'undecodable') throw new ScriniumError('undecodable', error.message);
    throw Object.assign(new Error(error.message), { code: error.code });
  }

  /** Ends the idle processes now, and the busy ones after their jobs. */
  retireAll(): void {
    for (const child of this.all) {
      if (this.idle.has(child)) this.end(child);
      else this.retired.add(child);
    }
  }

  close(): void {
    for (const child of this.all) this.end(child);
  }

  private keepIdle(child: ChildProcess): void {
    const endIfSpare = (): void => {
      if (this.all.size > 1) this.end(child);
      else this.idle.set(child, setTimeout(() => this.end(child), IDLE_MS - SPARE_IDLE_MS).unref());
    };
    this.idle.set(child, setTimeout(endIfSpare, SPARE_IDLE_MS).unref());
  }

  /** The one that was used last, so that spare ones stay idle and end. */
  private take(): ChildProcess {
    const last = [...this.idle.keys()].at(-1);
    if (last) {
      clearTimeout(this.idle.get(last));
      this.idle.delete(last);
      return last;
    }
    const env = {
      ...environmentWithoutSecrets(),
      TMPDIR: this.temporaryFolder,
      MALLOC_ARENA_MAX: '2',
      // Node's default. With the server's number, a join would decode that many tiles at once.
      UV_THREADPOOL_SIZE: '4',
    };
    const child = fork(PROGRAM, {
      env,
      execArgv: [],
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    killWithParent(child);
    if (this.isBackground) lowerPriority(child);
    this.all.add(child);
    child.on('error', () => this.end(child)).once('exit', () => this.end(child));
    return child;
  }

  private ask(
    child: ChildProcess,
    request: JobRequest,
    signal: AbortSignal | undefined,
    seconds: number,
  ): Promise<JobReply> {
    return new Promise((resolve, reject) => {
      let grace: NodeJS.Timeout | undefined;
      const stopWaiting = (): void => {
        clearTimeout(deadline);
        clearTimeout(grace);
        signal?.removeEventListener('abort', aborted);
        child.off('message', answered).off('exit', crashed).off('error', crashed);
      };
      const answered = (answer: JobReply): void => {
        stopWaiting();
        resolve(answer);
      };
      const fail = (error: Error): void => {
        stopWaiting();
        this.end(child);
        reject(error);
      };
      const crashed = (): void => fail(interrupted('its decoder crashed'));
      const aborted = (): void => {
        grace = setTimeout(() => fail(signal?.reason as Error), GRACE_MS);
      };
      signal?.addEventListener('abort', aborted, { once: true });
      const deadline = setTimeout(
        () => fail(interrupted(`it took longer than the limit of ${seconds} seconds`)),
        seconds * 1000,
      );
      child.on('message', answered).on('exit', crashed).on('error', crashed).send(request);
    });
  }

  private end(child: ChildProcess): void {
    clearTimeout(this.idle.get(child));
    this.idle.delete(child);
    this.all.delete(child);
    child.kill('SIGKILL');
  }
}
