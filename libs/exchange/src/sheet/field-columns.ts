// The columns that follow from the declared fields: `shelfmark`, a part such as `place.latitude`, a role such as `agent.pht`.
import { type Field, hasRoles, type Part, partsOf } from '@scrinium/model';
import { type Column, fixedColumnNamed } from './columns.js';

export interface FieldColumn {
  field: Field;
  /** Of the field's first value. */
  part?: Part | 'coordinates' | undefined;
  role?: string | undefined;
}

/** The fields that a fixed column stands for, so that their labels name that column. */
const FIXED_COLUMN_OF = new Map<string, Column>([
  ['title', 'title'],
  ['agent', 'creator'],
  ['description', 'description'],
  ['keyword', 'subjects'],
  ['date', 'date'],
  ['created', 'date'],
  ['language', 'language'],
  ['licence', 'licence'],
  ['identifier', 'identifier'],
]);

const OTHER_NAMES = {
  'title.subtitle': ['subtitle', 'untertitel'],
  'place.latitude': ['latitude', 'lat'],
  'place.longitude': ['longitude', 'lon', 'lng', 'long'],
  'place.coordinates': ['coordinates', 'koordinaten'],
  'agent.pht': ['photographer', 'fotograf'],
  'agent.edt': ['editor'],
  'agent.art': ['artist'],
  place: ['spatial'],
  period: ['temporal'],
  shelfmark: ['callnumber'],
};

/** A field's id, unless a fixed column goes by that name. */
export const columnOfField = ({ id }: Field): string => (fixedColumnNamed(id) ? `field:${id}` : id);

function partColumnsOf(field: Field): string[] {
  const parts = partsOf(field)
    .slice(1)
    .filter((part) => part !== 'translations');
  return [...parts, ...(parts.includes('latitude') ? ['coordinates'] : [])];
}

/** What a column's own name stands for; undefined for a fixed column, and for one that these fields do not have. */
export function fieldColumnOf(column: string, fields: Field[]): FieldColumn | undefined {
  const [name, part, ...rest] = column.split('.');
  const field = fields.find((one) => (part === undefined ? columnOfField(one) : one.id) === name);
  if (!field || part === undefined) return field && { field };
  if (rest.length > 0) return undefined;
  if (partColumnsOf(field).includes(part)) return { field, part: part as FieldColumn['part'] };
  return hasRoles(field) && /^[a-z]{3}$/.test(part) ? { field, role: part } : undefined;
}

/** The columns to offer to somebody who maps a header. */
export function fieldColumnsOf(fields: Field[]): string[] {
  const own = fields.filter(({ id }) => id === 'date' || !FIXED_COLUMN_OF.has(id)).map(columnOfField);
  return [...own, ...Object.keys(OTHER_NAMES).filter((name) => name.includes('.'))];
}

const bare = (name: string): string =>
  name
    .toLowerCase()
    .normalize('NFC')
    .replace(/^\s*(dc|dce|dcterms)[:._]/, '')
    .replace(/[^\p{L}\p{N}]/gu, '');

/** Gives the column that a header names: by its own name, a usual other one, or a field's label in any language. */
export function columnFinder(fields: Field[]): (header: string) => string | undefined {
  const byName = new Map<string, string>();
  for (const [column, names] of Object.entries(OTHER_NAMES))
    for (const name of fieldColumnOf(column, fields) ? names : []) byName.set(name, column);
  for (const field of fields)
    for (const label of Object.values(field.label))
      byName.set(bare(label), FIXED_COLUMN_OF.get(field.id) ?? columnOfField(field));
  for (const field of fields) {
    byName.set(bare(field.id), columnOfField(field));
    byName.set(bare(`field:${field.id}`), columnOfField(field));
  }
  return (header) => {
    const name = header.trim().toLowerCase().slice(0, 200);
    if (name.includes('.') && fieldColumnOf(name, fields)) return name;
    return fixedColumnNamed(name) ?? byName.get(bare(name));
  };
}
