import type { Command } from 'commander';
import { open } from './open.js';

export function reindexCommand(program: Command): void {
  program
    .command('reindex')
    .description('rebuild the index from the archive; exits 1 if an object is damaged')
    .action(async () => {
      const { repository, problems } = await open({
        rebuildIndex: true,
        mustExist: true,
      });
      await repository.close();
      if (problems > 0) process.exitCode = 1;
    });
}
