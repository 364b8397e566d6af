import fs from 'node:fs';
import { promisify } from 'node:util';
import { ignoreMissing } from '@scrinium/model';
import { syncWithinBudget } from './blocking-budget.js';

/** A longer read goes to a thread, as it would block the event loop for too long. */
const MAX_READ = 64 * 1024;

const open = promisify(fs.open);
const fstat = promisify(fs.fstat);
const read = promisify(fs.read);
const write = promisify(fs.writeFile);
const fsync = promisify(fs.fsync);
const close = promisify(fs.close);

function readIfSmall(path: string): Buffer | undefined {
  const fd = fs.openSync(path, 'r');
  try {
    const { size } = fs.fstatSync(fd);
    if (size > MAX_READ) return undefined;
    // One byte more shows whether that is all of it.
    const bytes = Buffer.allocUnsafe(size + 1);
    return fs.readSync(fd, bytes, 0, size + 1, 0) === size ? bytes.subarray(0, size) : undefined;
  } finally {
    fs.closeSync(fd);
  }
}

/** Asking first is quicker than the error for what is often missing. */
const exists = (path: string): boolean => fs.lstatSync(path, { throwIfNoEntry: false }) !== undefined;

/** Calls on small files and on folders. Flushing always goes to a thread. */
export const quickFs = {
  open: (path: string, flags: string) =>
    syncWithinBudget(
      () => fs.openSync(path, flags),
      () => open(path, flags),
    ),
  stat: (fd: number) =>
    syncWithinBudget(
      () => fs.fstatSync(fd),
      () => fstat(fd),
    ),
  statPath: (path: string) =>
    syncWithinBudget(
      () => fs.statSync(path),
      () => fs.promises.stat(path),
    ),
  /** Returns the number of bytes read. */
  fill(fd: number, buffer: Buffer, position: number) {
    const inThread = async () => (await read(fd, buffer, 0, buffer.length, position)).bytesRead;
    if (buffer.length > MAX_READ) return inThread();
    return syncWithinBudget(() => fs.readSync(fd, buffer, 0, buffer.length, position), inThread);
  },
  write: (fd: number, bytes: Buffer) =>
    syncWithinBudget(
      () => fs.writeFileSync(fd, bytes),
      () => write(fd, bytes),
    ),
  flush: (fd: number) => fsync(fd),
  close: (fd: number) =>
    syncWithinBudget(
      () => fs.closeSync(fd),
      () => close(fd),
    ),
  /** Undefined if it has to be read in a thread. */
  readAtOnce: (path: string) =>
    syncWithinBudget(
      () => readIfSmall(path),
      () => Promise.resolve(undefined),
    ),
  read: async (path: string): Promise<Buffer> =>
    (await quickFs.readAtOnce(path)) ?? fs.promises.readFile(path),
  list: (path: string) =>
    syncWithinBudget(
      () => fs.readdirSync(path, { withFileTypes: true }),
      () => fs.promises.readdir(path, { withFileTypes: true }),
    ),
  makeFolder: (path: string, options: fs.MakeDirectoryOptions = {}) =>
    syncWithinBudget(
      () => fs.mkdirSync(path, options),
      () => fs.promises.mkdir(path, options),
    ),
  rename: (from: string, to: string) =>
    syncWithinBudget(
      () => fs.renameSync(from, to),
      () => fs.promises.rename(from, to),
    ),
  /** Removes a file. A missing one is no error. */
  remove: (path: string) =>
    ignoreMissing(
      syncWithinBudget(
        () => (exists(path) ? fs.unlinkSync(path) : undefined),
        () => fs.promises.unlink(path),
      ),
    ),
  room: (path: string) =>
    syncWithinBudget(
      () => fs.statfsSync(path),
      () => fs.promises.statfs(path),
    ),
};
