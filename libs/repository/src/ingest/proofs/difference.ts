import type { Declaration, Respect } from '@scrinium/model';

/** In the order of the report. */
export const DIFFERENCE_KINDS = ['more-open', 'undeclared', 'description-public', 'declared'] as const;
export type DifferenceKind = (typeof DIFFERENCE_KINDS)[number];

/** The others fail a proof. */
export const isExcused = (kind: DifferenceKind): boolean =>
  kind === 'description-public' || kind === 'declared';

/** A change that was made here after the import. */
export interface Edit {
  by: string;
  time: string;
  message: string;
}

/** What a comparison finds, before it is known whether the import declared it. */
export interface Finding {
  /** `object` is for an object as a whole, which no import declares. */
  respect: Respect | 'object';
  message: string;
  /** The names by which a declaration can cover it. The report gives the first. */
  subjects?: string[] | undefined;
  /** Settles its kind, whatever is declared. */
  kind?: DifferenceKind | undefined;
  reason?: string | undefined;
}

export interface Difference {
  kind: DifferenceKind;
  respect: Finding['respect'];
  /** Its id at the source, or its place there if it cannot be read. */
  object: string;
  pid?: string | undefined;
  label?: string | undefined;
  subject?: string | undefined;
  message: string;
  /** What the import declared. */
  reason?: string | undefined;
  edited?: Edit | undefined;
}

/** The reason of the declaration that covers it, if one does. One that names its subject comes first. */
export function reasonFor(
  { respect, subjects = [] }: Pick<Finding, 'respect' | 'subjects'>,
  declared: Declaration[],
): string | undefined {
  const fitting = declared.filter((one) => one.respect === respect);
  const named = fitting.find(({ subject }) => subject !== undefined && subjects.includes(subject));
  return (named ?? fitting.find(({ subject }) => subject === undefined))?.reason;
}

export const COUNTED = [
  'versions',
  'bytes',
  'values',
  'members',
  'identifiers',
  'addresses',
  'permissions',
] as const;
export type Counts = Record<(typeof COUNTED)[number], number>;

/** What was found, and how much was compared. */
export interface Compared {
  findings: Finding[];
  counts: Partial<Counts>;
}

export function together(all: Compared[]): Compared & { counts: Counts } {
  const sum = (name: keyof Counts) => all.reduce((total, { counts }) => total + (counts[name] ?? 0), 0);
  return {
    findings: all.flatMap(({ findings }) => findings),
    counts: Object.fromEntries(COUNTED.map((name) => [name, sum(name)])) as Counts,
  };
}
