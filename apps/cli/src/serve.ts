import { ScriniumError } from '@scrinium/model';
import { type Repository, Settings } from '@scrinium/repository';
import type { Command } from 'commander';
import { gatherStrayOutput, logFor } from './log.js';
import { open } from './open.js';

const NO_FFMPEG =
  'There is no ffmpeg, so sound and video are preserved but get no previews. Install it, or set SCRINIUM_FFMPEG.';
const OLD_FFMPEG =
  'Using the ffmpeg that came through npm. It dates from 2018 and suits a trial; install a current one for real use.';

export function serveCommand(program: Command): void {
  program.command('serve').description('run the server').action(serve);
  program
    .command('worker')
    .description('make derivatives, audit, send mail and call webhooks for servers that share a database')
    .action(work);
}

async function serve(): Promise<void> {
  await running(async (repository, say) => {
    const { accounts, settings } = repository.useCases;
    const generated = await accounts.ensureAdmin(settings.adminPassword);
    // On standard output, and never in the log.
    if (generated)
      console.log(
        `The password of the account "admin" is ${generated}\nKeep it: it is shown only this once.`,
      );
    // Loaded here, so that the other commands start without Nest.
    const { startServer } = await import('@scrinium/server');
    const stopped = stopSignal();
    const server = await startServer(repository, logFor(settings));
    try {
      await repository.startBackground(settings.worksInBackground);
      say(
        `Scrinium is ready at ${server.url} (port ${server.port}), with its data in ${settings.storageUrl ?? settings.data}`,
      );
      await stopped;
    } finally {
      await server.close();
    }
  });
}

async function work(): Promise<void> {
  const { databaseUrl, mail, publicUrl } = new Settings(process.env);
  if (mail && publicUrl === undefined)
    throw new ScriniumError(
      'invalid-setup',
      'A worker that sends mail needs SCRINIUM_PUBLIC_URL for its links.',
    );
  if (databaseUrl === undefined)
    throw new ScriniumError(
      'invalid-setup',
      'A worker needs SCRINIUM_DATABASE_URL. Without it, the server does this work itself.',
    );
  await running(async (repository, say) => {
    const stopped = stopSignal();
    await repository.startBackground(true);
    say('The worker is ready.');
    await stopped;
  });
}

async function running(
  run: (repository: Repository, say: (message: string) => void) => Promise<void>,
): Promise<void> {
  const settings = new Settings(process.env);
  if (settings.logsJson) gatherStrayOutput(logFor(settings));
  const { repository } = await open({ role: 'node' });
  const say = (message: string) =>
    settings.logsJson ? logFor(settings)(message, { level: 'info' }) : console.log(message);
  try {
    if (repository.ffmpeg?.isBundled !== false) say(repository.ffmpeg ? OLD_FFMPEG : NO_FFMPEG);
    await run(repository, say);
  } finally {
    await repository.close();
  }
}

/** Later signals are ignored: npm passes on the Ctrl-C that the server has already had. */
function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => resolve());
  });
}
