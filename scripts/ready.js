// Installs and builds when needed, so that `npm start` and `npm test` work on a fresh clone.
import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const BUILT = 'dist/.built';

const run = (command) => execSync(command, { stdio: 'inherit' });
const packagesIn = (lockFile) => JSON.parse(readFileSync(lockFile, 'utf8')).packages;

/** npm keeps a record of what it installed, and writes it only when the install has succeeded. */
function isInstalled() {
  if (!existsSync('node_modules/.package-lock.json')) return false;
  const installed = packagesIn('node_modules/.package-lock.json');
  return Object.entries(packagesIn('package-lock.json')).every(
    ([path, { version, optional }]) => path === '' || optional || installed[path]?.version === version,
  );
}

function sourceFingerprint() {
  const sources = ['apps', 'libs']
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)))
    .filter((path) => !path.endsWith('.spec.ts') && statSync(path).isFile());
  const hash = createHash('sha256');
  for (const path of [...sources.sort(), 'tsconfig.json']) hash.update(path).update(readFileSync(path));
  return hash.digest('hex');
}

if (process.argv.includes('--built')) {
  chmodSync('dist/apps/cli/src/main.js', 0o755);
  writeFileSync(BUILT, sourceFingerprint());
} else {
  if (!isInstalled()) run('npm ci --include=dev');
  if (!existsSync(BUILT) || readFileSync(BUILT, 'utf8') !== sourceFingerprint()) run('npm run build');
}
