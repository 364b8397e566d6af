import { backup, Settings, withData } from '@scrinium/repository';
import type { Command } from 'commander';
import { Progress } from './progress.js';

export function backupCommand(program: Command): void {
  program
    .command('backup <dir>')
    .description(
      'make or bring up to date a copy of the repository, which may be running; exits 1 if it met damage',
    )
    .action(async (dir: string) => {
      const progress = new Progress('Backed up');
      const troubled = new Set<string>();
      const { objects, copied, bytes } = await withData(new Settings(process.env), (data) =>
        backup(data, dir, {
          progress: (count) => progress.update(count),
          problem(name, reason) {
            troubled.add(name);
            progress.print(`${name}: ${reason}`);
          },
        }),
      );
      const trouble = troubled.size > 0 ? `; ${troubled.size} with problems` : '';
      progress.print(
        `Backed up ${objects} OCFL objects; ${copied} were new or changed, with ${bytes} bytes${trouble}.`,
      );
      if (troubled.size > 0) process.exitCode = 1;
    });
}
