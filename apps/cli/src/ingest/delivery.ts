import { createHash } from 'node:crypto';
import { realpath, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { type DeliveryReport, filesIn, normalCell, pack } from '@scrinium/exchange';
import { ignoreMissing, ScriniumError } from '@scrinium/model';
import type { DeliveryResult } from '@scrinium/repository';
import { Client, Refusal } from '../client.js';
import { printable } from '../progress.js';
import { chunksOf, formOf } from './form.js';
import type { IngestOptions } from './sender.js';

/** The server has the limits. */
const NO_LIMITS = { bagBytes: Infinity, bagFiles: Infinity };

const print = (line: string): void => console.log(printable(line));

/** Sends a folder or an archive as one delivery. The exit code is 1 if it has faults that were not accepted. */
export async function ingestDelivery(given: string, options: IngestOptions): Promise<void> {
  const path = await ignoreMissing(realpath(given));
  if (path === undefined) throw new ScriniumError('not-found', `There is nothing at ${given}.`);
  const { as, title, collection, home, agreed, ocr, acceptFaults, dryRun } = options;
  const isFolder = (await stat(path)).isDirectory();
  const fields = {
    as,
    title,
    collection,
    home,
    agreed,
    ocr,
    acceptFaults,
    dryRun,
    name: isFolder ? basename(path) : basename(path).replace(/(?<=.)\.(zip|tgz|tar(\.gz)?)$/i, ''),
    state: options.state && normalCell('state', options.state),
    rights: JSON.stringify(rightsOf(options)),
  };
  const client = await Client.from(options);
  // So that a run that is repeated, say after a lost answer, makes no second object.
  const key = createHash('sha256')
    .update(`${as ?? ''} ${options.batch ?? path}`)
    .digest('hex');
  const form = formOf(fields, { file: isFolder ? tarOf(path) : chunksOf(path) }, { 'Idempotency-Key': key });
  const result = await client.json<DeliveryResult>('POST', 'deliveries', form).catch(resultOfRefusal);
  const isRefused = result.report.faults > 0 && !acceptFaults;
  if (isRefused) process.exitCode = 1;
  if (options.json) {
    console.log(JSON.stringify(result));
    return;
  }
  for (const line of linesOf({ ...result.report, title: options.title ?? result.report.title })) print(line);
  if (result.pid !== undefined) print(`The delivery is now ${result.pid}.`);
  else print(dryRun ? 'Dry run, so nothing was stored.' : 'Nothing was stored.');
  if (isRefused) print('Mend the faults, or store it as it is with --accept-faults.');
}

function resultOfRefusal(error: unknown): DeliveryResult {
  if (!(error instanceof Refusal)) throw error;
  const { report, pid } = error.facts as Partial<DeliveryResult>;
  if (report) return { report };
  if (error.code !== 'idempotency-key-reused') throw error;
  throw new ScriniumError(
    'conflict',
    `This path was delivered as ${pid ?? ''}, with other files or options. To make another object of it, give a new name with --batch.`,
  );
}

/** The words are those of a sheet, as for the rest of the command. */
function rightsOf({ access, embargo }: IngestOptions): object | undefined {
  const word = access && normalCell('access', access);
  if (embargo === undefined) {
    if (word === 'embargo')
      throw new ScriniumError('invalid-request', 'An embargo needs its day. Give --embargo.');
    return word ? { access: word === 'hidden' ? 'private' : word } : undefined;
  }
  const openFrom = normalCell('embargo date', embargo);
  if (word === 'hidden') throw new ScriniumError('invalid-request', 'A hidden object takes no embargo.');
  if (Date.parse(openFrom) <= Date.now())
    throw new ScriniumError(
      'invalid-request',
      'The day of --embargo has come already, so it would be open at once.',
    );
  return { access: 'restricted', openFrom };
}

async function* tarOf(folder: string): AsyncGenerator<Buffer> {
  yield* pack('tar', filesOf(folder)) as AsyncIterable<Buffer>;
}

async function* filesOf(folder: string) {
  for await (const file of filesIn(folder, NO_LIMITS, 'delivery'))
    yield { path: `${basename(folder)}/${file.path}`, size: file.size, chunks: await file.open() };
}

function* linesOf(report: DeliveryReport): Generator<string> {
  const { as, title, files, bytes, checksums, pages, pagesWithText = 0, contents = 0, findings } = report;
  yield `A ${as}: ${title}`;
  yield `files: ${files} (${bytes} bytes); right checksums: ${checksums}`;
  if (pages !== undefined)
    yield `pages: ${pages}; with text: ${pagesWithText}; entries in the contents: ${contents}`;
  for (const { refuses, detail } of findings) yield `${refuses ? 'fault' : 'note'}: ${detail}`;
  for (const [kind, count] of Object.entries(report.counts)) {
    const more = count - findings.filter((finding) => finding.kind === kind).length;
    if (more > 0) yield `and ${more} more of the kind ${kind}`;
  }
}
