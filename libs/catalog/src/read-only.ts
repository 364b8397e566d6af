import { constants, existsSync } from 'node:fs';
import { access, chmod, copyFile, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';

/**
 * SQLite makes two files beside a database even to read it. Where it cannot, this lends a copy in the temporary
 * folder. Nobody is writing the original then, or those files would be there.
 */
export async function withReadable<T>(file: string, use: (file: string) => Promise<T>): Promise<T> {
  const isWritable = await access(dirname(file), constants.W_OK).then(
    () => true,
    () => false,
  );
  if (isWritable || (existsSync(`${file}-wal`) && existsSync(`${file}-shm`))) return use(file);
  const folder = await mkdtemp(join(tmpdir(), 'scrinium-'));
  try {
    const copy = join(folder, basename(file));
    for (const suffix of ['', '-wal'].filter((one) => existsSync(file + one))) {
      await copyFile(file + suffix, copy + suffix);
      await chmod(copy + suffix, 0o600);
    }
    return await use(copy);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
