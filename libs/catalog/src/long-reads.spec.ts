import { setImmediate } from 'node:timers/promises';
import { LongReads } from './long-reads.js';

const clientNamed = (name) => ({ name, signal: new AbortController().signal });

/** Its queries run until they are stopped, except for `quick`. */
function longReads(seconds = 60) {
  const started = [];
  const stopped = [];
  const execute = (text, _parameters, signal) => {
    started.push(text);
    if (text === 'quick') return Promise.resolve(['row']);
    return new Promise((resolve) => signal.addEventListener('abort', () => resolve([stopped.push(text)])));
  };
  return { reads: new LongReads(execute, 4, seconds), started, stopped };
}

test("one client's queries leave places for others, and none runs after they have left", async () => {
  const { reads, started, stopped } = longReads();
  const leaving = new AbortController();
  const greedy = { name: 'greedy', signal: leaving.signal };
  const all = Promise.allSettled(['a', 'b', 'c', 'd', 'e'].map((text) => reads.run(text, {}, greedy)));
  expect(await reads.run('quick', {}, clientNamed('other'))).toEqual(['row']);
  leaving.abort(new Error('left'));
  expect((await all).map(({ reason }) => reason.message)).toEqual(Array(5).fill('left'));
  await setImmediate();
  expect([started.sort(), stopped]).toEqual([
    ['a', 'b', 'quick'],
    ['a', 'b'],
  ]);
});

test('a query is stopped at its deadline, with an error that names the setting', async () => {
  const { reads, stopped } = longReads(0.05);
  await expect(reads.run('endless')).rejects.toMatchObject({
    code: 'query-limit',
    message: expect.stringContaining('SCRINIUM_SEARCH_SECONDS'),
  });
  expect(stopped).toEqual(['endless']);
});

test("a client's queue is bounded", async () => {
  const { reads } = longReads(0.05);
  const outcomes = await Promise.allSettled(
    Array.from({ length: 201 }, () => reads.run('endless', {}, clientNamed('ada'))),
  );
  expect(outcomes.map(({ reason }) => reason.code)).toEqual([...Array(200).fill('query-limit'), 'busy']);
});
