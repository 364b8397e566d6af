import { datedOf, readDate, readDay } from './dates.js';

test.each([
  ['1931', '1931', 1931, 1931],
  ['193X', '193X', 1930, 1939],
  ['193x', '193X', 1930, 1939],
  ['193X/196X', '193X/196X', 1930, 1969],
  ['19XX', '19XX', 1900, 1999],
  ['1931 – 1935', '1931/1935', 1931, 1935],
  ['1985/..', '1985/..', 1985, 1985],
  ['31.5.1931', '1931-05-31', 1931, 1931],
  ['3. März 1931', '1931-03-03', 1931, 1931],
  ['May 31st, 1931', '1931-05-31', 1931, 1931],
  ['1931-05-31 00:00:00', '1931-05-31', 1931, 1931],
  ['5/1931', '1931-05', 1931, 1931],
  ['2000-02-29', '2000-02-29', 2000, 2000],
  ['1931-05-31T10:00:00.000Z', '1931-05-31T10:00:00.000Z', 1931, 1931],
  ['1930, 1931', '1930, 1931', 1930, 1930],
  ['800', '800', 800, 800],
  ['72~', '72~', 72, 72],
  ['44 BC', '44 BC', -43, -43],
  ['100–44 v. Chr.', '100–44 v. Chr.', -99, -43],
  ['27 BC to 14 AD', '27 BC to 14 AD', -26, 14],
  ['12000 BCE', '12000 BCE', -11999, -11999],
  ['ca. 1930', 'ca. 1930', 1930, 1930],
  ['[1930?]', '[1930?]', 1930, 1930],
  ['1930s', '1930s', 1930, 1939],
  ['late 19th century', 'late 19th century', 1800, 1899],
  ['Easter 1931, or later', 'Easter 1931, or later', 1931, 1931],
  ['Imperial Roman', 'Imperial Roman', undefined, undefined],
])('%s is stored as %s, from %s to %s', (typed, text, from, to) => {
  const reading = readDate(typed);
  expect([reading.text, reading.from, reading.to]).toEqual([text, from, to]);
  expect(readDate(text)).toEqual(reading);
});

test.each([
  ['1931-02-31', 'date-no-such-day', []],
  ['1900-02-29', 'date-no-such-day', []],
  ['1931-13', 'date-no-such-day', []],
  ['1950/1930', 'date-reversed', []],
  ['44–100 BC', 'date-reversed', []],
  ['May-31', 'date-century', ['1931-05', '2031-05']],
  ['1931-35', 'date-century', ['1931/1935']],
  ['1.5.31', 'date-century', []],
  ['1/5/1931', 'date-ambiguous', ['1931-05-01', '1931-01-05']],
  ['11474', 'date-day-number', []],
  ['31', 'date-unreadable', []],
  ['', 'date-unreadable', []],
])('%s is a fault: %s', (typed, cause, choices) => {
  expect(readDate(typed).fault).toMatchObject({ cause, choices, message: expect.stringContaining(typed) });
});

test('an order settles what is ambiguous', () => {
  expect([readDay('1/5/1931', 'dmy'), readDay('1/5/1931', 'mdy'), readDay('1931')]).toEqual([
    '1931-05-01',
    '1931-01-05',
    undefined,
  ]);
});

test('dates sort by their beginning, and a faulty one by its year', () => {
  const sorted = ['Y-170000002', '100 BC', '44 BC', '72~', '19XX', '193X', '1931-02-31', '1931-05', 'Y17000'];
  const keys = sorted.map((text) => datedOf(text).sortKey);
  expect(keys.toSorted()).toEqual(keys);
  expect(new Set(keys).size).toBe(keys.length);
});
