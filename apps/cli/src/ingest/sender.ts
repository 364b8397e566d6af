import { createHash, randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, messageOf } from '@scrinium/model';
import type { ItemReport, RowFailure, RowRequest, RowResult } from '@scrinium/repository';
import type { Client, ClientOptions } from '../client.js';
import type { Run, RunOptions } from '../run.js';
import { chunksOf, formOf } from './form.js';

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

export interface RowWithFile {
  row: RowRequest;
  file: LocalFile;
}

/** Files up to this size go several to a request. */
const SMALL_BYTES = 256 * 1024;
const FILES_IN_REQUEST = 32;
const DELETED = 'Its object was deleted.';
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
      if (!isAnswered)
        return await this.reportOf(
          await this.post({ ...row, run: this.id }, isNeeded ? file : undefined),
          Boolean(isNeeded),
        );
      const { outcome, pid } = before;
      if (outcome === 'skipped') return { outcome, pid, reason: DELETED };
      return { outcome: isNeeded && outcome === 'unchanged' ? 'updated' : outcome, pid };
    } catch (error) {
      if (FATAL.includes(codeOf(error) ?? '')) throw error;
      return { outcome: 'failed', reason: messageOf(error) };
    }
  }

  /** Sends small files in one request, where they share their commits. What fails there is sent again alone, to be retried or reported. */
  async sendAll<T extends RowWithFile>(
    items: T[],
    tell: (item: T, report: Omit<ItemReport, 'source'>) => void,
  ): Promise<void> {
    this.run.goOn();
    const answers = items.length > 1 ? await this.postAll(items).catch(() => []) : [];
    const left = [];
    for (const [at, item] of items.entries()) {
      const answer = answers[at];
      if (answer && answer.outcome !== 'failed') tell(item, await this.reportOf(answer, true));
      else left.push(item);
    }
    // Only now, as this can end the run.
    for (const item of left) {
      this.run.goOn();
      tell(item, await this.send(item.row, item.file));
    }
  }

  /** How the files of a folder are to be sent: each alone, or with the small ones that follow it. */
  *groupsOf<T extends RowWithFile>(items: T[]): Generator<T[]> {
    const { dryRun, jobs } = this.options;
    const goesAlone = ({ file }: T) => dryRun === true || jobs === 1 || file.size > SMALL_BYTES;
    let group: T[] = [];
    for (const item of items) {
      if (group.length === FILES_IN_REQUEST || (group[0] && (goesAlone(group[0]) || goesAlone(item)))) {
        yield group;
        group = [];
      }
      group.push(item);
    }
    if (group.length > 0) yield group;
  }

  /** For the answer to a row that was no dry run. */
  private async reportOf({ outcome, pid }: RowResult, hadFile: boolean): Promise<Omit<ItemReport, 'source'>> {
    if (outcome === 'skipped') return { outcome, pid, reason: DELETED };
    if (outcome !== 'unchanged') this.run.batch = this.id;
    return this.options.embedded && hadFile
      ? { outcome, pid, warnings: await this.warningsOf(pid) }
      : { outcome, pid };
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
      const sending = file
        ? formOf(
            { row: JSON.stringify({ ...row, embedded: this.options.embedded }) },
            { file: chunksOf(file.path) },
          )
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

  private async postAll(items: RowWithFile[]): Promise<(RowResult | RowFailure)[]> {
    const rows = items.map(({ row }) => ({ ...row, run: this.id, embedded: this.options.embedded }));
    // A read in another thread costs more than a small file's.
    const files = Object.fromEntries(items.map(({ file }, at) => [at, [readFileSync(file.path)]]));
    const answer = await this.client.json<{ items: RowResult[] }>(
      'POST',
      'sheets/rows/bulk',
      formOf({ rows: JSON.stringify(rows) }, files),
    );
    return answer.items;
  }
}

async function digestOf(file: LocalFile): Promise<string> {
  const hash = createHash('sha512');
  for await (const chunk of chunksOf(file.path)) hash.update(chunk);
  return `sha512:${hash.digest('hex')}`;
}
