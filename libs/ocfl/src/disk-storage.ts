import { randomUUID } from 'node:crypto';
import { rm, rmdir } from 'node:fs/promises';
import { dirname, join, posix } from 'node:path';
import type { Readable } from 'node:stream';
import { allEnded, Batcher, type ByteRange, codeOf, forEachLimited } from '@scrinium/model';
import { flushFolder, makeFolderFlushed, replaceFlushed, writeFlushed } from './durable.js';
import { openFile } from './file-stream.js';
import { quickFs } from './quick-fs.js';
import type { Entry, Source, Storage } from './storage.js';

const FILES_AT_ONCE = 8;

const isMissing = (error: unknown): boolean => ['ENOENT', 'ENOTDIR'].includes(codeOf(error) ?? '');

/** The folders above a relative path, nearest first, ending with `.`. */
function ancestors(path: string): string[] {
  const parent = posix.dirname(path);
  return parent === '.' ? [parent] : [parent, ...ancestors(parent)];
}

/** Everything is built in `scratch`, on the same file system, and renamed into place. */
export class DiskStorage implements Storage {
  /** Every new folder asks for one. */
  private readonly rootFlushes = new Batcher<void>(() => flushFolder(this.root), {
    width: 1,
    size: Infinity,
  });

  constructor(
    private readonly root: string,
    private readonly scratch: string,
  ) {}

  async list(folder: string): Promise<Entry[]> {
    try {
      const entries = await quickFs.list(this.locate(folder));
      return entries.map((entry) => ({
        name: entry.name,
        kind: entry.isFile() ? 'file' : entry.isDirectory() ? 'folder' : 'other',
      }));
    } catch (error) {
      if (isMissing(error)) return [];
      throw error;
    }
  }

  async read(path: string): Promise<Buffer | undefined> {
    try {
      return await quickFs.read(this.locate(path));
    } catch (error) {
      if (isMissing(error) || codeOf(error) === 'EISDIR') return undefined;
      throw error;
    }
  }

  async open(path: string, range?: ByteRange): Promise<{ stream: Readable; size: number }> {
    return openFile(this.locate(path), range);
  }

  localPath(path: string): string {
    return this.locate(path);
  }

  async addFolder(folder: string, files: Map<string, Source>): Promise<void> {
    const draft = this.scratchPath();
    const folders = new Set([...files.keys()].flatMap(ancestors));
    try {
      for (const inner of [...folders].sort((a, b) => a.length - b.length))
        await quickFs.makeFolder(join(draft, inner));
      await forEachLimited(files, FILES_AT_ONCE, ([path, source]) =>
        Buffer.isBuffer(source)
          ? writeFlushed(join(draft, path), source)
          : quickFs.rename(source.file, join(draft, path)),
      );
      await allEnded([...folders].map((inner) => flushFolder(join(draft, inner))));
      await this.moveIn(draft, this.locate(folder));
    } catch (error) {
      await rm(draft, { recursive: true, force: true });
      await this.pruneAbove(folder);
      throw error;
    }
    // Every parent folder is flushed: another writer may have made one and not flushed it yet.
    await allEnded(
      ancestors(folder).map((above) =>
        above === '.' ? this.rootFlushes.add() : flushFolder(this.locate(above)),
      ),
    );
  }

  async replaceFile(path: string, bytes: Buffer): Promise<void> {
    await replaceFlushed(this.locate(path), bytes, this.scratchPath());
  }

  async replaceIf(
    path: string,
    bytes: Buffer,
    mayReplace: Parameters<Storage['replaceIf']>[2],
  ): Promise<boolean> {
    const current = await this.read(path);
    if (current?.equals(bytes)) return true;
    if (!(await mayReplace(current))) return false;
    await this.replaceFile(path, bytes);
    return true;
  }

  async placeFile(path: string, source: Source): Promise<void> {
    const file = this.locate(path);
    await makeFolderFlushed(dirname(file));
    if (Buffer.isBuffer(source)) return this.replaceFile(path, source);
    await quickFs.rename(source.file, file);
    await flushFolder(dirname(file));
  }

  async appendFile(path: string, bytes: Buffer): Promise<void> {
    await writeFlushed(this.locate(path), bytes, 'a');
  }

  async removeFolder(folder: string): Promise<void> {
    const trash = this.scratchPath();
    try {
      await quickFs.rename(this.locate(folder), trash);
    } catch (error) {
      if (!isMissing(error)) throw error;
    }
    await this.pruneAbove(folder);
    await rm(trash, { recursive: true, force: true });
  }

  private async moveIn(draft: string, target: string): Promise<void> {
    for (let attempt = 1; ; attempt++) {
      try {
        await quickFs.makeFolder(dirname(target), { recursive: true });
        await quickFs.rename(draft, target);
        return;
      } catch (error) {
        // Another writer can prune the new, still empty parent between the two calls.
        if (!isMissing(error) || attempt === 3) throw error;
      }
    }
  }

  /** OCFL allows no empty folders. */
  private async pruneAbove(folder: string): Promise<void> {
    for (const above of ancestors(folder)) {
      try {
        if (above !== '.') await rmdir(this.locate(above));
      } catch (error) {
        if (isMissing(error)) continue;
        if (!['ENOTEMPTY', 'EEXIST'].includes(codeOf(error) ?? '')) throw error;
        return flushFolder(this.locate(above));
      }
    }
    await flushFolder(this.root);
  }

  private locate(path: string): string {
    if (/(^|[/\\])\.\.([/\\]|$)/.test(path)) throw new Error(`The path ${path} leaves the storage root.`);
    return join(this.root, path);
  }

  private scratchPath(): string {
    return join(this.scratch, randomUUID());
  }
}
