import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Starts a program and waits until `isReady`. It gives the function that ends it. */
export async function startDaemon(program, args, isReady, options = {}) {
  const child = spawn(program, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
  let output = '';
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (chunk) => (output = (output + chunk).slice(-5000)));
  const exited = once(child, 'exit');
  await once(child, 'spawn');
  const stop = async (signal = 'SIGKILL') => {
    child.kill(signal);
    await exited;
  };
  for (const end = Date.now() + 120_000; !(await isReady(output)); await sleep(100)) {
    if (child.exitCode === null && Date.now() < end) continue;
    await stop();
    throw new Error(`${program} did not start:\n${output}`);
  }
  return stop;
}
