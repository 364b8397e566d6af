import { randomUUID } from 'node:crypto';
import type { Secrets } from '@scrinium/catalog';
import { type Account, because, type Mail, ScriniumError } from '@scrinium/model';
import type { Links } from '../../platform/links.js';
import type { Outbox } from '../../platform/outbox.js';
import { type Accounts, OPERATOR } from './accounts.js';
import { demandAdmin } from './directory.js';
import { Throttle } from './throttle.js';
import type { Tokens } from './tokens.js';

const HOUR_SECONDS = 60 * 60;
export const PASSWORD_LINK_SECONDS = { password: HOUR_SECONDS, invitation: 7 * 24 * HOUR_SECONDS };

export interface PasswordLink {
  url: string;
  expires: string | null;
}

/** Links that set a password once: invitations, and the answer to a forgotten one. */
export class PasswordLinks {
  private readonly perAddress = new Throttle(20, HOUR_SECONDS * 1000, 'requests');
  private readonly perName = new Throttle(3, HOUR_SECONDS * 1000, 'requests');

  constructor(
    private readonly accounts: Accounts,
    private readonly tokens: Tokens,
    private readonly secrets: Secrets,
    private readonly outbox: Outbox,
    private readonly links: Links,
  ) {}

  /** `name` is a user name or an address. A task looks it up, so neither the answer nor its time tells whether there is one. */
  async forgot(name: string, language: string, address: string): Promise<void> {
    if (!this.outbox.isOn)
      throw new ScriniumError(
        'not-implemented',
        'This repository sends no mail. Ask an admin for a new password.',
        because('mail-off'),
      );
    for (const [throttle, key] of [
      [this.perAddress, address],
      [this.perName, name.toLowerCase()],
    ] as const) {
      throttle.check(key);
      throttle.charge(key);
    }
    await this.outbox.notify({ about: 'password', name, language });
  }

  /** The admin gets the link too, to pass it on where there is no mail. */
  async invite(caller: Account, username: string): Promise<PasswordLink & { isMailed: boolean }> {
    demandAdmin(caller, 'invite');
    const account = await this.accounts.read(caller, username);
    if (account.disabled)
      throw new ScriniumError(
        'conflict',
        `The account ${username} is disabled.`,
        because('account-disabled'),
      );
    // Or an invitation with a stolen token would be a way round `currentPassword`.
    if (username === caller.username)
      throw new ScriniumError('conflict', 'You cannot invite yourself.', because('own-account'));
    const mail: Mail = {
      id: randomUUID(),
      to: account.email,
      language: account.language ?? caller.language ?? '',
      kind: 'invitation',
      values: { username, by: caller.name || caller.username },
      target: { passwordOf: username },
    };
    const isMailed = account.email !== '' && !account.emailUnverified && (await this.outbox.add([mail]));
    return { ...(await this.issue(account, 'invitation')), isMailed };
  }

  async issue(account: Account, kind: keyof typeof PASSWORD_LINK_SECONDS): Promise<PasswordLink> {
    const { token, secret } = await this.tokens.issueForPassword(account, PASSWORD_LINK_SECONDS[kind]);
    // After the "#", so that it reaches no log.
    return { url: `${this.links.base}/set-password#${secret}`, expires: token.expires };
  }

  /** Gives the account's name. Its sessions and other such links end. */
  async use(secret: string, password: string): Promise<string> {
    const found = await this.tokens.identify(secret, 'password');
    // Removing it is what decides, so that of two requests only one gets on.
    if (!found || !(await this.secrets.revokeToken(found.account.username, found.token.id)))
      throw new ScriniumError(
        'gone',
        'The link has expired, or has been used. Ask for a new one.',
        because('password-link-stale'),
      );
    await this.accounts.setPassword(OPERATOR, found.account.username, password);
    return found.account.username;
  }
}
