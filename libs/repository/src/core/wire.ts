import type { Closers } from '../platform/platform.js';
import type { PlatformLayer } from '../platform/wire.js';
import { PasswordLinks } from './accounts/password-links.js';
import type { ReindexObserver } from './archive/reindex.js';
import type { ContentModels } from './models/content-models.js';
import { Access } from './access/access.js';
import { Accounts } from './accounts/accounts.js';
import { Directory } from './accounts/directory.js';
import { Groups } from './accounts/groups.js';
import { Quotas } from './accounts/quotas.js';
import { SignIn } from './accounts/sign-in.js';
import { SignOn } from './accounts/sign-on.js';
import { Tokens } from './accounts/tokens.js';
import { Archive } from './archive/archive.js';
import { FieldIndexing } from './archive/field-indexing.js';
import { FixityChecks } from './archive/fixity-checks.js';
import { Loader } from './archive/loader.js';
import { Pids } from './archive/pids.js';
import { reindex } from './archive/reindex.js';
import { EditionLists } from './editions/edition-lists.js';
import { Editions } from './editions/editions.js';
import { Members } from './members/members.js';
import { Membership } from './members/membership.js';
import { Annotations } from './objects/annotations.js';
import { DatastreamWrites } from './objects/datastream-writes.js';
import { DepositDrafter } from './objects/deposit-drafts.js';
import { DepositForms } from './objects/deposit-forms.js';
import { Deposits } from './objects/deposits.js';
import { Descriptions } from './objects/descriptions.js';
import { Fields } from './objects/fields.js';
import { History } from './objects/history.js';
import { Minter } from './objects/minter.js';
import { Properties } from './objects/properties.js';
import { Purges } from './objects/purges.js';
import { Relations } from './objects/relations.js';
import { ResumableUploads } from './objects/resumable-uploads.js';
import { Structure } from './objects/structure.js';
import { Health } from './operations/health.js';
import { Jobs } from './operations/jobs.js';
import { TaskList } from './operations/task-list.js';
import { AccessOverview } from './teams/access-overview.js';
import { AccessRequests } from './teams/access-requests.js';
import { Grants } from './teams/grants.js';
import { Handovers } from './teams/handovers.js';
import { Holds } from './teams/holds.js';
import { Homes } from './teams/homes.js';
import { Reviews } from './teams/reviews.js';
import { ShareLinks } from './teams/share-links.js';
import { Authorities } from './vocabularies/authorities.js';
import { ConfigurationObjects } from './vocabularies/configuration-objects.js';
import { Vocabularies } from './vocabularies/vocabularies.js';
import { Editor } from './writes/editor.js';
import { IncrementalBuild } from './writes/incremental-build.js';
import { DatastreamChecks } from './writes/known-datastreams.js';
import { listUnlisted } from './writes/list-unlisted.js';
import { ModelCheck } from './writes/model-check.js';
import { storeModels } from './writes/model-objects.js';
import { RegistrationRules } from './writes/registration-rules.js';

/** Settles whatever a crash left in the archive, and rebuilds the index if that is missing or out of date. */
export async function openArchive(
  { platform, settings, data, catalog, staging, changes, log }: PlatformLayer,
  models: ContentModels,
  observer: ReindexObserver,
  closers: Closers,
): Promise<{ archive: Archive; pids: Pids }> {
  const archive = new Archive(
    new Loader(data.root, (record) => models.of(record)),
    (updateIndex) => platform.writing(updateIndex),
    catalog,
    staging,
    changes,
    log,
  );
  const pids = new Pids(data.root.storage, settings.namespace, platform.sharedCount(catalog));
  closers.push(
    () => (pids.hasUnusedBlock ? pids.save() : undefined),
    () => archive.close(),
  );
  await archive.start();
  const isRebuilt = !(await pids.load()) || !(await catalog.isComplete());
  if (isRebuilt) {
    await reindex(archive.loader, catalog, pids, observer);
    await listUnlisted(archive, catalog, log);
  }
  await new FieldIndexing(archive, catalog, models).start(isRebuilt);
  await storeModels(models, archive, catalog, log);
  return { archive, pids };
}

export type CoreLayer = ReturnType<typeof wireCore>;

