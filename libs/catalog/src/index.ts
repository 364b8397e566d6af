export * from './folder-lock.js';
export * from './index-db/catalog.js';
export type { HarvestQuery, HarvestRow } from './index-db/harvest-queries.js';
export type { IndexEntry } from './index-db/index-writes.js';
export type { RelationQuery } from './index-db/relation-queries.js';
export type {
  Choice,
  Facets,
  FacetValue,
  Narrowing,
  SearchRequest,
  Selection,
} from './index-db/search-queries.js';
export * from './secrets/secrets.js';
export type { Archived, Coverage } from './index-db/archived-queries.js';
export type { Chronicle } from './index-db/chronicle-writes.js';
export type { EventFilter, NumberedEvent } from './index-db/event-queries.js';
export type { Graph, GraphPattern, GraphTriple } from './index-db/graph.js';
export type { Format, Holding, HoldingQuery } from './index-db/holdings.js';
export type { BatchItemFilter, BatchStore } from './secrets/batch-store.js';
export type { BatchVersion } from './index-db/batch-versions.js';
export type { OcrRunStore } from './secrets/ocr-run-store.js';
export type { CountBatch, StatisticsStore, Sums } from './secrets/statistics-store.js';
export type { WebhookStore } from './secrets/webhook-store.js';
export type { Facts } from './index-db/facts.js';
export type { Locks } from './postgres/locks.js';
export * from './postgres/postgres.js';
export type { Overhead } from './index-db/usage.js';
export { DamagedDatabase } from './damage.js';
export type { Task, TaskFilter, TaskState, TaskStore } from './index-db/task-store.js';
export type { Client } from './long-reads.js';
export type { PrincipalQuery } from './index-db/principals.js';
export type { InsideQuery, Match, MatchedPart } from './index-db/inside-queries.js';
export type { ContentPassage, Place } from './index-db/passages.js';
