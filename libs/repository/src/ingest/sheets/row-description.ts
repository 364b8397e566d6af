// What a row's cells do to the description of its object.
import {
  changesOfCell,
  type Description,
  fieldColumnOf,
  FIXED_COLUMNS,
  narrowsFixedColumn,
} from '@scrinium/exchange';
import { changeRecord, changesByRecord, serializeRecord, unknownField, valuesOf } from '@scrinium/metadata';
import {
  type Account,
  because,
  type Field,
  type FieldChange,
  levelOf,
  refusalOf,
  ScriniumError,
  wordingIn,
} from '@scrinium/model';
import type { Fields } from '../../core/objects/fields.js';
import { EMPTY_RECORD, parseRecord } from '../../core/writes/records.js';
import type { RowPlan } from './row-plan.js';

const DESCRIPTIVE = [
  'title',
  'creator',
  'contributor',
  'date',
  'description',
  'subjects',
  'language',
  'licence',
  'identifier',
];

const isFixed = (column: string): boolean => FIXED_COLUMNS.some((one) => one === column);

/** An object's two records, as a row's changes leave them. */
class Records {
  private readonly json: Map<boolean, Buffer>;

  constructor(private readonly description: Description) {
    const { record, privateRecord } = description;
    this.json = new Map([record, privateRecord].map((one, at) => [at === 1, serializeRecord(one)]));
  }

  /** False if they change nothing. */
  async apply(changes: FieldChange[]): Promise<boolean> {
    const { fields } = this.description;
    let isChanged = false;
    for (const { isPrivate, own } of changesByRecord(fields, changes)) {
      const json = this.json.get(isPrivate) ?? EMPTY_RECORD;
      const after = await changeRecord(json, fields, own, false);
      this.json.set(isPrivate, after);
      isChanged ||= after !== json;
    }
    return isChanged;
  }

  has(field: Field): boolean {
    const json = this.json.get(field.private);
    return json !== undefined && valuesOf(parseRecord(json), field).length > 0;
  }
}

/** Fills in a plan's changes of fields and their faults, and drops the cells that turn out to change nothing. */
export async function planDescription(
  plan: RowPlan,
  description: Description,
  { caller, fields }: { caller: Account; fields: Fields },
): Promise<void> {
  const { changes, faults, view } = plan;
  const columns = Object.keys(changes).filter((column) => DESCRIPTIVE.includes(column) || !isFixed(column));
  if (view && columns.length === 0) return;
  const records = new Records(description);
  const idle: string[] = [];
  for (const column of columns) {
    try {
      if (!isFixed(column) && !fieldColumnOf(column, description.fields)) throw unknownField(column);
      const own = await fields.completed(description.fields, changesOfCell(description, changes, column));
      if (await records.apply(own)) plan.fieldChanges.push(...own);
      else idle.push(column);
    } catch (error) {
      if (!(error instanceof ScriniumError)) throw error;
      faults.push({ column, ...refusalOf(error) });
    }
  }
  for (const column of idle)
    if (plan.fieldChanges.length === 0 || !narrowsFixedColumn(column, description.fields))
      Reflect.deleteProperty(changes, column);

  const isPublished = (changes.state ?? (levelOf(caller) === 'publish' ? 'Active' : 'Inactive')) === 'Active';
  if (view || !isPublished || changes.container) return;
  for (const field of fields.modelFor({ model: changes.model }).fields) {
    const isFaulty = faults.some(({ column }) => column === field.id);
    if (!field.required || field.id === 'title' || isFaulty || records.has(field)) continue;
    faults.push({
      column: field.id,
      code: 'invalid-sheet',
      message: `It cannot be published without a value in the field ${field.id}. Give one, or the state Inactive.`,
      ...because('field-required', { fields: wordingIn(field.label, 'en') }),
    });
  }
}
