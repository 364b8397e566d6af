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
/** The same for servers in this process. */
export const runningHere = new Set();

afterAll(async () => {
  for (const server of runningHere) await server.stop();
  for (const child of running) if (child.kill('SIGKILL')) await once(child, 'exit');
  for (const folder of made) await rm(folder, { recursive: true, force: true, maxRetries: 5 });
}, 600_000);

/** A new empty folder, removed when the suite ends. */
export function temporaryFolder() {
  made.push(mkdtempSync(join(tmpdir(), 'scrinium-test-')));
  return made.at(-1);
}

/** A running server can rename a file between its listing and its reading. Starting over misses none. */
export function despiteRenames(look) {
  for (let attempt = 1; ; attempt++) {
    try {
      return look();
    } catch (error) {
      const isMissing = error.code === 'ENOENT' || /returned error: 404/.test(error.message);
      if (!isMissing || attempt === 20) throw error;
    }
  }
}

/** Every file and folder below a folder, as relative paths. */
export const namesIn = (folder) =>
  despiteRenames(() => (existsSync(folder) ? readdirSync(folder, { recursive: true }).sort() : []));

export const filesIn = (folder) =>
  namesIn(folder).filter((path) => statSync(join(folder, path), { throwIfNoEntry: false })?.isFile());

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
