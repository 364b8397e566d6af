// Reads the policies that DSpace writes as METSRights.
import { elementsAt, elementText, type XmlElement } from '@scrinium/metadata';
import { quoted } from '@scrinium/model';
import { z } from 'zod';
import type { Policies, Policy } from './dspace-object.js';
import { ADMINISTRATOR, ANONYMOUS } from './readers.js';

const FIXED_GROUPS = new Map([
  ['GENERAL PUBLIC', ANONYMOUS],
  ['REPOSITORY MGR', ADMINISTRATOR],
]);
const NAMED_KINDS = new Map<string, Policy['kind']>([
  ['MANAGED GRP', 'group'],
  ['ACADEMIC USER', 'user'],
]);

const daySchema = z.iso.date().optional();

/** Every action that DSpace exports has DISCOVER and DISPLAY, so reading is the one that has nothing more. */
function isRead({ attributes }: XmlElement): boolean {
  const has = (name: string) => attributes.get(name)?.toLowerCase() === 'true';
  return (
    ['DISCOVER', 'DISPLAY'].every(has) &&
    !['MODIFY', 'DELETE', 'OTHER'].some(has) &&
    !attributes.get('OTHERPERMITTYPE')
  );
}

/** A text tells what is wrong with it. */
function policyOf(context: XmlElement): Policy | string | undefined {
  const { attributes } = context;
  const [permissions, ...more] = elementsAt(context, 'Permissions');
  if (!permissions || more.length > 0) return 'a policy that has not one set of permissions';
  if (!isRead(permissions)) return undefined;
  if (elementsAt(context, 'Constraints').length > 0) return 'a policy with constraints';
  const start = attributes.get('start-date');
  const end = attributes.get('end-date');
  const faulty = [start, end].find((day) => !daySchema.safeParse(day).success);
  if (faulty !== undefined) return `a policy whose date ${quoted(faulty)} cannot be read`;
  if (attributes.get('in-effect') === 'false' && !start && !end)
    return 'a policy that is not in effect, and has no date';
  const contextClass = attributes.get('CONTEXTCLASS') ?? '';
  const group = FIXED_GROUPS.get(contextClass);
  const kind = group ? 'group' : NAMED_KINDS.get(contextClass);
  const name = group ?? elementText(elementsAt(context, 'UserName')[0]);
  return kind && name
    ? { kind, name, start, end }
    : `a policy for ${quoted(contextClass)}, which names nobody that is known`;
}

/** `whose` begins the sentence of a fault. */
export function policiesIn(declarations: XmlElement[], whose: string): Policies {
  const all = elementsAt(declarations, 'Context').map(policyOf);
  return {
    read: all.filter((one) => typeof one === 'object'),
    faults: all.flatMap((one) => (typeof one === 'string' ? `${whose} has ${one}` : [])),
  };
}
