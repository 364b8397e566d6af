import type { Catalog, Client, PrincipalQuery, Secrets } from '@scrinium/catalog';
import {
  type Account,
  accountOf,
  ADMIN,
  because,
  type Caller,
  codeOf,
  type Origin,
  type Page,
  type PageRequest,
  parseWith,
  type Principal,
  quoted,
  ScriniumError,
  SYSTEM_USER,
  usernameSchema,
} from '@scrinium/model';
import { accountId } from '../../platform/ids.js';
import { type Actor, demandAdmin, type Directory } from './directory.js';
import { generatePassword, hashPassword, passwordSchema } from './passwords.js';
import type { Quotas } from './quotas.js';

export type AccountChanges = Partial<Omit<Account, 'format' | 'username' | 'created' | 'emailUnverified'>>;

/** Whoever can open the data folder. */
export const OPERATOR: Actor = { username: SYSTEM_USER, admin: true };

/** What users may change about themselves. The rest decides what they can read. */
const OWN_FIELDS = ['name', 'email', 'language'];

export function blankAccount(username: string): Account {
  const lists = { groups: [], faculty: [], department: [], affiliation: [] };
  return {
    format: 1,
    username,
    name: '',
    email: '',
    admin: false,
    disabled: false,
    ...lists,
    created: new Date().toISOString(),
  };
}

export class Accounts {
  constructor(
    private readonly directory: Directory,
    private readonly catalog: Catalog,
    private readonly secrets: Secrets,
    private readonly quotas: Quotas,
  ) {}

  async list(actor: Actor, page: PageRequest): Promise<Page<Account>> {
    demandAdmin(actor, 'list the accounts');
    return this.catalog.accounts.list(page);
  }

  async read(actor: Actor, username: string): Promise<Account> {
    if (actor.username !== username) demandAdmin(actor, "work with someone else's account");
    const account = await this.catalog.accounts.find(username);
    if (account) return account;
    throw new ScriniumError(
      'not-found',
      `There is no account ${quoted(username)}.`,
      because('account-unknown', { username }),
    );
  }

  /** The name of a person is shown only to those who are signed in. Empty for the others, and where there is none. */
  async nameOf(caller: Caller, username: string): Promise<string> {
    return (accountOf(caller) && (await this.catalog.accounts.find(username))?.name) ?? '';
  }

  /** For anyone who is signed in, so that rights name people and groups that exist. */
  principals(caller: Account, query: PrincipalQuery, client?: Client): Promise<Principal[]> {
    return this.catalog.principals.find(query, caller, client);
  }

  /** Without a password, it cannot sign in until it has one, as from an invitation. */
  async create(
    actor: Actor,
    username: string,
    password: string | undefined,
    details: AccountChanges,
  ): Promise<Account> {
    demandAdmin(actor, 'make accounts');
    parseWith(usernameSchema, username, 'The user name');
    return this.add(
      actor,
      username,
      password === undefined
        ? undefined
        : await hashPassword(parseWith(passwordSchema, password, 'The password')),
      details,
    );
  }

  /** `gavePassword` tells that the actor has just proved theirs. */
  async change(
    actor: Actor,
    username: string,
    changes: AccountChanges,
    gavePassword = false,
  ): Promise<Account> {
    const guarded = Object.keys(changes).filter((field) => !OWN_FIELDS.includes(field));
    if (guarded.length > 0) demandAdmin(actor, `change ${guarded.join(', ')}`);
    if (actor.username === username && (changes.admin === false || changes.disabled)) {
      throw new ScriniumError(
        'conflict',
        'You cannot disable or demote yourself. Ask another admin.',
        because('own-account'),
      );
    }
    return this.directory.changing(async () => {
      const before = await this.read(actor, username);
      const account = await this.checked({ ...before, ...changes });
      // A stolen token or an open browser must not lead to the password by way of the address.
      const isVouchedFor = gavePassword || actor.username !== username;
      if (changes.email !== undefined && isVouchedFor) delete account.emailUnverified;
      else if (account.email !== before.email) account.emailUnverified = true;
      if (account.email !== before.email || account.disabled) await this.secrets.endPasswordLinks(username);
      await this.quotas.demandMargin(actor.username);
      // On enabling too: a sign-in may have been under way, or an older release may have disabled the account.
      if (before.disabled || account.disabled || (before.identity ?? account.identity) !== account.identity)
        await this.secrets.endSessions(username);
      await this.directory.save(actor, 'Changed the account', [account]);
      return account;
    });
  }

