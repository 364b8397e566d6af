import { Readable } from 'node:stream';
import { crc32 } from 'node:zlib';
import { type ArchivedFile, asRefusal, filesIn, safePath } from '@scrinium/exchange';
import {
  type Account,
  because,
  comparablePath,
  forEachLimited,
  isSystemFile,
  naturalOrder,
  quoted,
  ScriniumError,
} from '@scrinium/model';
import type { Quotas } from '../../core/accounts/quotas.js';
import type { ResumableUploads } from '../../core/objects/resumable-uploads.js';
import type { Advance } from '../../core/operations/jobs.js';
import type { Settings } from '../../platform/settings.js';
import type { Intake, StagedFile, Staging } from '../../platform/staging.js';

export interface SentFile {
  path: string;
  staged: StagedFile;
}

export interface Sent {
  files: SentFile[];
  /** Without a path, an upload has the one in its own metadata. */
  uploads: { upload: string; path: string | undefined }[];
  /** Of the folder or the archive. */
  name?: string | undefined;
}

export interface Received {
  name: string | undefined;
  /** In the natural order of their paths. */
  files: SentFile[];
  /** The paths of what operating systems have added. */
  leftOut: string[];
}

const MAX_PATH_LENGTH = 1024;
const UPLOADS_AT_ONCE = 4;

const invalid = (message: string) => new ScriniumError('invalid-delivery', message);

function checkedPath(written: string): string {
  const path = safePath(written.replaceAll('\\', '/'), 'delivery').toWellFormed();
  if (path !== '' && path.length <= MAX_PATH_LENGTH) return path;
  throw invalid(`A path has from 1 to ${MAX_PATH_LENGTH} characters, and ${quoted(written)} has not.`);
}

/** Brings a delivery's files into staging, however they were sent. Their paths are only ever compared and recorded. */
export class Receiver {
  constructor(
    private readonly uploads: ResumableUploads,
    private readonly quotas: Quotas,
    private readonly staging: Staging,
    private readonly limits: Settings['limits'],
  ) {}

  async receive(caller: Account, sent: Sent, intake: Intake, advance: Advance): Promise<Received> {
    const { bagFiles, bagBytes } = this.limits;
    if (sent.files.length + sent.uploads.length > bagFiles)
      throw new ScriniumError('too-large', `The delivery has more than the limit of ${bagFiles} files.`);
    let files = [...sent.files];
    let bytes = files.reduce((sum, { staged }) => sum + staged.size, 0);
    await forEachLimited(sent.uploads, UPLOADS_AT_ONCE, async ({ upload, path }) => {
      const { metadata } = await this.uploads.find(caller, upload);
      const { staged, filename = '' } = await this.uploads.stage(caller, upload, intake);
      // Uppy writes "null" for a file that came in no folder.
      const own = [metadata.path, metadata.relativePath].find((text) => text && text !== 'null');
      files.push({ path: path ?? own ?? filename, staged });
      advance({ step: 'receiving', done: (bytes += staged.size) });
    });
    if (bytes > bagBytes)
      throw new ScriniumError('too-large', `The delivery is larger than the limit of ${bagBytes} bytes.`);
    files = files.map(({ path, staged }) => ({ path: checkedPath(path), staged }));

    let { name } = sent;
    const [only, second] = files;
    if (only && !second && !only.path.includes('/')) {
      name ??= only.path.replace(/(?<=.)\.(zip|tgz|tar(\.gz)?)$/i, '');
      files = await this.unpack(caller, only.staged, intake, advance);
    }
    return arranged(files, name);
  }

  private async unpack(
    caller: Account,
    archive: StagedFile,
    intake: Intake,
    advance: Advance,
  ): Promise<SentFile[]> {
    const checkQuota = await this.quotas.roomCheck(caller);
    const files: SentFile[] = [];
    let bytes = 0;
    try {
      for await (const entry of filesIn(archive.file, this.limits, 'delivery')) {
        const path = checkedPath(entry.path);
        advance({ step: 'unpacking', done: bytes, total: Math.max(bytes, archive.size) });
        checkQuota((bytes += entry.size));
        await this.staging.checkRoom(entry.size);
        const staged = await intake.stage(
          Readable.from(soundBytesOf(entry), { objectMode: false }),
          () => undefined,
        );
        files.push({ path, staged });
      }
    } catch (error) {
      throw asRefusal(error, 'delivery');
    }
    return files;
  }
}

/** The ZIP reader does not compare the CRC, which is often the only checksum that a delivery has. */
async function* soundBytesOf(entry: ArchivedFile): AsyncGenerator<Buffer> {
  let found = 0;
  for await (const chunk of (await entry.open()) as AsyncIterable<Buffer>) {
    if (entry.crc32 !== undefined && chunk.length > 0) found = crc32(chunk, found);
    yield chunk;
  }
  if (found !== (entry.crc32 ?? 0))
    throw invalid(
      `${quoted(entry.path)} is damaged in the ZIP: it does not match its CRC. Pack or send it again.`,
    );
}

/** A top folder that has the delivery's own name is no part of the paths. */
function arranged(all: SentFile[], name: string | undefined): Received {
  const kept = all.filter(({ path }) => !isSystemFile(path)).sort((a, b) => naturalOrder(a.path, b.path));
  const [first] = kept;
  if (!first)
    throw new ScriniumError('invalid-delivery', 'The delivery holds no files.', because('delivery-empty'));
  const seen = new Set<string>();
  for (const { path } of kept) {
    if (seen.has(path))
      throw invalid(`The delivery holds ${quoted(path)} twice. Give each file a path of its own.`);
    seen.add(path);
  }
  const [folder = ''] = first.path.split('/');
  const top = kept.every(({ path }) => path.startsWith(`${folder}/`)) ? folder : undefined;
  const cut = top !== undefined && comparablePath(top) === comparablePath(name ?? '') ? top.length + 1 : 0;
  return {
    name: name ?? top,
    files: kept.map(({ path, staged }) => ({ path: path.slice(cut), staged })),
    leftOut: all.map(({ path }) => path).filter(isSystemFile),
  };
}
