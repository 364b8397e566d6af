import type { Secrets } from '@scrinium/catalog';
import {
  type Account,
  because,
  type DepositForm,
  type DepositFormSummary,
  quoted,
  ScriniumError,
} from '@scrinium/model';
import { demandWriter } from '../access/access.js';
import type { ResumableUploads } from './resumable-uploads.js';

/** For each account: so many unfinished ones, and the latest so many finished ones. */
const MAX_FORMS = 100;

/** Deposits that were begun in the pages. Each is its owner's alone, as its uploads are. */
export class DepositForms {
  constructor(
    private readonly store: Secrets['depositForms'],
    private readonly uploads: ResumableUploads,
  ) {}

  list(caller: Account, finished: boolean): Promise<DepositFormSummary[]> {
    return this.store.list(caller.username, finished);
  }

  async read(caller: Account, id: string): Promise<DepositForm> {
    const form = await this.store.find(caller.username, id);
    if (form) return form;
    throw new ScriniumError('not-found', `You have no deposit ${quoted(id)}.`);
  }

  /** `revision` is the one that the caller last saw, or 0 for a new form. */
  async save(caller: Account, given: Omit<DepositForm, 'owner' | 'modified'>): Promise<DepositFormSummary> {
    demandWriter(caller);
    const { username: owner } = caller;
    const others = (await this.list(caller, given.finished)).filter(({ id }) => id !== given.id);
    if (!given.finished && others.length >= MAX_FORMS)
      throw new ScriniumError(
        'conflict',
        `You have ${MAX_FORMS} unfinished deposits. Finish or discard one first.`,
        because('too-many-deposits', { most: MAX_FORMS }),
      );
    const form = { ...given, owner, revision: given.revision + 1, modified: new Date().toISOString() };
    if (!(await this.store.save(form)))
      throw new ScriniumError(
        'precondition-failed',
        `The deposit ${given.id} is no longer at revision ${given.revision}. Read it again.`,
      );
    for (const { id } of others.slice(MAX_FORMS - 1)) await this.store.remove(owner, id);
    return form;
  }

  /** With the uploads that wait for it. Objects that were made of it stay. */
  async discard(caller: Account, id: string): Promise<void> {
    for (const upload of await this.uploads.list(caller, id)) await this.uploads.folder.remove(upload.id);
    await this.store.remove(caller.username, id);
  }
}
