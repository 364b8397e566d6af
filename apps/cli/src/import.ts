import { openSource, readGroupsFile } from '@scrinium/exchange';
import { ADMIN, ScriniumError } from '@scrinium/model';
import { type Importer, Settings, withDryImporter } from '@scrinium/repository';
import type { Command } from 'commander';
import { open } from './open.js';
import { Run, type RunOptions, withRunOptions } from './run.js';

interface Options extends RunOptions {
  owner: string;
  mapOwner: string[];
  mapGroup: string[];
  groups?: string;
  mapPid: string[];
  newPids?: boolean;
  source?: string;
  octets: string[];
  ignoreChecksums?: boolean;
  ignoreMissing?: boolean;
  update?: boolean;
  mayOpen?: boolean;
}

export const collect = (value: string, earlier: string[]): string[] => [...earlier, value];

export function importCommand(program: Command): void {
  withRunOptions(program.command('import [path]'))
    .description(
      'bring in a store or an export of Fedora, PHAIDRA, Islandora 7 or DSpace; the server must be stopped',
    )
    .option('--owner <name>', 'for objects without one', ADMIN)
    .option(
      '--map-owner <from=to>',
      'give an account another name, or the same to say that it is the one here',
      collect,
      [],
    )
    .option('--groups <file>', "make the source's groups, from PHAIDRA's export or a CSV of group and user")
    .option('--map-group <from=to>', 'like --map-owner, for a group', collect, [])
    .option('--map-pid <from=to>', 'such as demo:1=old:1, demo:*=old:* or demo:1=new', collect, [])
    .option('--new-pids', 'give a new PID to each object whose own is taken')
    .option('--source <name>', 'what tells this source from others; by default its folder')
    .option(
      '--octets <id>',
      'the datastream that is the main file, such as OBJ, so that it gets previews',
      collect,
      [],
    )
    .option('--ignore-checksums', 'take content that does not match its recorded checksum, with a warning')
    .option('--update', 'bring what the source has changed in the objects of earlier runs, as new versions')
    .option('--may-open', 'let --update open what is closed here, where its source is more open')
    .option('--ignore-missing', 'take an object without the content that the source lacks, with a warning')
    .action((path: string | undefined, options: Options) => {
      const run = new Run(options);
      return run.perform(() => importSource(path, options, run));
    });
}

function mapOf(pairs: string[], flag: string): Map<string, string> {
  return new Map(
    pairs.map((pair) => {
      const [, from, to] = /^(.+)=([^=]+)$/.exec(pair) ?? [];
      if (from && to) return [from, to];
      throw new ScriniumError('invalid-request', `${flag} takes from=to, not ${pair}.`);
    }),
  );
}

async function importSource(
  path: string | undefined,
  { newPids = false, ignoreChecksums = false, ...options }: Options,
  run: Run,
): Promise<void> {
  if (options.mayOpen && !options.update)
    throw new ScriniumError('invalid-request', '--may-open goes with --update.');
  const owners = mapOf(options.mapOwner, '--map-owner');
  const pids = mapOf(options.mapPid, '--map-pid');
  const groupNames = mapOf(options.mapGroup, '--map-group');
  const groups = options.groups === undefined ? undefined : await readGroupsFile(options.groups);
  const all = { ...options, owners, pids, groupNames, groups, newPids, ignoreChecksums };
  if (path === undefined) {
    if (!groups) throw new ScriniumError('invalid-request', 'Give the path of a source, or --groups.');
    return withImporter(options, (importer) => importer.runGroups(groups, all, run));
  }
  // The source is opened first, so that a mistyped path creates no repository.
  const source = await openSource(path, options);
  const work = (importer: Importer) => importer.run(source, all, run);
  await withImporter(options, work).finally(() => source.close?.());
}

async function withImporter(
  { dryRun }: RunOptions,
  work: (importer: Importer) => Promise<void>,
): Promise<void> {
  if (dryRun) return withDryImporter(new Settings(process.env), work);
  const { repository } = await open({ mustBeAlone: true });
  await work(repository.useCases.importer).finally(() => repository.close());
}
