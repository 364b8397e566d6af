// A process that is killed cannot end its children, and neither ffmpeg nor a busy decoder notices that its parent
// is gone. So a shell reads the children's ids from a pipe, and kills them when the system closes that pipe.
import { type ChildProcess, spawn } from 'node:child_process';
import type { Writable } from 'node:stream';

/** Each line lists all children that are alive, and replaces the line before. */
const SCRIPT = 'while read -r line; do ids=$line; done; [ -z "$ids" ] || kill -s KILL $ids';

const children = new Set<number>();
let pipe: Writable | undefined;

/** Has `child` killed when this process ends, even by SIGKILL. */
export function killWithParent(child: ChildProcess): void {
  const { pid } = child;
  if (pid === undefined) return;
  children.add(pid);
  sendChildren();
  child.once('exit', () => {
    children.delete(pid);
    sendChildren();
  });
}

function sendChildren(): void {
  if (children.size > 0) pipe ??= startWatchdog();
  pipe?.write(`${[...children].join(' ')}\n`);
}

function startWatchdog(): Writable | undefined {
  const shell = spawn('/bin/sh', ['-c', SCRIPT], { env: {}, stdio: ['pipe', 'ignore', 'ignore'] });
  shell.unref();
  // Decoding goes on without a watchdog, and the next child tries to start one again.
  shell.on('error', () => (pipe = undefined));
  shell.on('exit', (_code, signal) => {
    pipe = undefined;
    if (signal) sendChildren();
  });
  return shell.pid === undefined ? undefined : shell.stdin.on('error', () => undefined);
}
