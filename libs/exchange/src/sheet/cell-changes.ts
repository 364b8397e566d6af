// What an edited cell changes in the description.
import { because, type Field, type FieldChange, type GivenValue, quoted } from '@scrinium/model';
import { namesOfValue, pointIn, readItem, splitCell } from './cell-items.js';
import { type Cells, isAddress, splitList } from './columns.js';
import { invalidSheet } from './csv.js';
import { columnOfField, type FieldColumn, fieldColumnOf } from './field-columns.js';
import { listChanges } from './list-changes.js';
import {
  AGENT_COLUMNS,
  cellOf,
  DATE_FIELDS,
  dateFieldOf,
  type Description,
  fieldIn,
  valuesIn,
} from './record-cells.js';

/** Whether a column takes values away from a fixed column of the same row, which then must not be read without it. */
export function narrowsFixedColumn(column: string, fields: Field[]): boolean {
  const { field, part, role } = fieldColumnOf(column, fields) ?? {};
  return role !== undefined || (!part && ['rights-note', ...DATE_FIELDS].includes(field?.id ?? ''));
}

function schemeOf(identifier: string): string | null {
  if (/^10\.\d+\//.test(identifier)) return 'doi';
  return /^urn:/i.test(identifier) ? 'urn' : isAddress(identifier) ? 'uri' : null;
}

/** Works out the changes for the cells of one row. */
class RowChanges {
  constructor(
    private readonly description: Description,
    private readonly cells: Cells,
  ) {}

  of(column: string, cell: string): FieldChange[] {
    const { description } = this;
    switch (column) {
      case 'title':
        return cell ? this.first('title', { text: cell }) : [];
      case 'description':
        return this.first('description', cell && { text: cell });
      case 'identifier':
        return this.first('identifier', cell && { text: cell, scheme: schemeOf(cell) });
      case 'subjects':
        return this.fixedList(column, fieldIn(description, 'keyword'), splitList(cell));
      case 'language':
        return this.fixedList(column, fieldIn(description, 'language'), splitList(cell));
      case 'date':
        return this.fixedList(
          column,
          dateFieldOf(
            description,
            DATE_FIELDS.filter((id) => !this.isFilled(id)),
          ),
          splitList(cell),
        );
      case 'licence':
        return this.licence(splitList(cell));
      case 'creator':
      case 'contributor':
        return this.agents(column, splitList(cell));
      default: {
        const own = fieldColumnOf(column, description.fields);
        return own ? this.field(own, cell) : [];
      }
    }
  }

  /** Whether the row fills a field's own column. */
  private isFilled(id: string): boolean {
    const field = fieldIn(this.description, id);
    return field !== undefined && Boolean(this.cells[columnOfField(field)]);
  }

  /** The column holds only the field's first value, and the others stay. */
  private first(id: string, value: GivenValue): FieldChange[] {
    if (value) return [{ op: 'set', field: id, value }];
    const field = fieldIn(this.description, id);
    const [old] = field ? valuesIn(this.description, field) : [];
    return old ? [{ op: 'remove', field: id, where: old }] : [];
  }

  /** These columns also list a concept's further labels, which are no values of their own. */
  private fixedList(column: string, field: Field | undefined, names: string[]): FieldChange[] {
    if (!field) return [];
    const values = valuesIn(this.description, field);
    const shown = new Set(splitList(cellOf(this.description, column) ?? ''));
    const held = new Set(values.flatMap((value) => namesOfValue(value, field)));
    const own = names.filter((name) => column === 'date' || held.has(name) || !shown.has(name));
    return listChanges(
      field,
      values,
      own.map((name) => readItem(name, field)),
    );
  }

  /** An address is a licence, and any other text a note on the rights. */
  private licence(names: string[]): FieldChange[] {
    const { description } = this;
    const field = fieldIn(description, 'licence');
    const stored = field ? valuesIn(description, field).map(({ text }) => text) : [];
    const isLicence = (name: string) => isAddress(name) || stored.includes(name);
    const notes = names.filter((name) => !isLicence(name));
    return [
      ...this.fixedList('licence', field, names.filter(isLicence)),
      ...(this.isFilled('rights-note')
        ? notes.map((value): FieldChange => ({ op: 'add', field: 'rights-note', value }))
        : this.fixedList('licence', fieldIn(description, 'rights-note'), notes)),
    ];
  }

  private agents(column: keyof typeof AGENT_COLUMNS, names: string[]): FieldChange[] {
    const { usualRole, hasRole } = AGENT_COLUMNS[column];
    const field = fieldIn(this.description, 'agent');
    if (!field) return [];
    const items = names.map((name) => readItem(name, field));
    const isOwn = (role = '') => hasRole(role) && this.cells[`agent.${role}`] === undefined;
    return listChanges(
      field,
      valuesIn(this.description, field).filter(({ role }) => isOwn(role)),
      items,
      usualRole,
    );
  }

  private field({ field, part, role }: FieldColumn, cell: string): FieldChange[] {
    if (part === 'coordinates') {
      const point = cell ? pointIn(cell) : { latitude: null, longitude: null };
      const message = `${quoted(cell)} is no position. Write it as 47.68, 15.95.`;
      if (!point) throw invalidSheet(message, because('sheet-coordinates', { text: cell }));
      return [{ op: 'set', field: field.id, value: point }];
    }
    if (part) return [{ op: 'set', field: field.id, value: { [part]: cell } }];
    const values = valuesIn(this.description, field).filter(
      (value) => role === undefined || value.role === role,
    );
    const items = splitCell(cell, field).map((text) => readItem(text, field));
    return listChanges(field, values, items, role);
  }
}

/** The changes for one of a row's cells, which must be in its plain form. None for a column that is not about the description. */
export function changesOfCell(description: Description, cells: Cells, column: string): FieldChange[] {
  const cell = cells[column];
  return cell === undefined ? [] : new RowChanges(description, cells).of(column, cell);
}
