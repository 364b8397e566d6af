// What `@scrinium/model` is to the web pages: the rules that they share with the server, and that need no Node.
// They must use no schema either: zod probes for `eval`, which the pages' security policy reports.
export * from './aggregator.js';
export * from './citations.js';
export * from './dates.js';
export * from './document-type.js';
export type * from './field.js';
export * from './field-parts.js';
export type * from './field-value.js';
export { SVG_TYPE, tableFormatOf } from './media-type.js';
export * from './paths.js';
export * from './pid.js';
export * from './relation.js';
export * from './search.js';
export * from './search-address.js';
export * from './shown-fields.js';
export * from './statistics.js';
export * from './text.js';
export type * from './text-part.js';
export * from './value-parts.js';
export * from './vocabularies/concept.js';
export * from './vocabularies/languages.js';
export * from './vocabularies/licences.js';
export * from './vocabularies/roles.js';
export * from './wording.js';
export { hasRightToLeftLetter } from './right-to-left.js';