export function wireCore(
  {
    platform,
    settings,
    data,
    catalog,
    secrets,
    staging,
    cache,
    media,
    links,
    tasks,
    outbox,
    log,
    uuid,
  }: PlatformLayer,
  models: ContentModels,
  { archive, pids }: { archive: Archive; pids: Pids },
) {
  const { loader } = archive;
  const { limits } = settings;
  const access = new Access(catalog);
  const directory = new Directory(archive);
  const quotas = new Quotas(catalog, archive, settings.quota);
  const accounts = new Accounts(directory, catalog, secrets, quotas);
  const vocabularies = new Vocabularies(
    new ConfigurationObjects('vocabulary', archive, catalog, access),
    models,
  );

  const checks = new DatastreamChecks(limits);
  const modelCheck = new ModelCheck(models, catalog, loader);
  const editionLists = new EditionLists(catalog, access);
  const descriptions = new Descriptions(loader, catalog, models, links, settings.name, editionLists);
  const minter = new Minter(uuid, settings.registration);
  const registrationRules = new RegistrationRules(minter, descriptions, loader);
  const editor = new Editor(
    archive,
    access,
    catalog,
    modelCheck,
    new IncrementalBuild(models),
    quotas,
    registrationRules,
  );
  const membership = new Membership(editor, access, catalog, models);
  const members = new Members(editor, access, catalog, membership);
  const relations = new Relations(editor, access, catalog, models, membership);
  const structure = new Structure(editor, models, relations, members, links, limits);
  const drafter = new DepositDrafter(models, checks, limits, media, vocabularies);
  const homes = new Homes(editor, access, membership, models, minter);
  const shareLinks = new ShareLinks(secrets.shareLinks, access, catalog, links);
  const handovers = new Handovers(archive, catalog, accounts, tasks);
  const tokens = new Tokens(catalog, secrets);
  const properties = new Properties(editor, homes, catalog, accounts);
  const purges = new Purges(
    archive,
    editor,
    cache,
    catalog,
    secrets,
    properties,
    registrationRules,
    tasks,
    log,
  );
  const fixityChecks = new FixityChecks(data, archive, catalog, cache);
  const uploads = new ResumableUploads(platform.uploadStore, quotas, staging, media, settings);

  tasks.handle('erase', { lane: 'quick', atOnce: 1, run: (pid, signal) => purges.erase(pid, signal) });
  tasks.handle('handover', { lane: 'slow', atOnce: 1, run: (key, signal) => handovers.run(key, signal) });
  const fieldIndexing = new FieldIndexing(archive, catalog, models);
  tasks.handle('fields', { lane: 'slow', atOnce: 1, run: (_, signal) => fieldIndexing.run(signal) });
  tasks.handle('uploads', {
    lane: 'quick',
    run: () => uploads.sweep(),
    findDue: () => Promise.resolve(uploads.takeSweepDue() ? [''] : []),
  });
  return {
    archive,
    directory,
    membership,
    structure,
    drafter,
    fixityChecks,
    minter,
    registrationRules,
    useCases: {
      models,
      pids,
      access,
      accounts,
      quotas,
      groups: new Groups(directory, catalog, quotas),
      signIn: new SignIn(catalog, secrets),
      signOn: new SignOn(settings.oidc, directory, catalog, log),
      tokens,
      passwordLinks: new PasswordLinks(accounts, tokens, secrets, outbox, links),
      homes,
      vocabularies,
      authorities: new Authorities(new ConfigurationObjects('authority', archive, catalog, access), models),
      shareLinks,
      handovers,
      grants: new Grants(editor, models),
      holds: new Holds(editor, catalog),
      reviews: new Reviews(editor, access, catalog, homes, modelCheck),
      accessRequests: new AccessRequests(secrets.accessRequests, access, shareLinks, outbox),
      accessOverview: new AccessOverview(access, catalog, shareLinks, models),
      checks,
      editor,
      members,
      relations,
      properties,
      purges,
      uploads,
      depositForms: new DepositForms(secrets.depositForms, uploads),
      history: new History(archive, access, editor),
      fields: new Fields(editor, checks, loader, models, vocabularies),
      annotations: new Annotations(editor, checks, loader),
      descriptions,
      editionLists,
      editions: new Editions({
        archive,
        catalog,
        access,
        editor,
        membership,
        models,
        pids,
        quotas,
        staging,
        lists: editionLists,
      }),
      deposits: new Deposits({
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
        homes,
      }),
      datastreamWrites: new DatastreamWrites(editor, checks, loader, structure, fixityChecks, relations),
      health: new Health(platform, catalog, secrets),
      jobs: new Jobs(catalog, platform, log),
      taskList: new TaskList(tasks),
    },
  };
}
