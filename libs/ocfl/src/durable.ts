import { dirname, resolve } from 'node:path';
import { quickFs } from './quick-fs.js';

export async function writeFlushed(file: string, bytes: Buffer, flags: 'wx' | 'a' = 'wx'): Promise<void> {
  const fd = await quickFs.open(file, flags);
  try {
    await quickFs.write(fd, bytes);
    await quickFs.flush(fd);
  } finally {
    await quickFs.close(fd);
  }
}

export const flushFile = (file: string): Promise<void> => flush(file, 'r+');

/** A new or renamed entry survives a power cut only once its folder is flushed. */
export async function flushFolder(folder: string): Promise<void> {
  // Windows cannot open a folder for flushing.
  if (process.platform !== 'win32') await flush(folder, 'r');
}

async function flush(path: string, flags: string): Promise<void> {
  const fd = await quickFs.open(path, flags);
  try {
    await quickFs.flush(fd);
  } finally {
    await quickFs.close(fd);
  }
}

export async function makeFolderFlushed(folder: string, mode?: number): Promise<void> {
  const first = await quickFs.makeFolder(folder, { recursive: true, mode });
  if (first === undefined) return;
  for (let made = resolve(folder); made !== dirname(resolve(first)); made = dirname(made)) {
    await flushFolder(dirname(made));
  }
}

/** `temporary` must be on the same file system as `file`. */
export async function replaceFlushed(file: string, bytes: Buffer, temporary: string): Promise<void> {
  try {
    await writeFlushed(temporary, bytes);
    await quickFs.rename(temporary, file);
  } catch (error) {
    await quickFs.remove(temporary);
    throw error;
  }
  await flushFolder(dirname(file));
}
