import { isError, Settings, verify } from '@scrinium/repository';
import type { Command } from 'commander';
import { Progress } from './progress.js';

export function verifyCommand(program: Command): void {
  program
    .command('verify')
    .description('check every object and every stored byte; exits 1 and lists what is damaged')
    .action(async () => {
      const progress = new Progress('Checked');
      const damaged = new Set<string>();
      await verify(new Settings(process.env).data, {
        progress: (count) => progress.update(count),
        findings(name, findings) {
          for (const { code, message } of findings) progress.print(`${name}: ${code} ${message}`);
          if (findings.some(isError)) damaged.add(name);
        },
      });
      progress.print(
        `Checked ${progress.count} OCFL objects; ${damaged.size === 0 ? 'all sound' : `${damaged.size} damaged`}.`,
      );
      if (damaged.size > 0) process.exitCode = 1;
    });
}
