import type { Schemas } from '../api/client';

export const GRANT_KINDS = ['user', 'group', 'faculty', 'department', 'affiliation'] as const;

/** A time that is not touched keeps its hour, though the form shows only its day. */
export interface AccessForm {
  mode: 'open' | 'embargo' | 'restricted';
  openFrom: string;
  allow: { kind: string; name: string; until: string }[];
}

export function accessFormOf({ access, openFrom = '', allow = [] }: Schemas['Rights']): AccessForm {
  return {
    mode: openFrom ? 'embargo' : access,
    openFrom,
    allow: allow.flatMap((grant) =>
      GRANT_KINDS.flatMap((kind) =>
        grant[kind] ? [{ kind, name: grant[kind], until: grant.until ?? '' }] : [],
      ),
    ),
  };
}

export function rightsOf({ mode, openFrom, allow }: AccessForm): Schemas['Rights'] {
  if (mode === 'open') return { access: 'open' };
  if (mode === 'embargo' && !(Date.parse(openFrom) > Date.now()))
    throw new Error('Give the embargo an end in the future, or choose “Open”.');
  return {
    access: 'restricted',
    openFrom: mode === 'embargo' ? openFrom : undefined,
    allow: allow
      .filter(({ name }) => name.trim())
      .map(({ kind, name, until }) => ({ [kind]: name.trim(), until: until || undefined })),
  };
}
