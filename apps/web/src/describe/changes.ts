// From the rows of one field to the changes that save them.
import {
  type Field,
  type FieldChange,
  type FieldValue,
  type PartName,
  PARTS_OF_KIND,
  type ValueParts,
  valueText,
} from '@scrinium/model';
import { distinct, filledIn, isSameValue, type Row, touchedIn, valueOf } from './rows';

/** Whether another term or person was put in a value's place, of whom nothing that its record says would hold. */
function isReplaced({ stored = {}, ...row }: Row): boolean {
  const value = valueOf(row);
  const isOther = (part: 'iri' | 'orcid') => value[part] && stored[part] && value[part] !== stored[part];
  return valueText(value) !== valueText(stored) && Boolean(isOther('iri') || isOther('orcid'));
}

/**
 * The rows that are filled in, each with the one of `stored` that it stands for. A row that reads like a stored
 * value is that value, wherever it was typed. So no change makes a value that a later one would match.
 */
export function linked(rows: Row[], stored: FieldValue[]): Row[] {
  const free = new Set(distinct(stored));
  const claim = (like: FieldValue | undefined) => {
    const found = like && [...free].find((one) => isSameValue(one, like));
    if (found) free.delete(found);
    return found;
  };
  const filled = filledIn(rows);
  const alike = filled.map(claim);
  return filled.flatMap((row, at) => {
    const isRepeat = filled.findIndex((other) => isSameValue(other, row)) < at;
    return isRepeat ? [] : { ...row, stored: alike[at] ?? (isReplaced(row) ? undefined : claim(row.stored)) };
  });
}

/** Names the parts that it lacks too, so that it matches no other value, nor this one once it has been changed. */
function whereOf({ kind }: Field, value: FieldValue): ValueParts {
  const parts: PartName[] = [...PARTS_OF_KIND[kind], 'subtitle'];
  return { ...Object.fromEntries(parts.map((part) => [part, null])), ...value };
}

/** The changes that make `rows` of `stored`. They name only the values and parts that differ. */
export function changesOf(field: Field, stored: FieldValue[], rows: Row[]): FieldChange[] {
  const { id } = field;
  const wanted = linked(rows, stored);
  const old = distinct(stored);
  const changes = old
    .filter((value) => !wanted.some((row) => row.stored === value))
    .map((value): FieldChange => ({ op: 'remove', field: id, where: whereOf(field, value) }));
  // Each role is a list of its own. Once a value has gone to the end of one, all after it must follow.
  const reached = new Map<string | undefined, number>();
  const atTheEnd: FieldChange[] = [];
  for (const row of wanted) {
    const { role } = valueOf(row);
    const parts = touchedIn(field, row);
    const place = row.stored && !('role' in parts) ? old.indexOf(row.stored) : Infinity;
    const stays = place < Infinity && place > (reached.get(role) ?? -1);
    reached.set(role, stays ? place : Infinity);
    if (!row.stored) {
      atTheEnd.push({ op: 'add', field: id, value: parts });
      continue;
    }
    const where = whereOf(field, row.stored);
    const moved = stays || 'role' in parts ? [] : stored.filter((one) => isSameValue(one, row.stored ?? {}));
    const to = stored.length + wanted.length;
    atTheEnd.push(...moved.map((): FieldChange => ({ op: 'move', field: id, where, to })));
    if (Object.keys(parts).length > 0)
      (stays ? changes : atTheEnd).push({ op: 'set', field: id, where, value: parts });
  }
  return [...changes, ...atTheEnd];
}
