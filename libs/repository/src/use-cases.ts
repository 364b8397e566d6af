import type { Catalog, Secrets } from '@scrinium/catalog';
import type { Media } from '@scrinium/media';
import { digestOf } from '@scrinium/ocfl';
import { Accounts } from './accounts/accounts.js';
import { Directory } from './accounts/directory.js';
import { Groups } from './accounts/groups.js';
import { SignIn } from './accounts/sign-in.js';
import { Tokens } from './accounts/tokens.js';
import type { Archive } from './archive/archive.js';
import type { Pids } from './archive/pids.js';
import type { Staging } from './archive/staging.js';
import { SourceChoice } from './disseminate/choice.js';
import type { DerivativeCache } from './disseminate/derivative-cache.js';
import { Derivatives } from './disseminate/derivatives.js';
import { Disseminators } from './disseminate/disseminators.js';
import { IndexRepresentation } from './disseminate/index-representation.js';
import { Manifests } from './disseminate/manifests.js';
import { Outcomes } from './disseminate/outcomes.js';
import { Pictures } from './disseminate/pictures.js';
import { Preparer } from './disseminate/preparer.js';
import { Pyramids } from './disseminate/pyramids.js';
import { Recordings } from './disseminate/recordings.js';
import { Texts } from './disseminate/texts.js';
import { Links } from './links.js';
import type { Log } from './log.js';
import type { ContentModels } from './models/content-models.js';
import { Access } from './objects/access.js';
import { Annotations } from './objects/annotations.js';
import { DatastreamReads } from './objects/datastream-reads.js';
import { DatastreamWrites } from './objects/datastream-writes.js';
import { Deposits } from './objects/deposits.js';
import { Editor } from './objects/editor.js';
import { History } from './objects/history.js';
import { DatastreamChecks } from './objects/known-datastreams.js';
import { Properties } from './objects/properties.js';
import { Purges } from './objects/purges.js';
import { Relations } from './objects/relations.js';
import { Search } from './objects/search.js';
import { VERSION } from './package-root.js';
import type { Settings } from './settings.js';

interface Parts {
  settings: Settings;
  models: ContentModels;
  catalog: Catalog;
  secrets: Secrets;
  archive: Archive;
  staging: Staging;
  pids: Pids;
  cache: DerivativeCache;
  media: Media;
  log: Log;
}

export type UseCases = ReturnType<typeof useCasesOf>;

/** The use cases, which are all that a face or a command gets. */
export function useCasesOf(parts: Parts) {
  const { settings, models, catalog, secrets, archive, staging, pids, cache, log } = parts;
  const { loader } = archive;
  const access = new Access(catalog);
  const checks = new DatastreamChecks(settings.limits);
  const editor = new Editor(archive, access, models);
  const history = new History(archive, access, editor);
  const annotations = new Annotations(editor, checks, loader);
  const dissemination = disseminationOf(parts, access, annotations);
  const directory = new Directory(archive);
  return {
    settings,
    models,
    staging,
    access,
    checks,
    editor,
    history,
    annotations,
    ...dissemination,
    deposits: new Deposits(archive, catalog, pids, models, checks, editor, access),
    properties: new Properties(editor, access, catalog, checks),
    purges: new Purges(archive, editor, cache, catalog, log),
    datastreamReads: new DatastreamReads(access, history, loader, dissemination.manifests),
    datastreamWrites: new DatastreamWrites(editor, checks, loader),
    relations: new Relations(editor, access, catalog, models),
    search: new Search(catalog, access),
    accounts: new Accounts(directory, catalog, secrets),
    groups: new Groups(directory, catalog),
    signIn: new SignIn(catalog, secrets),
    tokens: new Tokens(catalog, secrets),
  };
}

function disseminationOf(
  { settings, models, catalog, archive, cache, media, log }: Parts,
  access: Access,
  annotations: Annotations,
) {
  const { loader } = archive;
  const { images } = settings;
  const links = new Links();
  const derivatives = new Derivatives(cache, media, loader.root.storage);
  const pyramids = new Pyramids(derivatives, images);
  const choice = new SourceChoice(derivatives, pyramids);
  const pictures = new Pictures(access, models, choice, derivatives, pyramids, images);
  const recordings = new Recordings(derivatives);
  const texts = new Texts(choice, derivatives);
  const outcomes = new Outcomes(
    cache,
    digestOf(JSON.stringify([VERSION, settings.decoding, media.programs]), 'sha1'),
  );
  const preparer = new Preparer(catalog, derivatives, outcomes, { pictures, recordings, texts }, log);
  archive.onChange(() => preparer.wake());
  return {
    links,
    pictures,
    preparer,
    disseminators: new Disseminators(
      access,
      models,
      choice,
      pictures,
      recordings,
      texts,
      new IndexRepresentation(loader, catalog),
    ),
    manifests: new Manifests({
      access,
      models,
      catalog,
      loader,
      choice,
      derivatives,
      annotations,
      links,
      maxSide: images.maxSide,
    }),
  };
}
