import { histogramOf } from './histogram.js';
import { parseFullQuery } from './search.js';

const scopeOf = (name) => (name === 'title' ? { ids: [name], isInText: true } : undefined);
const shown = ({ scope, tokens, isPrefix }) =>
  `${scope ? 'title=' : ''}${tokens.join('_')}${isPrefix ? '*' : ''}`;

test.each([
  ['a OR b c', 'a|b c', ''],
  ['a OR "b c" OR title:d*', 'a|b_c|title=d*', ''],
  ['title:"a b" -title:c -"d e"', 'title=a_b', 'title=c d_e'],
  ['a or b', 'a or b', ''],
  ['OR a OR', 'or a', ''],
  ['a OR -b c', 'a c', 'b'],
  ['a - b c-d "e"-f', 'a b c_d e f', ''],
  ['o:12 doi:10.5555/x note:"a b"', 'o_12 10_5555_x note_a_b', ''],
  ['title: a', 'title a', ''],
  ['- -- "" title:*', '', ''],
])('%s requires %j and excludes %j', (query, required, excluded) => {
  const parsed = parseFullQuery(query, scopeOf);
  expect([
    parsed.required.map((terms) => terms.map(shown).join('|')).join(' '),
    parsed.excluded.map(shown).join(' '),
  ]).toEqual([required, excluded]);
});

test('only the first 32 terms count, of whatever kind', () => {
  const { required, excluded } = parseFullQuery('a OR b -c '.repeat(100), scopeOf);
  expect(required.flat().length + excluded.length).toBe(32);
});

test.each([
  ['1931/1935 1933/1933', [-Infinity, Infinity], '1931:1 1932:1 1933:2 1934:1 1935:1'],
  ['1850/1850 1901/1925', [-Infinity, 1864], '1850:1 1852:0 1854:0 1856:0 1858:0 1860:0 1862:0 1864:0'],
  [
    '-43/-43 1999/1999',
    [-Infinity, Infinity],
    '-200:1 0:0 200:0 400:0 600:0 800:0 1000:0 1200:0 1400:0 1600:0 1800:1',
  ],
  ['1900/1999', [1933, 1960], '1933:1 1935:1 1940:1 1945:1 1950:1 1955:1 1960:1'],
])('the dates %s in %j give the bars %s', (spans, [from, until], bars) => {
  const dates = spans.split(' ').map((span) => span.split('/').map(Number));
  const counted = dates.map(([first, last]) => ({ from: first, until: last, count: 1 }));
  expect(
    histogramOf(counted, { from, until })
      .map((bar) => `${bar.from}:${bar.count}`)
      .join(' '),
  ).toBe(bars);
});
