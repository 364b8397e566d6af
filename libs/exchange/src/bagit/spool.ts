import { type FileHandle, open, rm } from 'node:fs/promises';

/** How much a spool holds in memory before it needs its file. */
export const SPOOL_MEMORY_BYTES = 4 * 1024 * 1024;

/** A buffer for text that is written once and then read once. Short text never touches the disk, which may be full. */
export class Spool {
  size = 0;
  private held: Buffer[] = [];
  private heldBytes = 0;
  private file: FileHandle | undefined;

  constructor(private readonly path: string) {}

  async append(text: string): Promise<void> {
    const bytes = Buffer.from(text);
    this.held.push(bytes);
    this.heldBytes += bytes.length;
    this.size += bytes.length;
    if (this.heldBytes <= SPOOL_MEMORY_BYTES) return;
    this.file ??= await open(this.path, 'wx+');
    await this.file.appendFile(Buffer.concat(this.held));
    this.held = [];
    this.heldBytes = 0;
  }

  async *read(): AsyncGenerator<Buffer> {
    if (this.file) yield* this.file.createReadStream({ start: 0, autoClose: false });
    yield Buffer.concat(this.held);
  }

  async remove(): Promise<void> {
    if (!this.file) return;
    await this.file.close();
    await rm(this.path, { force: true });
  }
}
