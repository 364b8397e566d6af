import { jest } from '@jest/globals';
import { paced } from './paced.js';
import { MAX_WAITING, MAX_WAITING_PER_ADDRESS, VisitorQueue } from './visitor-queue.js';

const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const pass = (seconds) => jest.advanceTimersByTimeAsync(seconds * 1000);
const times = (length, make) => Array.from({ length }, (_, at) => make(at));

let queue;
let isOver;

beforeEach(() => {
  jest.useFakeTimers();
  queue = new VisitorQueue({ places: 8, waitSeconds: 20 });
  isOver = false;
});

afterEach(() => {
  isOver = true;
  jest.useRealTimers();
});

/** Work that takes `ms`. Gives how long it waited, or its refusal. */
async function ask(address, ms = 100, { signal = new AbortController().signal, ...admission } = {}) {
  const began = performance.now();
  try {
    const release = await queue.admit(address, signal, admission);
    const waited = performance.now() - began;
    await sleep(ms);
    release();
    return { waited };
  } catch (error) {
    return { error };
  }
}

/** Asks again and again. The list fills with the outcomes. */
function keepAsking(address, ms = 100, pause = 0, admission = {}) {
  const outcomes = [];
  void (async () => {
    while (!isOver) {
      outcomes.push(await ask(address, ms, admission));
      if (pause) await sleep(pause);
    }
  })();
  return outcomes;
}

const crawlers = (count = 60, ms = 100) => times(count, (at) => keepAsking(`crawler ${at}`, ms));
const served = (outcomes) => outcomes.filter(({ error }) => !error);

test('a reader does not wait behind crawlers, though the reader is served more than any of them', async () => {
  const reader = keepAsking('reader', 100, 900);
  await pass(20.5);
  const crowd = crawlers();
  await pass(15);
  for (const outcomes of crowd) outcomes.length = 0;
  await pass(60);
  expect(reader).toEqual(times(reader.length, () => ({ waited: 0 })));
  expect(reader.length).toBeGreaterThan(10 * Math.max(...crowd.map((one) => served(one).length)));
  // One place, which rests four times as long as it works.
  expect(served(crowd.flat()).length).toBeGreaterThan(110);
  expect(served(crowd.flat()).length).toBeLessThan(130);
  expect(crowd.flat().find(({ error }) => error).error).toMatchObject({
    code: 'busy',
    facts: { retryAfter: 20, cause: 'too-many-visitors' },
  });
});

test('crawlers take turns, however many connections each has', async () => {
  const crowd = crawlers(12);
  const greedy = times(30, () => keepAsking('greedy'));
  await pass(15);
  for (const outcomes of [...crowd, ...greedy]) outcomes.length = 0;
  await pass(30);
  const counts = [...crowd, greedy.flat()].map((outcomes) => served(outcomes).length);
  expect(Math.max(...counts) - Math.min(...counts)).toBeLessThanOrEqual(1);
});

test('a class behind one address is not refused beside crawlers', async () => {
  crawlers();
  await pass(40);
  const pupils = times(30, () => keepAsking('school', 300, 5000));
  const tiles = times(200, () => ask('school', 50));
  await pass(60);
  const outcomes = [...pupils.flat(), ...(await Promise.all(tiles))];
  expect(outcomes.length).toBeGreaterThan(450);
  expect(outcomes.filter(({ error }) => error)).toEqual([]);
});

test('nor are classes that never pause, as they use our pages', async () => {
  crawlers(200);
  await pass(40);
  const pupils = times(90, (at) => keepAsking(`school ${at % 3}`, 300, 0, { isFromOwnPage: true }));
  await pass(120);
  expect(pupils.flat().length).toBeGreaterThan(2000);
  expect(pupils.flat().filter(({ error }) => error)).toEqual([]);
});

test('crawlers that seem to use our pages are still a crowd', async () => {
  const crowd = times(60, (at) => keepAsking(`crawler ${at}`, 100, 0, { isFromOwnPage: true }));
  await pass(20);
  for (const outcomes of crowd) outcomes.length = 0;
  await pass(60);
  expect(served(crowd.flat()).length).toBeLessThan(130);
});

test('an address that only waits for itself has half the places for as long as it needs', async () => {
  const all = Promise.all(times(400, () => ask('script', 500)));
  await pass(30);
  const other = ask('other');
  await pass(20);
  expect(await other).toEqual({ waited: 0 });
  expect((await all).at(-1)).toEqual({ waited: 49_500 });
});

test('one who comes back goes before addresses that are each used once', async () => {
  const reader = keepAsking('reader', 100, 4000);
  await pass(10);
  for (let at = 0; at < 600; at++) {
    void ask(`once ${at}`, 900);
    await pass(0.05);
  }
  expect(served(reader)).toEqual(reader);
  expect(Math.max(...reader.map(({ waited }) => waited))).toBeLessThan(1000);
});

test('long work gives up its place after a second', async () => {
  times(8, (at) => ask(`clip ${at % 2}`, 600_000));
  const search = ask('clip 0');
  await pass(2);
  expect(await search).toEqual({ waited: 1000 });
});

test('one who leaves while waiting never starts', async () => {
  times(4, () => ask('one'));
  const leaving = new AbortController();
  const left = ask('one', 100, { signal: leaving.signal });
  expect(queue.waiting).toBe(1);
  leaving.abort(new Error('left'));
  expect([(await left).error.message, queue.waiting]).toEqual(['left', 0]);
});

test('work that has begun goes before new work, and outwaits the limit', async () => {
  crawlers(60, 900);
  await pass(30);
  const downloads = times(12, (at) => ask(`crawler ${at}`, 900, { mayBeRefused: false }));
  await pass(200);
  const longest = Math.max(...(await Promise.all(downloads)).map(({ waited }) => waited));
  expect(longest).toBeGreaterThan(20_000);
  expect(longest).toBeLessThan(50_000);
});

test('the queue is bounded, at the cost of those who fill it', async () => {
  void ask('reader');
  await pass(30);
  const first = times(MAX_WAITING_PER_ADDRESS + 5, () => ask('a', 900));
  expect((await first.at(-1)).error).toMatchObject({ code: 'too-many-attempts', facts: { retryAfter: 20 } });
  times(MAX_WAITING_PER_ADDRESS + 4, () => ask('b', 900));
  expect(queue.waiting).toBe(MAX_WAITING);
  await pass(0.8);
  const reader = ask('reader');
  void ask('c');
  expect(queue.waiting).toBe(MAX_WAITING);
  await pass(1);
  expect((await first.at(-2)).error.code).toBe('busy');
  expect((await reader).waited).toBeLessThanOrEqual(100);
});

describe('an answer that is made while it is sent', () => {
  async function* slowlyMade() {
    for (let at = 0; at < 10; at++) yield await sleep(30).then(() => at);
  }

  function client() {
    const admit = jest.fn(() => queue.admit('one', new AbortController().signal));
    return { wasAdmitted: false, admit };
  }

  test('queues again after each stretch of work, but not for the time that its reader takes', async () => {
    const one = client();
    const read = [];
    void (async () => {
      for await (const chunk of await paced(one, slowlyMade)) read.push(await sleep(500).then(() => chunk));
    })();
    await pass(6);
    expect(read).toEqual(times(10, (at) => at));
    expect(one.admit).toHaveBeenCalledTimes(6);
  });

  test('holds no place while nobody reads it', async () => {
    await Promise.all(times(4, () => paced(client(), slowlyMade)));
    const next = ask('one');
    await pass(1);
    expect(await next).toEqual({ waited: 50 });
  });
});
