import { isRightToLeftScript, scriptOf, startsRightToLeft } from './right-to-left.js';

test.each([
  ['Hebrew', 'שלום', true],
  ['Arabic after a year', '1923 القاهرة', true],
  ['an Arabic ligature', '\uFEFB', true],
  ['Phoenician', '\u{10900}\u{10901}', true],
  ['Adlam', '\u{1E900}\u{1E923}', true],
  ['Latin before Hebrew', 'Café שלום', false],
  ['Latin after Arabic digits', '١٩٢٣ Cairo', false],
  ['no letter', '1923', false],
])('the first letter gives the direction of %s', (_name, text, expected) => {
  expect(startsRightToLeft(text)).toBe(expected);
});

test.each([
  ['ar', true],
  ['yi', true],
  ['dv', true],
  ['ff-Adlm', true],
  ['ff', false],
  ['de', false],
  ['no such tag', false],
])('the usual script gives the direction of the language %s', (language, expected) => {
  expect(isRightToLeftScript(scriptOf(language))).toBe(expected);
});
