// Applies changes of fields to a record. What a change does not name stays as it is.
import {
  because,
  checkedParts,
  type Field,
  type FieldChange,
  type FieldValue,
  type GivenValue,
  hasRoles,
  invalidValue,
  MAX_VALUE_LENGTH,
  nameOf,
  type Part,
  partsGiven,
  partsOf,
  quoted,
  renamed,
  ScriniumError,
  type ValueParts,
  yieldIfBusy,
} from '@scrinium/model';
import { editJson } from '../exact-json.js';
import { fieldsOf } from '../record-values.js';
import { isSameValue, matchIn } from './match.js';
import { type Entry, isNode, type JsonObject, listAt, setList } from './nodes.js';
import { type Held, heldIn, valueIn } from './read.js';
import { withParts } from './write-parts.js';

const DEFAULT_ROLE = 'aut';

/** The types of the nodes that hold the values of a key such as `a/b`. */
const HOLDER_TYPES = new Map([
  ['bf:provisionActivity', 'bf:Publication'],
  ['bf:dissertation', 'bf:Dissertation'],
  ['frapo:isOutputOf', 'foaf:Project'],
  ['rdau:P60193', 'schema:CreativeWork'],
]);

const REPLACED_PARTS: Part[] = ['text', 'subtitle', 'given', 'family', 'name', 'affiliation', 'url'];

export function fieldNamed(fields: Field[], id: string): Field {
  const field = fields.find((one) => one.id === id);
  if (field) return field;
  throw unknownField(id);
}

export function unknownField(id: string): ScriniumError {
  return new ScriniumError('invalid-request', `The object's model has no field ${quoted(id)}.`, {
    field: id,
    ...because('field-unknown', { field: id }),
  });
}

/** The changes to the public record, and to the private one. A record that gets none is left out. */
export function changesByRecord(
  fields: Field[],
  changes: FieldChange[],
): { isPrivate: boolean; own: FieldChange[] }[] {
  return [false, true]
    .map((isPrivate) => ({
      isPrivate,
      own: changes.filter(({ field }) => fieldNamed(fields, field).private === isPrivate),
    }))
    .filter(({ own }) => own.length > 0);
}

/** The values of one field in a record that is being changed. */
class FieldWriter {
  constructor(
    private readonly record: JsonObject,
    private readonly field: Field,
    private readonly all: Field[],
    private readonly mustMatch: boolean,
  ) {}

  apply(change: FieldChange): void {
    if (change.op === 'add') this.add(this.checked(change.value));
    else if (change.op === 'set') this.set(change.where, this.checked(change.value));
    else if (change.op === 'replace') this.replace(change.find, change.with);
    else if (change.op === 'move') this.move(change.where, change.to);
    else for (const { entry } of this.matching(change.where).reverse()) this.remove(entry);
  }

  private get held(): Held[] {
    return heldIn(this.record, this.field);
  }

  private checked(given: GivenValue): ValueParts {
    return checkedParts(this.field, partsGiven(this.field, given));
  }

  private matching(where: GivenValue | undefined): (Held & { labelAt: number })[] {
    const parts = where === undefined ? {} : partsGiven(this.field, where);
    const found = this.held
      .map((held) => ({ ...held, labelAt: matchIn(held.value, parts) }))
      .filter(({ labelAt }) => labelAt !== -1);
    if (found.length > 0 || where === undefined || !this.mustMatch) return found;
    const { id } = this.field;
    const message = `The field ${id} has no value that matches ${quoted(JSON.stringify(where))}. Read it again.`;
    throw new ScriniumError('conflict', message, { field: id, ...because('value-changed', { field: id }) });
  }

  add(parts: ValueParts, takesRepeats = false): unknown {
    const { field, record } = this;
    const path = hasRoles(field) ? `role:${parts.role ?? DEFAULT_ROLE}` : (field.keys[0] ?? '');
    const [first = '', second] = path.split('/');
    const key = second ?? first;
    const node = withParts(undefined, parts, field);
    const value = valueIn({ holder: record, key, index: 0, node }, field);
    if (!value) throw invalidValue(field, `a new value needs its "${partsOf(field)[0] ?? ''}".`);
    if (!takesRepeats && this.held.some((one) => isSameValue(one.value, value))) return undefined;
    if (!field.repeat && this.held.length > 0)
      throw invalidValue(field, 'it takes one value, and has one. Use "set".');
    const holder = second === undefined ? record : this.holderUnder(first);
    setList(holder, key, [...listAt(holder, key), node]);
    return node;
  }

  private holderUnder(key: string): JsonObject {
    const known = listAt(this.record, key).find(isNode);
    const type = HOLDER_TYPES.get(key);
    const holder = known ?? { ...(type && { '@type': type }) };
    if (!known) setList(this.record, key, [...listAt(this.record, key), holder]);
    return holder;
  }

  private set(where: GivenValue | undefined, parts: ValueParts): void {
    const found = this.matching(where).slice(0, where === undefined ? 1 : undefined);
    if (where === undefined && found.length === 0 && Object.values(parts).some(Boolean)) this.add(parts);
    for (const held of found.reverse()) this.rewrite(held, parts, held.labelAt);
  }

