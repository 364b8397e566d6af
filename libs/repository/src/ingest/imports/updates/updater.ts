import { isDeepStrictEqual } from 'node:util';
import type { Catalog } from '@scrinium/catalog';
import { isEnclosure, lastImportIn, latestOf, type LogEntry, type Origin, targetOf } from '@scrinium/model';
import type { Loader } from '../../../core/archive/loader.js';
import type { ImportFacts } from '../../../core/archive/object-log.js';
import type { ContentModels } from '../../../core/models/content-models.js';
import type { Entry } from '../entry.js';
import type { ImportWriter } from '../import-writer.js';
import type { Plan } from '../plan.js';
import { orNone } from '../remarks.js';
import type { ItemReport } from '../run-report.js';
import type { Translated } from '../translation.js';
import { ListUpdates } from './list-updates.js';
import { ObjectUpdates } from './object-updates.js';

interface Parts {
  catalog: Catalog;
  loader: Loader;
  models: ContentModels;
  writer: ImportWriter | undefined;
}

const ORDERED_HERE = 'Its members were put in another order here, which stays.';

/** Has the objects of earlier runs follow their source. */
export class Updater {
  private readonly objects: ObjectUpdates;
  private readonly lists: ListUpdates;

  constructor(
    private readonly parts: Parts,
    private readonly plan: Plan,
    mayOpen: boolean,
  ) {
    this.objects = new ObjectUpdates(parts.loader, parts.models, mayOpen);
    this.lists = new ListUpdates(parts.catalog, parts.loader, plan);
  }

  /** Whether its content need not be read again. `digest` is that of what its translation depends on now. */
  async isCurrent({ id }: Entry, pid: string, log: LogEntry[], digest: string | undefined): Promise<boolean> {
    const isSame = digest !== undefined && digest === lastImportIn(log)?.source?.digest;
    return isSame && !(await this.isOrderedHere(id, pid));
  }

  async update(
    entry: Entry,
    origin: Origin,
    log: LogEntry[],
    given: Translated,
  ): Promise<Omit<ItemReport, 'source'>> {
    const { writer } = this.parts;
    const translated = await this.withWhatMustStay(entry, given);
    const { record, remarks } = translated;
    const { pid } = record;
    const isOrderedHere = await this.isOrderedHere(entry.id, pid);
    if (isOrderedHere) remarks.warnOf({ respect: 'members', subject: 'order', reason: ORDERED_HERE });
    const workOut = () => this.objects.of(translated, latestOf(log, 'arrival')?.version ?? 1);
    const { steps, isWhole, model } = await (writer ? writer.update(pid, origin, workOut) : workOut());

    const { unknownFields, handles, source } = translated.facts;
    const facts: ImportFacts = {
      declared: orNone(remarks.declared),
      unknownFields,
      handles,
      source: { ...source, digest: isWhole && !isOrderedHere ? source?.digest : undefined },
    };
    const isUpdated = steps.length > 0;
    if (isUpdated || !isLogged(facts, lastImportIn(log))) await writer?.noteUpdate(pid, origin, facts);
    return {
      outcome: isUpdated ? 'updated' : 'unchanged',
      pid,
      model,
      restricted: isUpdated ? orNone([...remarks.closedBy, ...remarks.restrictedBy]) : undefined,
      warnings: isUpdated || !isWhole || isOrderedHere ? orNone([...remarks.warnings]) : undefined,
    };
  }

  /** Whether its members have changed. Call it once they have been updated. */
  async updateList(id: string, pid: string): Promise<boolean> {
    const { writer } = this.parts;
    for (const member of await this.lists.filesGoneFrom(id, pid)) await writer?.withdraw(member);
    const workOut = () => this.lists.changeOf(id, pid);
    const change = await (writer ? writer.updateList(pid, workOut) : workOut());
    return change !== undefined || this.plan.membersOf(id).some((member) => this.plan.isFresh(member));
  }

  /** Under the holder's lock, as new members are being added to its list meanwhile. */
  private isOrderedHere(id: string, pid: string): Promise<boolean> {
    const read = () => this.lists.isOrderedHere(id, pid);
    return this.parts.writer?.withLock([pid], read) ?? read();
  }

  /** An owner who cannot be one here, and Containers of which this source cannot tell. */
  private async withWhatMustStay(entry: Entry, translated: Translated): Promise<Translated> {
    const { names, found } = this.plan;
    const { record, remarks } = translated;
    const ours = (await this.parts.catalog.objects.findUncached(record.pid))?.record ?? record;
    const refusal = ours.owner === record.owner ? undefined : await names.refusalOf(entry.owner);
    if (refusal) remarks.warnOf({ respect: 'description', subject: 'owner', reason: refusal });
    const relations = [...record.relations];
    for (const relation of ours.relations.filter(isEnclosure)) {
      const id = await names.idOf(targetOf(relation) ?? '');
      const isStated = relations.some((one) => isDeepStrictEqual(one, relation));
      if (id !== undefined && !found.entries.has(id) && !isStated) relations.push(relation);
    }
    const facts = refusal
      ? { ...translated.facts, source: { lastModified: entry.lastModified } }
      : translated.facts;
    return {
      ...translated,
      facts,
      record: { ...record, relations, owner: refusal ? ours.owner : record.owner },
    };
  }
}

function isLogged(
  facts: ImportFacts,
  { declared, unknownFields, handles, source }: ImportFacts = {},
): boolean {
  return isDeepStrictEqual(
    JSON.parse(JSON.stringify(facts)),
    JSON.parse(JSON.stringify({ declared, unknownFields, handles, source })),
  );
}
