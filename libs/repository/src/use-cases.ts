import type { Catalog, Secrets } from '@scrinium/catalog';
import type { Media } from '@scrinium/media';
import { digestOf } from '@scrinium/ocfl';
import { Accounts } from './accounts/accounts.js';
import { Directory } from './accounts/directory.js';
import { Groups } from './accounts/groups.js';
import { Quotas } from './accounts/quotas.js';
import { SignIn } from './accounts/sign-in.js';
import { SignOn } from './accounts/sign-on.js';
import { Tokens } from './accounts/tokens.js';
import type { Archive } from './archive/archive.js';
import type { Pids } from './archive/pids.js';
import type { Staging } from './archive/staging.js';
import { StaleCopies } from './cluster/stale-copies.js';
import type { DataFolder } from './data-folder.js';
import { Descriptions } from './describe/descriptions.js';
import { Harvests } from './describe/harvests.js';
import { IndexRepresentation } from './describe/index-representation.js';
import { Search } from './describe/search.js';
import { Selections } from './describe/selections.js';
import { TextIndexer } from './describe/text-indexer.js';
import { SourceChoice } from './disseminate/choice.js';
import type { DerivativeCache } from './disseminate/derivative-cache.js';
import { Derivatives } from './disseminate/derivatives.js';
import { Disseminators } from './disseminate/disseminators.js';
import { Manifests } from './disseminate/manifests.js';
import { Outcomes } from './disseminate/outcomes.js';
import { Pictures } from './disseminate/pictures.js';
import { Preparer } from './disseminate/preparer.js';
import { Pyramids } from './disseminate/pyramids.js';
import { Recordings } from './disseminate/recordings.js';
import { Scenes } from './disseminate/scenes.js';
import { Texts } from './disseminate/texts.js';
import { Thumbnails } from './disseminate/thumbnails.js';
import { FedoraDatastreams } from './fedora/fedora-datastreams.js';
import { FoxmlExports } from './fedora/foxml-exports.js';
import { FoxmlIngests } from './fedora/foxml-ingests.js';
import { Health } from './health.js';
import { ImportWriter } from './imports/import-writer.js';
import { Importer } from './imports/importer.js';
import type { Links } from './links.js';
import type { Log } from './log.js';
import { MemberLog } from './members/member-log.js';
import { Members } from './members/members.js';
import { Membership } from './members/membership.js';
import { Structure } from './members/structure.js';
import type { ContentModels } from './models/content-models.js';
import { ModelCheck } from './models/model-check.js';
import { Access } from './objects/access.js';
import { Annotations } from './objects/annotations.js';
import { DatastreamReads } from './objects/datastream-reads.js';
import { DatastreamWrites } from './objects/datastream-writes.js';
import { DepositDrafter } from './objects/deposit-drafts.js';
import { Deposits } from './objects/deposits.js';
import { Editor } from './objects/editor.js';
import { GeneratedDatastreams } from './objects/generated-datastreams.js';
import { History } from './objects/history.js';
import { DatastreamChecks } from './objects/known-datastreams.js';
import { Properties } from './objects/properties.js';
import { Purges } from './objects/purges.js';
import { Relations } from './objects/relations.js';
import { Stepwise } from './objects/stepwise.js';
import { VERSION } from './package-root.js';
import { preservationOf } from './preservation-use-cases.js';
import type { Settings } from './settings.js';
import { RowObjects } from './sheets/row-objects.js';
import { RowPlanner } from './sheets/row-plan.js';
import { Rows } from './sheets/rows.js';
import { SheetChecks } from './sheets/sheet-check.js';
import { SheetExports } from './sheets/sheet-exports.js';
import { ResumableUploads } from './uploads/resumable-uploads.js';
import type { UploadStore } from './uploads/upload-store.js';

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
  const memberLog = new MemberLog(archive, catalog);
  const quotas = new Quotas(catalog, archive, settings.quota);
  const editor = new Editor(archive, access, modelCheck, memberLog, new Stepwise(models, checks), quotas);
  const history = new History(archive, access, editor);
  const annotations = new Annotations(editor, checks, loader);

  const membership = new Membership(editor, access, catalog, models);
  const members = new Members(editor, access, catalog, membership);
  const relations = new Relations(editor, access, catalog, models, membership);
  const structure = new Structure(editor, models, relations, members, links, settings.limits);
  const drafter = new DepositDrafter(models, checks, settings.limits);

  const descriptions = new Descriptions(loader, catalog, models, links, settings.name);
  const derivatives = new Derivatives(cache, parts.media, loader.root.storage);
  const purges = new Purges(archive, editor, cache, catalog, memberLog, log);
  const dissemination = disseminationOf(parts, { access, annotations, descriptions, derivatives, purges });
  const generated = new GeneratedDatastreams(models, descriptions, structure, dissemination.manifests);
  const directory = new Directory(archive);
  const datastreamReads = new DatastreamReads(access, history, loader, generated);
  const accounts = new Accounts(directory, catalog, secrets, quotas);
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
  const writer = new ImportWriter({ ...parts, accounts, memberLog });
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
    properties: new Properties(editor, access, catalog, checks),
    purges,
    datastreamReads,
    datastreamWrites: new DatastreamWrites(editor, checks, loader, structure, preservation.fixity, relations),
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
