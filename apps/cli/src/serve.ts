import type { Command } from 'commander';
import { log, open } from './open.js';

const NO_FFMPEG =
  'There is no ffmpeg, so sound and video are preserved but get no previews. Install it, or set SCRINIUM_FFMPEG.';
const OLD_FFMPEG =
  'Using the ffmpeg that came through npm. It dates from 2018 and suits a trial; install a current one for real use.';

export function serveCommand(program: Command): void {
  program.command('serve').description('run the server').action(serve);
}

async function serve(): Promise<void> {
  const { repository } = await open();
  try {
    const { accounts, settings, preparer, uploads, audit, courier } = repository.useCases;
    const generated = await accounts.ensureAdmin(settings.adminPassword);
    if (generated)
      console.log(
        `The password of the account "admin" is ${generated}\nKeep it: it is shown only this once.`,
      );
    if (!repository.ffmpeg) console.log(NO_FFMPEG);
    else if (repository.ffmpeg.isBundled) console.log(OLD_FFMPEG);
    // Loaded here, so that the other commands start without Nest.
    const { startServer } = await import('@scrinium/server');
    const stopped = stopSignal();
    const server = await startServer(repository, log);
    console.log(
      `Scrinium is ready at ${server.url} (port ${server.port}), with its data in ${settings.data}`,
    );
    preparer.start();
    uploads.startSweeping();
    audit.start();
    await courier.start();
    await stopped;
    await server.close();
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
