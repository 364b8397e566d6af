import fs from 'node:fs';
import { promisify } from 'node:util';
import { ignoreMissing } from '@scrinium/model';

/** The share of the time that calls may block the event loop, and how much of it they can save up. */
const SHARE = 0.3;
const MAX_CREDIT_MS = 10;
/** So that a long run of calls lets other work in. */
const MAX_RUN = 64;
/** A longer read is worth a thread. */
const MAX_READ = 64 * 1024;

const open = promisify(fs.open);
const fstat = promisify(fs.fstat);
const read = promisify(fs.read);
const write = promisify(fs.writeFile);
const fsync = promisify(fs.fsync);
const close = promisify(fs.close);

let credit = 0;
let counted = 0;
let run = 0;

/**
 * A call that the system answers from memory takes a fraction of what handing it to a thread does. A slow disk
 * uses up the allowance in one call, and the next ones then go to threads.
 */
async function either<T>(atOnce: () => T, inThread: () => Promise<T>): Promise<T> {
  const began = performance.now();
  credit = Math.min(credit + (began - counted) * SHARE, MAX_CREDIT_MS);
  counted = began;
  if (credit <= 0 || ++run % MAX_RUN === 0) return inThread();
  try {
    return atOnce();
  } finally {
    credit -= performance.now() - began;
  }
}

/** Calls on small files and on folders. Flushing always goes to a thread. */
export const quickFs = {
  open: (path: string, flags: string) =>
    either(
      () => fs.openSync(path, flags),
      () => open(path, flags),
    ),
  stat: (fd: number) =>
    either(
      () => fs.fstatSync(fd),
      () => fstat(fd),
    ),
  statPath: (path: string) =>
    either(
      () => fs.statSync(path),
      () => fs.promises.stat(path),
    ),
  /** It gives the number of bytes read. */
  fill(fd: number, buffer: Buffer, position: number) {
    const inThread = async () => (await read(fd, buffer, 0, buffer.length, position)).bytesRead;
    if (buffer.length > MAX_READ) return inThread();
    return either(() => fs.readSync(fd, buffer, 0, buffer.length, position), inThread);
  },
  write: (fd: number, bytes: Buffer) =>
    either(
      () => fs.writeFileSync(fd, bytes),
      () => write(fd, bytes),
    ),
  flush: (fd: number) => fsync(fd),
  close: (fd: number) =>
    either(
      () => fs.closeSync(fd),
      () => close(fd),
    ),
  read: (path: string) =>
    either(
      () => fs.readFileSync(path),
      () => fs.promises.readFile(path),
    ),
  list: (path: string) =>
    either(
      () => fs.readdirSync(path, { withFileTypes: true }),
      () => fs.promises.readdir(path, { withFileTypes: true }),
    ),
  makeFolder: (path: string, options: fs.MakeDirectoryOptions = {}) =>
    either(
      () => fs.mkdirSync(path, options),
      () => fs.promises.mkdir(path, options),
    ),
  rename: (from: string, to: string) =>
    either(
      () => fs.renameSync(from, to),
      () => fs.promises.rename(from, to),
    ),
  /** A file, if it is there. */
  remove: (path: string) =>
    ignoreMissing(
      either(
        () => fs.unlinkSync(path),
        () => fs.promises.unlink(path),
      ),
    ),
  room: (path: string) =>
    either(
      () => fs.statfsSync(path),
      () => fs.promises.statfs(path),
    ),
};
