import { isUtf8 } from 'node:buffer';
import {
  type CanActivate,
  createParamDecorator,
  type ExecutionContext,
  Injectable,
  SetMetadata,
} from '@nestjs/common';
import { accountOf, ScriniumError } from '@scrinium/model';
import { Links, ShareLinks, SignIn, Tokens } from '@scrinium/repository';
import { isPhaidraPath, type Request } from './exchange.js';
import {
  checkCsrfToken,
  csrfTokenOf,
  isFromOtherSite,
  sessionSecretOf,
  xsrfTokenOf,
} from './session-cookie.js';
import { VisitorQueue } from './visitors/visitor-queue.js';

/**
 * Who may reach a route; what they may do there is for the use case to decide. `as-visitor` reads no credentials,
 * and `anyone-reading` is for a POST that changes nothing.
 */
export type AccessLevel = 'as-visitor' | 'anyone' | 'anyone-reading' | 'signed-in';

const LEVEL = 'scrinium:access';
const SAFE_METHODS = ['GET', 'HEAD', 'OPTIONS'];

export const Allow = (level: AccessLevel) => SetMetadata(LEVEL, level);

/** The caller's account; undefined for a visitor. */
export const Who = createParamDecorator(
  (_data: unknown, context: ExecutionContext) => context.switchToHttp().getRequest<Request>().caller,
);

/** Finds out who is calling. A route that declares no access level is closed. */
@Injectable()
export class AccessGuard implements CanActivate {
  constructor(
    private readonly signIn: SignIn,
    private readonly tokens: Tokens,
    private readonly shareLinks: ShareLinks,
    private readonly links: Links,
    private readonly visitorQueue: VisitorQueue,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const level = Reflect.getMetadata(LEVEL, context.getHandler()) as AccessLevel | undefined;
    if (!level) throw new ScriniumError('forbidden', 'This route declares no access level, so it is closed.');
    const request = context.switchToHttp().getRequest<Request>();
    request.visitorQueue = this.visitorQueue;
    if (level === 'as-visitor') {
      Object.assign(request, VISITOR);
      return true;
    }
    const writes = level !== 'anyone-reading' && !SAFE_METHODS.includes(request.method ?? '');
    const { authorization } = request.headers;
    // Browsers repeat cookies and Basic credentials by themselves, but never a token in a header.
    const hasToken = authorization
      ? /^bearer /i.test(authorization)
      : Boolean(request.headers['x-xsrf-token']);
    if (writes && !hasToken && isFromOtherSite(request, this.links.base))
      throw new ScriniumError(
        'cross-site-request',
        "Another site's page can write only with a bearer token, or with X-XSRF-TOKEN.",
      );

    // A share link is for reading, and so counts only where a visitor could ask.
    const { caller, proof } = await (writes || level === 'signed-in'
      ? this.signedIn(request)
      : this.identify(request));
    request.caller = caller;
    request.proof = proof;
    if (writes && request.proof.by === 'session' && level === 'signed-in')
      checkCsrfToken(request, request.proof.csrfToken);
    if (level === 'signed-in' && !request.caller) {
      throw new ScriniumError(
        'unauthenticated',
        'Sign in first: send HTTP Basic, a bearer token or a session cookie.',
      );
    }
    // Without its CSRF token, a session counts for nothing in a write that anyone may make.
    if (writes && request.proof.by === 'session' && level === 'anyone') Object.assign(request, VISITOR);
    return true;
  }

  /** A request that lasts can ask again. */
  async identify(request: Request): Promise<Identity> {
    const identity = await this.signedIn(request);
    const { shareToken } = request;
    return shareToken
      ? { ...identity, caller: await this.shareLinks.admit(accountOf(identity.caller), shareToken) }
      : identity;
  }

  private signedIn(request: Request): Promise<Identity> {
    const { authorization } = request.headers;
    // Some of Fedora's clients send an empty name and password when they have none.
    return authorization && authorization !== 'Basic Og=='
      ? this.byHeader(authorization, request)
      : this.bySession(request);
  }

  private async byHeader(header: string, request: Request): Promise<Identity> {
    const [, scheme = '', value = ''] = /^(\w+) +(\S+)$/.exec(header) ?? [];
    if (scheme.toLowerCase() === 'basic') {
      const [username = '', ...password] = decodeBasic(value).split(':');
      const caller = await this.signIn.withPassword(username, password.join(':'), request.address);
      return { caller, proof: { by: 'password' } };
    }
    if (scheme.toLowerCase() !== 'bearer') {
      throw new ScriniumError('bad-credentials', 'The Authorization header must be "Basic …" or "Bearer …".');
    }
    const found = await this.tokens.identify(value, 'api');
    if (!found) throw new ScriniumError('bad-credentials', 'The token is unknown, revoked or expired.');
    return { caller: found.account, proof: { by: 'token' } };
  }

  /** A session that has ended counts as none, so that what is public stays readable. */
  private async bySession(request: Request): Promise<Identity> {
    const xsrf = xsrfTokenOf(request, this.links.base);
    const own = xsrf?.isCookie === false ? undefined : sessionSecretOf(request);
    const secret = own ?? xsrf?.secret;
    const found = secret ? await this.tokens.identify(secret, 'session') : undefined;
    if (!secret || !found) return VISITOR;
    // PHAIDRA's clients know no CSRF token; only their origin is checked.
    if (!own && (!xsrf?.isCookie || isPhaidraPath(request.path)))
      return { caller: found.account, proof: { by: 'token' } };
    return {
      caller: found.account,
      proof: {
        by: 'session',
        id: found.token.id,
        csrfToken: csrfTokenOf(secret),
      },
    };
  }
}

type Identity = Pick<Request, 'caller' | 'proof'>;

const VISITOR: Identity = { caller: undefined, proof: { by: 'none' } };

/** RFC 7617 asks for UTF-8, but some clients, Python's requests among them, send Latin-1. */
function decodeBasic(value: string): string {
  const bytes = Buffer.from(value, 'base64');
  return bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
}
