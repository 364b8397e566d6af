import { Controller, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { because, decodeCursor, encodeCursor, ScriniumError } from '@scrinium/model';
import { Links, SignOn, Tokens } from '@scrinium/repository';
import { z } from 'zod';
import { parameterOf, queryOf, type Request, type Response } from '../http/exchange.js';
import { Route } from '../http/route.js';
import { pendingSignOnOf, setPendingSignOn, setSessionCookie } from '../http/session-cookie.js';

const pendingSchema = z.object({
  verifier: z.string(),
  state: z.string(),
  nonce: z.string(),
  next: z.string(),
});

/** OpenID Connect. All that is pending is in the browser's cookie, so it can come back to any machine. */
@ApiExcludeController()
@Controller('api/v1/session/oidc')
export class SignOnController {
  constructor(
    private readonly signOn: SignOn,
    private readonly tokens: Tokens,
    private readonly links: Links,
  ) {}

  @Route('GET', '', 'as-visitor')
  async begin(@Req() request: Request, @Res() response: Response): Promise<void> {
    const { url, pending } = await this.signOn.begin(this.returnUrl);
    const next = parameterOf(request, 'next')?.slice(0, 1000) ?? '';
    setPendingSignOn(response, this.links.base, encodeCursor({ ...pending, next }));
    response.writeHead(303, { Location: url }).end();
  }

  @Route('GET', 'callback', 'as-visitor')
  async finish(@Req() request: Request, @Res() response: Response): Promise<void> {
    const cookie = pendingSignOnOf(request);
    if (!cookie)
      throw new ScriniumError(
        'invalid-request',
        'This sign-in was not begun in this browser, or took too long. Begin it again.',
        because('sign-on-stale'),
      );
    const { next, ...pending } = decodeCursor(cookie, pendingSchema);
    const account = await this.signOn.finish(`${this.returnUrl}?${queryOf(request)}`, pending);
    setPendingSignOn(response, this.links.base);
    setSessionCookie(response, this.links.base, (await this.tokens.startSession(account)).secret);
    // Put after our own address, it can lead to no other site.
    response
      .writeHead(303, { Location: new URL(`${this.links.base}/${next.replace(/^\//, '')}`).href })
      .end();
  }

  private get returnUrl(): string {
    return `${this.links.base}/api/v1/session/oidc/callback`;
  }
}
