import { z } from 'zod';
import { plainText } from './text.js';

export const ADMIN = 'admin';
/** The author of changes that Scrinium makes by itself, or that are made at the command line. */
export const SYSTEM_USER = 'scrinium';
/** A rule for this user restricts an object and lets nobody in. */
export const NOBODY = 'nobody';

export const UNIT_KINDS = ['faculty', 'department', 'affiliation'] as const;

export const usernameSchema = z
  .string()
  .regex(
    /^[A-Za-z0-9][A-Za-z0-9._@+-]{0,127}$/,
    'takes up to 128 letters, digits and . _ @ + -, starting with a letter or digit',
  )
  .refine((name) => ![NOBODY, SYSTEM_USER].includes(name.toLowerCase()), 'is a reserved name');

export const groupNameSchema = plainText(128)
  .min(1)
  .refine((name) => !/[/\t\r\n]|^\.+$/.test(name), 'cannot hold a slash or a line break, or be only dots');

/** The most that an account does, whatever its roles: anything, work on drafts, or read. */
export const ACCOUNT_LEVELS = ['publish', 'submit', 'read'] as const;
export type AccountLevel = (typeof ACCOUNT_LEVELS)[number];

/** `account.json`. It holds no secret. */
export const accountSchema = z.object({
  format: z.literal([1, 2]),
  username: z.string(),
  name: z.string(),
  email: z.string(),
  admin: z.boolean(),
  disabled: z.boolean(),
  groups: z.array(z.string()),
  faculty: z.array(z.string()),
  department: z.array(z.string()),
  affiliation: z.array(z.string()),
  /** In bytes, in place of the repository's. */
  quota: z.number().optional(),
  /** The issuer and the subject by which an OpenID Connect provider knows it, with a space between. */
  identity: z.string().optional(),
  /** The groups that the provider named at its last sign-in. */
  claimedGroups: z.array(z.string()).optional(),
  /** Absent for `publish`. */
  may: z.enum(ACCOUNT_LEVELS).optional(),
  /** Of the mail that it gets. */
  language: z.string().optional(),
  /** Its user set the address without giving the password, so no link to set a password is sent there. */
  emailUnverified: z.literal(true).optional(),
  created: z.string(),
});
export type Account = z.infer<typeof accountSchema>;

export const levelOf = ({ admin, may }: Account): AccountLevel => (admin ? undefined : may) ?? 'publish';

/** A release that knows only format 1 would let every account publish. */
export function storedAccount({ may = 'publish', ...account }: Account): Account {
  return accountSchema.parse(may === 'publish' ? { ...account, format: 1 } : { ...account, format: 2, may });
}

/** `group.json`. Members are recorded in their accounts, so that a large group has a small history. */
export const groupSchema = z.object({
  format: z.literal(1),
  name: z.string(),
  label: z.string(),
  deleted: z.boolean(),
  created: z.string(),
  /** The user who made it for their own use, and may change it. */
  owner: z.string().optional(),
});
export type Group = z.infer<typeof groupSchema>;

/** Someone who has come with a share link that holds. They may be signed in as well. */
export interface LinkHolder {
  link: { pid: string; token: string; onlyReads: boolean };
  account: Account | undefined;
}

/** Who is asking; a visitor is `undefined`. */
export type Caller = Account | LinkHolder | undefined;

export const accountOf = (caller: Caller): Account | undefined =>
  caller && 'link' in caller ? caller.account : caller;
export const linkOf = (caller: Caller): LinkHolder['link'] | undefined =>
  caller && 'link' in caller ? caller.link : undefined;

/** An API token, a session, or a link that sets a password once. Only a hash of its secret is kept. */
export interface Token {
  hash: string;
  id: string;
  kind: 'api' | 'session' | 'password';
  username: string;
  name: string;
  created: string;
  expires: string | null;
}
