import { setImmediate as tick } from 'node:timers/promises';
import { Batcher } from './batcher.js';

test('items that come during a round share a later one, and only its failure', async () => {
  const rounds = [];
  let release;
  const held = new Promise((resolve) => (release = resolve));
  const work = async (items) => {
    rounds.push(items);
    await held;
    if (items.includes(3)) throw new Error('no');
  };
  const batcher = new Batcher(work, { width: 1, size: 2 });
  const first = batcher.add(1);
  await tick();
  const results = Promise.allSettled([first, ...[2, 3, 4].map((item) => batcher.add(item))]);
  await tick();
  expect(rounds).toEqual([[1]]);
  release();
  expect((await results).map(({ status }) => status)).toEqual([
    'fulfilled',
    'rejected',
    'rejected',
    'fulfilled',
  ]);
  await batcher.add(5);
  expect(rounds).toEqual([[1], [2, 3], [4], [5]]);
});
