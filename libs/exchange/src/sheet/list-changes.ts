// The changes that make a list of values read as a cell does. What a cell cannot hold stays with its value.
import {
  type Field,
  type FieldChange,
  type FieldValue,
  type GivenValue,
  hasRoles,
  isRespelled,
  MAX_FIELD_CHANGES,
  renamed,
} from '@scrinium/model';
import { type CellItem, namesOfValue } from './cell-items.js';
import { invalidSheet } from './csv.js';

/** Beyond so many, unmatched names are not compared each with each. */
const MAX_COMPARED = 50;

/** A value that the object has, with the cell's items that mean it. */
interface Held {
  value: FieldValue;
  names: string[];
  /** Each item with the place of the name that it stands for. */
  meant: { item: CellItem; at: number }[];
}

type Rule = (held: Held, item: CellItem) => number;

function matchItems(
  all: Held[],
  items: CellItem[],
  usualRole: string | undefined,
  isPlain: boolean,
): CellItem[] {
  const wanted = new Set(items.map(({ name }) => name));
  const isFree = ({ meant }: Held) => meant.length === 0;
  const hasId = (value: FieldValue, { parts }: CellItem) =>
    (['orcid', 'iri', 'url'] as const).some(
      (part) => parts[part] !== undefined && parts[part] === value[part],
    );
  const contradicts = (value: FieldValue, { parts }: CellItem) =>
    (['orcid', 'iri', 'url'] as const).some(
      (part) => parts[part] && value[part] && parts[part] !== value[part],
    );
  const exactly: Rule = ({ value, names }, item) =>
    value.role === (item.parts.role ?? usualRole) && !contradicts(value, item)
      ? names.indexOf(item.name)
      : -1;
  const loosely: Rule[] = [
    (held, item) => (isFree(held) && item.name ? held.names.indexOf(item.name) : -1),
    (held, item) => (isFree(held) && hasId(held.value, item) ? 0 : -1),
    (held, item) =>
      isPlain || contradicts(held.value, item) || (held.value.role !== undefined && !isFree(held))
        ? -1
        : held.names.findIndex(
            (name, at) =>
              !wanted.has(name) && !held.meant.some((one) => one.at === at) && isRespelled(name, item.name),
          ),
  ];

  // An item means every value that reads as it does, as a cell lists twins only once.
  let open = items.filter((item) => {
    const found = all.map((held) => ({ held, at: exactly(held, item) })).filter(({ at }) => at !== -1);
    for (const { held, at } of found) held.meant.push({ item, at });
    return found.length === 0;
  });
  for (const rule of loosely.slice(0, open.length > MAX_COMPARED ? -1 : undefined))
    open = open.filter((item) => {
      const held = all.find((one) => rule(one, item) !== -1);
      held?.meant.push({ item, at: rule(held, item) });
      return !held;
    });
  return open;
}

/** Matches this value, and no other that only contains it. */
const whereOf = (value: FieldValue): GivenValue => ({ ...value, translations: value.translations ?? null });

function changedParts({ value, names, meant }: Held, field: Field): FieldValue {
  const parts: FieldValue = {};
  for (const { item, at } of meant) {
    for (const [part, text] of Object.entries(item.parts))
      if (text !== value[part as keyof CellItem['parts']]) Object.assign(parts, { [part]: text });
    if (item.name === names[at] || item.name === '') continue;
    if (field.kind === 'agent') Object.assign(parts, renamed(value, item.name));
    else if (at === 0) parts.text = item.name;
    else
      parts.translations = (parts.translations ?? value.translations)?.map((one, index) =>
        index === at - 1 ? { ...one, text: item.name } : one,
      );
  }
  return parts;
}

/** `values` are those of the field that the column stands for. An agent without a role has `usualRole`. */
export function listChanges(
  field: Field,
  values: FieldValue[],
  items: CellItem[],
  usualRole?: string,
): FieldChange[] {
  if (items.length > MAX_FIELD_CHANGES) throw invalidSheet(`A cell has at most ${MAX_FIELD_CHANGES} values.`);
  const all = values.map((value): Held => ({ value, names: namesOfValue(value, field), meant: [] }));
  const added = matchItems(all, items, hasRoles(field) ? usualRole : undefined, field.plain);
  const { id } = field;
  const named = ({ name }: CellItem) => (name ? { [field.kind === 'agent' ? 'name' : 'text']: name } : {});
  const changes: FieldChange[] = [];
  for (const held of all) {
    const value = changedParts(held, field);
    if (held.meant.length === 0) changes.unshift({ op: 'remove', field: id, where: whereOf(held.value) });
    else if (Object.keys(value).length > 0)
      changes.push({ op: 'set', field: id, where: whereOf(held.value), value });
  }
  for (const item of added)
    changes.push({
      op: 'add',
      field: id,
      value: { ...named(item), ...(usualRole && { role: usualRole }), ...item.parts },
    });

  const order = [...new Set([...all.flatMap(({ meant }) => meant[0]?.item ?? []), ...added])];
  const wanted = items.filter((item) => order.includes(item));
  // Each goes to the end in turn.
  for (const item of order.some((one, at) => one !== wanted[at]) ? wanted : [])
    changes.push({
      op: 'move',
      field: id,
      where: { ...named(item), ...item.parts },
      to: Number.MAX_SAFE_INTEGER,
    });
  return changes;
}
