import type { Readable } from 'node:stream';
import type { Catalog } from '@scrinium/catalog';
import {
  type Source,
  type SourceGroup,
  type SourceItem,
  TemporaryMap,
  TemporarySet,
} from '@scrinium/exchange';
import { codeOf, forEachLimited, isDiskFull, lastImportIn, messageOf, type Origin } from '@scrinium/model';
import pLimit from 'p-limit';
import { objectId } from '../../platform/ids.js';
import { type Staging, storageFull } from '../../platform/staging.js';
import type { Loader } from '../../core/archive/loader.js';
import { readLog } from '../../core/archive/object-log.js';
import { BASE_MODEL, type ContentModels } from '../../core/models/content-models.js';
import type { DatastreamChecks } from '../../core/writes/known-datastreams.js';
import { Closings } from './closings.js';
import type { Entry } from './entry.js';
import { withCaptions } from './import-captions.js';
import type { ImportWriter } from './import-writer.js';
import type { NameOptions } from './names.js';
import { isStandIn, type Plan } from './plan.js';
import { orNone } from './remarks.js';
import type { ItemReport, RunObserver } from './run-report.js';
import { type Translated, Translation, type TranslationOptions } from './translation.js';
import { UninterpretedCounter } from './uninterpreted.js';
import { Updater } from './updates/updater.js';

export interface ImportOptions extends Omit<NameOptions, 'source'>, TranslationOptions {
  source?: string | undefined;
  groups?: SourceGroup[] | undefined;
  /** Whether the objects of earlier runs follow their source. */
  update?: boolean | undefined;
  /** Whether that may open them. */
  mayOpen?: boolean | undefined;
}

export interface ImportParts {
  catalog: Catalog;
  models: ContentModels;
  checks: DatastreamChecks;
  loader: Loader;
  staging: Staging;
  /** None in a dry run, which does all but write. */
  writer: ImportWriter | undefined;
}

type Report = Omit<ItemReport, 'source'>;

/** More can wait for their commits, but each that is being read may be large. */
const READS_AT_ONCE = 8;

function failure(error: unknown): Report {
  // Every further object would fail the same way.
  if (isDiskFull(error) || codeOf(error) === 'storage-full') throw storageFull();
  const isMissing = codeOf(error) === 'ENOENT';
  return { outcome: 'failed', reason: `${isMissing ? 'A file of it is missing: ' : ''}${messageOf(error)}` };
}

/** The second reading of a source, which writes its objects and reports on each. */
export class ImportRun {
  private readonly translation: Translation;
  private readonly closings: Closings;
  private readonly updater: Updater | undefined;
  /** The reports of holders, which wait until their lists have been updated. */
  private readonly holders = new TemporaryMap<Report>();
  private readonly reads = pLimit(READS_AT_ONCE);
  /** Set when the run is stopped, so that the objects that wait to be read are left for the next. */
  private hasEnded = false;
  private readonly accounts = new TemporarySet();
  private readonly uninterpreted = new UninterpretedCounter();

  constructor(
    private readonly parts: ImportParts,
    private readonly source: Source,
    private readonly plan: Plan,
    private readonly options: ImportOptions,
    private readonly observer: RunObserver,
  ) {
    this.translation = new Translation({ ...parts, plan, names: plan.names }, options);
    this.closings = new Closings(parts.catalog, plan, !parts.writer);
    this.updater = options.update ? new Updater(parts, plan, options.mayOpen === true) : undefined;
  }

  async bringAll(): Promise<void> {
    const { observer, accounts } = this;
    const { found } = this.plan;
    observer.begin(found.size);
    for (const [source, reason] of found.unreadable) observer.item({ source, outcome: 'failed', reason });
    const atOnce = this.parts.writer?.writesAtOnce ?? READS_AT_ONCE;
    // Each further round takes the members that had to wait for their Containers.
    for (let left = Infinity; found.ids.size > 0 && found.ids.size < left;) {
      left = found.ids.size;
      await forEachLimited(this.source.items(), atOnce, (item) =>
        this.bring(item).catch((error: unknown) => {
          this.hasEnded = true;
          throw error;
        }),
      );
    }
    await this.updateLists();
    for (const source of found.ids.values())
      observer.item({ source, outcome: 'failed', reason: 'It has left the source during the run.' });
    observer.uninterpreted(this.uninterpreted.totals);
    if (accounts.size > 0)
      observer.note(
        `These accounts cannot sign in until an admin enables them and sets a password: ${accounts.listed()}.`,
      );
  }

  private async bring(item: SourceItem): Promise<void> {
    const { found } = this.plan;
    const entry = found.entries.get(found.ids.get(item.name) ?? '');
    if (!entry || this.closings.mustWait(entry.id)) return;
    found.ids.delete(item.name);
    const report = await this.reportOn(item, entry);
    if (this.hasEnded && report.outcome === 'failed') return;
    await this.closings.note(entry, report);
    if (await this.hasListToUpdate(entry, report)) this.holders.set(entry.id, report);
    else this.observer.item({ source: entry.id, ...report });
  }

