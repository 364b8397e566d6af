export { SORTS, type Token, type Triple, type Webhook } from '@scrinium/catalog';
export {
  type Bag,
  checksumOf,
  controlGroupOf,
  csvLine,
  declaredTypeOf,
  stateOf,
  filesIn,
  MAX_SHEET_BYTES,
  openSource,
  pack,
  readBag,
} from '@scrinium/exchange';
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
  describedFieldsOf,
  doiIn,
  dublinCoreOf,
  EDM,
  escapeXml,
  identifierText,
  jsonParts,
  languageKey,
  LOM,
  OPENAIRE,
  parseXml,
  PHAIDRA_TREES,
  rightsJsonOf,
  rightsXmlOf,
  splitCompoundRecord,
  type Text,
  textsUnder,
  writeRelsExt,
  type XmlElement,
  type XmlNode,
  element,
  jsonPart,
  OAI_DC,
  parseJson,
  PRESENTATION_CONTEXT,
  schemaOrgOf,
  tag,
  xmlDocument,
  XSI,
} from '@scrinium/metadata';
export { type ByteRange, type Finding, isArchived, isError } from '@scrinium/ocfl';
export * from './accounts/accounts.js';
export * from './accounts/groups.js';
export { generatePassword, passwordSchema } from './accounts/passwords.js';
export * from './accounts/sign-in.js';
export * from './accounts/tokens.js';
export { type Checksum, parseChecksum } from './archive/checksum.js';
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
export type { UploadRecord } from './uploads/upload-store.js';
export type { Version } from './archive/versions.js';
export * from './jobs.js';
export * from './messages/events.js';
export * from './messages/webhooks.js';
export * from './models/descriptors.js';
export * from './packages/bag-exports.js';
export * from './packages/bag-imports.js';
export * from './packages/receipt.js';
export * from './preserve/audit.js';
export * from './preserve/backup.js';
export { Fixity } from './preserve/fixity.js';
export * from './preserve/oais-schemas.js';
export * from './preserve/oais.js';
export * from './preserve/preservation-records.js';
export * from './preserve/repair.js';
export * from './preserve/representations.js';
export * from './preserve/statements.js';
export type { RdfTerm, SparqlResult } from './sparql/messages.js';
export * from './sparql/sparql.js';
export * from './imports/dry-run.js';
export * from './imports/importer.js';
export * from './run-report.js';
export * from './sheets/rows.js';
export * from './sheets/sheet-check.js';
export * from './sheets/sheet-exports.js';
export * from './describe/selections.js';
export * from './fedora/fedora-datastreams.js';
export * from './fedora/foxml-exports.js';
export * from './fedora/foxml-ingests.js';
export { Pids } from './archive/pids.js';
export { Thumbnails } from './disseminate/thumbnails.js';
export { STRUCTURE_IDS } from './objects/known-datastreams.js';
export type { DepositedFile } from './objects/deposit-drafts.js';
export { FEDORA_OBJECT } from './imports/meanings.js';
export * from './accounts/quotas.js';
export * from './accounts/sign-on.js';
export { withData } from './cluster/shared-folder.js';
export type { DataFolder } from './data-folder.js';
export * from './health.js';
export { FileStream } from '@scrinium/ocfl';
