import { api, body, codeOf, everyItem } from '../api/client';
import { transfer } from './transfer';

export interface Picked {
  file: File;
  /** With its folders, if it came in one. */
  path: string;
}

export interface Item {
  /** The same whenever the same file is chosen. */
  key: string;
  path: string;
  size: number;
  sent: number;
  /** An `interrupted` one is on the server in part, and the browser no longer has its file. */
  state: 'waiting' | 'sending' | 'retrying' | 'interrupted' | 'failed' | 'done';
  id?: string;
  mimeType?: string;
  error?: Error;
  file?: File;
}

const AT_ONCE = 3;

/** The files of the deposit page. It outlives the page, so that uploads go on while one looks at other pages. */
class UploadQueue {
  private items: Item[] = [];
  private readonly running = new Map<string, AbortController>();
  private readonly listeners = new Set<() => void>();

  constructor() {
    addEventListener('beforeunload', (event) => {
      if (this.running.size > 0) event.preventDefault();
    });
  }

  readonly subscribe = (listener: () => void) => {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  };

  readonly snapshot = (): Item[] => this.items;

  /** Brings back what was uploaded before a reload. Uploads that scripts made have no key. */
  async load(): Promise<void> {
    const uploads = await everyItem((query) => api.GET('/api/v1/uploads', { params: { query } }));
    const items = uploads.flatMap(({ id, size, offset, mimeType, metadata: { key, path } }): Item[] =>
      key && path
        ? [{ key, path, id, size, sent: offset, mimeType, state: offset === size ? 'done' : 'interrupted' }]
        : [],
    );
    this.insert(items);
  }

  add(picked: Picked[]): void {
    const items = picked.map(({ file, path }): Item => {
      return {
        key: `${file.size} ${file.lastModified} ${path}`,
        path,
        file,
        size: file.size,
        sent: 0,
        state: 'waiting',
      };
    });
    for (const { key, file } of items) {
      const state = this.find(key)?.state;
      if (state === 'interrupted' || state === 'failed') this.update(key, { file, state: 'waiting' });
    }
    this.insert(items);
    this.startNext();
  }

  retry(key: string): void {
    this.update(key, { state: 'waiting' });
    this.startNext();
  }

  async discard(key: string): Promise<void> {
    const id = this.find(key)?.id;
    this.running.get(key)?.abort();
    this.forget([key]);
    // What cannot be removed now expires.
    if (id) await api.DELETE('/api/v1/uploads/{id}', { params: { path: { id } } }).catch(() => undefined);
  }

  forget(keys: string[]): void {
    this.set(this.items.filter(({ key }) => !keys.includes(key)));
  }

  private startNext(): void {
    for (const item of this.items) {
      if (item.state === 'waiting' && item.file && this.running.size < AT_ONCE)
        void this.send(item, item.file);
    }
  }

  private async send({ key, path, id: known }: Item, file: File): Promise<void> {
    const stop = new AbortController();
    this.running.set(key, stop);
    this.update(key, { state: 'sending', error: undefined });
    try {
      const id = await transfer(file, {
        id: known,
        metadata: { key, path },
        signal: stop.signal,
        onId: (given) => this.update(key, { id: given }),
        onProgress: (sent) => this.update(key, { sent, state: 'sending' }),
        onRetry: () => this.update(key, { state: 'retrying' }),
      });
      const { mimeType } = await body(api.GET('/api/v1/uploads/{id}', { params: { path: { id } } }));
      this.update(key, { id, mimeType, sent: file.size, state: 'done' });
    } catch (error) {
      this.update(key, {
        state: 'failed',
        error: error as Error,
        ...(codeOf(error) === 'not-found' && { id: undefined }),
      });
    } finally {
      this.running.delete(key);
      this.startNext();
    }
  }

  private find(key: string): Item | undefined {
    return this.items.find((item) => item.key === key);
  }

  /** In the order of their names, with 2 before 10, as pages are. */
  private insert(items: Item[]): void {
    const byKey = new Map([...items, ...this.items].map((item) => [item.key, item]));
    const collator = new Intl.Collator('en', { numeric: true });
    this.set([...byKey.values()].sort((a, b) => collator.compare(a.path, b.path)));
  }

  private update(key: string, changes: Partial<Item>): void {
    this.set(this.items.map((item) => (item.key === key ? { ...item, ...changes } : item)));
  }

  private set(items: Item[]): void {
    this.items = items;
    for (const listener of this.listeners) listener();
  }
}

export const queue = new UploadQueue();
