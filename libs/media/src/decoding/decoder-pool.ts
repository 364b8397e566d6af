import { type ChildProcess, fork } from 'node:child_process';
import { ScriniumError } from '@scrinium/model';
import type { Answer, Jobs, Order } from './decoder-process.js';
import { interrupted } from '../undecodable.js';
import { environmentWithoutSecrets } from './environment.js';

const PROGRAM = new URL('./decoder-process.js', import.meta.url);
const IDLE_MS = 60_000;
/** WebAssembly never gives memory back, so a process that has grown past this is replaced. */
const KEEP_BYTES = 300_000_000;

/** Runs decoders in processes of their own, so that one that crashes or hangs takes nothing else along. */
export class DecoderPool {
  private readonly all = new Set<ChildProcess>();
  /** Each with the timer that ends it. */
  private readonly idle = new Map<ChildProcess, NodeJS.Timeout>();

  constructor(
    private readonly seconds: number,
    private readonly temporaryFolder: string,
  ) {}

  async run<Name extends keyof Jobs>(
    name: Name,
    ...args: Parameters<Jobs[Name]>
  ): Promise<Awaited<ReturnType<Jobs[Name]>>> {
    const child = this.take();
    const { result, error, memory } = await this.ask(child, { name, args });
    // After a failure, a decoder's state cannot be trusted.
    if (error || memory > KEEP_BYTES) child.kill('SIGKILL');
    else this.idle.set(child, setTimeout(() => this.end(child), IDLE_MS).unref());
    if (!error) return result as Awaited<ReturnType<Jobs[Name]>>;
    if (error.code === 'undecodable') throw new ScriniumError('undecodable', error.message);
    throw Object.assign(new Error(error.message), { code: error.code });
  }

  close(): void {
    for (const child of this.all) this.end(child);
  }

  private take(): ChildProcess {
    for (const [child, timer] of this.idle) {
      clearTimeout(timer);
      this.idle.delete(child);
      return child;
    }
    const env = {
      ...environmentWithoutSecrets(),
      TMPDIR: this.temporaryFolder,
      MALLOC_ARENA_MAX: '2',
    };
    const child = fork(PROGRAM, {
      env,
      execArgv: [],
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    this.all.add(child);
    child.on('error', () => this.end(child)).once('exit', () => this.end(child));
    return child;
  }

  private ask(child: ChildProcess, order: Order): Promise<Answer> {
    return new Promise((resolve, reject) => {
      const settle = (outcome: Answer | Error): void => {
        clearTimeout(deadline);
        child.off('message', settle).off('exit', crashed).off('error', crashed);
        if (!(outcome instanceof Error)) {
          resolve(outcome);
          return;
        }
        this.end(child);
        reject(outcome);
      };
      const crashed = (): void => settle(interrupted('its decoder crashed'));
      const deadline = setTimeout(
        () => settle(interrupted(`it took longer than the limit of ${this.seconds} seconds`)),
        this.seconds * 1000,
      );
      child.on('message', settle).on('exit', crashed).on('error', crashed).send(order);
    });
  }

  private end(child: ChildProcess): void {
    clearTimeout(this.idle.get(child));
    this.idle.delete(child);
    this.all.delete(child);
    child.kill('SIGKILL');
  }
}
