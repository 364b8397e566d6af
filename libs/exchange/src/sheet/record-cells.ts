// An object's description as the cells of its row.
import { type DescriptiveRecord, isCreatorRole, textsUnder, titleOf, valuesOf } from '@scrinium/metadata';
import { type Field, type FieldValue, writableText } from '@scrinium/model';
import { joinCell, writeItem } from './cell-items.js';
import { type Cells, joinList } from './columns.js';
import { columnOfField, fieldColumnOf } from './field-columns.js';

/** The records that a caller may read, with the fields that show them. */
export interface Description {
  fields: Field[];
  record: DescriptiveRecord;
  privateRecord: DescriptiveRecord;
  label: string;
}

export const valuesIn = ({ record, privateRecord }: Description, field: Field): FieldValue[] =>
  valuesOf(field.private ? privateRecord : record, field);

export const fieldIn = ({ fields }: Description, id: string): Field | undefined =>
  fields.find((field) => field.id === id);

export const DATE_FIELDS = ['created', 'date', 'issued'];

/** The field that the column `date` shows: the first of these that has a value. */
export function dateFieldOf(description: Description, ids = DATE_FIELDS): Field | undefined {
  const fields = ids.flatMap((id) => fieldIn(description, id) ?? []);
  return fields.find((field) => valuesIn(description, field).length > 0) ?? fields[0];
}

/** Each of the two columns of agents has its roles, and one of them goes without saying. */
export const AGENT_COLUMNS = {
  creator: { usualRole: 'aut', hasRole: isCreatorRole },
  contributor: { usualRole: 'ctb', hasRole: (role: string) => !isCreatorRole(role) },
};

function fixedCell(description: Description, column: string): string | undefined {
  const { record, label } = description;
  const textsOf = (...ids: string[]) => {
    const keys = ids.flatMap((id) => fieldIn(description, id)?.keys ?? []);
    return textsUnder(record, ...keys).map(({ value }) => value);
  };
  const list = (...ids: string[]) => joinList([...new Set(textsOf(...ids))]);
  switch (column) {
    case 'title':
      return titleOf(record) ?? label;
    case 'description':
    case 'identifier':
      return textsOf(column)[0] ?? '';
    case 'subjects':
      return list('keyword');
    case 'language':
      return list('language');
    case 'licence':
      return list('licence', 'rights-note');
    case 'date': {
      const field = dateFieldOf(description);
      return field
        ? joinCell(
            valuesIn(description, field).map(({ text }) => text ?? ''),
            field,
          )
        : '';
    }
    case 'creator':
    case 'contributor': {
      const { usualRole, hasRole } = AGENT_COLUMNS[column];
      const field = fieldIn(description, 'agent');
      if (!field) return '';
      const agents = valuesIn(description, field).filter(({ role = '' }) => hasRole(role));
      return joinCell(
        agents.map((agent) => writeItem(agent, field, usualRole)),
        field,
      );
    }
    default:
      return undefined;
  }
}

function fieldCell(description: Description, column: string): string | undefined {
  const { field, part, role } = fieldColumnOf(column, description.fields) ?? {};
  if (!field) return undefined;
  // No value stands in two cells, which could then be edited apart.
  if (field.id === 'rights-note' || (!part && field === dateFieldOf(description))) return '';
  const values = valuesIn(description, field).filter((value) => role === undefined || value.role === role);
  const [first = {}] = values;
  if (part === 'coordinates') return [first.latitude, first.longitude].filter(Boolean).join(', ');
  return part
    ? (first[part] ?? '')
    : joinCell(
        values.map((value) => writeItem(value, field, role)),
        field,
      );
}

/** As it reads when the sheet comes back. Undefined for a column that is not about the description. */
export function cellOf(description: Description, column: string): string | undefined {
  const cell = fixedCell(description, column) ?? fieldCell(description, column);
  return cell && writableText(cell.replace(/\r\n?|\v/g, '\n'));
}

export function cellsOfDescription(description: Description, columns: readonly string[]): Cells {
  return Object.fromEntries(
    columns.flatMap((column) => {
      const cell = cellOf(description, column);
      return cell === undefined ? [] : [[column, cell]];
    }),
  );
}

const IN_FIXED_COLUMNS = [
  'title',
  'agent',
  'description',
  'keyword',
  'created',
  'language',
  'licence',
  'rights-note',
  'identifier',
];

/** The columns that an export can have after the fixed ones. Those of the institution's everyday fields are always there. */
export function furtherColumnsOf(fields: Field[]): { column: string; isAlways: boolean }[] {
  const own = fields
    .filter(({ id }) => !IN_FIXED_COLUMNS.includes(id))
    .map((field) => ({
      column: columnOfField(field),
      isAlways: field.required || (field.common && !DATE_FIELDS.includes(field.id)),
    }));
  return [...['contributor', 'title.subtitle'].map((column) => ({ column, isAlways: false })), ...own];
}
