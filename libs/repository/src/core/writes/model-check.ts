import type { Catalog } from '@scrinium/catalog';
import {
  bounds,
  breachesOf,
  SYSTEM_VIEWER,
  containerKindOf,
  isCollectionMembership,
  type ObjectRecord,
  ScriniumError,
  type Surroundings,
} from '@scrinium/model';
import type { Loader } from '../archive/loader.js';
import type { Draft } from './draft.js';
import { demandRequiredFields } from './required-fields.js';
import type { UnitOfWork } from './unit-of-work.js';
import type { ContentModels } from '../models/content-models.js';

/** Holds writes to the rules of content models. */
export class ModelCheck {
  constructor(
    private readonly models: ContentModels,
    private readonly catalog: Catalog,
    private readonly loader: Loader,
  ) {}

  /** Checks each object that is changed, that gains or loses members, or that joins or leaves a list. */
  async check({ drafts, lists }: UnitOfWork): Promise<void> {
    const records = new Map<string, ObjectRecord>();
    const joined = new Map<string, number>();
    for (const { holder, joining, leaving } of lists.values()) {
      if (!holder) continue;
      for (const record of [holder, ...joining, ...leaving]) records.set(record.pid, record);
      if (containerKindOf(this.models.of(holder)) !== 'lists') continue;
      for (const { pid } of joining) joined.set(pid, (joined.get(pid) ?? 0) + 1);
      for (const { pid } of leaving) joined.set(pid, (joined.get(pid) ?? 0) - 1);
    }
    for (const [pid, draft] of drafts) records.set(pid, draft.record);

    for (const [pid, record] of records) {
      const draft = drafts.get(pid);
      const before = draft ? draft.before?.record : record;
      const around = await this.surroundingsOf(record);
      const { joining = [], leaving = [] } = lists.get(pid) ?? {};
      const members = [...around.members, ...this.counted(joining, 1), ...this.counted(leaving, -1)];
      // Faults that it already had, say because its model has changed, block nothing but activation.
      const known = before ? breachesOf(before, this.models.of(before), around).map(({ key }) => key) : [];
      this.demand(record, { collections: around.collections + (joined.get(pid) ?? 0), members }, known);
      if (draft?.record.state === 'Active') await this.demandFields(draft);
    }
  }

  /** Refuses a draft that could not be published as it is. */
  async demandComplete(draft: Draft): Promise<void> {
    this.demand({ ...draft.record, state: 'Active' }, await this.surroundingsOf(draft.record));
    await this.demandFields(draft);
  }

  async demandFields(draft: Draft): Promise<void> {
    await demandRequiredFields(draft, this.models.of(draft.record), this.loader);
  }

  demand(record: ObjectRecord, around: Surroundings, known: string[] = []): void {
    const model = this.models.of(record);
    const breaches = breachesOf(record, model, around).flatMap(({ key, message }) =>
      known.includes(key) ? [] : message,
    );
    if (breaches.length === 0) return;
    const message = `${record.pid || 'The object'} does not fit the model ${model.id}: ${breaches.join('; ')}.`;
    throw new ScriniumError('model-violation', message, { breaches });
  }

  counted(records: ObjectRecord[], count: number): Surroundings['members'] {
    return records
      .filter(({ state }) => state !== 'Deleted')
      .map((record) => ({ lineage: this.models.of(record).lineage, count }));
  }

  /** Counts only what the model has a rule about, as a list can be long. */
  private async surroundingsOf(record: ObjectRecord): Promise<Surroundings> {
    const model = this.models.of(record);
    const holders = model.relations.some(isCollectionMembership)
      ? await this.catalog.members.holdersOf(record.pid, SYSTEM_VIEWER)
      : [];
    const isBounded = model.members.some(
      ({ occurs }) => bounds(occurs).min > 0 || bounds(occurs).max < Infinity,
    );
    const counts = isBounded ? await this.catalog.members.countByModel(record.pid) : [];
    return {
      collections: holders.filter((holder) => containerKindOf(this.models.of(holder.record)) === 'lists')
        .length,
      members: counts.map((row) => ({ lineage: this.models.of(row).lineage, count: row.count })),
    };
  }
}
