import { type DigitalObject, type Summary, unlessGone } from '../api/client';
import { readObject } from '../api/queries';
import { isSubmitted } from '../api/standing';
import { titleIn } from '../describe/rows';
import { differ, isSame } from '../forms/values';
import { randomId } from '../parts/random-id';
import { Store } from '../parts/store';
import { backgroundWork } from '../parts/unsaved';
import { Autosave, deleteSaved, readSaved, unsavedCopyOf } from './autosave';
import { withFields } from './earlier-form';
import type { Plan } from './plans';
import type { SheetReport } from './sheet';
import { type Picked, type SavedFile, UploadQueue } from './upload-queue';
import { blankValues, type DepositValues } from './values';

export type Standing = 'draft' | 'submitted' | 'private' | 'open' | 'closed';

/** What the server keeps of a deposit. */
interface Content {
  /** Makes a repeat of a request harmless. */
  key: string;
  values: DepositValues;
  files: SavedFile[];
  /** The objects that have been made of it so far, by PID. */
  stored: Record<string, Standing>;
  /** Once the rows of a sheet are being sent. */
  sheet?: SheetReport;
}

export type Progress =
  | { step: 'editing'; error?: Error }
  | { step: 'storing'; done: number; total: number }
  /** An earlier request, whose answer was lost, has made `object`, and it is not what `plan` asks for. */
  | { step: 'differing'; object: DigitalObject; plan: Plan; canApply: boolean }
  | { step: 'finished' };

function standingOf(object: Summary): Standing {
  if (object.public) return object.access === 'open' ? 'open' : 'closed';
  if (isSubmitted(object)) return 'submitted';
  return object.state === 'Active' && object.access === 'private' ? 'private' : 'draft';
}

/** The deposits that this tab has opened. They outlive the page, so that their files go on being sent and stored. */
export const openDeposits = new Store<Deposit[]>([]);

/** Call it once their outcomes have been shown. Shown again later, those could be out of date. */
export function forgetFinished(): void {
  openDeposits.set(openDeposits.get().filter(({ progress }) => progress.get().step !== 'finished'));
}

backgroundWork.add(() =>
  openDeposits
    .get()
    .some(
      ({ files, autosave, progress }) =>
        files.isBusy || autosave.isPending || progress.get().step === 'storing',
    ),
);

/** One deposit, from its first file or word until its objects exist. */
export class Deposit {
  readonly key: string;
  readonly files: UploadQueue;
  readonly autosave: Autosave<Content>;
  readonly progress: Store<Progress>;
  readonly stored: Store<Content['stored']>;
  readonly sheet: Store<SheetReport | undefined>;
  /** A sheet and its files. They are sent row by row, and only where they are needed. */
  readonly chosen = new Store<Picked[]>([]);
  /** False until there is something to keep. */
  readonly isBegun: Store<boolean>;
  values: DepositValues;

  constructor(
    readonly id = randomId(),
    saved?: { revision: number; writer?: string; content: Content },
  ) {
    const { key = randomId(), values, files = [], stored = {}, sheet } = saved?.content ?? {};
    this.key = key;
    this.values = withFields({ ...blankValues(), ...values });
    this.stored = new Store(stored);
    this.sheet = new Store(sheet);
    this.isBegun = new Store(saved !== undefined);
    this.progress = new Store<Progress>({ step: sheet?.isFinished ? 'finished' : 'editing' });
    this.files = new UploadQueue(id, files, () => this.touch());
    this.autosave = new Autosave(id, saved ?? { revision: 0 }, () => this.present());
  }

  /** Null if there is no such deposit any more. */
  static async open(id: string): Promise<Deposit | null> {
    const known = openDeposits.get().find((one) => one.id === id);
    if (known) return known;
    const unsaved = unsavedCopyOf<Content>(id);
    const saved = unsaved ?? (await readSaved<Content>(id));
    if (!saved) return null;
    const deposit = new Deposit(id, { ...saved, writer: unsaved?.writer });
    await deposit.reconcile();
    deposit.register();
    if (unsaved) deposit.touch();
    return deposit;
  }

  static into(home: string): Deposit {
    const deposit = new Deposit();
    deposit.values.home = home;
    return deposit;
  }

  /** The PIDs of the drafts that have been made of it. */
  get drafts(): string[] {
    return Object.entries(this.stored.get()).flatMap(([pid, standing]) => (standing === 'draft' ? pid : []));
  }

  /** Whether every file has become an object. */
  get isAllStored(): boolean {
    return (
      this.values.kind === 'files' && this.files.all.length === 0 && Object.keys(this.stored.get()).length > 0
    );
  }

  get title(): string {
    const { kind, fields } = this.values;
    if (kind === 'sheet')
      return this.sheet.get()?.batch ?? this.chosen.get()[0]?.path.replace(/\/.*/, '') ?? '';
    return titleIn(fields) ?? this.files.all[0]?.path.replace(/\/.*/, '') ?? '';
  }

  setValues(values: DepositValues): void {
    const isChanged = differ(values, this.values) || !isSame(values.fields, this.values.fields);
    this.values = values;
    if (isChanged && (this.isBegun.get() || differ({ ...values, kind: 'files', home: '' }, blankValues())))
      this.touch();
  }

  touch(): void {
    this.autosave.touch();
    if (!openDeposits.get().includes(this) && !this.autosave.isStopped) this.register();
    this.isBegun.set(true);
  }

  noteStored(object: Summary): void {
    this.stored.set({ ...this.stored.get(), [object.pid]: standingOf(object) });
    this.touch();
  }

  /** Finds the objects that were made of its files by requests whose answers never came. */
  async reconcile(): Promise<void> {
    for (const pid of await this.files.reconcile()) {
      const object = await readObject(pid).catch(unlessGone);
      if (object) this.noteStored(object);
    }
  }

  /** Its objects exist, so nothing of it need be kept. A record that cannot be removed now opens as having no files left. */
  async finish(): Promise<void> {
    await this.autosave.stop();
    await this.files.remove(
      this.files.all.map(({ id }) => id),
      false,
    );
    await deleteSaved(this.id).catch(() => undefined);
    this.progress.set({ step: 'finished' });
  }

  /** Throws it away with its uploads. Objects that were made of it stay. */
  static async discard(id: string): Promise<void> {
    const deposit = openDeposits.get().find((one) => one.id === id);
    await deposit?.autosave.stop();
    await deleteSaved(id).catch((error: unknown) => {
      deposit?.autosave.resume();
      throw error;
    });
    await deposit?.close();
  }

  /** Drops this tab's copy, and leaves the server's as it is. */
  async close(): Promise<void> {
    await this.autosave.stop();
    await this.files.remove(
      this.files.all.map(({ id }) => id),
      false,
    );
    openDeposits.set(openDeposits.get().filter((one) => one !== this));
  }

  private register(): void {
    openDeposits.set([...openDeposits.get().filter(({ id }) => id !== this.id), this]);
  }

  private present() {
    const { key, values } = this;
    const sheet = this.sheet.get();
    const files = this.files.saved;
    return {
      title: this.title
        .replace(/\p{Cc}/gu, ' ')
        .slice(0, 400)
        .toWellFormed(),
      files: values.kind === 'sheet' ? this.chosen.get().length : files.length,
      finished: sheet?.isFinished ?? false,
      content: { key, values, files, stored: this.stored.get(), sheet },
    };
  }
}
