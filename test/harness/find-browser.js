import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** The browser that `setting` names, or the first of these programs on PATH. */
export function findBrowser(setting, names) {
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) =>
    names.map((name) => join(folder, name)),
  );
  const found = process.env[setting] ?? onPath.find((path) => existsSync(path));
  if (!found) throw new Error(`This needs ${names[0]}: put it on PATH, or name it in ${setting}.`);
  return found;
}

export const findChromium = () => findBrowser('CHROMIUM', ['chromium', 'chromium-browser', 'google-chrome']);
