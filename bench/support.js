import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const MAIN = 'dist/apps/cli/src/start.cjs';
const PASSWORD = 'benchmark';
export const ADMIN = `admin:${PASSWORD}`;
export const AUTHORIZATION = `Basic ${Buffer.from(ADMIN).toString('base64')}`;

const children = [];
const folders = [];

export async function cleanUp() {
  for (const child of children.splice(0)) await stop(child);
  for (const folder of folders.splice(0)) await rm(folder, { recursive: true, force: true });
}

async function stop(child, signal = 'SIGTERM') {
  if (child.exitCode === null && child.signalCode === null && child.kill(signal)) await once(child, 'exit');
}

export function temporaryFolder() {
  folders.push(mkdtempSync(join(tmpdir(), 'scrinium-bench-')));
  return folders.at(-1);
}

/** Starts a program that is stopped when the benchmark ends. */
export function launch(program, args, env = {}, hasChannel = false) {
  children.push(
    spawn(program, args, {
      env: { PATH: process.env.PATH, ...env },
      stdio: ['ignore', 'pipe', 'inherit', ...(hasChannel ? ['ipc'] : [])],
    }),
  );
  return children.at(-1);
}

/** `instrument` is the URL of a module to load into the server, which can be reached through `child.send`. */
export async function startScrinium(settings = {}, instrument = undefined) {
  const data = settings.SCRINIUM_DATA ?? temporaryFolder();
  const env = {
    SCRINIUM_LOG_FORMAT: 'text',
    SCRINIUM_DATA: data,
    SCRINIUM_PORT: '0',
    SCRINIUM_ADMIN_PASSWORD: PASSWORD,
    ...settings,
  };
  const options = instrument ? [`--import=${instrument}`] : [];
  const child = launch(process.execPath, [...options, MAIN, 'serve'], env, Boolean(instrument));
  const url = await new Promise((resolve, reject) => {
    child.stdout.on('data', (text) => /ready at (\S+)/.test(text) && resolve(/ready at (\S+)/.exec(text)[1]));
    child.on('exit', () => reject(new Error('The server did not start.')));
  });
  const api = async (method, path, body, authorization = AUTHORIZATION) => {
    const isJson = body?.constructor === Object;
    const headers = {
      Authorization: authorization,
      ...(isJson && { 'Content-Type': 'application/json' }),
    };
    const response = await fetch(`${url}/api/v1/${path}`, {
      method,
      headers,
      body: isJson ? JSON.stringify(body) : body,
    });
    if (!response.ok) throw new Error(`${method} ${path}: ${await response.text()}`);
    return /json/.test(response.headers.get('content-type')) ? response.json() : response.arrayBuffer();
  };
  return { url, data, child, pid: child.pid, api, stop: (signal) => stop(child, signal) };
}

export function formWith(file, name) {
  const form = new FormData();
  form.append('file', file, name);
  return form;
}

export async function millisecondsOf(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** `VmRSS` is now, and `VmHWM` the most so far. Linux only. */
export function megabytesOf(pid, field, file = 'status') {
  const [, kibibytes = 0] =
    new RegExp(`${field}:\\s+(\\d+)`).exec(readFileSync(`/proc/${pid}/${file}`, 'utf8')) ?? [];
  return Math.round((kibibytes * 1024) / 1e6);
}

/** Of all its threads. Linux counts it in hundredths of a second. */
export function processorMsOf(pid) {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
  return (Number(fields[11]) + Number(fields[12])) * 10;
}

export function bytesIn(folder) {
  const facts = readdirSync(folder, { recursive: true }).map((name) => statSync(join(folder, name)));
  return facts.reduce((sum, one) => sum + (one.isFile() ? one.size : 0), 0);
}

/** Does the work `count` times, so many at once. */
export async function inParallel(count, atOnce, work) {
  let next = 0;
  const client = async () => {
    while (next < count) await work(next++);
  };
  await Promise.all(Array.from({ length: atOnce }, client));
}
