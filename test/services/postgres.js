import { execFileSync } from 'node:child_process';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { freePort, startDaemon } from './processes.js';

const INSTALLED = '/usr/lib/postgresql';

function program(name) {
  if (!existsSync(INSTALLED)) throw new Error("This needs Debian's package postgresql.");
  return join(INSTALLED, readdirSync(INSTALLED).sort().at(-1), 'bin', name);
}

/** PostgreSQL refuses to run as root. */
function owner() {
  const idOf = (flag) => Number(execFileSync('id', [flag, 'postgres']));
  return process.getuid() === 0 ? { uid: idOf('-u'), gid: idOf('-g') } : {};
}

export const psql = (url, query) =>
  execFileSync(program('psql'), [url, '-qAtc', query], { encoding: 'utf8' }).trim();

export const dump = (url) =>
  execFileSync(program('pg_dump'), ['--data-only', url], {
    encoding: 'utf8',
    maxBuffer: Infinity,
    stdio: 'pipe',
  });

/** A new server on loopback. Its locale does not sort by bytes, as is usual. */
export async function startPostgres(settings = []) {
  const [folder, port] = [mkdtempSync(join(tmpdir(), 'scrinium-postgres-')), await freePort()];
  const options = { ...owner(), cwd: folder };
  if (options.uid) chownSync(folder, options.uid, options.gid);
  const locale = ['--encoding=UTF8', '--locale=C.UTF-8', '--locale-provider=icu', '--icu-locale=en-US'];
  execFileSync(program('initdb'), ['--no-sync', '-A', 'trust', '-U', 'scrinium', ...locale, folder], options);

  const all = [`port=${port}`, 'listen_addresses=127.0.0.1', 'unix_socket_directories=', ...settings];
  const args = ['-D', folder, ...all.flatMap((one) => ['-c', one])];
  let stop;
  const server = {
    url: `postgres://scrinium@127.0.0.1:${port}/postgres`,
    async start() {
      const isReady = (output) => output.includes('ready to accept connections');
      stop = await startDaemon(program('postgres'), args, isReady, options);
    },
    /** Without a checkpoint, so the next start recovers as after a crash. */
    crash: () => stop('SIGQUIT'),
    async remove() {
      await server.crash();
      rmSync(folder, { recursive: true });
    },
  };
  await server.start();
  return server;
}
