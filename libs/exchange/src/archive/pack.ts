import { PassThrough, Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';

export const ARCHIVE_TYPES = { zip: 'application/zip', tar: 'application/x-tar' } as const;
export type ArchiveFormat = keyof typeof ARCHIVE_TYPES;

export interface FileToPack {
  path: string;
  size: number;
  chunks: AsyncIterable<Buffer> | Iterable<Buffer>;
}

interface Packer {
  output: NodeJS.ReadableStream;
  add(file: Omit<FileToPack, 'chunks'>): NodeJS.WritableStream;
  end(): void;
}

/** Packs one file at a time, as the reader takes them. If a file fails, so does the stream, before the archive's end. */
export function pack(format: ArchiveFormat, files: AsyncIterable<FileToPack>): Readable {
  const archive = new PassThrough();
  const readerLeft = new AbortController();
  archive.once('close', () => readerLeft.abort());
  const fill = async (): Promise<void> => {
    const packer = await (format === 'zip' ? zipPacker(archive) : tarPacker());
    packer.output.on('error', (error: Error) => archive.destroy(error)).pipe(archive);
    for await (const { chunks, ...file } of files) {
      await pipeline(Readable.from(chunks, { objectMode: false }), packer.add(file), {
        signal: readerLeft.signal,
      });
    }
    packer.end();
  };
  fill().catch((error: unknown) => archive.destroy(error as Error));
  return archive;
}

async function zipPacker(archive: Readable): Promise<Packer> {
  const { ZipFile } = await import('yazl');
  const zip = new ZipFile().on('error', (error: Error) => archive.destroy(error));
  return {
    output: zip.outputStream,
    add({ path, size }) {
      const input = new PassThrough();
      // Files are not compressed, because most archived content is compressed already.
      zip.addReadStream(input, path, { size, compress: false });
      return input;
    },
    end: () => zip.end(),
  };
}

async function tarPacker(): Promise<Packer> {
  const tar = (await import('tar-stream')).pack();
  // tar-stream uses streamx's streams, which are compatible with Node's.
  return {
    output: tar as unknown as NodeJS.ReadableStream,
    add: ({ path, size }) => tar.entry({ name: path, size }),
    end: () => tar.finalize(),
  };
}
