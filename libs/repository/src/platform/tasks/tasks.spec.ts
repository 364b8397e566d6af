import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Catalog } from '@scrinium/catalog';
import { retryMsAfter } from '@scrinium/model';
import { localDispatcher, poll } from './poller.js';
import { Tasks } from './tasks.js';

let folder, catalog, tasks, polling, logged;
beforeEach(async () => {
  folder = mkdtempSync(join(tmpdir(), 'scrinium-'));
  catalog = await Catalog.open(join(folder, 'index.sqlite'));
  logged = [];
  tasks = new Tasks(
    catalog.tasks,
    (_name, work) => work(),
    (message) => logged.push(message),
  );
});
afterEach(async () => {
  await tasks.stop();
  await polling;
  await catalog.close();
  rmSync(folder, { recursive: true });
});

const start = () => (polling = poll(tasks, localDispatcher(tasks)));
const untilStopped = (_key, signal) => new Promise((resolve) => signal.addEventListener('abort', resolve));
async function until(condition) {
  while (!(await condition())) await sleep(5);
}

test('tasks in the slow lane hold up none in the quick one, and a stop leaves them in the table', async () => {
  const done = [];
  tasks.handle('recordings', { lane: 'slow', run: untilStopped });
  tasks.handle('text', { lane: 'quick', run: async (key) => done.push(key) });
  for (const key of ['o:1', 'o:2', 'o:3']) await tasks.queue('recordings', key);
  start();
  await tasks.queue('text', 'o:4');
  await until(async () => !(await catalog.tasks.find('text', 'o:4')));
  await tasks.stop();
  expect([done, await catalog.tasks.count('waiting')]).toEqual([['o:4'], 3]);
});

test('a task that is queued again while it runs is run again, and never beside itself', async () => {
  const steps = [];
  const run = async (key) => {
    steps.push('begin');
    if (steps.length === 1) await tasks.queue('text', key);
    await sleep(20);
    steps.push('end');
  };
  tasks.handle('text', { lane: 'quick', run });
  await tasks.queue('text', 'o:1');
  start();
  await until(async () => !(await catalog.tasks.find('text', 'o:1')));
  expect(steps).toEqual(['begin', 'end', 'begin', 'end']);
});

test('a task that fails waits longer each time, is then shown as failed, and is never dropped', async () => {
  let isBroken = true;
  tasks.handle('text', { lane: 'quick', run: async () => isBroken && Promise.reject(new Error('No space')) });
  await tasks.queue('text', 'o:1');
  start();
  const retry = async () => {
    await catalog.tasks.retry({});
    tasks.wakeAll();
  };
  await until(async () => {
    await retry();
    return (await catalog.tasks.count('failed')) === 1;
  });
  expect((await catalog.tasks.page({ state: 'failed' }, { limit: 5 })).items).toMatchObject([
    { key: 'o:1', error: 'No space' },
  ]);
  expect(logged[0]).toContain('The task text o:1 failed');
  expect([1, 2, 5, 40].map(retryMsAfter)).toEqual([1000, 2000, 16_000, 3_600_000]);
  isBroken = false;
  await until(async () => {
    await retry();
    return !(await catalog.tasks.find('text', 'o:1'));
  });
});

test('a task that outlasts its slot goes on, and lets the next one of its lane begin', async () => {
  tasks = new Tasks(catalog.tasks, (_name, work) => work(), logged.push.bind(logged), 10);
  const begun = [];
  const run = (key, signal) => begun.push(key) && untilStopped(key, signal);
  tasks.handle('recordings', { lane: 'slow', atOnce: 1, run });
  for (const key of ['o:1', 'o:2']) await tasks.queue('recordings', key);
  start();
  await until(() => begun.length === 2);
  expect([...tasks.queues.get('recordings').inHand.keys()]).toEqual(['o:1', 'o:2']);
});
