import type { Catalog } from '@scrinium/catalog';
import {
  type Account,
  isRecord,
  labelFrom,
  messageOf,
  ScriniumError,
  UNIT_KINDS,
  usernameSchema,
} from '@scrinium/model';
import { digestOf } from '@scrinium/ocfl';
import type { Configuration } from 'openid-client';
import { accountId } from '../archive/ids.js';
import type { Settings } from '../settings.js';
import { blankAccount, OPERATOR } from './accounts.js';
import type { Directory } from './directory.js';

/** What the browser keeps between leaving and coming back. */
export interface Pending {
  verifier: string;
  state: string;
  nonce: string;
}

type Claims = Record<string, unknown>;

/** Signing in through an OpenID Connect provider, by the code flow with PKCE. */
export class SignOn {
  private configuration: Configuration | undefined;

  constructor(
    private readonly settings: Settings['oidc'],
    private readonly directory: Directory,
    private readonly catalog: Catalog,
  ) {}

  async begin(returnUrl: string): Promise<{ url: string; pending: Pending }> {
    const { client, configuration, scope } = await this.provider();
    const pending = {
      verifier: client.randomPKCECodeVerifier(),
      state: client.randomState(),
      nonce: client.randomNonce(),
    };
    const url = client.buildAuthorizationUrl(configuration, {
      redirect_uri: returnUrl,
      scope,
      state: pending.state,
      nonce: pending.nonce,
      code_challenge: await client.calculatePKCECodeChallenge(pending.verifier),
      code_challenge_method: 'S256',
    });
    return { url: url.href, pending };
  }

  async finish(calledUrl: string, { verifier, state, nonce }: Pending): Promise<Account> {
    const { client, configuration } = await this.provider();
    let claims: Claims;
    try {
      const checks = {
        pkceCodeVerifier: verifier,
        expectedState: state,
        expectedNonce: nonce,
        idTokenExpected: true,
      };
      const tokens = await client.authorizationCodeGrant(configuration, new URL(calledUrl), checks);
      const stated = tokens.claims();
      const hasMore = stated && configuration.serverMetadata().userinfo_endpoint !== undefined;
      claims = {
        ...(hasMore && (await client.fetchUserInfo(configuration, tokens.access_token, stated.sub))),
        ...stated,
      };
    } catch (error) {
      const reason = isRecord(error) && typeof error.error === 'string' ? error.error : messageOf(error);
      // Not a 401, at which the browser would ask for a password.
      throw new ScriniumError('forbidden', `Signing in through the provider failed: ${reason}.`);
    }
    return this.accountFor(claims);
  }

  /** Known by issuer and subject alone. A name or an email that is the same never makes it an existing account. */
  private accountFor(claims: Claims): Promise<Account> {
    const identity = `${String(claims.iss)} ${String(claims.sub)}`;
    const values = (field: string): string[] => {
      const name = this.settings?.claims[field] ?? '';
      const value =
        claims[name] ??
        name.split('.').reduce<unknown>((inner, key) => (isRecord(inner) ? inner[key] : undefined), claims);
      return [value]
        .flat()
        .flatMap((one) => (typeof one === 'string' && labelFrom(one).slice(0, 256)) || [])
        .slice(0, 1000);
    };
    return this.directory.changing(async () => {
      const known = await this.catalog.accounts.findByIdentity(identity);
      if (known?.disabled) throw new ScriniumError('forbidden', `The account ${known.username} is disabled.`);
      const account: Account = {
        ...(known ?? blankAccount(await this.freeName(values('username')[0] ?? '', identity))),
        identity,
        name: values('name')[0] ?? known?.name ?? '',
        email: values('email')[0] ?? known?.email ?? '',
        claimedGroups: values('groups'),
        ...Object.fromEntries(UNIT_KINDS.map((kind) => [kind, values(kind)])),
      };
      await this.directory.save(OPERATOR, 'Signed in through the provider', [account]);
      return account;
    });
  }

  private async freeName(wanted: string, identity: string): Promise<string> {
    const marked = `${wanted.replace(/[^\w.@+-]|^[\W_]+/g, '').slice(0, 100) || 'user'}.${digestOf(identity, 'sha256').slice(0, 8)}`;
    for (const name of [wanted, marked]) {
      if (usernameSchema.safeParse(name).success && !(await this.directory.isTaken(accountId(name))))
        return name;
    }
    throw new ScriniumError('conflict', `The account ${marked} is someone else's. Ask an admin.`);
  }

  /** Looked up when it is first needed, so that the server starts while the provider is down. */
  private async provider() {
    if (!this.settings) throw new ScriniumError('not-found', 'No OpenID Connect provider is set up.');
    const { issuer, clientId, clientSecret, scope } = this.settings;
    const client = await import('openid-client');
    const proof = clientSecret === undefined ? client.None() : client.ClientSecretBasic(clientSecret);
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- the settings allow http only on loopback
    const execute = issuer.startsWith('http:') ? [client.allowInsecureRequests] : [];
    this.configuration ??= await client
      .discovery(new URL(issuer), clientId, undefined, proof, { execute, timeout: 15 })
      .catch((error: unknown) => {
        throw new ScriniumError(
          'unavailable',
          `The sign-in provider cannot be reached: ${messageOf(error)}.`,
        );
      });
    return { client, configuration: this.configuration, scope };
  }
}
