import { realpath, stat } from 'node:fs/promises';
import { DELIVERY_KINDS } from '@scrinium/exchange';
import { ignoreMissing, ScriniumError } from '@scrinium/model';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { Client, withClientOptions } from '../client.js';
import { collect } from '../import.js';
import { Run, withRunOptions } from '../run.js';
import { ingestDelivery } from './delivery.js';
import { ingestFolder } from './folder.js';
import { type IngestOptions, Sender } from './sender.js';
import { ingestSheet } from './sheet.js';

function jobs(text: string): number {
  if (/^[1-9]\d?$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a number from 1 to 99.');
}

function mapping(text: string, earlier: Record<string, string>): Record<string, string> {
  const [, header, column] = /^(.+)=([^=]+)$/s.exec(text) ?? [];
  if (header && column) return { ...earlier, [header]: column };
  throw new InvalidArgumentError('Write it as "Header=column", such as "Taken at=place".');
}

export function ingestCommand(program: Command): void {
  withRunOptions(withClientOptions(program.command('ingest <path>')))
    .description(
      'deposit the files of a folder, or the rows of a CSV, TSV or xlsx sheet; with --as, a folder or an archive as one object',
    )
    .option('--collection <pid>', 'a Collection for the new objects to join')
    .option('--access <access>', 'of the new objects: open or restricted')
    .option('--embargo <day>', 'when their content opens')
    .option('--state <state>', 'Active or Inactive')
    .option('--embedded', 'fill the empty fields of new objects from XMP, IPTC, ID3 and PDF')
    .addOption(
      new Option(
        '--as <kind>',
        'make one Book, or one Container that keeps the tree, of a folder, a ZIP or a tar',
      )
        .choices(DELIVERY_KINDS)
        .conflicts(['collections', 'embedded', 'files', 'dateOrder', 'map', 'ignoreColumn', 'mayOpen']),
    )
    .option('--title <title>', 'with --as: in place of the one that the delivery gives')
    .option('--home <pid>', 'with --as: a Collection whose grants apply to it')
    .option('--ocr <languages>', 'with --as: have the pages without text read, such as in eng or deu+frk')
    .option('--agreed', "with --home: accept the home's agreement")
    .option('--accept-faults', 'with --as: store it despite missing pages, wrong checksums or damaged images')
    .option('--collections', 'for a folder: make a Collection of each sub-folder')
    .option('--files <folder>', 'for a sheet: where its files are; by default beside it')
    .addOption(
      new Option('--date-order <order>', 'for a sheet: how to read 03/04/2020').choices(['dmy', 'mdy']),
    )
    .option(
      '--map <header=column>',
      'for a sheet: the column or field that one of its own headers means',
      mapping,
      {},
    )
    .option('--ignore-column <header>', 'for a sheet: a column to pass over', collect, [])
    .option('--may-open', 'for a sheet: let its rows open or publish objects that are closed now')
    .option('--batch <name>', "what a later run knows the files by; by default their folder's path")
    .option('--jobs <number>', 'how many files to send at once', jobs, 4)
    .action((path: string, options: IngestOptions) => {
      if (options.as) return ingestDelivery(path, options);
      if (
        [options.title, options.home, options.agreed, options.ocr, options.acceptFaults].some(
          (one) => one !== undefined,
        )
      )
        throw new ScriniumError(
          'invalid-request',
          '--title, --home, --agreed, --ocr and --accept-faults need --as.',
        );
      const run = new Run(options);
      return run.perform(async () => {
        const facts = await ignoreMissing(stat(path));
        if (!facts) throw new ScriniumError('not-found', `There is nothing at ${path}.`);
        const sender = new Sender(await Client.from(options), options, run);
        await (facts.isDirectory() ? ingestFolder : ingestSheet)(await realpath(path), sender);
      });
    });
}
