import { pageMeant, spreadOf } from './spreads.js';

test('of two pages side by side the even one is first, and the first and an even last page lie alone', () => {
  expect([1, 2, 3, 4].map((page) => spreadOf(page, 4, true))).toEqual([[1], [2, 3], [2, 3], [4]]);
  expect(spreadOf(3, 4, false)).toEqual([3]);
});

test.each([
  ['iv', 4],
  [' IV ', 4],
  ['1', 5],
  ['v', 39],
  ['V', 40],
  ['12', 12],
  ['99', 40],
  ['0', 1],
  ['xx', undefined],
  ['', undefined],
])('"%s" typed in a book of 40 means page %s', (typed, page) => {
  const labels = Object.entries({ 4: '[iv]', 5: '1', 39: 'v', 40: 'V' }).map(([at, label]) => ({
    page: Number(at),
    label,
  }));
  expect(pageMeant(typed, 40, labels)).toBe(page);
});
