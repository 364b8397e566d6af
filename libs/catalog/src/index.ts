export * from './folder-lock.js';
export * from './index-db/catalog.js';
export type { IndexEntry } from './index-db/index-writes.js';
export { type Facets, type ObjectQuery, SORTS } from './index-db/object-queries.js';
export type { RelationQuery, Triple } from './index-db/relation-queries.js';
export * from './secrets/secrets.js';
