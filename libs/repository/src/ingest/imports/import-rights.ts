import { readFile } from 'node:fs/promises';
import type { Catalog } from '@scrinium/catalog';
import type { SourceVersion } from '@scrinium/exchange';
import { parseRightsXml } from '@scrinium/metadata';
import { messageOf, NOBODY, opensAt, type Rule } from '@scrinium/model';
import { STORED_LIMITS } from '../../core/archive/loader.js';
import type { StagedFile } from '../../platform/staging.js';
import type { Remarks } from './import-relations.js';
import type { Names } from './names.js';

/** The rules that an object must get in place of its own, if those cannot stand as they are. */
export async function replacementRules(
  { datastreams }: SourceVersion<StagedFile>,
  names: Names,
  catalog: Catalog,
  { closedBy, restrictedBy }: Remarks,
): Promise<Rule[] | undefined> {
  const stored = datastreams.find(({ id }) => id === 'RIGHTS');
  let rules: Rule[] = [];
  try {
    if (stored)
      rules = parseRightsXml(stored.kept ? await readFile(stored.kept.file) : Buffer.alloc(0), STORED_LIMITS);
  } catch (error) {
    closedBy.add(`its RIGHTS cannot be read (${messageOf(error)})`);
  }
  if (closedBy.size > 0) return [{ kind: 'user', value: NOBODY }];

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
  if (opensAt(rules) > Date.now()) restrictedBy.add('it has RIGHTS');
  // Written again, a legacy rule would take the name of another kind.
  const same = translated.every(({ value }, at) => value === rules[at]?.value);
  return same
    ? undefined
    : translated.map((rule) => (rule.kind === 'legacy' ? { ...rule, kind: 'user', value: NOBODY } : rule));
}
