import { writeFile } from 'node:fs/promises';
import { ScriniumError } from '@scrinium/model';
import { ContentModels, descriptorOf, importModels, Settings } from '@scrinium/repository';
import type { Command } from 'commander';
import { printable } from './progress.js';

export function modelCommand(program: Command): void {
  const model = program.command('model').description('exchange content models as PAIS descriptors');
  model
    .command('import <descriptors...>')
    .description("turn a project's descriptors, given as files or folders, into content models")
    .option('--to <folder>', 'where their files go; by default SCRINIUM_MODELS')
    .option('--project <name>', "goes before each model's id, to keep projects apart")
    .action(async (paths: string[], { to, project = '' }: { to?: string; project?: string }) => {
      const folder = to ?? new Settings(process.env).models;
      if (folder === undefined)
        throw new ScriniumError(
          'invalid-setup',
          'Name the folder of your models, in SCRINIUM_MODELS or with --to.',
        );
      const { models, notes } = await importModels(paths, folder, project);
      for (const { id, extends: parent, pais } of models)
        console.log(printable(`${id}\t${parent ?? ''}\t${pais?.id ?? ''}`));
      for (const note of notes) console.log(printable(`note: ${note}`));
      console.log(
        `Wrote ${models.length} models to ${folder}. A server has them once it starts with that folder in SCRINIUM_MODELS.`,
      );
    });
  model
    .command('export <id> [file]')
    .description('write a content model as a descriptor')
    .action(async (id: string, file: string | undefined) => {
      const xml = descriptorOf(await ContentModels.load(new Settings(process.env).models), id);
      if (file === undefined) process.stdout.write(xml);
      else await writeFile(file, xml, { flag: 'wx' });
    });
}
