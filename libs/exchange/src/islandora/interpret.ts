import { MODEL_NAMESPACE, PAGE_PROGRESSION, PREDICATES } from '@scrinium/model';
import type { Interpretation, SourceObject } from '../source/source.js';
import { accessOf } from './access.js';
import { holdersOf } from './holders.js';
import { limitsOf, type RuleFiles } from './limits.js';
import { aliasesOf, MODELS } from './solution-packs.js';
import { ISLANDORA, ISLANDORA_INT, SCHOLAR, Statements } from './statements.js';
import { EDITOR_POLICY_ID } from './xacml.js';

const SYSTEM_MODEL = /^fedora-system:(ContentModel|ServiceDefinition|ServiceDeployment)-/;

/** The object, with its interpretation if it is Islandora's or one of Fedora's system objects. */
export function interpreted<Kept>(object: SourceObject<Kept>, files: RuleFiles): SourceObject<Kept> {
  const statements = new Statements(object.latest.relations);
  const models = statements.pids(PREDICATES.hasModel);
  const systemModels = models.filter((model) => SYSTEM_MODEL.test(model));
  const isSystemObject = systemModels.length > 0 || object.id.startsWith('fedora-system:');
  if (!isSystemObject && !isIslandoras(models, statements, files)) return object;

  // One that Scrinium has exported states its model and its members itself, and they may have been changed since.
  const isExported = models.some((model) => model.startsWith(`${MODEL_NAMESPACE}:`));
  const { understood = [], ...meaning }: Interpretation =
    isSystemObject || isExported ? {} : meaningOf(object, models, statements);
  const limits = limitsOf(object, statements, files);
  const interpretation: Interpretation = {
    ...meaning,
    ...accessOf(limits, object.latest.datastreams, isSystemObject),
    understood: [...systemModels, ...understood, ...limits.understood, ...statements.taken],
  };
  return { ...object, interpretation };
}

function isIslandoras(models: string[], { all }: Statements, { policy, relsInt }: RuleFiles): boolean {
  return (
    models.some((model) => MODELS.has(model) || model.startsWith('islandora:')) ||
    all.some(({ predicate }) => predicate.startsWith(ISLANDORA) || predicate.startsWith(SCHOLAR)) ||
    [ISLANDORA_INT, SCHOLAR].some((namespace) => relsInt?.includes(namespace)) ||
    policy?.includes(EDITOR_POLICY_ID) === true
  );
}

function meaningOf({ latest }: SourceObject, models: string[], statements: Statements): Interpretation {
  const known = [...MODELS.keys()].filter((one) => models.includes(one));
  const model = MODELS.get(known[0] ?? '');
  const aliases = aliasesOf(latest.datastreams, models, model);
  const texts = latest.datastreams.flatMap(({ id }) => (id === 'HOCR' ? id : []));
  // The reader takes a Book's direction from this relation.
  statements.texts(PAGE_PROGRESSION);
  return { model, aliases, holders: holdersOf(statements), understood: [...known, ...texts] };
}
