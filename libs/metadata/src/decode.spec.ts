import { parseJson, parseXml } from './index.js';

const limits = { metadataBytes: 1000, metadataDepth: 8 };
const utf16le = (text) => Buffer.from(text, 'utf16le');

test.each([
  ['a UTF-8 mark', (text) => Buffer.from(`\uFEFF${text}`)],
  ['UTF-16', (text) => utf16le(`\uFEFF${text}`)],
  ['big-endian UTF-16', (text) => utf16le(`\uFEFF${text}`).swap16()],
  ['UTF-16 without a mark', utf16le],
])('JSON and XML saved with %s read the same', (_how, save) => {
  expect(parseJson(save('{"a": "Köln €"}'), 'It', limits)).toEqual({
    a: 'Köln €',
  });
  expect(parseXml(save('<a>Köln €</a>'), 'It', limits).text).toBe('Köln €');
});

test('a code page is read when XML declares it, and never guessed', () => {
  const windows = (text) => Buffer.from(text.replace('€', '\x80'), 'latin1');
  expect(
    parseXml(windows('<?xml version="1.0" encoding="windows-1252"?><a>Köln €</a>'), 'It', limits).text,
  ).toBe('Köln €');
  expect(() => parseXml(windows('<a>Köln</a>'), 'It', limits)).toThrow('Save it as UTF-8');
  expect(() => parseJson(windows('"Köln"'), 'It', limits)).toThrow('Save it as UTF-8');
});

test('brackets inside strings are not depth', () => {
  expect(parseJson(Buffer.from(String.raw`["\"[[[[[[[[[["]`), 'It', limits)).toEqual(['"[[[[[[[[[[']);
});
