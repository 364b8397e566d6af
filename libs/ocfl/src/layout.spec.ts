import { idAtPath, objectPath } from './layout.js';

test('an id is hashed into three folders and percent-encoded', () => {
  expect(objectPath('info:fedora/o:42')).toBe('125/275/f5b/info%3afedora%2fo%3a42');
  expect(objectPath('è.😀')).toMatch(/\/%c3%a8%2e%f0%9f%98%80$/);
  expect(idAtPath(objectPath('è.😀'))).toBe('è.😀');
});

test('a long id is cut at 100 characters and followed by its hash', () => {
  const path = objectPath('a'.repeat(101));
  expect(path).toMatch(/^(\w{3})\/(\w{3})\/(\w{3})\/a{100}-\1\2\3[0-9a-f]{55}$/);
  expect(idAtPath(path)).toBeUndefined();
});
