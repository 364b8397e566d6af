import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, statSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const PROJECT = fileURLToPath(new URL('../..', import.meta.url));

const made = [];
/** Processes that may still be writing in those folders. */
export const running = new Set();

afterAll(async () => {
  for (const child of running) if (child.kill('SIGKILL')) await once(child, 'exit');
  for (const folder of made) await rm(folder, { recursive: true, force: true, maxRetries: 5 });
}, 600_000);

/** A new empty folder, removed when the suite ends. */
export function temporaryFolder() {
  made.push(mkdtempSync(join(tmpdir(), 'scrinium-test-')));
  return made.at(-1);
}

/** Every file below a folder, as relative paths. */
export function filesIn(folder) {
  if (!existsSync(folder)) return [];
  const isFile = (path) => statSync(join(folder, path), { throwIfNoEntry: false })?.isFile();
  return readdirSync(folder, { recursive: true }).filter(isFile).sort();
}

export const hash = (bytes, algorithm = 'sha512') => createHash(algorithm).update(bytes).digest('hex');

export function corpusPath(path) {
  const file = join(PROJECT, '../shared/corpus', path);
  if (!existsSync(file)) throw new Error(`This suite needs the test corpus, and ${file} is missing.`);
  return file;
}

export function unpackCorpus(path) {
  const folder = temporaryFolder();
  execFileSync('tar', ['-xzf', corpusPath(path), '-C', folder]);
  return folder;
}
