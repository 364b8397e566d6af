import { Lane } from './lane.js';

/** A lane whose one slot is taken until `finish` is called. */
function occupiedLane(maxWaiting) {
  const lane = new Lane(1, maxWaiting);
  let finish;
  void lane.run(() => new Promise((resolve) => (finish = resolve)));
  return { lane, finish };
}

test('jobs run in order of arrival, also after one has failed', async () => {
  const { lane, finish } = occupiedLane(5);
  const started = [];
  const failing = lane.run(() => Promise.reject(new Error('broken')));
  const jobs = [1, 2].map((number) => lane.run(async () => started.push(number)));
  expect(started).toEqual([]);
  finish();
  await expect(failing).rejects.toThrow('broken');
  await Promise.all(jobs);
  expect(started).toEqual([1, 2]);
});

test('an aborted job never starts, and gives its place in a full queue to the next', async () => {
  const { lane, finish } = occupiedLane(1);
  const caller = new AbortController();
  const started = [];
  const abandoned = lane.run(async () => started.push('abandoned'), caller.signal);
  await expect(lane.run(async () => started.push('refused'))).rejects.toMatchObject({ code: 'busy' });
  caller.abort(new Error('left'));
  await expect(abandoned).rejects.toThrow('left');
  const next = lane.run(async () => started.push('next'));
  finish();
  await next;
  expect(started).toEqual(['next']);
});
