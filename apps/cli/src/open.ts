import { type OpenOptions, openRepository, type Repository, Settings } from '@scrinium/repository';
import { logFor } from './log.js';
import { printable, Progress } from './progress.js';

/** Opens the data folder for writing. If the index is rebuilt on the way, that is shown. */
export async function open(
  options: Omit<OpenOptions, 'log' | 'observer'> = {},
): Promise<{ repository: Repository; problems: number }> {
  const settings = new Settings(process.env);
  const log = logFor({ logsJson: settings.logsJson && options.role === 'node' });
  const [listing, progress] = [new Progress('Found'), new Progress('Indexed')];
  // Unless it was asked for, it is no part of the command's own output.
  const print = (line: string) => (options.rebuildIndex ? progress.print(line) : log(printable(line)));
  let problems = 0;
  const observer = {
    listed: (count: number) => listing.update(count),
    progress: (count: number) => progress.update(count),
    problem(name: string, reason: string) {
      problems++;
      print(`${name}: ${reason}`);
    },
  };
  const repository = await openRepository(settings, {
    ...options,
    log,
    observer,
  });
  if (options.rebuildIndex || progress.count + problems > 0) {
    print(`Indexed ${progress.count} OCFL objects; ${problems} damaged.`);
  }
  return { repository, problems };
}
