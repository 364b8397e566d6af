import { isSystemPid, parsePid, ScriniumError, Turns } from '@scrinium/model';
import type { Storage } from '@scrinium/ocfl';
import { z } from 'zod';

export const MARKS_FILE = 'scrinium-pids.json';
const BLOCK = 100;
const NUMBERED = /^(.+):(\d{1,15})$/;

const marksSchema = z.object({
  format: z.literal(1),
  highWater: z.record(z.string(), z.int().min(0)),
});

/** Mints PIDs. The storage root keeps, for each namespace, a mark above which none was ever given. */
export class Pids {
  private readonly turns = new Turns();
  private readonly marks = new Map<string, number>();
  private last = 0;

  constructor(
    private readonly storage: Storage,
    private readonly namespace: string,
  ) {}

  /** False if the marks are missing or unreadable, and must be found again from the objects. */
  async load(): Promise<boolean> {
    const bytes = await this.storage.read(MARKS_FILE);
    try {
      const { highWater } = marksSchema.parse(JSON.parse(String(bytes)));
      for (const [namespace, mark] of Object.entries(highWater)) this.note(`${namespace}:${mark}`);
      return true;
    } catch {
      return false;
    }
  }

  /** Makes sure, once saved, that this PID is not minted again. */
  note(pid: string): void {
    const [, namespace, digits] = NUMBERED.exec(pid) ?? [];
    if (namespace === undefined) return;
    this.marks.set(namespace, Math.max(this.marks.get(namespace) ?? 0, Number(digits)));
    if (namespace === this.namespace) this.last = Math.max(this.last, Number(digits));
  }

  async mint(namespace = this.namespace): Promise<string> {
    return this.turns.take(['marks'], async () => {
      if (namespace !== this.namespace) {
        const pid = `${namespace}:${(this.marks.get(namespace) ?? 0) + 1}`;
        await this.keep(parsePid(pid));
        return pid;
      }
      if (this.last >= (this.marks.get(this.namespace) ?? 0)) await this.write(this.last + BLOCK);
      return `${this.namespace}:${++this.last}`;
    });
  }

  /** For a PID that a depositor chooses. Only with `mayRaise` can it be one that is yet to be minted here. */
  async claim(pid: string, mayRaise: boolean): Promise<void> {
    const [, namespace, digits] = NUMBERED.exec(pid) ?? [];
    if (!mayRaise && namespace === this.namespace && Number(digits) > this.last)
      throw new ScriniumError(
        'forbidden',
        `${pid} is yet to be minted. Ask for the next PID, or choose another namespace.`,
      );
    await this.turns.take(['marks'], () => this.keep(pid));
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
    await this.turns.take(['marks'], () => this.write(this.last));
  }

  get hasUnusedBlock(): boolean {
    return (this.marks.get(this.namespace) ?? 0) > this.last;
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
