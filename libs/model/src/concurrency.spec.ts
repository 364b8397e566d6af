import { setImmediate as tick } from 'node:timers/promises';
import { jest } from '@jest/globals';
import { forEachLimited, KeyedMutex, yieldIfBusy } from './concurrency.js';

test('work that shares a key waits, also after a failure, while other work goes ahead', async () => {
  const mutex = new KeyedMutex();
  const started = [];
  let fail;
  const first = mutex.run(['a'], () => new Promise((_, reject) => (fail = reject)));
  const second = mutex.run(['b', 'a'], async () => started.push('second'));
  await mutex.run(['c'], async () => started.push('other'));
  await tick();
  expect(started).toEqual(['other']);
  fail(new Error('no'));
  await expect(first).rejects.toThrow('no');
  await second;
  expect(started).toEqual(['other', 'second']);
});

test('limited work fails only once the work in hand has ended', async () => {
  const ended = [];
  const work = forEachLimited([1, 2, 3, 4, 5, 6], 2, async (item) => {
    await tick();
    if (item === 1) throw new Error('no');
    await tick();
    ended.push(item);
  });
  await expect(work).rejects.toThrow('no');
  expect(ended).toEqual([2]);
});

test('a loop yields each time that its time slice is used up, and no more often', async () => {
  let now = 0;
  const clock = jest.spyOn(performance, 'now').mockImplementation(() => now);
  let turns = 0;
  const seen = [];
  for (; now < 12; now++) {
    await yieldIfBusy();
    seen.push(turns);
    setImmediate((next) => (turns = next), turns + 1);
  }
  clock.mockRestore();
  expect(seen).toEqual([0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 2, 2]);
});
