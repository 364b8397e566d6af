import { untranslatable } from '@scrinium/exchange';
import {
  type ContentModel,
  datastreamBreaches,
  findDatastream,
  MODEL_NAMESPACE,
  NOBODY,
  type ObjectRecord,
  pidToUri,
  PREDICATES,
} from '@scrinium/model';
import { modelsNamed } from '../models/foreign-relations.js';
import { BASE_MODEL, type ContentModels } from '../models/content-models.js';
import type { Draft } from './draft.js';

/** For clients that make an empty object and then fill it, in any order. */
export class IncrementalBuild {
  constructor(private readonly models: ContentModels) {}

  /** Lets the model follow what the object has now, and closes it if it has gained a policy or another one. */
  adapt(draft: Draft): void {
    draft.setModel(this.modelFor(draft.record).id);
    const own = pidToUri(`${MODEL_NAMESPACE}:${draft.record.model}`);
    draft.setRelations(
      draft.record.relations.filter(
        ({ predicate, object }) => predicate !== PREDICATES.hasModel || object !== own,
      ),
    );

    // A client that adds a policy counts on it, and none is understood here.
    const { record, before } = draft;
    const known = before ? untranslatable(before.record) : [];
    const isOpen = before ? before.rules.length === 0 : !findDatastream(record, 'RIGHTS');
    // An import leaves an object open under a policy that it has read. That says nothing of the next one.
    const [old, policy] = [before?.record, record].map((one) => one && findDatastream(one, 'POLICY'));
    const isReplaced =
      policy?.fedora !== undefined && (policy.digest !== old?.digest || policy.url !== old?.url);
    if (isOpen && (isReplaced || untranslatable(record).some((reason) => !known.includes(reason))))
      draft.setRights([{ kind: 'user', value: NOBODY }]);
  }

  /** A model gives way only to one that extends it: one that the object names and fits, or else the one of its file. */
  private modelFor(record: ObjectRecord): ContentModel {
    const present = this.models.of(record);
    if (present.id !== record.model) return { ...present, id: record.model };
    const files = record.datastreams.filter(({ state }) => state !== 'Deleted');
    const fits = (model: ContentModel) =>
      model.lineage.includes(present.id) &&
      datastreamBreaches(files, model, record.state === 'Active').length === 0;
    return (
      modelsNamed(record.relations, this.models).declared.find(fits) ??
      (present.id === BASE_MODEL ? this.models.choose(files) : present)
    );
  }
}
