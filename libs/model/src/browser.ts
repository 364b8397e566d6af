// What `@scrinium/model` is to the web pages: the rules that they share with the server, and that need no Node.
export * from './field.js';
export * from './field-value.js';
export * from './pid.js';
export * from './relation.js';
export * from './search.js';
export * from './vocabularies/concept.js';
export * from './vocabularies/languages.js';
export * from './vocabularies/licences.js';
export * from './vocabularies/roles.js';
export * from './wording.js';
