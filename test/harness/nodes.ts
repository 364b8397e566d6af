import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { temporaryFolder } from './files.js';
import { startScrinium, TestServer, until } from './server.js';

/** Another machine of the same repository. With a bucket, it has a disk of its own. */
export function anotherNode({ settings }, changes = {}) {
  const disk = settings.SCRINIUM_STORAGE_URL && { SCRINIUM_DATA: temporaryFolder() };
  return new TestServer({ ...settings, ...disk, ...changes }, {});
}

export async function startWorker(server) {
  const worker = startScrinium(['worker'], anotherNode(server).settings);
  await until(() => worker.output.includes('The worker is ready') || worker.child.exitCode !== null, 90_000);
  expect(worker.output).toContain('The worker is ready');
  return worker;
}

/** A way to a service on loopback that a test can cut and mend. `url` leads through it. */
export async function cableTo(url) {
  const [sockets, target] = [new Set(), new URL(url).port];
  let isCut = false;
  const listener = createServer({ noDelay: true }, (near) => {
    if (isCut) return near.destroy();
    const far = connect({ port: target, host: '127.0.0.1', noDelay: true });
    for (const [one, other] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(one.unref());
      one.on('error', () => {}).on('close', () => other.destroy());
      one.pipe(other);
    }
  });
  await once(listener.listen(0, '127.0.0.1').unref(), 'listening');
  return {
    url: url.replace(`:${target}`, `:${listener.address().port}`),
    cut() {
      isCut = true;
      for (const socket of sockets) socket.destroy();
    },
    mend: () => (isCut = false),
  };
}
