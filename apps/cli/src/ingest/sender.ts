import { createHash, randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, messageOf } from '@scrinium/model';
import type { ItemReport, RowRequest, RowResult } from '@scrinium/repository';
import type { Client, ClientOptions } from '../client.js';
import type { Run, RunOptions } from '../run.js';

export interface IngestOptions extends ClientOptions, RunOptions {
  collection?: string;
  access?: string;
  embargo?: string;
  state?: string;
  collections?: boolean;
  files?: string;
  dateOrder?: string;
  mayOpen?: boolean;
  embedded?: boolean;
  ignoreColumn: string[];
  map: Record<string, string>;
  batch?: string;
  jobs: number;
  as?: string;
  title?: string;
  home?: string;
  agreed?: boolean;
  ocr?: string;
  acceptFaults?: boolean;
}

export interface LocalFile {
  path: string;
  size: number;
}

/** Above this size, the server is asked first whether it has the file. */
const ASK_FIRST_BYTES = 1024 * 1024;
/** For the progress bar: an item's fixed cost, as the number of bytes that take as long to send. */
const ITEM_WEIGHT = 1024 * 1024;
const RETRY_MS = [500, 2000, 5000];
/** The errors that end a run, because every further item would meet them too. */
const FATAL = [
  'interrupted',
  'unauthenticated',
  'bad-credentials',
  'too-many-attempts',
  'storage-full',
  'quota-exceeded',
  'unavailable',
];

export const weightOf = (file: { size: number } | undefined): number => ITEM_WEIGHT + (file?.size ?? 0);

/** Sends rows with their files. The server knows each by its batch and path, so sending one again is safe. */
export class Sender {
  /** The id under which the server knows this run as a batch. */
  readonly id = randomUUID();

  constructor(
    readonly client: Client,
    readonly options: IngestOptions,
    readonly run: Run,
  ) {}

  /** The cells that the options give to new objects. */
  get defaults(): RowRequest['cells'] {
    const { access, embargo, state } = this.options;
    return { access, 'embargo date': embargo, state };
  }

  /** `known` is what the server has said of the row already. It throws only what must end the run. */
  async send(
    row: RowRequest,
    file: LocalFile | undefined,
    known?: RowResult,
  ): Promise<Omit<ItemReport, 'source'>> {
    const { dryRun } = this.options;
    try {
      const mustAsk = dryRun === true || (file?.size ?? 0) > ASK_FIRST_BYTES;
      const before = known ?? (mustAsk ? await this.post({ ...row, dryRun: true }) : undefined);
      const isNeeded =
        file &&
        before?.outcome !== 'skipped' &&
        (!before?.digest || before.digest !== (await digestOf(file)));
      const isAnswered =
        before && (dryRun === true || (!isNeeded && ['unchanged', 'skipped'].includes(before.outcome)));
      const { outcome, pid } = isAnswered
        ? before
        : await this.post({ ...row, run: this.id }, isNeeded ? file : undefined);
      if (!isAnswered && ['created', 'updated'].includes(outcome)) this.run.batch = this.id;
      if (outcome === 'skipped') return { outcome, pid, reason: 'Its object was deleted.' };
      if (this.options.embedded && isNeeded && !isAnswered)
        return { outcome, pid, warnings: await this.warningsOf(pid) };
      return { outcome: isAnswered && isNeeded && outcome === 'unchanged' ? 'updated' : outcome, pid };
    } catch (error) {
      if (FATAL.includes(codeOf(error) ?? '')) throw error;
      return { outcome: 'failed', reason: messageOf(error) };
    }
  }

  /** The object is stored by now, so a failure here is only a warning too. */
  private async warningsOf(pid = ''): Promise<string[] | undefined> {
    try {
      const { gps } = await this.client.json<{ gps: boolean }>(
        'GET',
        `objects/${encodeURIComponent(pid)}/embedded`,
      );
      return gps ? ['It holds a GPS position, which all who may download it can read.'] : undefined;
    } catch (error) {
      return [`It could not be checked for a GPS position: ${messageOf(error)}`];
    }
  }

  private async post(row: RowRequest, file?: LocalFile): Promise<RowResult> {
    for (let attempt = 0; ; attempt++) {
      const boundary = randomUUID();
      const sending = file
        ? {
            headers: { 'Content-Type': `multipart/form-data; boundary=${boundary}` },
            body: Readable.from(formOf({ ...row, embedded: this.options.embedded }, file, boundary)),
          }
        : { json: row };
      try {
        return await this.client.json<RowResult>('POST', 'sheets/rows', sending);
      } catch (error) {
        const wait = RETRY_MS[attempt];
        if (
          wait === undefined ||
          !['interrupted', 'busy', 'index-behind', 'unavailable'].includes(codeOf(error) ?? '')
        )
          throw error;
        await sleep(wait);
      }
    }
  }
}

async function* formOf(row: RowRequest, { path }: LocalFile, boundary: string): AsyncGenerator<Buffer> {
  const part = (name: string) => `--${boundary}\r\nContent-Disposition: form-data; name="${name}"`;
  yield Buffer.from(
    `${part('row')}\r\n\r\n${JSON.stringify(row)}\r\n${part('file')}; filename="file"\r\n\r\n`,
  );
  yield* createReadStream(path, { highWaterMark: 256 * 1024 }) as AsyncIterable<Buffer>;
  yield Buffer.from(`\r\n--${boundary}--\r\n`);
}

async function digestOf({ path }: LocalFile): Promise<string> {
  const hash = createHash('sha512');
  for await (const chunk of createReadStream(path)) hash.update(chunk as Buffer);
  return `sha512:${hash.digest('hex')}`;
}
