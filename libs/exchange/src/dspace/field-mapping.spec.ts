import { Description } from './description.js';
import { creativeCommonsIn, mapValue } from './field-mapping.js';

test.each([
  ['dc.title', 'Mills', 'title', { text: 'Mills' }],
  ['dcterms.dateAccepted', '2020', 'accepted', { text: '2020' }],
  ['dc.contributor.author', 'Miller, A. B.', 'agent', { role: 'aut', family: 'Miller', given: 'A. B.' }],
  [
    'dc.contributor.author',
    'Miller, A., 1900-1980',
    'agent',
    { role: 'aut', name: 'Miller, A., 1900-1980', type: null },
  ],
  ['dc.contributor.advisor', 'City archive', 'agent', { role: 'advisor', name: 'City archive', type: null }],
  ['dc.contributor.translator', 'Miller, A.', 'agent', { role: 'trl', family: 'Miller', given: 'A.' }],
  ['dc.publisher', 'Mills, Inc.', 'publisher', { name: 'Mills, Inc.' }],
  ['dc.subject', 'water', 'keyword', { text: 'water' }],
  ['dc.subject.lcsh', 'Water mills', 'subject', { text: 'Water mills' }],
  ['dc.language.iso', 'en_US', 'language', { text: 'eng' }],
  ['dc.language', 'German', 'language', { text: 'deu' }],
  ['dc.language.iso', 'other', 'language', { text: 'other' }],
  ['dc.identifier.doi', '10.5555/mill', 'identifier', { text: '10.5555/mill', scheme: 'doi' }],
  [
    'dc.identifier.uri',
    'http://hdl.handle.net/1/2',
    'identifier',
    { text: 'http://hdl.handle.net/1/2', scheme: 'hdl' },
  ],
  [
    'dc.identifier.uri',
    'https://example.org/1',
    'identifier',
    { text: 'https://example.org/1', scheme: 'uri' },
  ],
  ['dc.identifier.isbn', '3-16-148410-X', 'identifier', { text: '3-16-148410-X', scheme: 'isbn' }],
  ['dc.identifier.other', 'A 17', 'identifier', { text: 'A 17' }],
  [
    'dc.rights.uri',
    'http://creativecommons.org/licenses/by/3.0/us/',
    'licence',
    { text: 'http://creativecommons.org/licenses/by/3.0/us/' },
  ],
  ['dc.rights.uri', 'see the preface', 'rights-note', { text: 'see the preface' }],
  [
    'dc.rights',
    'info:eu-repo/semantics/openAccess',
    'access-note',
    { text: 'info:eu-repo/semantics/openAccess' },
  ],
  ['dc.relation.uri', 'https://example.org/', 'see-also', { url: 'https://example.org/' }],
  ['dc.relation.uri', 'javascript:alert(1)', 'related', { text: 'javascript:alert(1)' }],
])('%s %j goes into %s', (field, text, id, parts) => {
  expect(mapValue({ field, text })).toEqual({ id, parts });
});

test.each([
  'dc.description.provenance',
  'dc.provenance',
  'dcterms.provenance',
  'dc.description.internal',
  'dc.contributor.email',
  'dc.identifier.email',
  'person.email',
  'local.title',
  'subject.dc.note',
])('%s has no public field', (field) =>
  expect(mapValue({ field, text: 'staff@example.org' })).toBeUndefined(),
);

test.each([
  ['de', 'deu'],
  ['pt_BR', 'por-BR'],
  ['*', undefined],
  ['', undefined],
])('the language %j of a value is %s', (language, code) => {
  expect(mapValue({ field: 'dc.title', text: 'Mills', language }).parts.language).toBe(code);
});

test('only a Creative Commons licence with its version is taken from a name', () => {
  expect(['CC BY-NC 3.0', 'CC BY', 'All rights reserved 2020'].map(creativeCommonsIn)).toEqual([
    'https://creativecommons.org/licenses/by-nc/3.0/',
    undefined,
    undefined,
  ]);
});

test('what has no field is named once, and declared', () => {
  const fields = ['dc.title', 'local.note', 'local.note', 'dc.description.provenance', 'dc.embargo.lift'];
  const values = fields.map((field) => ({ field, text: 'text' }));
  const { unknownFields, declared } = new Description({
    type: 'ITEM',
    values,
    unknownFields: ['iiif.label'],
  });
  expect(unknownFields).toEqual(['dc.description.provenance', 'iiif.label', 'local.note']);
  expect(declared.map(({ subject }) => subject).sort()).toEqual([...unknownFields, 'dc.embargo.lift'].sort());
});
