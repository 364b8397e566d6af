export { SORTS, type Token, type Triple } from '@scrinium/catalog';
export {
  type Cut,
  gridTileAt,
  type ImageFormat,
  levelSizes,
  type Rectangle,
  type Size,
} from '@scrinium/media';
export {
  type Annotation,
  checkMetadataSize,
  DATACITE,
  decodeText,
  type Display,
  displayOf,
  displaySchema,
  element,
  jsonPart,
  OAI_DC,
  parseJson,
  PRESENTATION_CONTEXT,
  schemaOrgOf,
  XSI,
} from '@scrinium/metadata';
export { type ByteRange, type Finding, isError } from '@scrinium/ocfl';
export * from './accounts/accounts.js';
export * from './accounts/groups.js';
export { generatePassword, passwordSchema } from './accounts/passwords.js';
export * from './accounts/sign-in.js';
export * from './accounts/tokens.js';
export { parseChecksum } from './archive/checksum.js';
export type { ReindexObserver } from './archive/reindex.js';
export * from './archive/staging.js';
export * from './archive/verify.js';
export * from './describe/descriptions.js';
export * from './describe/harvests.js';
export * from './describe/search.js';
export * from './disseminate/disseminators.js';
export * from './disseminate/manifests.js';
export * from './disseminate/pictures.js';
export * from './disseminate/preparer.js';
export * from './links.js';
export type * from './log.js';
export * from './members/members.js';
export { ContentModels } from './models/content-models.js';
export { Access, ObjectView } from './objects/access.js';
export * from './objects/annotations.js';
export { DatastreamReads } from './objects/datastream-reads.js';
export * from './objects/datastream-writes.js';
export * from './objects/delivery.js';
export type { Deposit } from './objects/deposit-drafts.js';
export * from './objects/deposits.js';
export * from './objects/editor.js';
export * from './objects/generated-datastreams.js';
export * from './objects/history.js';
export { DatastreamChecks } from './objects/known-datastreams.js';
export * from './objects/properties.js';
export * from './objects/purges.js';
export * from './objects/relations.js';
export * from './package-root.js';
export * from './repository.js';
export * from './settings.js';
export * from './uploads/resumable-uploads.js';
export type { UploadRecord } from './uploads/upload-folder.js';
export * from './watching.js';
