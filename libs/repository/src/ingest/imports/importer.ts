import type { Catalog } from '@scrinium/catalog';
import type { Source } from '@scrinium/exchange';
import {
  actionToRead,
  codeOf,
  forEachLimited,
  isDiskFull,
  latestOf,
  listed,
  messageOf,
  type Origin,
} from '@scrinium/model';
import type { StorageRoot } from '@scrinium/ocfl';
import { objectId } from '../../platform/ids.js';
import { readLog } from '../../core/archive/object-log.js';
import { type Staging, storageFull } from '../../platform/staging.js';
import type { ContentModels } from '../../core/models/content-models.js';
import { Access } from '../../core/access/access.js';
import type { DatastreamChecks } from '../../core/writes/known-datastreams.js';
import type { ItemReport, RunObserver } from './run-report.js';
import type { ImportWriter } from './import-writer.js';
import { inheritedBy } from './inherited-rules.js';
import { type NameOptions, Names } from './names.js';
import { Plan } from './plan.js';
import { type Entry, survey } from './survey.js';
import { Translation, type TranslationOptions } from './translation.js';

export type ImportOptions = Omit<NameOptions, 'source'> &
  TranslationOptions & { source?: string | undefined };

interface Parts {
  catalog: Catalog;
  models: ContentModels;
  checks: DatastreamChecks;
  root: StorageRoot;
  staging: Staging;
  /** None in a dry run, which does all but write. */
  writer: ImportWriter | undefined;
}

const OBJECTS_AT_ONCE = 4;
/** Stands in a dry run for a PID that is not minted. */
const UNMINTED = 'new';

const POLICIES =
  "A repository's own policies are not in its store: Fedora 3's repository-wide XACML policies, Fedora 6's default ACL, " +
  'and its accounts and groups. Whatever only they kept closed is open here, so check that before others can reach the server.';

/** Brings in the objects of a Fedora 3, Fedora 6 or PHAIDRA repository. */
export class Importer {
  constructor(private readonly parts: Parts) {}

  async run(source: Source, options: ImportOptions, observer: RunObserver): Promise<void> {
    const { catalog, models, checks, writer } = this.parts;
    const name = options.source ?? source.place;
    const names = new Names(catalog, { ...options, source: name });
    const found = await survey(source, models, (count) => observer.surveyed(count));
    const plan = new Plan(found, names, catalog, models);
    await plan.make();
    if (writer) await writer.mint(plan, names);
    else
      for (const [at, { id }] of plan.fresh.entries())
        if (!plan.pids.has(id)) plan.pids.set(id, `${UNMINTED}:${at + 1}`);

    observer.begin(found.entries.size + found.unreadable.length);
    for (const { name: file, reason } of found.unreadable)
      observer.item({ source: file, outcome: 'failed', reason });
    const translation = new Translation({ plan, names, catalog, models, checks }, options);
    const accounts: string[] = [];
    await forEachLimited(found.entries.values(), OBJECTS_AT_ONCE, async (entry) => {
      const origin = { kind: source.kind, name, repository: name, id: entry.id };
      const report =
        (await this.reportIfNotWritten(plan, entry)) ??
        (await this.bring(plan, translation, entry, origin, accounts));
      observer.item({ source: entry.id, ...report });
    });
    observer.note(
      `The source is a ${source.kind}. If it moves, a later run needs --source ${JSON.stringify(name)}.`,
    );
    for (const note of source.notes()) observer.note(note);
    if (accounts.length > 0)
      observer.note(
        `These accounts cannot sign in until an admin enables them and sets a password: ${listed(accounts)}.`,
      );
    observer.note(
      'Of a restricted object, only the content is closed: its label, relations, DC and MODS are public.',
    );
    observer.note(POLICIES);
  }

  /** For an object that is not to be written. */
  private async reportIfNotWritten(
    plan: Plan,
    entry: Entry,
  ): Promise<Omit<ItemReport, 'source'> | undefined> {
    const { id, lastModified } = entry;
    if (plan.skips(id))
      return {
        outcome: 'skipped',
        reason: id.startsWith('info:')
          ? "It is the repository's own root."
          : 'Content models are files here.',
      };
    const reason = plan.refusals.get(id);
    const pid = plan.pids.get(id) ?? '';
    if (reason !== undefined) return { outcome: 'failed', reason };
    if (!plan.here.has(id)) return undefined;
    const arrived = latestOf(await readLog(this.parts.root, objectId(pid)), 'arrival')?.time ?? '';
    const warnings = [
      ...((lastModified ?? '') > arrived
        ? ['It has changed at its source since it came, and is not merged.']
        : []),
      ...(await this.openOnlyHere(pid, entry, plan)),
    ];
    return { outcome: 'unchanged', pid, warnings: warnings.length > 0 ? warnings : undefined };
  }

  /** An earlier run may have left it open, or an admin may have opened it on purpose. So it is only reported. */
  private async openOnlyHere(pid: string, entry: Entry, plan: Plan): Promise<string[]> {
    const { closedBy, hiddenBy } = inheritedBy(entry, plan);
    const reason = closedBy[0] ?? (hiddenBy && `${hiddenBy}, which holds it, is not Active`);
    const view = await new Access(this.parts.catalog).viewIfVisible(undefined, pid);
    const file = view?.datastreams.find((datastream) => actionToRead(datastream) === 'read');
    if (!file) return [];
    const why = reason ?? (entry.hasPrivateFile && file.id === 'OCTETS' && 'its file is private there');
    return why ? [`Anyone can read it here, but it is closed at its source: ${why}.`] : [];
  }

  private async bring(
    plan: Plan,
    translation: Translation,
    entry: Entry,
    origin: Origin,
    accounts: string[],
  ): Promise<Omit<ItemReport, 'source'>> {
    const { staging, writer } = this.parts;
    try {
      return await staging.receiving(async (intake) => {
        const translated = await translation.of(
          entry,
          await entry.item.read((bytes) => intake.stage(bytes, () => undefined)),
        );
        const account = await writer?.write(plan, origin, translated);
        if (account) accounts.push(account);
        const { record, remarks } = translated;
        const orNone = (texts: string[]) => (texts.length > 0 ? texts : undefined);
        return {
          outcome: 'created',
          pid: !writer && record.pid.startsWith(`${UNMINTED}:`) ? undefined : record.pid,
          model: record.model,
          restricted: orNone([...remarks.closedBy, ...remarks.restrictedBy]),
          warnings: orNone([...remarks.warnings]),
        };
      });
    } catch (error) {
      // Every further object would fail the same way.
      if (isDiskFull(error) || codeOf(error) === 'storage-full') throw storageFull();
      const reason =
        codeOf(error) === 'ENOENT' ? `A file of it is missing: ${messageOf(error)}` : messageOf(error);
      return { outcome: 'failed', reason };
    }
  }
}
