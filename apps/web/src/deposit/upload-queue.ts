import { lastStepOf } from '@scrinium/model';
import { queryOptions } from '@tanstack/react-query';
import { api, body, everyItem, type Schemas } from '../api/client';
import { codeOf, Problem, Refusal } from '../api/problem';
import { queryClient } from '../api/queries';
import { byName } from '../language/formats';
import { t } from '../language/messages';
import { randomId } from '../parts/random-id';
import { Store } from '../parts/store';
import { discardUpload, transfer } from './transfer';

export interface Picked {
  file: File;
  /** With its folders, if it came in one. */
  path: string;
}

/** What is kept of a file between visits. */
export interface SavedFile {
  id: string;
  path: string;
  size: number;
  modified: number;
  upload?: string;
  /** Known once it has arrived. */
  isReadable?: boolean;
  /** What it says of itself, if that could be read. */
  embedded?: { hasValues: boolean; hasPosition: boolean };
}

export interface Item extends SavedFile {
  /** A `missing` one has not arrived in full, and the browser no longer has its file. */
  state: 'waiting' | 'sending' | 'retrying' | 'missing' | 'failed' | 'done';
  sent: number;
  mimeType?: string;
  error?: Error;
  file?: File;
}

const AT_ONCE = 3;
/** As many as one request to the server may have parts. */
const MAX_FILES = 5000;
/** Progress comes in many times a second, and is drawn less often. */
const REDRAW_MS = 150;

export const nameOf = lastStepOf;

export const embeddedQuery = (id: string) =>
  queryOptions({
    queryKey: ['embedded', id],
    queryFn: () => body(api.GET('/api/v1/uploads/{id}/embedded', { params: { path: { id } } })),
    staleTime: 'static',
  });

const isSameFile = (item: Item, file: File): boolean =>
  item.size === file.size && item.modified === file.lastModified;
const needsFile = ({ state, isReadable, size }: Item): boolean =>
  state === 'missing' || state === 'failed' || isReadable === false || size === 0;

/** The files of one deposit, in the order of their names. They go on being sent while one looks at other pages. */
export class UploadQueue {
  readonly list = new Store<Item[]>([]);
  private items = new Map<string, Item>();
  private readonly running = new Map<string, AbortController>();
  private redraw: ReturnType<typeof setTimeout> | undefined;

  /** `onChange` is called when files come or go. */
  constructor(
    private readonly deposit: string,
    saved: SavedFile[],
    private readonly onChange: () => void,
  ) {
    for (const file of saved) this.items.set(file.id, { ...file, state: 'missing', sent: 0 });
  }

  get all(): Item[] {
    return [...this.items.values()];
  }

  get saved(): SavedFile[] {
    return this.all.map(({ id, path, size, modified, upload, isReadable, embedded }) => ({
      id,
      path,
      size,
      modified,
      upload,
      isReadable,
      embedded,
    }));
  }

  get isBusy(): boolean {
    return this.running.size > 0;
  }

  /** Asks the server what it has. Files that are in an object already leave the list, and those objects' PIDs are given. */
  async reconcile(): Promise<string[]> {
    const uploads = await everyItem((page) =>
      api.GET('/api/v1/uploads', { params: { query: { ...page, deposit: this.deposit } } }),
    );
    const byFile = new Map(uploads.map((upload) => [upload.metadata.file, upload]));
    const pids = new Set<string>();
    for (const item of this.all.filter(({ id }) => !this.running.has(id))) {
      const upload = byFile.get(item.id);
      const pid = upload || !item.upload ? undefined : await objectMadeOf(item.upload);
      if (pid === undefined) this.update(item.id, stateOf(item, upload));
      else {
        this.items.delete(item.id);
        pids.add(pid);
      }
    }
    this.startNext();
    this.publish();
    return [...pids];
  }

