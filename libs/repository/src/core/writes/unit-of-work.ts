import type { Account, MemberChange, ObjectRecord } from '@scrinium/model';
import type { Draft } from './draft.js';

/** A change to one list of members, while it is being put together. */
export interface ListDraft {
  holder: ObjectRecord;
  change: MemberChange;
  joining: ObjectRecord[];
  leaving: ObjectRecord[];
}

/** All that one write changes: objects, and lists of members. It is committed whole or not at all. */
export class UnitOfWork {
  readonly drafts = new Map<string, Draft>();
  readonly lists = new Map<string, ListDraft>();

  /** `open` refuses an object that the caller may not change. */
  constructor(
    readonly caller: Account,
    private readonly open: (pid: string, evenDeleted: boolean) => Promise<Draft>,
    readonly isIncremental = false,
  ) {}

  async draft(pid: string, evenDeleted = false): Promise<Draft> {
    const draft = this.drafts.get(pid) ?? (await this.open(pid, evenDeleted));
    this.drafts.set(pid, draft);
    return draft;
  }

  add(draft: Draft): void {
    this.drafts.set(draft.record.pid, draft);
  }

  list(holder: ObjectRecord): ListDraft {
    const list = this.lists.get(holder.pid) ?? {
      holder,
      change: { format: 1, remove: [], place: [] },
      joining: [],
      leaving: [],
    };
    this.lists.set(holder.pid, list);
    return list;
  }
}
