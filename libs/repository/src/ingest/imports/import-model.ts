import type { SourceObject } from '@scrinium/exchange';
import { type ContentModel, containerKindOf, datastreamBreaches } from '@scrinium/model';
import type { ContentModels } from '../../core/models/content-models.js';
import { namesLicence } from '../../core/models/foreign-relations.js';
import { modelsOf } from './entry.js';
import type { Converted } from './import-datastreams.js';
import type { Plan } from './plan.js';
import type { Remarks } from './remarks.js';

/** An imported object's own model if that is known here and fits, and otherwise the nearest that does. */
export function modelFor(
  object: SourceObject,
  datastreams: Converted[],
  { plan, models }: { plan: Plan; models: ContentModels },
  { warnings }: Remarks,
): ContentModel {
  const { id, latest } = object;
  const files = datastreams.map(({ facts }) => facts).filter(({ state }) => state !== 'Deleted');
  const breachesOf = (model: ContentModel) =>
    datastreamBreaches(files, model, latest.state === 'Active').map(({ message }) => message);
  const { declared, alike } = modelsOf(object, models);
  const isDoms = latest.relations.filter(namesLicence).length === 1 && plan.holdersOf(id).length > 0;
  const guessed = [
    ...(plan.isForeignLicence(id) ? [models.named('Rights')] : []),
    ...alike.filter((one) => !containerKindOf(one) && (one.id !== 'DomsObject' || isDoms)),
  ];
  const model =
    plan.holderModelOf(id) ??
    [...declared, ...guessed].find((one) => breachesOf(one).length === 0) ??
    models.choose(files);
  const [own] = declared;
  const { hasMainFile, holderModel } = plan.found.entries.get(id) ?? {};
  // A holder without members that has a file of its own is meant to become that file.
  if (own && breachesOf(own).length > 0 && !(hasMainFile && holderModel))
    warnings.add(
      `It does not fit the model ${own.id} (${breachesOf(own).join('; ')})${model === own ? '' : `, so it has the model ${model.id}`}.`,
    );
  return model;
}
