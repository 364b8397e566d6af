import { api, body, pageUser, type Schemas, unlessGone } from '../api/client';
import { codeOf } from '../api/problem';
import { queryClient } from '../api/queries';
import { randomId } from '../parts/random-id';
import { Store } from '../parts/store';

const DELAY_MS = 500;
const RETRY_MS = 10_000;
const ROUTE = '/api/v1/deposits/{id}';

/** `writer` tells a save of this tab's own, whose answer was lost, from another tab's. */
export interface Saved<Content> {
  revision: number;
  writer: string;
  content: Content;
}

type Summary = Pick<Schemas['DepositSummary'], 'title' | 'files' | 'finished'>;

const pathOf = (id: string) => ({ params: { path: { id } } });
/** With the account, as someone else may sign in in the same tab. */
const copyName = (id: string): string => `deposit ${id} ${pageUser() ?? ''}`;

export async function readSaved<Content>(id: string): Promise<Saved<Content> | undefined> {
  const form = await body(api.GET(ROUTE, pathOf(id))).catch(unlessGone);
  return form ? { ...(JSON.parse(form.values) as Saved<Content>), revision: form.revision } : undefined;
}

/** What this tab had not yet saved when it was loaded again. */
export function unsavedCopyOf<Content>(id: string): Saved<Content> | undefined {
  try {
    return (JSON.parse(sessionStorage.getItem(copyName(id)) ?? 'null') as Saved<Content> | null) ?? undefined;
  } catch {
    return undefined;
  }
}

export async function deleteSaved(id: string): Promise<void> {
  await api.DELETE(ROUTE, pathOf(id));
  void queryClient.invalidateQueries({ queryKey: ['deposits'] });
}

/** Keeps a deposit on the server as it changes. It never writes over what another tab or device has saved, unless told to. */
export class Autosave<Content> {
  /** Why the last save failed. */
  readonly error = new Store<Error | undefined>(undefined);
  isPending = false;
  isStopped = false;
  private revision: number;
  private readonly writer: string;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private changes = 0;
  private last: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly id: string,
    from: { revision: number; writer?: string },
    private readonly present: () => Summary & { content: Content },
  ) {
    this.revision = from.revision;
    this.writer = from.writer ?? randomId();
    addEventListener('pagehide', () => this.keepCopy());
  }

  touch(delay = DELAY_MS): void {
    if (this.isStopped) return;
    this.changes++;
    this.isPending = true;
    this.timer ??= setTimeout(() => void this.flush().catch(() => undefined), delay);
  }

  /** Saves now, after any save that is under way. With `insists`, in place of what was saved from elsewhere. */
  flush(insists = false): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    const saving = this.last.then(() => (this.isPending && !this.isStopped ? this.save(insists) : undefined));
    this.last = saving.then(
      () => this.error.set(undefined),
      (error: unknown) => {
        this.error.set(error as Error);
        if (codeOf(error) !== 'precondition-failed') this.touch(RETRY_MS);
      },
    );
    return saving;
  }

  async stop(): Promise<void> {
    this.isStopped = true;
    this.isPending = false;
    this.keepCopy();
    await this.last;
  }

  resume(): void {
    this.isStopped = false;
    this.touch();
  }

  private async save(insists: boolean): Promise<void> {
    const { changes, writer } = this;
    const { content, ...summary } = this.present();
    const put = async () => {
      const form = { ...summary, revision: this.revision, values: JSON.stringify({ writer, content }) };
      this.revision = (await body(api.PUT(ROUTE, { ...pathOf(this.id), body: form }))).revision;
    };
    await put().catch(async (error: unknown) => {
      if (codeOf(error) !== 'precondition-failed') throw error;
      const theirs = await readSaved(this.id);
      if (!insists && theirs?.writer !== writer) throw error;
      this.revision = theirs?.revision ?? 0;
      await put();
    });
    if (changes === this.changes) {
      this.isPending = false;
      this.keepCopy();
    }
    void queryClient.invalidateQueries({ queryKey: ['deposits'] });
  }

  private keepCopy(): void {
    const { id, revision, writer } = this;
    try {
      if (this.isPending)
        sessionStorage.setItem(
          copyName(id),
          JSON.stringify({ revision, writer, content: this.present().content }),
        );
      else sessionStorage.removeItem(copyName(id));
    } catch {
      // Without that storage, the browser's question before leaving is all that protects the last moment's typing.
    }
  }
}
