import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import { filesIn, pack, readBag } from '@scrinium/exchange';
import { codeOf, messageOf } from '@scrinium/model';
import { type Receipt, Settings } from '@scrinium/repository';
import type { Command } from 'commander';
import { Client, type ClientOptions, Refusal, withClientOptions } from './client.js';
import { printable } from './progress.js';

const FIELDS = {
  model: 'the model that it must fit',
  title: 'of the object that holds the others',
  state: 'Active or Inactive',
  rights: 'as JSON',
  collection: 'a Collection or Container to join',
  home: 'a Collection whose grants apply to it',
  agreed: "true, to accept the home's agreement",
  message: 'for the history',
  pids: 'for an archival package: keep or new',
  owner: 'for an archival package: who owns its objects here',
};

type SubmitOptions = ClientOptions & Record<string, string | undefined> & { json?: boolean };

const print = (line: string): void => console.log(printable(line));

export function bagCommand(program: Command): void {
  const bag = program.command('bag').description('work with BagIt bags: folders, ZIPs and tars');
  bag
    .command('validate <bag>')
    .description('list every fault; exits 1 if the bag is not valid')
    .option('--json', 'answer in JSON')
    .action(validate);
  const submitting = withClientOptions(bag.command('submit <bag>'))
    .description('deposit a bag, or import an archival package; exits 1 if it is refused')
    .option('--json', 'print the receipt as JSON');
  for (const [name, meaning] of Object.entries(FIELDS)) submitting.option(`--${name} <${name}>`, meaning);
  submitting.action(submit);
}

async function validate(path: string, { json }: { json?: boolean }): Promise<void> {
  const { version, errors, warnings } = await readBag(path, new Settings(process.env)).catch(
    (error: unknown) => {
      if (!['invalid-bag', 'too-large'].includes(codeOf(error) ?? '')) throw error;
      return { version: undefined, errors: [messageOf(error)], warnings: [] };
    },
  );
  const valid = errors.length === 0;
  if (!valid) process.exitCode = 1;
  if (json) {
    console.log(JSON.stringify({ valid, version, errors, warnings }));
    return;
  }
  for (const text of warnings) print(`warning: ${text}`);
  for (const text of errors) print(`error: ${text}`);
  print(valid ? `${path} is a valid bag, of BagIt ${version ?? ''}.` : `${path} is not a valid bag.`);
}

async function submit(path: string, options: SubmitOptions): Promise<void> {
  const client = await Client.from(options);
  const query = Object.fromEntries(Object.keys(FIELDS).map((name) => [name, options[name]]));
  const body = (await stat(path)).isDirectory() ? pack('tar', filesOf(path)) : createReadStream(path);
  try {
    const receipt = await client.json<Receipt>('POST', 'bags', { query, body });
    if (options.json) {
      console.log(JSON.stringify(receipt));
      return;
    }
    for (const text of receipt.warnings) print(`warning: ${text}`);
    for (const { pid, model, source, wasHere } of receipt.objects)
      print(`${pid}\t${model}\t${source}${wasHere ? '\twas here already' : ''}`);
    const isNew = !receipt.objects.every(({ wasHere }) => wasHere);
    print(isNew ? `The bag is now ${receipt.pid}.` : 'All of it was here already, so nothing was deposited.');
  } catch (error) {
    if (!(error instanceof Refusal) || error.code === 'unauthenticated') throw error;
    const faults = (error.facts.errors ?? error.facts.breaches) as string[] | undefined;
    if (options.json) console.log(JSON.stringify({ code: error.code, detail: error.message, faults }));
    else for (const text of faults ?? [error.message]) print(`error: ${text}`);
    console.error('The bag was refused, and nothing was deposited.');
    process.exitCode = 1;
  }
}

async function* filesOf(folder: string) {
  for await (const file of filesIn(folder, { bagBytes: Infinity, bagFiles: Infinity }))
    yield { path: `${basename(resolve(folder))}/${file.path}`, size: file.size, chunks: await file.open() };
}
