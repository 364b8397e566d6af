import { ScriniumError } from '@scrinium/model';
import { checkRegistrars, Settings } from '@scrinium/repository';
import type { Command } from 'commander';
import { printable } from './progress.js';

const NAMES = { doi: 'DOIs', handle: 'Handles' };

export function identifiersCommand(program: Command): void {
  program
    .command('identifiers')
    .description('work with the services for DOIs and Handles')
    .command('check')
    .description('try the credentials and the prefix, by making a test identifier and removing it')
    .action(async () => {
      const settings = new Settings(process.env);
      const services = settings.registration;
      if (!services.doi && !services.handle)
        throw new ScriniumError(
          'invalid-setup',
          'No service is set up. Begin with SCRINIUM_DATACITE_URL or SCRINIUM_HANDLE_URL.',
        );
      for await (const { type, fault } of checkRegistrars(settings)) {
        const { prefix = '', url = '' } = services[type] ?? {};
        const outcome = fault ?? 'the credentials and the prefix work.';
        console.log(printable(`${NAMES[type]} under ${prefix} at ${url}: ${outcome}`));
        if (fault !== undefined) process.exitCode = 1;
      }
    });
}
