import { randomBytes, randomUUID } from 'node:crypto';
import type { Catalog, Secrets } from '@scrinium/catalog';
import { type Account, quoted, ScriniumError, type Token } from '@scrinium/model';
import { digestOf } from '@scrinium/ocfl';

export const SESSION_SECONDS = 7 * 24 * 60 * 60;

export interface IssuedToken {
  token: Token;
  /** Shown once; only its hash is kept. */
  secret: string;
}

/** API tokens and sessions. */
export class Tokens {
  constructor(
    private readonly catalog: Catalog,
    private readonly secrets: Secrets,
  ) {}

  async issue(account: Account, name: string, expires: string | undefined): Promise<IssuedToken> {
    if (expires !== undefined && Date.parse(expires) <= Date.now()) {
      throw new ScriniumError('invalid-request', `The token would already have expired, at ${expires}.`);
    }
    return this.add(account, 'api', name, expires === undefined ? undefined : Date.parse(expires));
  }

  async startSession(account: Account): Promise<IssuedToken> {
    return this.add(account, 'session', '', Date.now() + SESSION_SECONDS * 1000);
  }

  /** Undefined if the secret is unknown, revoked or expired, or its account is disabled. */
  async identify(
    secret: string,
    kind: Token['kind'],
  ): Promise<{ account: Account; token: Token } | undefined> {
    const token = await this.secrets.findToken(digestOf(secret, 'sha256'));
    if (token?.kind !== kind || (token.expires !== null && Date.parse(token.expires) <= Date.now()))
      return undefined;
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
    expires?: number,
  ): Promise<IssuedToken> {
    const secret = `scr_${randomBytes(32).toString('base64url')}`;
    const token = {
      hash: digestOf(secret, 'sha256'),
      id: randomUUID(),
      kind,
      username,
      name,
      created: new Date().toISOString(),
      expires: expires === undefined ? null : new Date(expires).toISOString(),
    };
    await this.secrets.addToken(token);
    return { token, secret };
  }
}
