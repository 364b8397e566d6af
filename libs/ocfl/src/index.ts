export {
  type Content,
  contentOf,
  markOf,
  planVersion,
  type NewVersion,
  OBJECT_DECLARATION,
  type Version,
} from './commit-steps.js';
export * from './committer.js';
export * from './digest.js';
export * from './disk-storage.js';
export * from './durable.js';
export * from './inventory.js';
export * from './journal.js';
export * from './layout.js';
export * from './mend.js';
export * from './replay.js';
export * from './storage-root.js';
export type * from './storage.js';
export { ARCHIVED, type Finding, isArchived, isError } from './validation/finding.js';
export * from './validation/validate-object.js';
export * from './validation/validate-root.js';
export * from './shared-steps.js';
export * from './bucket.js';
export * from './blocking-budget.js';
export * from './quick-fs.js';
export * from './file-stream.js';
