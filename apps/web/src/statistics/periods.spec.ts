import { datesIn, intervalOf, periodOf } from './periods';

test('the last twelve months begin on the first of a month', () => {
  expect(periodOf('months', Date.parse('2026-03-31T23:00Z'))).toEqual({
    from: '2025-04-01',
    until: '2026-03-31',
  });
});

test.each([
  [{ from: '2024-02-28', until: '2024-03-01' }, [], '2024-02-28 2024-02-29 2024-03-01'],
  [{ from: '2025-10-31', until: '2026-02-15' }, [], '2025-10 2025-11 2025-12 2026-01 2026-02'],
  [{}, ['2025-12', '2026-02'], '2025-12 2026-01 2026-02'],
  [{ from: '0001-01-01', until: '9999-12-31' }, ['2024', '2026'], '2024 2025 2026'],
  [{}, [], ''],
])('the bars of %j', (period, used, dates) => {
  expect(datesIn(period, intervalOf(period), used).join(' ')).toBe(dates);
});
