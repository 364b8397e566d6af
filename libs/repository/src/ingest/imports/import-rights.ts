import { readFile } from 'node:fs/promises';
import type { Catalog } from '@scrinium/catalog';
import type { SourceObject } from '@scrinium/exchange';
import { parseRightsXml } from '@scrinium/metadata';
import { messageOf, NOBODY, opensAt, type Rule, rulesFromRights } from '@scrinium/model';
import { STORED_LIMITS } from '../../core/archive/loader.js';
import type { StagedFile } from '../../platform/staging.js';
import { limitOf } from './closers.js';
import type { Names } from './names.js';
import type { Remarks } from './remarks.js';

/** The rules that an object must get in place of its own, if those cannot stand as they are. */
export async function replacementRules(
  { latest, interpretation }: SourceObject<StagedFile>,
  names: Names,
  catalog: Catalog,
  remarks: Remarks,
): Promise<Rule[] | undefined> {
  const { closedBy, restrictedBy } = remarks;
  const stored = latest.datastreams.find(({ id }) => id === 'RIGHTS');
  let rules: Rule[] = [];
  try {
    if (stored)
      rules = parseRightsXml(stored.kept ? await readFile(stored.kept.file) : Buffer.alloc(0), STORED_LIMITS);
  } catch (error) {
    closedBy.add(`its RIGHTS cannot be read (${messageOf(error)})`);
  }
  const interpreted = rulesFromRights(interpretation?.rights ?? { access: 'open' });
  if (interpreted.length > 0 && rules.length > 0) closedBy.add('it has RIGHTS beside other rules');
  if (closedBy.size > 0) return [{ kind: 'user', value: NOBODY }];
  if (interpreted.length > 0) rules = interpreted;

  const translated: Rule[] = [];
  for (const rule of rules) translated.push({ ...rule, ...(await namedHere(rule, names, catalog, remarks)) });
  if (opensAt(rules) > Date.now()) restrictedBy.add(limitOf(interpretation?.rights) ?? 'it has RIGHTS');
  // Written again, a legacy rule would take the name of another kind.
  const same = interpreted.length === 0 && translated.every(({ value }, at) => value === rules[at]?.value);
  return same
    ? undefined
    : translated.map((rule) => (rule.kind === 'legacy' ? { ...rule, kind: 'user', value: NOBODY } : rule));
}

/** Whom a rule names here. A rule for a namesake names nobody, and still restricts. */
async function namedHere(
  { kind, value }: Rule,
  names: Names,
  catalog: Catalog,
  { restrictedBy }: Remarks,
): Promise<Pick<Rule, 'kind' | 'value'>> {
  if (kind === 'legacy') restrictedBy.add('it has a rule of a kind that matches nobody');
  if (kind === 'user') {
    const mapped = names.options.owners.get(value);
    if (mapped === undefined && (await names.isNamesake(value))) {
      restrictedBy.add(`its rule for ${value} is dropped, as the account of that name is from elsewhere`);
      return { kind, value: NOBODY };
    }
    return { kind, value: mapped ?? value };
  }
  if (kind !== 'group') return { kind, value };
  const name = names.groupOf(value);
  if (!names.options.groupNames?.has(value) && (await names.isGroupNamesake(name))) {
    restrictedBy.add(
      `its rule for the group ${value} is dropped, as the group of that name is from elsewhere (see --map-group)`,
    );
    return { kind: 'user', value: NOBODY };
  }
  if (!names.groupsBrought.has(name) && !(await catalog.accounts.findGroup(name)))
    restrictedBy.add(`it names the group ${name}, which is not in the store`);
  return { kind, value: name };
}
