import { jest } from '@jest/globals';
import { parseQuery } from './search.js';
import { snippetOf } from './snippet.js';

test('a snippet marks every match in the window around the first', () => {
  const text = `${'before '.repeat(20)}Tidal barrage & tides ${'after '.repeat(50)}tide`;
  expect(snippetOf(text, parseQuery('"tidal barrage" tide*'))).toBe(
    `…${'before '.repeat(8)}<mark>Tidal barrage</mark> &#38; <mark>tides</mark>${' after'.repeat(23)}…`,
  );
  expect(snippetOf(text, parseQuery('mill'))).toBeUndefined();
});

test('the text after the window is not tokenised', () => {
  const terms = parseQuery('mill');
  // Each token with an accent is normalised when it is read.
  const normalisations = jest.spyOn(String.prototype, 'normalize');
  const snippet = snippetOf(`The mill ${'Mühle '.repeat(10_000)}`, terms);
  const count = normalisations.mock.calls.length;
  normalisations.mockRestore();
  expect(snippet).toMatch(/^The <mark>mill<\/mark> Mühle/);
  expect(count).toBeGreaterThan(0);
  expect(count).toBeLessThan(200);
});
