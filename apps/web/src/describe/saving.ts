// Reads and writes the fields of an object.
import type { Field, FieldChange, FieldValues } from '@scrinium/model';
import { about, api, body } from '../api/client';
import { Problem, Refusal } from '../api/problem';
import { differ, isSame } from '../forms/values';
import { listText } from '../language/formats';
import { t } from '../language/messages';
import { changesOf } from './changes';
import { labelOf, withLabels } from './declarations';
import { merged } from './merge';
import { type FieldRows, filledIn, isBlank, type Row, rowsOf, valueOf } from './rows';

const ROUTE = '/api/v1/objects/{pid}/fields';

export const readFields = (pid: string): Promise<FieldValues> => body(api.GET(ROUTE, about(pid)));

export const changesIn = (fields: Field[], stored: FieldValues, form: FieldRows): FieldChange[] =>
  fields.flatMap((field) => changesOf(field, stored[field.id] ?? [], form[field.id] ?? []));

/** Gives what is stored afterwards. */
export async function writeFields(
  pid: string,
  fields: Field[],
  stored: FieldValues,
  form: FieldRows,
): Promise<FieldValues> {
  const changes = changesIn(fields, stored, form);
  if (changes.length === 0) return stored;
  return body(api.PATCH(ROUTE, { ...about(pid), body: { changes } })).catch((error: unknown) => {
    throw withLabels(error, fields);
  });
}

/** Someone else has changed values that the form changes too. */
export class Conflict extends Refusal {
  constructor(
    readonly fields: Field[],
    /** All that is stored now. */
    readonly theirs: FieldValues,
  ) {
    super(t('record.conflict', { fields: listText(fields.map(labelOf)) }));
  }
}

interface Save {
  pid: string;
  fields: Field[];
  /** What the form began with. */
  before: FieldValues;
  form: FieldRows;
  /** Values of someone else's that were shown, and are to be overwritten. */
  overruled?: FieldValues;
}

async function mergeAndWrite({ pid, fields, before, form, overruled }: Save): Promise<FieldValues> {
  const latest = await readFields(pid);
  const merges = fields.map((field) => {
    const { id } = field;
    const { rows, isConflict } = merged(field, before[id] ?? [], form[id] ?? [], latest[id] ?? []);
    return { field, rows, isOpen: isConflict && (!overruled || differ(overruled[id], latest[id])) };
  });
  const conflicts = merges.filter(({ isOpen }) => isOpen).map(({ field }) => field);
  if (conflicts.length > 0) throw new Conflict(conflicts, latest);
  return writeFields(
    pid,
    fields,
    latest,
    Object.fromEntries(merges.map(({ field, rows }) => [field.id, rows])),
  );
}

/** Saves what was changed in a form, beside what others have changed meanwhile. */
export const saveFields = (save: Save): Promise<FieldValues> =>
  mergeAndWrite(save).catch((error: unknown) => {
    // Someone saved between the read and the write. Reading again tells what they changed.
    if (error instanceof Problem && error.facts.cause === 'value-changed') return mergeAndWrite(save);
    throw error;
  });

/** The form after a save: what is stored, with whatever was typed since `sent` went out. */
export function afterSave(fields: Field[], saved: FieldValues, sent: FieldRows, now: FieldRows): FieldRows {
  const form = rowsOf(saved);
  for (const field of fields) {
    const { [field.id]: sentRows = [] } = sent;
    const { [field.id]: rows = [] } = now;
    if (isSame(rows, sentRows)) continue;
    const asSent = (row: Row, at: number) => {
      const old = row.stored ? sentRows.find(({ stored }) => isSame(stored, row.stored)) : sentRows[at];
      return old && !isBlank(old) && isSame(old.stored, row.stored) ? valueOf(old) : undefined;
    };
    const typed = rows.map((row, at) => ({ ...row, stored: asSent(row, at) }));
    form[field.id] = merged(field, filledIn(sentRows).map(valueOf), typed, saved[field.id] ?? []).rows;
  }
  return form;
}
