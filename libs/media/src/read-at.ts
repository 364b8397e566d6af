import { type FileHandle, open } from 'node:fs/promises';

/** The result is shorter than `length` at the end of the file. */
export async function readAt(handle: FileHandle, position: number, length: number): Promise<Buffer> {
  const { buffer, bytesRead } = await handle.read(Buffer.allocUnsafe(length), 0, length, position);
  return buffer.subarray(0, bytesRead);
}

export async function withFile<T>(
  file: string,
  use: (handle: FileHandle) => Promise<T>,
  flags = 'r',
): Promise<T> {
  const handle = await open(file, flags);
  try {
    return await use(handle);
  } finally {
    await handle.close();
  }
}
