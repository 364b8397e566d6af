import { retryAfterMs } from './service-client.js';

const NOW = Date.parse('2027-01-01T00:00:00Z');

test.each([
  ['120', 120_000],
  ['Fri, 01 Jan 2027 00:00:30 GMT', 30_000],
  ['Thu, 31 Dec 2026 00:00:00 GMT', 0],
  ['99999999999', 3_600_000],
  ['soon', undefined],
  [undefined, undefined],
])('Retry-After: %s', (header, ms) => {
  expect(retryAfterMs(header, NOW)).toBe(ms);
});
