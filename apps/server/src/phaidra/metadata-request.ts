// The keys of the field `metadata`, as datastreams, relations and orders.
import { PHAIDRA_TREES, rightsXmlOf } from '@scrinium/metadata';
import { parseRelation, pidFromUri, PREDICATES, type Relation, type Triple } from '@scrinium/model';
import type { DepositedFile } from '@scrinium/repository';
import { z } from 'zod';
import type { RequestValues } from './phaidra-request.js';

const position = z
  .union([z.string(), z.number()])
  .nullish()
  .transform((pos) => Number.parseFloat(String(pos)));
export const membersSchema = z.array(z.object({ pid: z.string(), pos: position }));
export const membersOrderSchema = z.array(z.object({ member: z.string(), pos: position }));
const relationshipsSchema = z.array(z.object({ s: z.string(), p: z.string(), o: z.string() }));

/** Those without a position come last. */
export function byPosition<T extends { pos: number }>(items: T[]): T[] {
  const placeOf = ({ pos }: T) => (Number.isNaN(pos) ? Number.MAX_VALUE : pos);
  return items.toSorted((a, b) => placeOf(a) - placeOf(b));
}

export async function datastreamsIn(
  metadata: Map<string, Buffer>,
  given: RequestValues,
): Promise<DepositedFile[]> {
  const files: DepositedFile[] = [];
  const add = async (id: string, bytes: Buffer | string) =>
    files.push({ id, staged: await given.stage(bytes), filename: undefined });
  for (const [key, bytes] of metadata) {
    const tree = Object.entries(PHAIDRA_TREES).find(([name]) => name === key)?.[1];
    const json = () => given.parse(bytes, key, z.unknown());
    if (['json-ld', 'json-ld-private', 'iiif-manifest'].includes(key)) await add(key.toUpperCase(), bytes);
    else if (key === 'rights')
      await add('RIGHTS', rightsXmlOf(/^\[\s*\]$/.test(bytes.toString()) ? {} : json()));
    else if (tree) await add(tree.id, tree.write(json()));
  }
  return files;
}

export function relationOf(predicate: string, object: string): Relation {
  // The tag of an admin set looks like a PID.
  const isTag = predicate === PREDICATES.isInAdminSet;
  return parseRelation({
    predicate,
    object: isTag ? (pidFromUri(object) ?? object) : object,
    literal: isTag || undefined,
  });
}

/** It reads them at once, and they get their PIDs later. */
export function triplesIn(
  metadata: Map<string, Buffer>,
  given: RequestValues,
): (pidOf: (name: string) => string | undefined) => Triple[] {
  const all = given.parse(
    metadata.get('relationships') ?? Buffer.from('[]'),
    'relationships',
    relationshipsSchema,
  );
  return (pidOf) => {
    const named = (name: string) => pidOf(name === 'container' ? 'self' : name) ?? name;
    return all.map(({ s, p, o }) => ({ subject: pidFromUri(s) ?? named(s), ...relationOf(p, named(o)) }));
  };
}
