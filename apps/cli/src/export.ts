import { randomUUID } from 'node:crypto';
import { createWriteStream, existsSync } from 'node:fs';
import { mkdir, readdir, rename, rm } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { filesIn, readBag } from '@scrinium/exchange';
import { codeOf, isPid, listed, ScriniumError } from '@scrinium/model';
import type { Command } from 'commander';
import { Client, type ClientOptions, withClientOptions } from './client.js';
import { exportCsv } from './export-csv.js';
import { printable } from './progress.js';
import { type RunOptions, withRunOptions } from './run.js';

interface ExportOptions extends ClientOptions, RunOptions {
  csv?: boolean;
  archival?: boolean;
  pds4?: boolean;
}

/** A bag that the user exports from their own server needs no limits. */
const NO_LIMITS = { bagBytes: Infinity, bagFiles: Infinity };

export function exportCommand(program: Command): void {
  withRunOptions(withClientOptions(program.command('export [pid] [target]')))
    .description('save an object with its members as a bag: a .zip, a .tar, or else a folder')
    .option('--archival', 'with every version and the PREMIS record, for another Scrinium to import')
    .option('--pds4', 'print its PDS4 label instead')
    .option('--csv', 'write a sheet instead, which "ingest" reads back; without a PID, of all your objects')
    .addHelpText('after', '\n--dry-run and --json go with --csv.')
    .action(async (first: string | undefined, second: string | undefined, options: ExportOptions) => {
      const given = [first, second].filter((one) => one !== undefined);
      const pid = given.find(isPid);
      const target = given.find((one) => !isPid(one));
      if (
        given.length > Number(pid !== undefined) + Number(target !== undefined) ||
        (pid === undefined && !options.csv)
      )
        throw new ScriniumError(
          'invalid-request',
          'Name one object by its PID, such as o:1, and then where to save it.',
        );
      if (!options.csv && (options.dryRun ?? options.json))
        throw new ScriniumError('invalid-request', '--dry-run and --json go with --csv.');
      const client = await Client.from(options);
      const path = `objects/${encodeURIComponent(pid ?? '')}`;
      if (options.csv) await exportCsv(client, pid, target, options);
      else if (options.pds4) {
        const label = await client.send('GET', `${path}/oais/pds4`);
        await pipeline(
          label,
          target === undefined ? process.stdout : createWriteStream(target, { flags: 'wx' }),
        );
      } else await saveBag(client, path, resolve(target ?? `${pid?.replace(':', '_') ?? ''}.zip`), options);
    });
}

/** The target appears only when the bag is whole and valid. */
async function saveBag(
  client: Client,
  path: string,
  target: string,
  { archival }: ExportOptions,
): Promise<void> {
  if (/\.(tar\.gz|tgz)$/i.test(target))
    throw new ScriniumError('invalid-request', 'A bag is saved as a .zip, a .tar or a folder.');
  if (existsSync(target) && (await readdir(target).catch(() => ['a file'])).length > 0)
    throw new ScriniumError('conflict', `${target} exists already.`);
  const format = /\.(zip|tar)$/i.exec(target)?.[1]?.toLowerCase();
  const query = { format: format ?? 'tar', package: archival ? 'archival' : undefined };
  const response = await client.send('GET', `${path}/bag`, { query });
  const work = join(dirname(target), `.scrinium-${randomUUID()}`);
  await mkdir(work, { recursive: true });
  try {
    const archive = join(work, 'archive');
    await pipeline(response, createWriteStream(archive, { flush: true })).catch((error: unknown) => {
      if (codeOf(error) !== 'ECONNRESET') throw error;
      throw new ScriniumError(
        'interrupted',
        'The server broke the package off; its log has the cause. Nothing was saved.',
      );
    });
    const saved = format ? archive : await unpack(archive, join(work, 'bag'));
    const { files, errors } = await readBag(saved, { limits: NO_LIMITS });
    if (errors.length > 0)
      throw new ScriniumError(
        'invalid-bag',
        `The bag is not valid, and was not saved: ${listed(errors, ' ')}`,
      );
    await rename(saved, target);
    const withheld = files.get('withheld.txt')?.size
      ? ' Some things were withheld: see withheld.txt in it.'
      : '';
    console.log(printable(`Saved a valid bag of ${files.size} files as ${target}.${withheld}`));
  } finally {
    await rm(work, { recursive: true, force: true });
  }
}

async function unpack(archive: string, folder: string): Promise<string> {
  for await (const file of filesIn(archive, NO_LIMITS)) {
    const path = join(folder, file.path.slice(file.path.indexOf('/') + 1));
    await mkdir(dirname(path), { recursive: true });
    await pipeline(await file.open(), createWriteStream(path, { flags: 'wx' }));
  }
  return folder;
}
