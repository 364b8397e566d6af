import type { Catalog, Secrets } from '@scrinium/catalog';
import type { Media } from '@scrinium/media';
import { digestOf } from '@scrinium/ocfl';
import { Accounts } from './core/accounts/accounts.js';
import { Directory } from './core/accounts/directory.js';
import { Groups } from './core/accounts/groups.js';
import { Quotas } from './core/accounts/quotas.js';
import { SignIn } from './core/accounts/sign-in.js';
import { SignOn } from './core/accounts/sign-on.js';
import { Tokens } from './core/accounts/tokens.js';
import type { Archive } from './core/archive/archive.js';
import type { Pids } from './core/archive/pids.js';
import type { Staging } from './platform/staging.js';
import { StaleCopies } from './derive/stale-copies.js';
import type { DataFolder } from './platform/data-folder.js';
import { Descriptions } from './core/objects/descriptions.js';
import { Harvests } from './discover/harvests.js';
import { IndexRepresentation } from './derive/index-representation.js';
import { Search } from './discover/search.js';
import { Selections } from './discover/selections.js';
import { TextIndexer } from './derive/text-indexer.js';
import { SourceChoice } from './derive/choice.js';
import type { DerivativeCache } from './platform/derivative-cache.js';
import { Derivatives } from './derive/derivatives.js';
import { Disseminators } from './derive/disseminators.js';
import { Manifests } from './derive/manifests.js';
import { Outcomes } from './derive/outcomes.js';
import { Pictures } from './derive/pictures.js';
import { Preparer } from './derive/preparer.js';
import { Pyramids } from './derive/pyramids.js';
import { Recordings } from './derive/recordings.js';
import { Scenes } from './derive/scenes.js';
import { Texts } from './derive/texts.js';
import { Thumbnails } from './derive/thumbnails.js';
import { FedoraDatastreams } from './derive/fedora-datastreams.js';
import { FoxmlExports } from './preserve/exports/foxml-exports.js';
import { FoxmlIngests } from './ingest/imports/foxml-ingests.js';
import { Health } from './core/operations/health.js';
import { ImportWriter } from './ingest/imports/import-writer.js';
import { Importer } from './ingest/imports/importer.js';
import type { Links } from './platform/links.js';
import type { Log } from './platform/log.js';
import { Members } from './core/members/members.js';
import { Membership } from './core/members/membership.js';
import { Structure } from './core/objects/structure.js';
import type { ContentModels } from './core/models/content-models.js';
import { ModelCheck } from './core/writes/model-check.js';
import { Access } from './core/access/access.js';
import { Annotations } from './core/objects/annotations.js';
import { DatastreamReads } from './derive/datastream-reads.js';
import { DatastreamWrites } from './core/objects/datastream-writes.js';
import { DepositDrafter } from './core/objects/deposit-drafts.js';
import { Deposits } from './core/objects/deposits.js';
import { Editor } from './core/writes/editor.js';
import { GeneratedDatastreams } from './derive/generated-datastreams.js';
import { History } from './core/objects/history.js';
import { DatastreamChecks } from './core/writes/known-datastreams.js';
import { Properties } from './core/objects/properties.js';
import { Purges } from './core/objects/purges.js';
import { Relations } from './core/objects/relations.js';
import { IncrementalBuild } from './core/writes/incremental-build.js';
import { VERSION } from './platform/package-root.js';
import { preservationOf } from './preservation-use-cases.js';
import type { Settings } from './platform/settings.js';
import { RowObjects } from './ingest/sheets/row-objects.js';
import { RowPlanner } from './ingest/sheets/row-plan.js';
import { Rows } from './ingest/sheets/rows.js';
import { SheetChecks } from './ingest/sheets/sheet-check.js';
import { SheetExports } from './ingest/sheets/sheet-exports.js';
import { ResumableUploads } from './core/objects/resumable-uploads.js';
import type { UploadStore } from './platform/upload-store.js';

export interface Parts {
  data: DataFolder;
  uuid: string;
  settings: Settings;
  models: ContentModels;
  catalog: Catalog;
  secrets: Secrets;
  archive: Archive;
  staging: Staging;
  pids: Pids;
  cache: DerivativeCache;
  uploadStore: UploadStore;
  media: Media;
  links: Links;
  log: Log;
}

export type UseCases = ReturnType<typeof useCasesOf>;

