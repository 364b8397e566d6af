import { piecesOf } from './pieces.js';

const box = (from, to, w = 0.1) => ({ from, to, x: 0, y: 0, w, h: 0.1 });

test.each([
  ['at its soft hyphen', 'The embank\u00ADment\nheld', 15],
  ['by the widths of its boxes', 'The embankment\nheld', 14],
])('a broken word is shared out %s, and is copied once', (_how, text, end) => {
  const pieces = piecesOf(text, [box(0, 3), box(4, end, 0.3), box(4, end, 0.2), box(end + 1, end + 5)]);
  expect(pieces.map(({ word, gap }) => word + gap)).toEqual(['The ', 'embank', 'ment\n', 'held']);
});