  /** Ends the account's sessions, but for `keepSession`. The face must have made sure who the actor is. */
  async setPassword(actor: Actor, username: string, password: string, keepSession?: string): Promise<void> {
    await this.read(actor, username);
    const hash = await hashPassword(parseWith(passwordSchema, password, 'The password'));
    await this.secrets.setPasswordHash(username, hash, keepSession);
  }

  /** Gives `admin` an account and a password if it lacks them. Returns the password if it was generated. */
  async ensureAdmin(chosen: string | undefined): Promise<string | undefined> {
    return this.directory.alone('first start', () => this.provideAdmin(chosen));
  }

  private async provideAdmin(chosen: string | undefined): Promise<string | undefined> {
    if ((await this.catalog.accounts.find(ADMIN)) && (await this.secrets.passwordHash(ADMIN)))
      return undefined;
    const isStored = await this.directory.isTaken(accountId(ADMIN));
    if (isStored && (await this.secrets.passwordHash(ADMIN))) return undefined;
    const password = chosen ?? generatePassword();
    const hash = await hashPassword(password);
    if (isStored) await this.secrets.setPasswordHash(ADMIN, hash);
    else await this.add(OPERATOR, ADMIN, hash, { admin: true });
    return chosen === undefined ? password : undefined;
  }

  /** Older systems take any name as an owner, so an admin may name one who has no account yet. */
  async expectOwner(actor: Actor, username: string): Promise<void> {
    if (username === actor.username) return;
    demandAdmin(actor, "change an object's owner");
    await this.reserve(parseWith(usernameSchema, username, 'The owner'), undefined);
  }

  /** Makes an account for an owner from elsewhere, which cannot sign in until an admin enables it. False if there is one. */
  async reserve(username: string, origin: Origin | undefined): Promise<boolean> {
    if (await this.catalog.accounts.find(username)) return false;
    return this.add(OPERATOR, username, undefined, { disabled: true }, origin).then(
      Boolean,
      (error: unknown) => {
        if (codeOf(error) === 'conflict') return false;
        throw error;
      },
    );
  }

  private async add(
    actor: Actor,
    username: string,
    hash: string | undefined,
    details: AccountChanges,
    origin?: Origin,
  ): Promise<Account> {
    return this.directory.changing(async () => {
      if (await this.directory.isTaken(accountId(username))) {
        throw new ScriniumError(
          'conflict',
          `The account ${username} already exists.`,
          because('account-exists', { username }),
        );
      }
      const account = await this.checked({ ...blankAccount(username), ...details });
      // Secrets can outlive an account when the archive is restored; they must not pass to its namesake.
      await this.secrets.forgetAccount(username);
      // First, because a password without an account opens nothing, while the reverse would block a retry.
      if (hash !== undefined) await this.secrets.setPasswordHash(username, hash);
      await this.directory.save(actor, 'Made the account', [account], [], origin);
      return account;
    });
  }

  private async checked(account: Account): Promise<Account> {
    for (const name of account.groups) {
      if (!(await this.catalog.accounts.findGroup(name))) {
        throw new ScriniumError(
          'invalid-request',
          `There is no group ${quoted(name)}. Make it first.`,
          because('group-unknown', { name }),
        );
      }
    }
    const twin =
      account.identity === undefined
        ? undefined
        : await this.catalog.accounts.findByIdentity(account.identity);
    if (twin && twin.username !== account.username)
      throw new ScriniumError('conflict', `${twin.username} has that identity. Take it from there first.`);
    return { ...account, groups: [...new Set(account.groups)] };
  }
}
