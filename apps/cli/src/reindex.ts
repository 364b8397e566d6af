import type { Command } from 'commander';
import { open } from './open.js';
import { Progress } from './progress.js';

export function reindexCommand(program: Command): void {
  program
    .command('reindex')
    .description('rebuild the index from the archive; exits 1 if an object is damaged')
    .action(async () => {
      const { repository, problems } = await open({
        rebuildIndex: true,
        mustExist: true,
      });
      const progress = new Progress('Read the text of');
      await repository.useCases.textIndexer
        .indexAll((done) => progress.update(done))
        .finally(() => repository.close());
      if (problems > 0) process.exitCode = 1;
    });
}
