export * from './annotations.js';
export * from './citations/citation.js';
export * from './citations/formats.js';
export * from './context.js';
export * from './crosswalks/datacite.js';
export * from './crosswalks/described.js';
export * from './crosswalks/display.js';
export * from './crosswalks/dublin-core.js';
export { EDM, writeEdm } from './crosswalks/edm.js';
export * from './crosswalks/from-mods.js';
export * from './crosswalks/lom.js';
export * from './crosswalks/mets.js';
export * from './crosswalks/mods.js';
export * from './crosswalks/older-records.js';
export { OPENAIRE, writeOpenAire } from './crosswalks/openaire.js';
export { at as elementsAt, textOf as elementText } from './crosswalks/record-builder.js';
export * from './crosswalks/refusals.js';
export * from './crosswalks/schema-org.js';
export * from './decode.js';
export * from './exact-json.js';
export * from './feeds.js';
export * from './fields/changes.js';
export { facetsOf, facetValueOf, fieldValuesOf, valuesOf } from './fields/read.js';
export { revertRecord } from './fields/revert.js';
export * from './identifiers.js';
export * from './iiif/content-search.js';
export * from './iiif/description.js';
export * from './iiif/manifest.js';
export * from './iiif/ranges.js';
export * from './iiif/stored-manifest.js';
export { writeTextAnnotations } from './iiif/text-annotations.js';
export * from './json.js';
export * from './own-identifiers.js';
export * from './premis.js';
export { languageTag } from './language-tag.js';
export {
  agentsIn,
  agentsOf,
  fieldsOf,
  type Identifier,
  isCreatorRole,
  licencesOf,
  type Text,
  texts,
  textsUnder,
  under,
  languagesOf,
} from './record-values.js';
export * from './record.js';
export * from './rights-xml.js';
export * from './search-facts.js';
export * from './structure-xml.js';
export * from './work-date.js';
export * from './xml-writer.js';
export * from './xml.js';
export * from './phaidra-trees.js';
