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
  { closedBy, restrictedBy }: Remarks,
): Promise<Rule[] | undefined> {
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
  for (const rule of rules) {
    const { kind, value } = rule;
    const mapped = kind === 'user' ? names.options.owners.get(value) : undefined;
    const isNamesake = kind === 'user' && mapped === undefined && (await names.isNamesake(value));
    if (isNamesake)
      restrictedBy.add(`its rule for ${value} is dropped, as the account of that name is from elsewhere`);
    if (kind === 'legacy') restrictedBy.add('it has a rule of a kind that matches nobody');
    if (kind === 'group' && !(await catalog.accounts.findGroup(value)))
      restrictedBy.add(`it names the group ${value}, which is not in the store`);
    translated.push({ ...rule, value: isNamesake ? NOBODY : (mapped ?? value) });
  }
  if (opensAt(rules) > Date.now()) restrictedBy.add(limitOf(interpretation?.rights) ?? 'it has RIGHTS');
  // Written again, a legacy rule would take the name of another kind.
  const same = interpreted.length === 0 && translated.every(({ value }, at) => value === rules[at]?.value);
  return same
    ? undefined
    : translated.map((rule) => (rule.kind === 'legacy' ? { ...rule, kind: 'user', value: NOBODY } : rule));
}
