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
    return fs.fstatSync(fd).size > MAX_READ ? undefined : fs.readFileSync(fd);
  } finally {
    fs.closeSync(fd);
  }
}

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
  async read(path: string): Promise<Buffer> {
    const inThread = () => fs.promises.readFile(path);
    return (await syncWithinBudget(() => readIfSmall(path), inThread)) ?? inThread();
  },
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
        () => fs.unlinkSync(path),
        () => fs.promises.unlink(path),
      ),
    ),
  room: (path: string) =>
    syncWithinBudget(
      () => fs.statfsSync(path),
      () => fs.promises.statfs(path),
    ),
};
