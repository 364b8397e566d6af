import { execFileSync } from 'node:child_process';
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT, temporaryFolder } from './files.js';
import { environment } from './server.js';

// Each install may compile SQLite.
export const TIMEOUT = 20 * 60_000;

/** Without what `npm run` sets for this project, which would steer an npm that we start. */
export const env = Object.fromEntries(
  Object.entries(environment({})).filter(
    ([name]) => !/^npm_(package|lifecycle|command|config_(local_prefix|loglevel))/.test(name),
  ),
);
export const run = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });

/** A git repository of the project's files as they are now, with nothing installed or built. */
export function freshClone() {
  const clone = join(temporaryFolder(), 'scrinium');
  const names = run(PROJECT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split(
    '\0',
  );
  for (const name of names.filter((path) => path && existsSync(join(PROJECT, path))))
    cpSync(join(PROJECT, name), join(clone, name));
  run(clone, 'git', 'init');
  run(clone, 'git', 'add', '.');
  run(clone, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.org', 'commit', '-m', 'Test');
  return clone;
}
