import { execFile } from 'node:child_process';
import { accessSync, constants, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { temporaryFolder } from './support.js';

export const run = (name, args, env) => promisify(execFile)(name, args, { maxBuffer: Infinity, env });

/** Finds a program that a benchmark needs, or says which Debian package has it. */
export function program(name, debianPackage, ...elsewhere) {
  for (const folder of [...process.env.PATH.split(delimiter), '/usr/sbin', ...elsewhere]) {
    try {
      accessSync(join(folder, name), constants.X_OK);
      return join(folder, name);
    } catch {
      // Try the next folder.
    }
  }
  throw new Error(`This benchmark needs ${name}, from the Debian package ${debianPackage}.`);
}

/** Requests a second, asking for the paths in turn over 16 connections. Any failed request ends the benchmark. */
export async function rateOf(origin, paths, seconds, headers = []) {
  const script = join(temporaryFolder(), 'paths.lua');
  writeFileSync(
    script,
    `local paths = { ${paths.map((path) => JSON.stringify(path)).join(', ')} }
local requests, at = {}, 0
function init() for i, path in ipairs(paths) do requests[i] = wrk.format("GET", path) end end
function request() at = at % #requests + 1; return requests[at] end
`,
  );
  const args = [
    '-t1',
    '-c16',
    `-d${seconds}s`,
    '--timeout',
    '10s',
    '-s',
    script,
    ...headers.flatMap((one) => ['-H', one]),
    origin,
  ];
  const { stdout } = await run(program('wrk', 'wrk'), args);
  if (/Non-2xx|Socket errors/.test(stdout)) throw new Error(`Some requests failed:\n${stdout}`);
  return Number(/Requests\/sec:\s+([\d.]+)/.exec(stdout)[1]);
}
