export * from './folder-lock.js';
export * from './index-db/catalog.js';
export type { HarvestQuery, HarvestRow } from './index-db/harvest-queries.js';
export type { IndexedObject, IndexEntry } from './index-db/index-writes.js';
export type { RelationQuery, Triple } from './index-db/relation-queries.js';
export { type Facets, type Filters, type Sort, SORTS } from './index-db/search-queries.js';
export * from './secrets/secrets.js';
