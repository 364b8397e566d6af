import { jest } from '@jest/globals';
import { Agents } from './agents.js';
import { CountBuffer } from './count-buffer.js';
import { RecentUses } from './recent-uses.js';

const SECOND = 1000;
const MINUTE = 60 * SECOND;
const NOON = Date.parse('2026-03-01T12:00:00Z');

test.each([
  ['Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0', 'person'],
  [
    'Mozilla/5.0 (iPhone; CPU iPhone OS 17_5 like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/17.5 Mobile/15E148 Safari/604.1',
    'person',
  ],
  [
    'Mozilla/5.0 (Linux; Android 13; CUBOT X30) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/126.0.0.0 Mobile Safari/537.36',
    'person',
  ],
  ['VLC/3.0.18 LibVLC/3.0.18', 'person'],
  ['curl/8.5.0', 'machine'],
  ['Wget/1.21.4', 'machine'],
  ['python-requests/2.32.3', 'machine'],
  ['Python-urllib/3.12', 'machine'],
  ['Java/21.0.2', 'machine'],
  ['R (4.4.1 x86_64-pc-linux-gnu x86_64 linux-gnu)', 'machine'],
  ['node', 'machine'],
  ['Mozilla/5.0 (Windows NT; Windows NT 10.0; de-AT) WindowsPowerShell/5.1.19041', 'machine'],
  ['python-requests/2.32.3 (+https://example.org/about)', 'robot'],
  ['Mozilla/5.0 (compatible; Googlebot/2.1; +http://www.google.com/bot.html)', 'robot'],
  [
    'Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) HeadlessChrome/126.0.0.0 Safari/537.36',
    'robot',
  ],
  ['', 'robot'],
])('"%s" is a %s', (agent, kind) => {
  expect(new Agents().kindOf(agent)).toBe(kind);
});

describe('repeats', () => {
  test.each([
    ['clicks 29 seconds apart', 'click 0, click 29', 1],
    ['clicks 35 seconds apart', 'click 0, click 35', 2],
    ['a chain of double clicks', 'click 0, click 25, click 50, click 75', 1],
    ['pieces over two hours', 'piece 0, piece 3000, piece 6000, piece 7200', 1],
    ['pieces with an hour of rest', 'piece 0, piece 3601', 2],
    ['a page and its tiles', 'click 0, piece 1, piece 600', 1],
    ['a tile that overtakes its page', 'piece 0, click 1', 1],
    ['a reload after zooming', 'click 0, piece 100, click 110', 2],
  ])('%s', (_name, requests, count) => {
    const recent = new RecentUses();
    const counted = requests.split(', ').filter((request) => {
      const [kind, seconds] = request.split(' ');
      return recent.isNew('use', kind === 'piece', NOON + Number(seconds) * SECOND);
    });
    expect(counted).toHaveLength(count);
  });

  test('a session is an hour of the clock', () => {
    const recent = new RecentUses();
    const firsts = [1, 59, 61].map((minutes) => recent.isFirstInSession('use', NOON + minutes * MINUTE));
    expect(firsts).toEqual([true, false, true]);
  });

  test('a flood drops the oldest uses, and keeps one that goes on', () => {
    const recent = new RecentUses(10);
    recent.isNew('ended', true, NOON);
    recent.isNew('going on', true, NOON);
    for (let other = 0; other < 100; other++) {
      recent.isNew(`other ${other}`, true, NOON);
      expect(recent.isNew('going on', true, NOON)).toBe(false);
    }
    expect(recent.isNew('ended', true, NOON)).toBe(true);
  });
});

describe('the buffer', () => {
  afterEach(() => jest.useRealTimers());

  test('writes short batches by itself, and repeats a failed one as it was', async () => {
    jest.useFakeTimers();
    const sent: [number, number][] = [];
    const log = jest.fn();
    const buffer = new CountBuffer(({ number, rows }) => {
      sent.push([number, rows.reduce((sum, { views }) => sum + views, 0)]);
      return sent.length <= 2 ? Promise.reject(new Error('no room')) : Promise.resolve();
    }, log);
    for (let pid = 0; pid < 250; pid++) buffer.add(`o:${pid}`, '2026-03-01', 'views');
    expect(sent).toEqual([]);
    await jest.advanceTimersByTimeAsync(5 * SECOND);
    buffer.add('o:0', '2026-03-01', 'views');
    await jest.advanceTimersByTimeAsync(MINUTE);
    expect(sent).toEqual([
      [1, 200],
      [1, 200],
      [1, 200],
      [2, 51],
    ]);
    expect(log).toHaveBeenCalledTimes(1);
    expect(jest.getTimerCount()).toBe(0);
  });
});
