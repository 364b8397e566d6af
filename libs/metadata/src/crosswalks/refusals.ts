// The aggregators' mandatory rules that a record can break. The crosswalks meet all others by themselves.
import { REFUSAL_REASONS, type RefusalReason } from '@scrinium/model';
import { titlesOf } from '../record-values.js';
import { givenLabelOf, type Work } from './described.js';
import { dublinCoreOf } from './dublin-core.js';
import { edmLanguagesOf, edmTopicsOf, edmTypeOf } from './edm.js';
import { europeanaRightsOf, europeanaTakes } from './europeana-rights.js';
import { fundingOf } from './funding.js';
import { openAirePeopleOf } from './openaire.js';

const hasTitle = (work: Work): boolean => givenLabelOf(work) !== '' || titlesOf(work.record).length > 0;

function hasTitleOrDescription(work: Work): boolean {
  if (hasTitle(work)) return true;
  const { title, description } = dublinCoreOf(work.record, work.fields, '', []);
  return title.length + description.length > 0;
}

/** Each is true of a record that meets the rule. */
const RULES: Record<RefusalReason, (work: Work) => boolean> = {
  'openaire-title': hasTitle,
  'openaire-creator': (work) => openAirePeopleOf(work).creators.length > 0,
  'openaire-funder': ({ record }) => fundingOf(record).every(({ funder, number }) => funder ?? !number),
  'europeana-title': hasTitleOrDescription,
  'europeana-topic': (work) => edmTopicsOf(work).length > 0,
  'europeana-language': (work) => edmLanguagesOf(work).length > 0 || edmTypeOf(work) !== 'TEXT',
  'europeana-rights': ({ record }) => europeanaTakes(europeanaRightsOf(record)),
};

export const refusalsOf = (work: Work): RefusalReason[] =>
  REFUSAL_REASONS.filter((reason) => !RULES[reason](work));
