import { createReadStream } from 'node:fs';
import { pipeline, type Readable } from 'node:stream';
import { brotliDecompressSync, constants, createGunzip, unzipSync } from 'node:zlib';
import { codeOf } from '@scrinium/model';
import { decodeMarkup, textOfHtml } from './html.js';
import { MAX_PAGE_BYTES, MAX_WEB_ARCHIVE_BYTES } from './limits.js';
import type { Sections } from './sections.js';
import { type Message, messageIn, recordsIn } from './warc.js';
import { Zip } from './zip.js';

const TITLE_LENGTH = 150;

/** One section for each page of a web archive, labelled with its title and URL. No URL is fetched. */
export async function readWebArchive(file: string, mimeType: string, sections: Sections): Promise<void> {
  const pages = new Pages(sections);
  if (mimeType !== 'application/wacz') return pages.read(() => Promise.resolve(createReadStream(file)));
  await Zip.with(file, async (zip) => {
    for (const [name] of zip.entries) {
      // `Pages` has its own limit, at which it keeps what it has found.
      if (/^archive\/.+\.warc(\.gz)?$/.test(name) && !pages.isAtLimit)
        await pages.read(() => zip.open(name, Infinity));
    }
  });
}

class Pages {
  private bytes = 0;
  private readonly seen = new Set<string>();

  constructor(private readonly sections: Sections) {}

  get isAtLimit(): boolean {
    return this.bytes > MAX_WEB_ARCHIVE_BYTES;
  }

  async read(open: () => Promise<Readable>): Promise<void> {
    const isGzipped = await startsAsGzip(await open());
    const stored = await open();
    // A crawl that was cut off ends inside a record.
    const stream = isGzipped
      ? pipeline(stored, createGunzip({ finishFlush: constants.Z_SYNC_FLUSH }), () => undefined)
      : stored;
    try {
      for await (const record of recordsIn(this.counted(stream), MAX_PAGE_BYTES)) this.add(record);
    } catch (error) {
      if (!codeOf(error)?.startsWith('Z_') || this.seen.size === 0) throw error;
    } finally {
      stream.destroy();
    }
  }

  private async *counted(stream: Readable): AsyncGenerator<Buffer> {
    for await (const chunk of stream as AsyncIterable<Buffer>) {
      this.bytes += chunk.length;
      if (this.isAtLimit) return;
      yield chunk;
    }
  }

  private add(record: Message): void {
    const kind = record.header('warc-type');
    const page = kind === 'response' ? messageIn(record.body) : record;
    if (!page || (kind !== 'resource' && !/^HTTP\S* 200\b/.test(page.firstLine))) return;
    const { header, body: sent } = page;
    const type = header('content-type');
    if (!/^(text\/html|application\/xhtml)/i.test(type)) return;
    const url = record.header('warc-target-uri').replace(/^<(.*)>$/, '$1');
    // A page that was captured again counts again only if it has changed.
    const key = `${url} ${record.header('warc-payload-digest')}`;
    if (this.seen.has(key)) return;
    this.seen.add(key);
    const joined = /chunked/i.test(header('transfer-encoding')) ? withoutChunks(sent) : sent;
    const body = unpacked(joined, header('content-encoding').toLowerCase());
    this.bytes += body?.length ?? MAX_PAGE_BYTES;
    const { title, heading, lines } = textOfHtml(
      body ? decodeMarkup(body, /charset=["']?([\w-]+)/i.exec(type)?.[1]) : '',
    );
    const name = (title || heading).slice(0, TITLE_LENGTH);
    this.sections.begin(name ? `${name} — ${url}` : url);
    this.sections.add((lines[0] === title ? lines : [title, ...lines]).join('\n').trim());
  }
}

/** The name of a WARC does not always tell. */
async function startsAsGzip(stream: Readable): Promise<boolean> {
  for await (const start of stream as AsyncIterable<Buffer>) return start.toString('hex', 0, 2) === '1f8b';
  return false;
}

/** Some crawlers store the body joined and keep the header. */
function withoutChunks(bytes: Buffer): Buffer {
  const chunks: Buffer[] = [];
  for (let at = 0; at < bytes.length;) {
    const [line, size] = /^([\da-f]+)[^\r\n]*\r\n/i.exec(bytes.toString('latin1', at, at + 64)) ?? [];
    if (!line || !size) break;
    const end = at + line.length + parseInt(size, 16);
    chunks.push(bytes.subarray(at + line.length, end));
    at = end + 2;
  }
  return chunks.length > 0 ? Buffer.concat(chunks) : bytes;
}

/** Undefined if it is too large, or packed in an unknown way. */
function unpacked(bytes: Buffer, encoding: string): Buffer | undefined {
  if (!/gzip|deflate|br|zstd/.test(encoding)) return bytes;
  try {
    return (encoding === 'br' ? brotliDecompressSync : unzipSync)(bytes, { maxOutputLength: MAX_PAGE_BYTES });
  } catch {
    // Browsers that record store the body unpacked, and may keep the header.
    return /^\W{0,20}<[!?a-z]/i.test(bytes.toString('latin1', 0, 32)) ? bytes : undefined;
  }
}