/** The use cases, which are all that a face or a command gets. */
export function useCasesOf(parts: Parts) {
  const { settings, models, catalog, secrets, archive, staging, pids, cache, links, log } = parts;
  const { loader } = archive;
  const access = new Access(catalog);
  const checks = new DatastreamChecks(settings.limits);
  const modelCheck = new ModelCheck(models, catalog);
  const quotas = new Quotas(catalog, archive, settings.quota);
  const editor = new Editor(archive, access, modelCheck, new IncrementalBuild(models), quotas);
  const history = new History(archive, access, editor);
  const annotations = new Annotations(editor, checks, loader);

  const membership = new Membership(editor, access, catalog, models);
  const members = new Members(editor, access, catalog, membership);
  const relations = new Relations(editor, access, catalog, models, membership);
  const structure = new Structure(editor, models, relations, members, links, settings.limits);
  const drafter = new DepositDrafter(models, checks, settings.limits);

  const descriptions = new Descriptions(loader, catalog, models, links, settings.name);
  const derivatives = new Derivatives(cache, parts.media, loader.root.storage);
  const directory = new Directory(archive);
  const accounts = new Accounts(directory, catalog, secrets, quotas);
  const properties = new Properties(editor, access, catalog, accounts);
  const purges = new Purges(archive, editor, cache, catalog, properties, log);
  const dissemination = disseminationOf(parts, { access, annotations, descriptions, derivatives, purges });
  const generated = new GeneratedDatastreams(models, descriptions, structure, dissemination.manifests);
  const datastreamReads = new DatastreamReads(access, history, loader, generated);
  const uploads = new ResumableUploads(parts.uploadStore, quotas, staging, parts.media, settings, log);
  const fedoraDatastreams = new FedoraDatastreams(history, datastreamReads, generated, structure, models);
  const deposits = new Deposits({
    accounts,
    archive,
    catalog,
    pids,
    drafter,
    modelCheck,
    editor,
    access,
    relations,
    membership,
  });
  const preservation = preservationOf(parts, {
    access,
    editor,
    history,
    datastreamReads,
    descriptions,
    derivatives,
    drafter,
    deposits,
  });
  const objects = new RowObjects(catalog, access, loader, models);
  const planner = new RowPlanner(objects, models);
  const writer = new ImportWriter({ ...parts, accounts });
  return {
    settings,
    links,
    models,
    staging,
    access,
    checks,
    editor,
    history,
    annotations,
    members,
    relations,
    descriptions,
    generated,
    ...dissemination,
    ...preservation,
    deposits,
    properties,
    purges,
    datastreamReads,
    datastreamWrites: new DatastreamWrites(
      editor,
      checks,
      loader,
      structure,
      preservation.fixityChecks,
      relations,
    ),
    uploads,
    pids,
    fedoraDatastreams,
    foxmlExports: new FoxmlExports(fedoraDatastreams, links),
    foxmlIngests: new FoxmlIngests(deposits, checks, uploads, settings.limits),
    selections: new Selections(catalog, access),
    search: new Search(catalog, access),
    harvests: new Harvests(archive, catalog, access, models, descriptions),
    importer: new Importer({ ...parts, checks, root: loader.root, writer }),
    rows: new Rows({ ...parts, planner, objects, deposits, editor, membership, checks }),
    sheetChecks: new SheetChecks({ planner, objects, catalog }),
    sheetExports: new SheetExports(objects, access, catalog),
    accounts,
    groups: new Groups(directory, catalog, quotas),
    quotas,
    health: new Health(parts.data, catalog, secrets),
    staleCopies: new StaleCopies(catalog, derivatives),
    signOn: new SignOn(settings.oidc, directory, catalog, log),
    signIn: new SignIn(catalog, secrets),
    tokens: new Tokens(catalog, secrets),
  };
}

function disseminationOf(
  parts: Parts,
  {
    access,
    annotations,
    descriptions,
    derivatives,
    purges,
  }: {
    access: Access;
    annotations: Annotations;
    descriptions: Descriptions;
    derivatives: Derivatives;
    purges: Purges;
  },
) {
  const { settings, models, catalog, archive, media, links, log } = parts;
  const { loader } = archive;
  const { images } = settings;
  const pyramids = new Pyramids(derivatives, images);
  const choice = new SourceChoice(derivatives, pyramids);
  const pictures = new Pictures(access, models, choice, derivatives, pyramids, images);
  const thumbnails = new Thumbnails(access, models, catalog, choice, derivatives, pictures);
  const recordings = new Recordings(derivatives);
  const texts = new Texts(choice, derivatives);
  const scenes = new Scenes({
    access,
    models,
    catalog,
    choice,
    derivatives,
    annotations,
    links,
    maxSide: images.maxSide,
  });
  const index = new IndexRepresentation(descriptions, catalog);

  const indexer = new TextIndexer(catalog, loader, derivatives, texts);
  const outcomes = new Outcomes(
    derivatives,
    digestOf(JSON.stringify([VERSION, settings.decoding, media.programs]), 'sha1'),
  );
  const preparer = new Preparer(
    catalog,
    derivatives,
    outcomes,
    { pictures, recordings, texts, indexer },
    purges,
    log,
  );
  archive.onChange(() => preparer.wake());
  return {
    pictures,
    thumbnails,
    preparer,
    disseminators: new Disseminators(access, models, choice, pictures, thumbnails, recordings, texts, index),
    manifests: new Manifests({ access, models, catalog, loader, scenes, annotations, links }),
  };
}
