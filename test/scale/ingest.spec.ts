import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { clientSettings, writeFiles } from '../harness/moving.js';
import { startScrinium, suiteServer, until } from '../harness/server.js';

const { server, ada } = suiteServer();
const MINUTES = 60_000;
const total = async () => (await ada.get('objects?owner=ada&limit=1')).body.total;
const peakOf = ({ child }) =>
  Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))[1]) * 1024;

test(
  '10,000 files ingest with flat memory, and a run that is killed halfway ends with exactly 10,000 objects',
  async () => {
    const files = Array.from({ length: 10_000 }, (_, at) => [`${at % 4}/${at}.txt`, `File ${at}`]);
    const start = () => startScrinium(['ingest', folder], clientSettings(server));
    const folder = writeFiles(Object.fromEntries(files));
    const reach = (count) => until(() => sleep(300).then(async () => (await total()) >= count), 10 * MINUTES);
    const memoryAt = async (run, count) => {
      await reach(count);
      return {
        commandPeak: peakOf(run),
        serverPeak: peakOf(server.process),
        serverHeap: await server.instrument('liveHeap'),
      };
    };

    const first = start();
    const early = await memoryAt(first, 2500);
    await reach(5000);
    first.child.kill('SIGKILL');
    const second = start();
    const late = await memoryAt(second, 9500);
    console.log('Bytes at 2,500 files and at 9,500:', early, late);
    expect(await second.exited).toBe(0);
    expect(await total()).toBe(10_000);
    expect(late.commandPeak / early.commandPeak).toBeLessThan(1.3);
    expect(late.serverPeak / early.serverPeak).toBeLessThan(1.3);
    // Peaks are too coarse to show that something is kept for each object.
    expect((late.serverHeap - early.serverHeap) / 7000).toBeLessThan(1000);
  },
  20 * MINUTES,
);
