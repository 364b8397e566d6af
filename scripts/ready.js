// Installs and builds when needed, so that `npm start` and `npm test` work on a fresh clone. With --build, only builds.
import { exec } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { promisify } from 'node:util';

const BUILT = 'dist/.built';

/** Says what it does in one line. The tool's own output is shown only if it fails. */
async function step(line, command) {
  console.log(`${line}…`);
  const env = { JOBS: 'max', ...process.env, npm_config_loglevel: 'error' };
  try {
    await promisify(exec)(command, { env, maxBuffer: Infinity });
  } catch (error) {
    console.error(`${error.stdout}${error.stderr}\n"${command}" failed.`);
    process.exitCode = 1;
  }
  return !process.exitCode;
}

const packagesIn = (lockFile) => JSON.parse(readFileSync(lockFile, 'utf8')).packages;

/** npm keeps a record of what it installed, and writes it only when the install has succeeded. */
function isInstalled() {
  if (!existsSync('node_modules/.package-lock.json')) return false;
  const installed = packagesIn('node_modules/.package-lock.json');
  return Object.entries(packagesIn('package-lock.json')).every(
    ([path, { version, optional }]) => path === '' || optional || installed[path]?.version === version,
  );
}

/** False too where its binary was made for another version of Node. */
function hasSqlite() {
  try {
    const Database = createRequire(import.meta.url)('better-sqlite3');
    new Database(':memory:').close();
    return true;
  } catch {
    return false;
  }
}

function sourceFingerprint() {
  const sources = ['apps', 'libs']
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)))
    .filter((path) => !path.endsWith('.spec.ts') && statSync(path).isFile());
  const hash = createHash('sha256');
  for (const path of [...sources.sort(), 'tsconfig.json']) hash.update(path).update(readFileSync(path));
  return hash.digest('hex');
}

const isBuilt = () => existsSync(BUILT) && readFileSync(BUILT, 'utf8') === sourceFingerprint();

/** Types are checked by `npm run lint`, so that a start need not wait for it. */
async function build() {
  const fingerprint = sourceFingerprint();
  rmSync('dist', { recursive: true, force: true });
  if (!(await step('Building the server', 'tsc --noCheck && tsc-alias'))) return;
  if (!(await step('Building the web pages', 'vite build apps/web'))) return;
  // main.js was the command in the first release, and links to it must go on working.
  for (const name of ['start.cjs', 'main.js']) chmodSync(`dist/apps/cli/src/${name}`, 0o755);
  writeFileSync(BUILT, fingerprint);
}

if (process.argv.includes('--build')) await build();
else if (isInstalled() || (await step('Installing packages', 'npm ci --include=dev --ignore-scripts'))) {
  await Promise.all([
    hasSqlite() ||
      step(
        'Setting up SQLite, which takes a minute or two if it must be compiled',
        'npm rebuild better-sqlite3',
      ),
    isBuilt() || build(),
  ]);
}