  /** A file that is chosen again goes on where it stopped, and keeps its place and its description. */
  add(picked: Picked[]): void {
    const namesakes = Map.groupBy(this.all, ({ path }) => nameOf(path).normalize());
    const taken = new Set<Item>();
    const changes = picked.map(({ file, path }) => {
      // Files that are chosen one by one have lost their folders.
      const candidates = (namesakes.get(file.name.normalize()) ?? []).filter(
        (one) => !taken.has(one) && (one.path === path || path === file.name || !one.path.includes('/')),
      );
      const known = candidates.find((one) => isSameFile(one, file)) ?? candidates.find(needsFile);
      if (known) taken.add(known);
      return { known, file, path };
    });
    if (this.items.size + changes.length - taken.size > MAX_FILES)
      throw new Refusal(t('deposit.too-many', { count: MAX_FILES }));
    for (const { known, file, path } of changes) {
      if (known && isSameFile(known, file)) {
        if (known.state === 'missing' || known.state === 'failed')
          this.update(known.id, { file, state: 'waiting' });
        continue;
      }
      if (known?.upload) void discardUpload(known.upload);
      const id = known?.id ?? randomId();
      this.items.set(id, {
        id,
        path: known?.path ?? path,
        size: file.size,
        modified: file.lastModified,
        file,
        sent: 0,
        state: 'waiting',
      });
    }
    this.items = new Map([...this.items].sort(([, a], [, b]) => byName(a.path, b.path)));
    this.changed();
  }

  retry(ids: string[]): void {
    for (const id of ids) this.update(id, { state: 'waiting', error: undefined });
    this.startNext();
    this.publish();
  }

  /** Takes files off the list. Their uploads are discarded, unless an object has been made of them. */
  async remove(ids: string[], discards = true): Promise<void> {
    const uploads = ids.flatMap((id) => this.items.get(id)?.upload ?? []);
    for (const id of ids) {
      this.running.get(id)?.abort();
      this.items.delete(id);
    }
    this.changed();
    for (const upload of discards ? uploads : []) await discardUpload(upload);
  }

  private changed(): void {
    this.startNext();
    this.publish();
    this.onChange();
  }

  private startNext(): void {
    for (const item of this.items.values()) {
      if (this.running.size >= AT_ONCE) return;
      if (item.state === 'waiting') void this.send(item);
    }
  }

  private async send({ id, file, size, upload: begun }: Item): Promise<void> {
    const stop = new AbortController();
    this.running.set(id, stop);
    this.update(id, { state: 'sending', error: undefined });
    try {
      const upload = file
        ? await transfer(file, {
            id: begun,
            metadata: { deposit: this.deposit, file: id },
            signal: stop.signal,
            onId: (given) => this.update(id, { upload: given }),
            onProgress: (sent) => this.update(id, { sent, state: 'sending' }),
            onRetry: () => this.update(id, { state: 'retrying' }),
          })
        : (begun ?? '');
      const options = { params: { path: { id: upload } } };
      const [{ mimeType }, { readable }, said] = await Promise.all([
        body(api.GET('/api/v1/uploads/{id}', options)),
        body(api.GET('/api/v1/uploads/{id}/check', options)),
        // The file can be deposited without this. Its row says that it failed.
        queryClient.query(embeddedQuery(upload)).catch(() => undefined),
      ]);
      const embedded = said && { hasValues: Object.keys(said.fields).length > 0, hasPosition: said.gps };
      this.update(id, { upload, mimeType, isReadable: readable, embedded, sent: size, state: 'done' });
    } catch (error) {
      const isLost = codeOf(error) === 'not-found';
      this.update(id, {
        state: isLost && !file ? 'missing' : 'failed',
        error: error as Error,
        ...(isLost && { upload: undefined, sent: 0 }),
      });
    } finally {
      this.running.delete(id);
      this.startNext();
      // What is now known of the files is worth keeping.
      if (!this.isBusy) this.changed();
    }
  }

  private update(id: string, changes: Partial<Item>): void {
    const item = this.items.get(id);
    if (item) this.items.set(id, { ...item, ...changes });
    this.redraw ??= setTimeout(() => this.publish(), REDRAW_MS);
  }

  private publish(): void {
    clearTimeout(this.redraw);
    this.redraw = undefined;
    this.list.set(this.all);
  }
}

function stateOf({ file, isReadable, size }: Item, upload: Schemas['Upload'] | undefined): Partial<Item> {
  if (upload?.size !== size)
    return { state: file ? 'waiting' : 'missing', sent: 0, upload: undefined, isReadable: undefined };
  const isWhole = upload.offset === size;
  // One that is whole but was never checked waits for that.
  const state = isWhole && isReadable !== undefined ? 'done' : isWhole || file ? 'waiting' : 'missing';
  return { state, sent: upload.offset, upload: upload.id, mimeType: upload.mimeType };
}

async function objectMadeOf(id: string): Promise<string | undefined> {
  return api.GET('/api/v1/uploads/{id}', { params: { path: { id } } }).then(
    () => undefined,
    (error: unknown) => {
      if (error instanceof Problem && ['gone', 'not-found'].includes(error.facts.code ?? ''))
        return error.facts.pid;
      throw error;
    },
  );
}
