// Carries what was typed into one field over to what is stored now, which someone else may have changed.
import type { Field, FieldValue, PartName, ValueParts } from '@scrinium/model';
import { differ } from '../forms/values';
import { linked } from './changes';
import { distinct, isSameValue, type Row, rowOf, storedForm, touchedIn, valueOf } from './rows';

export interface Merged {
  /** Where both have changed a part, they hold what was typed. */
  rows: Row[];
  /** Whether both have touched one value. */
  isConflict: boolean;
}

/** A vocabulary can respell a term that is saved. */
const folded = (part: unknown): unknown =>
  typeof part === 'string' ? part.toLowerCase() : (part ?? undefined);

/** Whether a value has these parts already, as after a save whose answer was lost. */
function hasParts(field: Field, value: FieldValue, typed: ValueParts): boolean {
  let parts = typed;
  try {
    parts = storedForm(field, typed);
  } catch {
    // What is faulty has no other spelling.
  }
  const compared = (part: unknown) =>
    (field.vocabulary ?? field.terms) ? folded(part) : (part ?? undefined);
  return Object.entries(parts).every(
    ([name, part]) => !differ(compared(value[name as PartName]), compared(part)),
  );
}

/** Parts that many values share, and that so tell nothing of which value it is. */
const COMMON_PARTS = ['language', 'role', 'type', 'scheme'];

const likeness = (a: FieldValue, b: FieldValue): number =>
  Object.entries(a).filter(
    ([name, part]) => !COMMON_PARTS.includes(name) && !differ(part, b[name as PartName]),
  ).length;

/** What has become of each value of `before`: itself, one of `changed`, which is then taken out of that, or nothing. */
function successorsOf(
  before: FieldValue[],
  latest: FieldValue[],
  changed: Set<FieldValue>,
  saved: Map<Row, FieldValue>,
) {
  const own = new Map([...saved].map(([row, value]) => [row.stored, value]));
  const successors = new Map(
    before.map((old) => [old, own.get(old) ?? latest.find((one) => isSameValue(one, old))]),
  );
  const assign = (find: (old: FieldValue) => FieldValue | undefined) => {
    for (const old of before.filter((one) => !successors.get(one))) {
      const found = find(old);
      successors.set(old, found);
      if (found) changed.delete(found);
    }
  };
  assign(
    (old) =>
      [...changed]
        .filter((one) => likeness(old, one) > 0)
        .sort((a, b) => likeness(old, b) - likeness(old, a))[0],
  );
  // A value that was written anew still stands after the same one.
  assign((old) => {
    const previous = before
      .slice(0, before.indexOf(old))
      .flatMap((one) => successors.get(one) ?? [])
      .at(-1);
    const next = latest[previous ? latest.indexOf(previous) + 1 : 0];
    return next && changed.has(next) ? next : undefined;
  });
  return successors;
}

const withParts = (stored: FieldValue, parts: ValueParts): Row => ({
  ...stored,
  ...Object.fromEntries(Object.entries(parts).map(([name, part]) => [name, part ?? undefined])),
  stored,
});

/** `typed` began as the values `began`, and `stored` are those of now. */
export function merged(field: Field, began: FieldValue[], typed: Row[], stored: FieldValue[]): Merged {
  if (!differ(began, stored)) return { rows: typed, isConflict: false };
  const before = distinct(began);
  const latest = distinct(stored);
  const mine = linked(typed, before);
  const changed = new Set(latest.filter((one) => !before.some((old) => isSameValue(one, old))));
  // The rows that are stored already as they were typed.
  const saved = new Map<Row, FieldValue>();
  for (const row of mine.filter(({ stored }) => !stored || !latest.some((one) => isSameValue(one, stored)))) {
    const parts = { ...touchedIn(field, row), ...valueOf(row) };
    const found = [...changed].find((one) => hasParts(field, one, parts));
    if (found && changed.delete(found)) saved.set(row, found);
  }
  const successors = successorsOf(before, latest, changed, saved);

  let isConflict = before.some((old) => {
    const now = successors.get(old);
    return now !== undefined && !isSameValue(now, old) && !mine.some((row) => row.stored === old);
  });
  const rows = mine.flatMap((row): Row[] => {
    const known = saved.get(row);
    if (known) return [rowOf(known)];
    const parts = touchedIn(field, row);
    // In a field of one value, two that are added are rivals.
    const [rival] = field.repeat ? [] : changed;
    const now = row.stored ? successors.get(row.stored) : rival;
    if (now) changed.delete(now);
    if (now && hasParts(field, now, parts)) return [rowOf(now)];
    if (Object.keys(parts).length === 0) return [];
    isConflict ||= row.stored ? !now || !isSameValue(now, row.stored) : now !== undefined;
    return [now ? withParts(now, parts) : { ...row, stored: undefined }];
  });

  const all = [...rows, ...[...changed].map(rowOf)];
  const placeIn = (list: FieldValue[], { stored }: Row) => (stored ? list.indexOf(stored) : list.length);
  const isReordered = mine.some((row, at) => placeIn(before, row) > placeIn(before, mine[at + 1] ?? {}));
  return {
    rows: isReordered ? all : all.sort((a, b) => placeIn(latest, a) - placeIn(latest, b)),
    isConflict,
  };
}
