import { z } from 'zod';
import { NOBODY, UNIT_KINDS } from './account.js';
import { plainText } from './text.js';

export const GRANT_KINDS = ['user', 'group', ...UNIT_KINDS] as const;
export type GrantKind = (typeof GRANT_KINDS)[number];

/** Someone whom a rule can name. The label is a person's or a group's full name, or empty. */
export interface Principal {
  kind: GrantKind;
  name: string;
  label: string;
}

/** One rule of the RIGHTS datastream. A `legacy` rule restricts, and matches nobody. */
export interface Rule {
  kind: GrantKind | 'legacy';
  value: string;
  /** Milliseconds since 1970. */
  expires?: number;
  /** The grant's own end, where an embargo ends first. It decides nothing, and counts again if the embargo is lengthened. */
  until?: number;
}

export const momentSchema = z.union([z.iso.datetime({ offset: true }), z.iso.date()], {
  error: 'must be a date such as 2031-05-01, or a time with a zone such as 2031-05-01T00:00:00Z',
});
const grantee = plainText(256).min(1).optional();

/** Whom a rule or a role is for, and until when. */
export const readerSchema = z.strictObject({
  user: grantee,
  group: grantee,
  faculty: grantee,
  department: grantee,
  affiliation: grantee,
  until: momentSchema.optional(),
});
type Named = Partial<Record<GrantKind, string | undefined>>;

export function namesOne<Schema extends z.ZodType<Named>>(schema: Schema): Schema {
  return schema
    .refine(
      (named) => GRANT_KINDS.filter((kind) => named[kind] !== undefined).length === 1,
      `a rule names exactly one of: ${GRANT_KINDS.join(', ')}`,
    )
    .refine((named) => named.user !== NOBODY, `"${NOBODY}" is a reserved name`);
}

/** For what has passed `namesOne`. */
export function namedIn(named: Named): { kind: GrantKind; value: string } {
  const kind = GRANT_KINDS.find((one) => named[one] !== undefined) ?? 'user';
  return { kind, value: named[kind] ?? NOBODY };
}

export const ACCESS_KINDS = ['open', 'restricted', 'private'] as const;
export type AccessKind = (typeof ACCESS_KINDS)[number];

export const rightsSchema = z
  .strictObject({
    access: z.enum(ACCESS_KINDS),
    openFrom: momentSchema.optional(),
    allow: z.array(namesOne(readerSchema)).max(1000).optional(),
  })
  .refine(
    (rights) => rights.access !== 'open' || (!rights.openFrom && !rights.allow?.length),
    '"openFrom" and "allow" need "access": "restricted"; an open object is open to all, now',
  )
  .refine((rights) => rights.access !== 'private' || !rights.openFrom, 'a private object takes no "openFrom"')
  .meta({ id: 'Rights' });
export type Rights = z.infer<typeof rightsSchema>;

/** The last moment that can be written with a year of four digits. */
const END_OF_TIME = Date.parse('9999-12-31T23:59:59Z');
const START_OF_TIME = Date.parse('0001-01-01T00:00:00Z');

export function formatMoment(time: number): string {
  return new Date(Math.min(Math.max(time, START_OF_TIME), END_OF_TIME)).toISOString().replace('.000Z', 'Z');
}

export function rulesFromRights({ access, openFrom, allow = [] }: Rights): Rule[] {
  if (access === 'open') return [];
  const rule = ({ kind, value }: Pick<Rule, 'kind' | 'value'>, until?: string): Rule => {
    const own = until === undefined ? Infinity : Date.parse(until);
    const expires = Math.min(own, openFrom === undefined ? Infinity : Date.parse(openFrom));
    const outlastsEmbargo = openFrom !== undefined && own < Infinity && own >= Date.parse(openFrom);
    return { kind, value, ...(expires < Infinity && { expires }), ...(outlastsEmbargo && { until: own }) };
  };
  const grants = allow.map(({ until, ...named }) => rule(namedIn(named), until));
  return [rule({ kind: 'user', value: NOBODY }), ...grants];
}

export function rightsFromRules(rules: Rule[]): Rights {
  if (rules.length === 0) return { access: 'open' };
  const opens = opensAt(rules);
  const allow = rules
    .filter(({ kind, value }) => kind !== 'legacy' && !(kind === 'user' && value === NOBODY))
    .map(({ kind, value, expires = Infinity, until }) => {
      const end = expires < opens ? expires : until;
      return { [kind]: value, ...(end !== undefined && { until: formatMoment(end) }) };
    });
  return {
    access: 'restricted',
    ...(opens < Infinity && { openFrom: formatMoment(opens) }),
    ...(allow.length > 0 && { allow }),
  };
}

/** A private object never opens, whatever an older face has written to its RIGHTS. */
export function privateRightsOf(rules: Rule[]): Rights {
  const ending = rules.map(({ kind, value, expires }) => ({ kind, value, expires }));
  return { ...rightsFromRules([{ kind: 'user', value: NOBODY }, ...ending]), access: 'private' };
}

/** When the last rule expires: `-Infinity` without rules, `Infinity` if one never does. */
export function opensAt(rules: Rule[]): number {
  return rules.reduce((last, rule) => Math.max(last, rule.expires ?? Infinity), -Infinity);
}

/** Whom a rule names, as one text. */
export function principalOf({ kind, value }: Pick<Rule, 'kind' | 'value'>): string {
  return `${kind}:${value}`;
}
