import { type SourceRules, untranslatable } from '@scrinium/exchange';
import { parseRightsXml } from '@scrinium/metadata';
import { opensAt, predicateName, type Rights, rulesFromRights } from '@scrinium/model';
import { STORED_LIMITS } from '../../core/archive/loader.js';
import { namesLicence } from '../../core/models/foreign-relations.js';

/** Everything that closes an object or restricts it, in words. */
export function closersOf(rules: SourceRules): string[] {
  const hasRights = rules.datastreams.some(({ id }) => id === 'RIGHTS') && restricts(rules.rights);
  const limit = limitOf(rules.interpretation?.rights);
  return [
    ...untranslatedRulesOf(rules),
    ...(limit ? [limit] : []),
    ...rules.relations
      .filter(namesLicence)
      .map(({ predicate, object }) => `it has ${predicateName(predicate)} ${object}`),
    ...(hasRights ? ['it has RIGHTS'] : []),
  ];
}

/** The rules that close an object because nothing here can stand for them. */
export function untranslatedRulesOf(rules: SourceRules): string[] {
  const { rights, closedBy = rules.closedBy } = rules.interpretation ?? {};
  return [...closedBy, ...(rights ? [] : untranslatable(rules))];
}

/** How the rights of an interpretation limit an object now, in words. */
export function limitOf(rights: Rights | undefined): string | undefined {
  if (!rights || opensAt(rulesFromRights(rights)) <= Date.now()) return undefined;
  return rights.openFrom
    ? `it is under an embargo until ${rights.openFrom}`
    : `it is ${rights.access} at its source`;
}

function restricts(rights: Buffer | undefined): boolean {
  try {
    return !rights || opensAt(parseRightsXml(rights, STORED_LIMITS)) > Date.now();
  } catch {
    return true;
  }
}
