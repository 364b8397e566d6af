import fc from 'fast-check';
import { labelAfter, labelsOf, runsOf } from './label-runs.js';

test.each([
  ['9', '10'],
  ['A-09', 'A-10'],
  ['[7]', '[8]'],
  ['iii', 'iv'],
  ['[viii]', '[ix]'],
  ['XXXIX', 'XL'],
  ['12r', '12v'],
  ['12v', '13r'],
  ['Cover', 'Cover'],
  ['mild', 'mild'],
])('after the label %s comes %s', (label, next) => {
  expect(labelAfter(label)).toBe(next);
});

test('labels that count on are one run, and any labels come back from their runs as they were', () => {
  const numbered = (labels) => labels.flatMap((label, at) => (label ? { page: at + 1, label } : []));
  expect(runsOf(numbered(['i', 'ii', '1', '2', '', '3']))).toEqual([
    { from: 1, to: 2, label: 'i' },
    { from: 3, to: 4, label: '1' },
    { from: 6, to: 6, label: '3' },
  ]);
  const label = fc.constantFrom('', '1', '2', '02', '3', 'i', 'ii', 'II', 'iiii', '1r', '1v', '2r', 'Plate');
  fc.assert(
    fc.property(fc.array(label), (labels) => {
      expect(labelsOf(runsOf(numbered(labels)))).toEqual(numbered(labels));
    }),
  );
});
