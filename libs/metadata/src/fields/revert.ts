// Takes one change of a record back, and keeps what was changed since.
import { isDeepStrictEqual as isSame } from 'node:util';
import { type Field, isRespelled } from '@scrinium/model';
import { editJson, parseExactly } from '../exact-json.js';
import { isNode, type JsonObject } from './nodes.js';
import { valuesOf } from './read.js';

/** A part as it was before the change, as the change left it, and as it is now. Undefined where it is absent. */
interface Versions<T = unknown> {
  before: T;
  after: T;
  now: T;
}

interface Reverted<T = unknown> {
  value: T;
  /** False if some of the change stays, because it was edited later. */
  isWhole: boolean;
}

const listOf = (value: unknown): unknown[] =>
  value === undefined ? [] : Array.isArray(value) ? value : [value];

/** The items of a list that another lacks, with their places. An item that is there twice counts twice. */
function missingFrom(other: unknown[], list: unknown[]): { item: unknown; at: number }[] {
  const counts = new Map<string, number>();
  for (const key of other.map((item) => JSON.stringify(item))) counts.set(key, (counts.get(key) ?? 0) + 1);
  return list.flatMap((item, at) => {
    const key = JSON.stringify(item);
    const left = counts.get(key) ?? 0;
    counts.set(key, left - 1);
    return left > 0 ? [] : { item, at };
  });
}

const textsIn = (json: unknown): string[] =>
  typeof json === 'object' && json !== null ? Object.values(json).flatMap(textsIn) : [String(json)];

/** Whether a change mended a value, and did not put another in its place, whose later ORCID would not be the old one's. */
function isMended(old: unknown, item: unknown): boolean {
  const was = textsIn(old);
  const is = textsIn(item);
  const gone = was.filter((text) => !is.includes(text));
  const come = is.filter((text) => !was.includes(text));
  return come.length === 0 || gone.every((text) => come.some((other) => isRespelled(text, other)));
}

/** Gives the items that a change only moved their old order, unless they have been moved again. */
function revertOrder({ before, after, now }: Versions<unknown[]>): Reverted<unknown[]> {
  const keysOf = (list: unknown[]) => list.map((item) => JSON.stringify(item));
  const [was = [], left = [], is = []] = [before, after, now].map(keysOf);
  const inAll = new Set(was.filter((key) => left.includes(key) && is.includes(key)));
  const orderOf = (keys: string[]) => [...new Set(keys.filter((key) => inAll.has(key)))];
  const old = orderOf(was);
  if (isSame(old, orderOf(left)) || isSame(old, orderOf(is))) return { value: [...now], isWhole: true };
  if (!isSame(orderOf(left), orderOf(is))) return { value: [...now], isWhole: false };
  const moved = now.filter((_, at) => inAll.has(is[at] ?? ''));
  moved.sort((a, b) => old.indexOf(JSON.stringify(a)) - old.indexOf(JSON.stringify(b)));
  return { value: now.map((item, at) => (inAll.has(is[at] ?? '') ? moved.shift() : item)), isWhole: true };
}

function revertList({ before, after, now }: Versions<unknown[]>): Reverted {
  const gone = missingFrom(after, before);
  const come = missingFrom(before, after);
  const later = missingFrom(after, now).map(({ item }) => item);
  const ordered = revertOrder({ before, after, now });
  const list = ordered.value;
  let { isWhole } = ordered;
  const isPaired = gone.length === come.length;
  for (const { item, at } of come) {
    const pairAt = isPaired ? 0 : gone.findIndex((one) => one.at === at);
    const old = pairAt === -1 ? undefined : gone.splice(pairAt, 1)[0]?.item;
    const place = list.findIndex((one) => isSame(one, item));
    if (place !== -1) {
      const isBack = old === undefined || later.some((one) => isSame(one, old));
      list.splice(place, 1, ...(isBack ? [] : [old]));
      continue;
    }
    const edited = (isMended(old, item) ? later : [])
      .map((one) => ({ one, ...revert({ before: old, after: item, now: one }) }))
      .find(({ one, isWhole: fits }) => fits && list.includes(one));
    if (edited) list.splice(list.indexOf(edited.one), 1, edited.value);
    else if (old !== undefined || later.length > 0) isWhole = false;
  }
  for (const { item, at } of gone) if (!later.some((one) => isSame(one, item))) list.splice(at, 0, item);
  return { value: list.length > 0 ? list : undefined, isWhole };
}

function revertNode({ before, after, now }: Versions<JsonObject>): Reverted {
  const node = { ...now };
  for (const key of new Set([...Object.keys(before), ...Object.keys(after)])) {
    const { value, isWhole } = revert({ before: before[key], after: after[key], now: now[key] });
    if (!isWhole) return { value: now, isWhole };
    if (value === undefined) Reflect.deleteProperty(node, key);
    else node[key] = value;
  }
  return { value: node, isWhole: true };
}

function revert({ before, after, now }: Versions): Reverted {
  if (isSame(before, after) || isSame(now, before)) return { value: now, isWhole: true };
  if (isSame(now, after)) return { value: before, isWhole: true };
  if ([before, after, now].some(Array.isArray))
    return revertList({ before: listOf(before), after: listOf(after), now: listOf(now) });
  if (isNode(before) && isNode(after) && isNode(now)) return revertNode({ before, after, now });
  return { value: now, isWhole: false };
}

const isRole = (key: string): boolean => key.startsWith('role:');

const isUnder = ({ keys }: Field, key: string): boolean =>
  keys.some((path) => (path === 'role:*' ? isRole(key) : path.split('/')[0] === key));

/** `kept` names the fields, or else the keys, in which some of the change stays. */
export async function revertRecord(
  versions: Versions<Buffer>,
  fields: Field[],
): Promise<{ bytes: Buffer; kept: string[] }> {
  const before = parseExactly(versions.before);
  const after = parseExactly(versions.after);
  const kept = new Set<string>();
  const bytes = await editJson(versions.now, (record) => {
    const results = [...new Set([...Object.keys(before), ...Object.keys(after)])].map((key) => ({
      key,
      ...revert({ before: before[key], after: after[key], now: record[key] }),
    }));
    // An agent who was given another role and edited later must not come back in the old one too.
    const keepsRoles = results.some(({ key, isWhole }) => isRole(key) && !isWhole);
    for (const { key, value, isWhole } of results) {
      const own = fields.filter((field) => isUnder(field, key));
      const countIn = (field: Field, list: unknown) => valuesOf({ [key]: list }, field).length;
      const isOverfull = own.some(
        (field) =>
          // A licence that was given since has replaced the old one.
          (!field.repeat || field.id === 'licence') &&
          countIn(field, value) > Math.max(countIn(field, record[key]), countIn(field, before[key]), 1),
      );
      if (!isWhole || isOverfull) {
        const touched = own.filter((field) => !isSame(valuesOf(before, field), valuesOf(after, field)));
        for (const name of touched.length > 0 ? touched.map(({ id }) => id) : [key]) kept.add(name);
      }
      if (isOverfull || (keepsRoles && isRole(key) && after[key] === undefined)) continue;
      if (value === undefined) Reflect.deleteProperty(record, key);
      else record[key] = value;
    }
  });
  return { bytes, kept: [...kept] };
}
