import { SharedWork } from './shared-work.js';

function setUp() {
  const shared = new SharedWork();
  const runs = [];
  const work = (signal) => new Promise((resolve, reject) => runs.push({ signal, resolve, reject }));
  const join = () => {
    const caller = new AbortController();
    const result = shared.run('key', work, caller.signal);
    const leave = () => {
      caller.abort(new Error('left'));
      return expect(result).rejects.toThrow('left');
    };
    return { result, leave };
  };
  return { runs, join, joinForGood: () => shared.run('key', work) };
}

test('work goes on while anybody waits for it, and is aborted when the last one leaves', async () => {
  const { runs, join } = setUp();
  const first = join();
  const second = join();
  await first.leave();
  expect(runs.map(({ signal }) => signal.aborted)).toEqual([false]);
  await second.leave();
  expect(runs.map(({ signal }) => signal.aborted)).toEqual([true]);
});

test('a caller without a signal keeps the work going', async () => {
  const { runs, join, joinForGood } = setUp();
  const request = join();
  const background = joinForGood();
  await request.leave();
  expect(runs.map(({ signal }) => signal.aborted)).toEqual([false]);
  runs[0].resolve('made');
  expect(await background).toBe('made');
});

test('callers who come after an abort share a new run, whenever the old one ends', async () => {
  const { runs, join } = setUp();
  await join().leave();
  const early = join();
  runs[0].reject(new Error('aborted'));
  await new Promise(setImmediate);
  const late = join();
  runs[1].resolve('made');
  expect([await early.result, await late.result, runs.length]).toEqual(['made', 'made', 2]);
});
