import type { SourceRules } from '@scrinium/exchange';
import { parseRightsXml } from '@scrinium/metadata';
import { opensAt, predicateName } from '@scrinium/model';
import { STORED_LIMITS } from '../../core/archive/loader.js';
import { namesLicence, untranslatable } from '../../core/models/foreign-relations.js';

/** Everything that closes an object or restricts it, in words. */
export function closersOf(rules: SourceRules): string[] {
  const hasRights = rules.datastreams.some(({ id }) => id === 'RIGHTS') && restricts(rules.rights);
  return [
    ...rules.closedBy,
    ...untranslatable(rules),
    ...rules.relations
      .filter(namesLicence)
      .map(({ predicate, object }) => `it has ${predicateName(predicate)} ${object}`),
    ...(hasRights ? ['it has RIGHTS'] : []),
  ];
}

function restricts(rights: Buffer | undefined): boolean {
  try {
    return !rights || opensAt(parseRightsXml(rights, STORED_LIMITS)) > Date.now();
  } catch {
    return true;
  }
}
