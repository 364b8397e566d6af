import type { Catalog } from '@scrinium/catalog';
import {
  type Account,
  because,
  isRecord,
  labelFrom,
  messageOf,
  ScriniumError,
  UNIT_KINDS,
  usernameSchema,
  userPrincipal,
} from '@scrinium/model';
import { digestOf } from '@scrinium/ocfl';
import type { ClientAuth, Configuration } from 'openid-client';
import { accountId } from '../../platform/ids.js';
import type { Log } from '../../platform/log.js';
import type { Settings } from '../../platform/settings.js';
import { blankAccount, OPERATOR } from './accounts.js';
import type { Directory } from './directory.js';

/** What the browser keeps between leaving and coming back. */
export interface Pending {
  verifier: string;
  state: string;
  nonce: string;
}

type Claims = Record<string, unknown>;
type OpenIdClient = typeof import('openid-client');

/** Sends the secret in a way that the provider's discovery document offers. Basic is the standard's default. */
function clientAuthOf(client: OpenIdClient, secret: string | undefined): ClientAuth {
  if (secret === undefined) return client.None();
  const methods = Object.entries({
    client_secret_basic: client.ClientSecretBasic,
    client_secret_post: client.ClientSecretPost,
    client_secret_jwt: client.ClientSecretJwt,
  });
  return (server, ...request) => {
    const offered = methods.find(([name]) => server.token_endpoint_auth_methods_supported?.includes(name));
    // eslint-disable-next-line @typescript-eslint/no-confusing-void-expression -- signing a JWT gives a promise, which the library awaits
    return (offered?.[1] ?? client.ClientSecretBasic)(secret)(server, ...request);
  };
}

/** The library has the status on the error if the answer had a challenge, and otherwise on its cause. */
function statusOf(error: unknown): unknown {
  return isRecord(error) ? (error.status ?? statusOf(error.cause)) : undefined;
}

/** Signing in through an OpenID Connect provider, by the code flow with PKCE. */
export class SignOn {
  private configuration: Configuration | undefined;

  constructor(
    private readonly settings: Settings['oidc'],
    private readonly directory: Directory,
    private readonly catalog: Catalog,
    private readonly log: Log,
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
      claims = { ...(stated && (await this.userInfo(tokens.access_token, stated.sub))), ...stated };
    } catch (error) {
      const reason = isRecord(error) && typeof error.error === 'string' ? error.error : messageOf(error);
      // Not a 401, at which the browser would ask for a password.
      throw new ScriniumError(
        'forbidden',
        `Signing in through the provider failed: ${reason}.`,
        because('sign-on-refused'),
      );
    }
    return this.accountFor(claims);
  }

  /**
   * Some providers give access tokens that their own UserInfo refuses, and the ID token is proof enough. Any other
   * failure ends the sign-in, which would otherwise take away the account's groups for a passing fault.
   */
  private async userInfo(accessToken: string, subject: string): Promise<Claims> {
    const { client, configuration } = await this.provider();
    if (!this.settings?.asksUserInfo || !configuration.serverMetadata().userinfo_endpoint) return {};
    return client.fetchUserInfo(configuration, accessToken, subject).catch((error: unknown) => {
      const status = statusOf(error);
      if (status !== 401 && status !== 403) throw error;
      this.log(
        `The sign-in provider's UserInfo answered ${status}, so only the ID token's claims count. SCRINIUM_OIDC_USERINFO=false stops asking it.`,
        { level: 'warn' },
      );
      return {};
    });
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
      if (known?.disabled)
        throw new ScriniumError(
          'forbidden',
          `The account ${known.username} is disabled.`,
          because('account-disabled'),
        );
      const account: Account = {
        ...(known ?? {
          ...blankAccount(await this.freeName(values('username')[0] ?? '', identity)),
          may: this.settings?.may,
        }),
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
      if (!usernameSchema.safeParse(name).success || (await this.directory.isTaken(accountId(name))))
        continue;
      // The rule of an imported object means someone of that name at its source.
      if (!(await this.catalog.archived.isNamed(userPrincipal(name), 'imported'))) return name;
    }
    throw new ScriniumError('conflict', `The account ${marked} is someone else's. Ask an admin.`);
  }

  /** Looked up when it is first needed, so that the server starts while the provider is down. */
  private async provider() {
    if (!this.settings) throw new ScriniumError('not-found', 'No OpenID Connect provider is set up.');
    const { issuer, clientId, clientSecret, scope } = this.settings;
    const client = await import('openid-client');
    const proof = clientAuthOf(client, clientSecret);
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- the settings allow http only on loopback
    const execute = issuer.startsWith('http:') ? [client.allowInsecureRequests] : [];
    this.configuration ??= await client
      .discovery(new URL(issuer), clientId, undefined, proof, { execute, timeout: 15 })
      .catch((error: unknown) => {
        throw new ScriniumError(
          'unavailable',
          `The sign-in provider cannot be reached: ${messageOf(error)}.`,
          because('sign-on-unreachable'),
        );
      });
    return { client, configuration: this.configuration, scope };
  }
}
