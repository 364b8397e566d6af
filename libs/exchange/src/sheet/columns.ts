/** Every export begins with these. */
export const COLUMNS = [
  'pid',
  'file',
  'title',
  'creator',
  'date',
  'description',
  'subjects',
  'language',
  'licence',
  'collection',
  'container',
  'access',
  'embargo date',
  'identifier',
  'model',
  'state',
] as const;
/** The columns that do not follow from a declared field. */
export const FIXED_COLUMNS = [...COLUMNS, 'contributor', 'link'] as const;
export type Column = (typeof FIXED_COLUMNS)[number];

/** A row's cells. A column that the sheet lacks has none, which is not the same as an empty one. */
export type Cells = Partial<Record<Column, string>> & Record<string, string | undefined>;

/** The columns that hold lists. A sheet can have each more than once. */
export const LISTS: string[] = [
  'creator',
  'contributor',
  'date',
  'subjects',
  'language',
  'licence',
  'collection',
  'container',
];

const OTHER_NAMES: Partial<Record<Column, string[]>> = {
  file: ['filename', 'path', 'filepath'],
  creator: ['creators', 'author', 'authors'],
  contributor: ['contributors'],
  link: ['url'],
  date: ['created', 'datecreated'],
  description: ['abstract'],
  subjects: ['subject', 'keyword', 'keywords'],
  language: ['languages'],
  licence: ['license', 'rights'],
  collection: ['collections'],
  access: ['accessrights'],
  'embargo date': ['embargo', 'embargountil', 'embargoend', 'openfrom'],
  identifier: ['id'],
};

const bare = (name: string): string =>
  name
    .toLowerCase()
    .replace(/^\s*(dc|dce|dcterms)[:._]/, '')
    .replace(/[^\p{L}]/gu, '');

const BY_NAME = new Map(
  FIXED_COLUMNS.flatMap((column) =>
    [column, ...(OTHER_NAMES[column] ?? [])].map((name) => [bare(name), column] as const),
  ),
);

/** The column that a header names, in upper or lower case and with or without such prefixes as `dc:`. */
export const fixedColumnNamed = (header: string): Column | undefined => BY_NAME.get(bare(header));

export const isAddress = (text: string): boolean => /^https?:\/\/\S+$/i.test(text);

const BAR = /(?<!\\)\|/;

export const withBarsEscaped = (value: string): string => value.replaceAll('|', String.raw`\|`);

/** With a `|` in the cell, a semicolon is part of a value. `\|` is always part of one. */
export function splitList(cell: string): string[] {
  const values = cell
    .split(BAR.test(cell) ? BAR : /[;\n]/)
    .map((value) => value.trim().replaceAll(String.raw`\|`, '|'));
  return [...new Set(values)].filter(Boolean);
}

export function joinList(given: string[]): string {
  const values = given.map(withBarsEscaped);
  return values.some((value) => /[;\n]/.test(value))
    ? `${values.join(' | ')}${values.length === 1 ? ' |' : ''}`
    : values.join('; ');
}

/** A column's letter, as a spreadsheet names it: A, B, … AA. */
export function columnLetter(at: number): string {
  return (at >= 26 ? columnLetter(Math.floor(at / 26) - 1) : '') + String.fromCharCode(65 + (at % 26));
}
