import { type OpenOptions, openRepository, type Repository, Settings } from '@scrinium/repository';
import { logFor } from './log.js';
import { printable, Progress } from './progress.js';

/** Opens the data folder for writing. If the index is rebuilt on the way, that is shown. */
export async function open(
  options: Omit<OpenOptions, 'log' | 'observer'> = {},
): Promise<{ repository: Repository; problems: number }> {
  const settings = new Settings(process.env);
  const log = logFor({ logsJson: settings.logsJson && options.role === 'node' });
  // Unless a rebuild was asked for, it is no part of the command's own output.
  const aside = options.rebuildIndex ? undefined : log;
  const listing = new Progress('Found', aside);
  const progress = new Progress('Indexed', aside);
  const print = (line: string, level: string) =>
    aside ? aside(printable(line), { level }) : progress.print(line);
  let problems = 0;
  const observer = {
    listed: (count: number) => listing.update(count),
    progress: (count: number) => progress.update(count),
    problem(name: string, reason: string) {
      problems++;
      print(`${name}: ${reason}`, 'error');
    },
  };
  const repository = await openRepository(settings, {
    ...options,
    log,
    observer,
  });
  if (options.rebuildIndex || progress.count + problems > 0) {
    print(`Indexed ${progress.count} OCFL objects; ${problems} damaged.`, 'info');
  }
  return { repository, problems };
}
