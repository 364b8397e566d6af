import { randomUUID } from 'node:crypto';
import type { Catalog, Secrets } from '@scrinium/catalog';
import { type Account, quoted, ScriniumError, type Token } from '@scrinium/model';
import { expiryOf, hasExpired, hashOfSecret, newSecret } from './secret.js';

export const SESSION_SECONDS = 7 * 24 * 60 * 60;

const inSeconds = (seconds: number): string => new Date(Date.now() + seconds * 1000).toISOString();

export interface IssuedToken {
  token: Token;
  /** Shown once; only its hash is kept. */
  secret: string;
}

/** API tokens, sessions, and the tokens of links that set a password. */
export class Tokens {
  constructor(
    private readonly catalog: Catalog,
    private readonly secrets: Secrets,
  ) {}

  async issue(account: Account, name: string, expires: string | undefined): Promise<IssuedToken> {
    return this.add(account, 'api', name, expiryOf(expires, 'token'));
  }

  async startSession(account: Account): Promise<IssuedToken> {
    return this.add(account, 'session', '', inSeconds(SESSION_SECONDS));
  }

  async issueForPassword(account: Account, seconds: number): Promise<IssuedToken> {
    return this.add(account, 'password', '', inSeconds(seconds));
  }

  /** Undefined if the secret is unknown, revoked or expired, or its account is disabled. */
  async identify(
    secret: string,
    kind: Token['kind'],
  ): Promise<{ account: Account; token: Token } | undefined> {
    const token = await this.secrets.findToken(hashOfSecret(secret));
    if (token?.kind !== kind || hasExpired(token)) return undefined;
    const account = await this.catalog.accounts.find(token.username);
    return account && !account.disabled ? { account, token } : undefined;
  }

  async list(account: Account): Promise<Token[]> {
    return this.secrets.apiTokensOf(account.username);
  }

  async revoke(account: Account, id: string): Promise<void> {
    if (await this.secrets.revokeToken(account.username, id)) return;
    throw new ScriniumError('not-found', `${account.username} has no token with the id ${quoted(id)}.`);
  }

  private async add(
    { username }: Account,
    kind: Token['kind'],
    name: string,
    expires: string | null,
  ): Promise<IssuedToken> {
    const { secret, hash } = newSecret('scr');
    const token = {
      hash,
      id: randomUUID(),
      kind,
      username,
      name,
      created: new Date().toISOString(),
      expires,
    };
    await this.secrets.addToken(token);
    return { token, secret };
  }
}
