import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { clientSettings, writeFiles } from '../harness/moving.js';
import { startScrinium, suiteServer, until } from '../harness/server.js';

const { server, ada } = suiteServer();
const MINUTES = 60_000;
const total = async () => (await ada.get('objects?owner=ada&limit=1')).body.total;
const peakOf = ({ child }) =>
  Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))[1]);

test(
  '10,000 files ingest with flat memory, and a run that is killed halfway ends with exactly 10,000 objects',
  async () => {
    const files = Array.from({ length: 10_000 }, (_, at) => [`${at % 4}/${at}.txt`, `File ${at}`]);
    const start = () => startScrinium(['ingest', folder], clientSettings(server));
    const folder = writeFiles(Object.fromEntries(files));
    const peaksAt = async (run, count) => {
      await until(() => sleep(300).then(async () => (await total()) >= count), 10 * MINUTES);
      return [peakOf(run), peakOf(server.process)];
    };

    const first = start();
    const early = await peaksAt(first, 2500);
    await peaksAt(first, 5000);
    first.child.kill('SIGKILL');
    const second = start();
    const late = await peaksAt(second, 9500);
    expect(await second.exited).toBe(0);
    expect(await total()).toBe(10_000);
    for (const [at, peak] of late.entries()) expect(peak / early[at]).toBeLessThan(1.3);
    console.log(`Peak kB of the command and the server: ${early} at 2,500 files, ${late} at 9,500.`);
  },
  20 * MINUTES,
);
