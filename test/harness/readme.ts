import { execFileSync } from 'node:child_process';
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT, temporaryFolder } from './files.js';

/** Runs the README's curl lines as they stand, with `picture` as photo.jpg, and gives the folder that they ran in. */
export function runReadmeExample(url, password, picture) {
  const lines = readFileSync(join(PROJECT, 'README.md'), 'utf8').match(/^curl .*/gm);
  const folder = temporaryFolder();
  copyFileSync(picture, join(folder, 'photo.jpg'));
  const script = lines.join('\n').replaceAll('http://127.0.0.1:8080', url).replaceAll('PASSWORD', password);
  execFileSync('sh', ['-ec', script], { cwd: folder, stdio: 'pipe' });
  return folder;
}
