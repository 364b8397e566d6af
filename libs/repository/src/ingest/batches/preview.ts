// What a batch would do to one object.
import { valuesOf } from '@scrinium/metadata';
import {
  type BatchResult,
  type Field,
  type FieldValue,
  type FieldValues,
  findDatastream,
  opensToAllAt,
  type StoredObject,
} from '@scrinium/model';
import type { ObjectView } from '../../core/access/object-view.js';
import type { Loader } from '../../core/archive/loader.js';
import { rightsOf } from '../../core/objects/properties.js';
import type { Edit } from '../../core/writes/edit.js';
import { draftRecord, parseRecord, storedRecord } from '../../core/writes/records.js';

const MAX_VALUES = 10;
const MAX_TEXT_LENGTH = 500;

const readersOf = (object: StoredObject): string[] =>
  (rightsOf({ object }).allow ?? []).map((reader) => Object.values(reader).join(' '));

/** Whether visitors get its description, its files or these sooner; or, while it is closed, further readers or a home's team do. */
export function opensMore(before: ObjectView, after: ObjectView): boolean {
  const { state, home } = after.object.record;
  if (state === 'Deleted') return false;
  const known = readersOf(before.object);
  const hasNewReaders =
    state === 'Active' && readersOf(after.object).some((reader) => !known.includes(reader));
  const hasNewTeam = home !== undefined && home !== before.object.record.home;
  if (!before.isPublic('read') && (hasNewReaders || hasNewTeam)) return true;
  if (!after.isPublic('see')) return false;
  if (before.object.record.state === 'Deleted' || !before.isPublic('see')) return true;
  return before.isRestricted && opensToAllAt(after) < opensToAllAt(before);
}

const texts = (...all: (string | undefined)[]): FieldValue[] => all.flatMap((text) => (text ? { text } : []));

function propertiesOf(object: StoredObject): FieldValues {
  const { state, home, owner } = object.record;
  const { access, openFrom } = rightsOf({ object });
  const file = findDatastream(object.record, 'OCTETS');
  return {
    state: texts(state),
    rights: texts(access),
    embargo: texts(openFrom),
    readers: texts(...readersOf(object)),
    home: texts(home),
    owner: texts(owner),
    file: texts(file && `${file.filename ?? file.id} (${file.digest?.slice('sha512:'.length, 15) ?? ''})`),
  };
}

function onlyIn(values: FieldValue[], others: FieldValue[]): FieldValue[] {
  const known = new Set(others.map((value) => JSON.stringify(value)));
  const shortened = (value: FieldValue) =>
    value.text && value.text.length > MAX_TEXT_LENGTH
      ? { ...value, text: `${value.text.slice(0, MAX_TEXT_LENGTH).toWellFormed()}…` }
      : value;
  return values
    .filter((value) => !known.has(JSON.stringify(value)))
    .slice(0, MAX_VALUES)
    .map(shortened);
}

/** The values that an object loses and gains in a unit of work. */
export async function differencesIn(
  unit: Edit,
  pid: string,
  fields: Field[],
  loader: Loader,
): Promise<Pick<BatchResult, 'before' | 'after'>> {
  const draft = unit.drafts.get(pid);
  const was = draft?.before ? propertiesOf(draft.before) : {};
  const will = draft ? propertiesOf(draft.preview()) : {};
  for (const isPrivate of new Set(fields.map((field) => field.private))) {
    if (!draft?.before) break;
    const old = parseRecord(await storedRecord(draft.before, loader, isPrivate));
    const next = parseRecord(await draftRecord(draft, loader, isPrivate));
    for (const field of fields.filter((one) => one.private === isPrivate)) {
      was[field.id] = valuesOf(old, field);
      will[field.id] = valuesOf(next, field);
    }
  }
  const holders = (side: 'remove' | 'place') =>
    texts(...[...unit.lists].flatMap(([holder, { change }]) => (change[side].includes(pid) ? holder : [])));
  was.collection = holders('remove');
  will.collection = holders('place');

  const before: FieldValues = {};
  const after: FieldValues = {};
  for (const [id, old] of Object.entries(was)) {
    const lost = onlyIn(old, will[id] ?? []);
    const gained = onlyIn(will[id] ?? [], old);
    if (lost.length + gained.length === 0) continue;
    before[id] = lost;
    after[id] = gained;
  }
  return { before, after };
}