  private async reportOn(item: SourceItem, entry: Entry): Promise<Report> {
    const { plan } = this;
    const { id } = entry;
    if (plan.skips(id)) {
      const isRoot = id.startsWith('info:');
      const reason = isRoot ? "It is the repository's own root." : 'Content models are files here.';
      return { outcome: 'skipped', reason };
    }
    const [failed] = this.closings.above(id, 'failed');
    const reason =
      plan.refusals.get(id) ??
      (failed && `It would be open without ${failed.id}, which holds it and has failed.`);
    if (reason !== undefined) return { outcome: 'failed', reason };
    return (plan.here.has(id) ? this.revisit(item, entry) : this.create(item, entry)).catch(failure);
  }

  private create(item: SourceItem, entry: Entry): Promise<Report> {
    return this.withTranslated(item, entry, async (translated) => {
      const { record, remarks, facts } = translated;
      await this.reserve(record.owner, entry);
      await this.parts.writer?.write(this.plan, this.originOf(entry), translated);
      this.count(entry, facts.unknownFields);
      return {
        outcome: 'created',
        pid: !this.parts.writer && isStandIn(record.pid) ? undefined : record.pid,
        model: record.model,
        restricted: orNone([...remarks.closedBy, ...remarks.restrictedBy]),
        warnings: orNone([...remarks.warnings]),
      };
    });
  }

  /** For an object of an earlier run. */
  private async revisit(item: SourceItem, entry: Entry): Promise<Report> {
    const { updater } = this;
    const pid = this.plan.pids.get(entry.id) ?? '';
    const log = await readLog(this.parts.loader.root, objectId(pid));
    const last = lastImportIn(log);
    const imported = last?.source?.lastModified;
    const { lastModified = imported ?? '' } = entry;
    const isOlder = lastModified < (imported ?? '');
    if (updater && !isOlder && !(await updater.isCurrent(entry, pid, log, this.translation.digestOf(entry))))
      return this.withTranslated(item, entry, async (translated) => {
        this.count(entry, translated.facts.unknownFields);
        const report = await updater.update(entry, this.originOf(entry), log, translated);
        // A dry run has closed nothing yet.
        const open = this.parts.writer ? await this.closings.warningsFor(entry, pid) : [];
        if (open.length === 0) return report;
        return { ...report, restricted: undefined, warnings: [...(report.warnings ?? []), ...open] };
      });
    this.count(entry, last?.unknownFields);
    if (updater && isOlder)
      return { outcome: 'skipped', pid, reason: 'A later state of it has come already.' };
    const hasChanged = lastModified > (imported ?? last?.time ?? '');
    const warnings = [
      ...(hasChanged ? ['It has changed at its source since it came. --update brings the changes.'] : []),
      ...(await this.closings.warningsFor(entry, pid)),
    ];
    return { outcome: 'unchanged', pid, warnings: orNone(warnings) };
  }

  private async hasListToUpdate({ id }: Entry, { outcome, pid = '' }: Report): Promise<boolean> {
    if (!this.updater || (outcome !== 'updated' && outcome !== 'unchanged')) return false;
    return this.plan.holderModelOf(id) !== undefined || (await this.parts.catalog.members.logLength(pid)) > 0;
  }

  private async updateLists(): Promise<void> {
    const { updater, plan, holders } = this;
    if (!updater) return;
    for (const [id, report] of holders) {
      const updated = await updater
        .updateList(id, report.pid ?? '')
        .then((hasChanged): Report => (hasChanged ? { ...report, outcome: 'updated' } : report), failure);
      this.observer.item({ source: id, ...updated });
    }
    // A source can have the members of a holder that only an earlier run had.
    for (const id of plan.found.members.keys()) {
      const pid =
        plan.found.entries.has(id) || !plan.holderModelOf(id) ? undefined : await plan.names.imported(id);
      if (pid !== undefined) await updater.updateList(id, pid);
    }
  }

  private withTranslated<T>(
    item: SourceItem,
    entry: Entry,
    use: (translated: Translated) => Promise<T>,
  ): Promise<T> {
    return this.parts.staging.receiving(async (intake) => {
      const { fields } = this.parts.models.named(BASE_MODEL);
      const keep = (bytes: Readable) => intake.stage(bytes, () => undefined);
      const object = await this.reads(async () => {
        if (this.hasEnded) throw new Error('The run has ended.');
        return withCaptions(await item.read(keep, fields), this.source, this.plan, keep);
      });
      // Whoever opened a Container here meant the members that it had then.
      const opened = this.plan.here.has(entry.id) ? [] : this.closings.above(entry.id, 'open');
      return use(await this.translation.of(entry, object, opened));
    });
  }

  private async reserve(owner: string, entry: Entry): Promise<void> {
    if (await this.parts.writer?.reserve(owner, this.originOf(entry))) this.accounts.add(owner);
  }

  private count({ uninterpreted }: Entry, fields: string[] | undefined): void {
    const datastreams = uninterpreted.datastreams?.filter((id) => !this.options.octets.includes(id));
    this.uninterpreted.add({ ...uninterpreted, datastreams, fields });
  }

  private originOf({ id }: Entry): Origin {
    const name = this.plan.names.options.source;
    return { kind: this.source.kind, name, repository: name, id };
  }
}
