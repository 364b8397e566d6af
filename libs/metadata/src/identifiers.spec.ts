import {
  doiIn,
  identifiersOf,
  identifierText,
  normalizeIdentifier,
  resolverUrlOf,
  sameIdentifier,
} from './identifiers.js';

test.each([
  [undefined, '10.5555/a.B'],
  ['DOI', ' 10.5555/a.B '],
  ['doi', 'doi:10.5555/a.B'],
  ['doi', 'DOI: 10.5555/a.B'],
  ['doi', 'doi 10.5555/a.B'],
  ['doi', 'doi.org/10.5555/a.B'],
  ['uri', 'https://doi.org/10.5555/a.B'],
  ['URL', 'HTTP://DX.DOI.ORG/10.5555%2Fa.B?from=mail#top'],
  ['local', 'https://www.doi.org/10.5555/a.B'],
  [undefined, 'doi:https://doi.org/10.5555/a.B'],
  [undefined, 'doi:doi:10.5555/a.B'],
  [undefined, 'info:doi/10.5555/a.B'],
  ['urn', 'urn:doi:10.5555/a.B'],
  [undefined, 'https://hdl.handle.net/10.5555/a.B'],
])('%s "%s" is a DOI', (scheme, value) => {
  expect(normalizeIdentifier({ scheme, value })).toEqual({ scheme: 'doi', value: '10.5555/a.B' });
});

test.each([
  [undefined, 'hdl:11353/10.5', 'hdl:11353/10.5', 'https://hdl.handle.net/11353/10.5'],
  ['Handle', '11353/10.5', 'hdl:11353/10.5', 'https://hdl.handle.net/11353/10.5'],
  [
    'uri',
    'http://hdl.handle.net/11353/10.5',
    'http://hdl.handle.net/11353/10.5',
    'https://hdl.handle.net/11353/10.5',
  ],
  ['doi', '10.5555/50%<a>#1', 'doi:10.5555/50%<a>#1', 'https://doi.org/10.5555/50%25%3Ca%3E%231'],
  ['doi', 'pending', 'doi:pending', undefined],
  ['shelf mark', '10.2/7', 'shelf mark:10.2/7', undefined],
  [undefined, '1931/12', '1931/12', undefined],
  [undefined, 'urn:nbn:at:1', 'urn:nbn:at:1', undefined],
  ['uri', 'https://example.org/doi.org/10.5555/a', 'https://example.org/doi.org/10.5555/a', undefined],
])('%s "%s" is written as %s, and resolves at %s', (scheme, value, text, url) => {
  const identifier = normalizeIdentifier({ scheme, value });
  expect([identifierText(identifier), resolverUrlOf(identifier)]).toEqual([text, url]);
});

test('the list has each public identifier once, and its DOI is the first that is well formed', () => {
  const predicate = 'http://purl.org/dc/terms/identifier';
  const record = { 'rdam:P30004': [{ '@type': 'ids:doi', '@value': 'pending' }, 'o:1'] };
  const identifiers = identifiersOf(record, {
    pid: 'o:1',
    relations: [
      { predicate, object: 'doi:10.5555/A', literal: true },
      { predicate, object: 'https://doi.org/10.5555/a' },
      { predicate, object: 'info:fedora/o:2' },
      { predicate: 'http://purl.org/dc/terms/references', object: 'https://doi.org/10.5555/cited' },
    ],
    statements: [
      { part: 'reference', type: 'DOI', value: '10.5555/private', private: true },
      { part: 'identification', type: 'shelf mark', value: 'MS 12' },
    ],
  });
  expect(identifiers).toEqual([
    { source: 'record', scheme: 'doi', value: 'pending' },
    { source: 'relation', scheme: 'doi', value: '10.5555/A' },
    { source: 'statement', scheme: 'shelf mark', value: 'MS 12' },
  ]);
  expect(doiIn(identifiers)).toBe(identifiers[1]);
});

test('a malformed DOI is the same as the relation that stores it, so that it can be removed', () => {
  expect(sameIdentifier({ scheme: 'doi', value: 'Pending' }, { value: 'doi:Pending' })).toBe(true);
  expect(sameIdentifier({ value: 'MS a' }, { value: 'MS A' })).toBe(false);
});
