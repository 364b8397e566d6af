import { pagesInRanges } from './page-ranges.js';

test.each([
  [undefined, [1, 2, 3, 4, 5]],
  ['1-3,5', [1, 2, 3, 5]],
  [' 4 , 1 – 2,2', [1, 2, 4]],
  ['4-', [4, 5]],
])('%s names its pages once, in order', (text, pages) => {
  expect(pagesInRanges(text, 5)).toEqual(pages);
});

test.each([
  ['0', /count from 1/],
  ['3-2', /unlike "3-2"/],
  ['1,,2', /must be like/],
  ['1e1', /must be like/],
  ['6-', /page 6, but there are 5/],
  ['1-999999999', /page 999999999/],
  [Array(201).fill('1').join(), /at most 200/],
])('%s is refused', (text, reason) => {
  expect(() => pagesInRanges(text, 5)).toThrow(reason);
});
