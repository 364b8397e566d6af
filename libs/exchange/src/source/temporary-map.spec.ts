import { TemporaryMap, TemporaryMultiMap } from './temporary-map.js';

test('a map takes writes while it is read, over several pages', () => {
  const map = new TemporaryMap();
  const keys = Array.from({ length: 450 }, (_, at) => String(1000 + at));
  for (const key of keys.toReversed()) map.set(key, { seen: 0 });
  for (const [key, { seen }] of map) map.set(key, { seen: seen + 1 });
  map.delete('1000');
  map.delete('none');
  expect([map.size, map.has('1000'), map.get('1449')]).toEqual([449, false, { seen: 1 }]);
  expect([...map.keys()]).toEqual(keys.slice(1));
});

test('a multimap keeps each value once', () => {
  const lists = new TemporaryMultiMap();
  for (const pair of ['b 2', 'b 1', 'a 1', 'b 2']) lists.add(...pair.split(' '));
  expect([[...lists.keys()], lists.get('b'), lists.get('c'), lists.has('a', '2')]).toEqual([
    ['a', 'b'],
    ['1', '2'],
    [],
    false,
  ]);
});