  /** Later entries of the same list must be rewritten first, as this can remove one. */
  private rewrite({ entry, value }: Held, given: ValueParts, labelAt = 0, field = this.field): void {
    const { holder, key, index } = entry;
    const changed = Object.entries(given).filter(
      ([name, part]) => labelAt > 0 || (value[name as Part] ?? null) !== part,
    );
    const parts: ValueParts = Object.fromEntries(changed);
    if (changed.length === 0) return;
    // A name in one piece takes the place of one in two.
    if (parts.name && !value.name && !('given' in given || 'family' in given))
      Object.assign(parts, { given: null, family: null });
    const node = withParts(entry.node, parts, field, labelAt);
    const newKey = parts.role ? `role:${parts.role}` : key;
    const isTwin = (other: unknown, at: number) =>
      (newKey !== key || at !== index) && JSON.stringify(other) === JSON.stringify(node);
    const isKept = valueIn({ ...entry, node }, this.field) && !listAt(holder, newKey).some(isTwin);
    if (isKept && newKey === key) setList(holder, key, listAt(holder, key).with(index, node));
    else this.remove(entry);
    if (isKept && newKey !== key) setList(holder, newKey, [...listAt(holder, newKey), node]);
  }

  private remove({ holder, holderKey, key, index, node }: Entry): void {
    // A project can hold its funder, who is a value of another field.
    const inner = this.all.flatMap(({ keys }) => keys.filter((path) => path.startsWith(`${key}/`)));
    const kept = Object.entries(isNode(node) && !holderKey ? node : {}).filter(
      ([name]) => name === '@type' || inner.includes(`${key}/${name}`),
    );
    const rest = kept.some(([name]) => name !== '@type') ? [Object.fromEntries(kept)] : [];
    setList(holder, key, listAt(holder, key).toSpliced(index, 1, ...rest));
    if (holderKey !== undefined && Object.keys(holder).every((name) => name === '@type')) {
      const others = listAt(this.record, holderKey).filter((one) => one !== holder);
      setList(this.record, holderKey, others);
    }
  }

  private replace(find: string, replacement: string): void {
    const replaced = (text: string): string => {
      const pieces = text.split(find);
      const length = text.length + (pieces.length - 1) * (replacement.length - find.length);
      if (length <= Math.max(MAX_VALUE_LENGTH, text.length)) return pieces.join(replacement);
      throw invalidValue(this.field, `a value has at most ${MAX_VALUE_LENGTH} characters.`);
    };
    for (const held of this.held.reverse()) {
      const { translations } = held.value;
      const parts: FieldValue = {};
      for (const name of REPLACED_PARTS) {
        const text = held.value[name];
        if (text?.includes(find)) parts[name] = replaced(text);
      }
      if (translations?.some(({ text }) => text.includes(find)))
        parts.translations = translations.map((one) => ({ ...one, text: replaced(one.text) }));
      const isWholeName = [nameOf(held.value), nameOf(held.value, 'filed')].includes(find);
      const given = isWholeName && Object.keys(parts).length === 0 ? renamed(held.value, replacement) : parts;
      // A concept among plain values is edited as any other, and keeps its IRI.
      const field = { ...this.field, plain: this.field.plain && !isNode(held.entry.node) };
      this.rewrite(held, checkedParts(field, partsGiven(field, given)), 0, field);
    }
  }

  /** Among the values that stand in the same list. */
  private move(where: GivenValue, to: number): void {
    const [moved] = this.matching(where);
    if (!moved) return;
    const { holder, key, index } = moved.entry;
    const { held } = this;
    const isNeighbour = ({ entry }: Held) => entry.holder === holder && entry.key === key;
    const neighbours = held.filter(isNeighbour);
    const place = Math.min(Math.max(to - held.findIndex(isNeighbour), 0), neighbours.length - 1);
    const target = neighbours[place]?.entry.index ?? index;
    if (target !== index)
      setList(holder, key, listAt(holder, key).toSpliced(index, 1).toSpliced(target, 0, moved.entry.node));
  }
}

/**
 * The record with the changes, which apply in turn; the same bytes if they change nothing. Without `mustMatch`,
 * a `where` that matches nothing is no error.
 */
export function changeRecord(
  bytes: Buffer,
  fields: Field[],
  changes: FieldChange[],
  mustMatch = true,
): Promise<Buffer> {
  return editJson(bytes, async (record) => {
    for (const change of changes) {
      await yieldIfBusy();
      new FieldWriter(record, fieldNamed(fields, change.field), fields, mustMatch).apply(change);
    }
  });
}

/** Adds a value from another system as it is: unchecked, and even if it repeats one, as two authors can be namesakes. Gives its node. */
export function appendValue(record: JsonObject, field: Field, parts: ValueParts): unknown {
  return new FieldWriter(record, field, [], false).add(parts, true);
}

/** The texts of a record that are in no value of any field, by the key that they stand under. */
export function uncoveredIn(record: JsonObject, fields: Field[]): { key: string; texts: string[] }[] {
  const rest = structuredClone(record);
  // Those in a node of another value first, as a funder can be in a project.
  const depthOf = ({ keys }: Field) => Number(keys.some((key) => key.includes('/')));
  for (const field of fields.toSorted((a, b) => depthOf(b) - depthOf(a)))
    new FieldWriter(rest, field, [], false).apply({ op: 'remove', field: field.id });
  const byKey = new Map<string, string[]>();
  for (const { key, text } of fieldsOf(rest))
    if (!byKey.get(key)?.push(text.value)) byKey.set(key, [text.value]);
  return [...byKey].map(([key, texts]) => ({ key, texts }));
}
