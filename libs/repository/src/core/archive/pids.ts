import { isSystemPid, parsePid, ScriniumError, KeyedMutex } from '@scrinium/model';
import type { Storage } from '@scrinium/ocfl';
import { z } from 'zod';
import { MARKS_LOCK, type SharedCount } from '../../platform/platform.js';

export const MARKS_FILE = 'scrinium-pids.json';
const BLOCK = 100;
const NUMBERED = /^(.+):(\d{1,15})$/;

const marksSchema = z.object({
  format: z.literal(1),
  highWater: z.record(z.string(), z.int().min(0)),
});

/** Mints PIDs. The storage root keeps, for each namespace, a mark above which none was ever given. */
export class Pids {
  private readonly mutex = new KeyedMutex();
  private readonly marks = new Map<string, number>();
  /** The number after which minting goes on. After a crash it is the mark, which leaves a gap. */
  private last = 0;
  /** The highest number that this process has seen on an object. */
  private highestSeen = 0;

  constructor(
    private readonly storage: Storage,
    private readonly namespace: string,
    /** Where machines share the repository, they keep the count in the database, under its lock. */
    private readonly shared?: SharedCount,
  ) {}

  /** False if the marks are missing or unreadable, and must be found again from the objects. */
  async load(): Promise<boolean> {
    const bytes = await this.storage.read(MARKS_FILE);
    try {
      const { highWater } = marksSchema.parse(JSON.parse(String(bytes)));
      for (const [namespace, mark] of Object.entries(highWater)) this.raise(namespace, mark);
      return true;
    } catch {
      return false;
    }
  }

  /** Makes sure, once saved, that this PID is not minted again. */
  note(pid: string): void {
    const [, namespace, digits] = NUMBERED.exec(pid) ?? [];
    if (namespace === undefined) return;
    this.raise(namespace, Number(digits));
    if (namespace === this.namespace) this.highestSeen = Math.max(this.highestSeen, Number(digits));
  }

  async mint(namespace = this.namespace): Promise<string> {
    return this.inTurn(async () => {
      if (namespace !== this.namespace) {
        const pid = `${namespace}:${(this.marks.get(namespace) ?? 0) + 1}`;
        if (!NUMBERED.test(parsePid(pid)))
          throw new ScriniumError('conflict', `The namespace ${namespace} has no numbers left.`);
        await this.keep(pid);
        return pid;
      }
      if (this.last >= (this.marks.get(this.namespace) ?? 0)) await this.write(this.last + BLOCK);
      return `${this.namespace}:${++this.last}`;
    });
  }

  /** For a PID that a depositor chooses. Only with `mayRaise` can it be one that is yet to be minted here. */
  async claim(pid: string, mayRaise: boolean): Promise<void> {
    const [, namespace, digits] = NUMBERED.exec(pid) ?? [];
    await this.inTurn(() => {
      if (mayRaise || namespace !== this.namespace || Number(digits) <= this.last) return this.keep(pid);
      throw new ScriniumError(
        'forbidden',
        `${pid} is yet to be minted. Ask for the next PID, or choose another namespace.`,
      );
    });
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const { shared } = this;
    if (!shared) return this.mutex.run([MARKS_LOCK], work);
    return shared.locks.withLock([MARKS_LOCK], async () => {
      const key = `pids ${this.namespace}`;
      const { highestSeen } = this;
      const counted = await shared.facts.get(key);
      await this.load();
      if (counted !== undefined) this.last = Math.max(highestSeen, Number(counted));
      const result = await work();
      await shared.facts.set(key, String(this.last));
      return result;
    });
  }

  private raise(namespace: string, mark: number): void {
    this.marks.set(namespace, Math.max(this.marks.get(namespace) ?? 0, mark));
    if (namespace === this.namespace) this.last = Math.max(this.last, mark);
  }

  private async keep(pid: string): Promise<void> {
    if (isSystemPid(pid))
      throw new ScriniumError('forbidden', `${pid} is in the namespace of the content models.`);
    const [, namespace = '', digits] = NUMBERED.exec(pid) ?? [];
    const isNew = Number(digits) > (this.marks.get(namespace) ?? 0);
    this.note(pid);
    if (isNew) await this.write(this.marks.get(this.namespace) ?? 0);
  }

  /** Also gives back the rest of the block, so that an orderly restart leaves no gap. */
  async save(): Promise<void> {
    await this.inTurn(() => this.write(this.shared ? (this.marks.get(this.namespace) ?? 0) : this.last));
  }

  get hasUnusedBlock(): boolean {
    return !this.shared && (this.marks.get(this.namespace) ?? 0) > this.last;
  }

  private async write(mark: number): Promise<void> {
    const highWater = {
      ...Object.fromEntries(this.marks),
      [this.namespace]: mark,
    };
    // If the write fails, either mark may be the stored one, so only the lower can be trusted.
    this.marks.set(this.namespace, Math.min(mark, this.marks.get(this.namespace) ?? 0));
    await this.storage.replaceFile(MARKS_FILE, Buffer.from(`${JSON.stringify({ format: 1, highWater })}\n`));
    this.marks.set(this.namespace, mark);
  }
}
