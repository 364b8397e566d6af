import { type Fault, faultIf } from '../forms/form';
import { endOfDay, lastDayBefore } from '../language/formats';
import { t } from '../language/messages';

export const GRANT_KINDS = ['user', 'group', 'faculty', 'department', 'affiliation'] as const;
type Kind = (typeof GRANT_KINDS)[number];

/** A reader or the holder of a role, as the API has them. */
type Named = Partial<Record<Kind | 'until', string>>;

/** The same in a form. `until` is a day; the moment that is `stored` keeps its hour as long as that is not changed. */
export interface PrincipalRow {
  kind: Kind;
  name: string;
  until: string;
  stored?: string;
}

export const BLANK_ROW: PrincipalRow = { kind: 'user', name: '', until: '' };

export function rowOf({ until, ...named }: Named): PrincipalRow {
  const kind = GRANT_KINDS.find((one) => named[one]) ?? 'user';
  return { kind, name: named[kind] ?? '', until: until ? lastDayBefore(until) : '', stored: until };
}

export const isDay = (text: string): boolean => /^\d{4}-\d\d-\d\d$/.test(text);

export function endOf({ until, stored }: PrincipalRow): string | undefined {
  if (!isDay(until)) return undefined;
  return stored && lastDayBefore(stored) === until ? stored : endOfDay(until);
}

/** Rows without a name are left out. */
export const filledIn = <Row extends PrincipalRow>(rows: Row[]): Row[] =>
  rows.filter(({ name }) => name.trim());

export const namedBy = (row: PrincipalRow): Named => ({ [row.kind]: row.name.trim(), until: endOf(row) });

/** `list` is the name under which the rows are in their form. */
export const rowFaults = (list: string, rows: PrincipalRow[]): Fault[] =>
  rows.flatMap(({ name, until }, at) => [
    ...faultIf(until && !name.trim(), `${list}.${at}.name`, t('form.required')),
    ...faultIf(until && !isDay(until), `${list}.${at}.until`, t('form.incomplete')),
  ]);
