import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { temporaryFolder } from './files.js';
import { passwordOf, scrinium } from './server.js';

/** Writes files, by their paths, and gives their folder. */
export function writeFiles(files, folder = temporaryFolder()) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

export const clientSettings = (server, user = 'ada') => ({
  SCRINIUM_URL: server.url,
  SCRINIUM_USER: user,
  SCRINIUM_PASSWORD: passwordOf(user),
});

/** Runs a command with `--json`, and gives its report. `of` finds an item by its source. */
export async function reportOf(args, settings) {
  const { code, stdout, output } = await scrinium([...args, '--json'], settings);
  if (!stdout.startsWith('{')) throw new Error(`There is no report:\n${output}`);
  const report = JSON.parse(stdout);
  return { ...report, code, output, of: (source) => report.items.find((item) => item.source === source) };
}
