import { type ArgumentsHost, Catch, type ExceptionFilter, HttpException } from '@nestjs/common';
import {
  because,
  codeOf,
  type ErrorCode,
  isDiskFull,
  isInColdStorage,
  isOutage,
  ScriniumError,
  traceOf,
} from '@scrinium/model';
import { type Log, type Purges, storageFull } from '@scrinium/repository';
import { headerOf, type Request, type Response } from './exchange.js';

export const STATUS_OF: Record<ErrorCode, number> = {
  'invalid-request': 400,
  'malformed-json': 400,
  'malformed-xml': 400,
  'invalid-query': 400,
  'upload-incomplete': 400,
  unauthenticated: 401,
  'bad-credentials': 401,
  forbidden: 403,
  'cross-site-request': 403,
  'not-found': 404,
  'upload-stalled': 408,
  conflict: 409,
  gone: 410,
  held: 451,
  'precondition-failed': 412,
  'too-large': 413,
  'unsupported-media-type': 415,
  'range-not-satisfiable': 416,
  'checksum-mismatch': 422,
  'unknown-model': 422,
  'model-violation': 422,
  'invalid-datastream': 422,
  'invalid-relation': 422,
  'invalid-member': 422,
  'idempotency-key-reused': 422,
  'invalid-bag': 422,
  'invalid-delivery': 422,
  'invalid-sheet': 422,
  'invalid-source': 422,
  'query-limit': 422,
  undecodable: 422,
  'too-many-attempts': 429,
  internal: 500,
  damaged: 500,
  'invalid-setup': 500,
  'not-implemented': 501,
  unavailable: 503,
  busy: 503,
  interrupted: 503,
  'index-behind': 503,
  'storage-full': 507,
  'quota-exceeded': 507,
};

/** How a face shows an error. `status` is the usual one for its code. */
export type ErrorFormat = (
  error: ScriniumError,
  status: number,
) => { status: number; type: string; body: string };

/** Turns every error into the answer of the face that was called. */
@Catch()
export class ErrorFilter implements ExceptionFilter {
  constructor(
    private readonly faceAt: (path: string) => ErrorFormat,
    private readonly pages: { sendProblem(response: Response, error: ScriniumError, status: number): void },
    private readonly purges: Purges,
    private readonly log: Log,
  ) {}

  async catch(caught: unknown, host: ArgumentsHost): Promise<void> {
    const request = host.switchToHttp().getRequest<Request>();
    const response = host.switchToHttp().getResponse<Response>();
    try {
      this.answer(await this.purges.explain(caught), request, response);
    } catch (error) {
      // Nest does not wait for a filter, so this would end the process.
      this.log(`An error could not be answered: ${traceOf(error)}`, { requestId: request.id });
      response.destroy();
    }
  }

  private answer(thrown: unknown, request: Request, response: Response): void {
    const error = asScriniumError(thrown);
    if (error.code === 'interrupted' && response.destroyed) return;
    const { code, facts } = error;
    if (STATUS_OF[code] >= 500 && !['busy', 'not-implemented', 'quota-exceeded'].includes(code))
      this.log(`${request.method ?? ''} ${request.path} failed: ${traceOf(thrown)}`, {
        requestId: request.id,
      });
    if (response.headersSent) {
      // The only way left to tell the caller that the answer is not whole.
      response.destroy();
      return;
    }
    const { status, type, body } = this.faceAt(request.path)(error, STATUS_OF[code]);
    response.setHeader('Cache-Control', 'private, no-store');
    if (status === 401) response.setHeader('WWW-Authenticate', challenge(request));
    if (status === 416) response.setHeader('Content-Range', `bytes */${String(facts.size)}`);
    if (typeof facts.retryAfter === 'number') response.setHeader('Retry-After', facts.retryAfter);
    if (isNavigation(request)) {
      // They may have been set for the file that was asked for.
      for (const name of ['Content-Disposition', 'Content-Length']) response.removeHeader(name);
      this.pages.sendProblem(response, error, status);
    } else
      response
        .writeHead(status, { 'Content-Type': type, 'Content-Length': Buffer.byteLength(body) })
        .end(body);
  }
}

/** A person's browser going to the address. Accept alone does not tell, as Java's client asks for HTML too. */
function isNavigation(request: Request): boolean {
  const destination = headerOf(request, 'sec-fetch-dest');
  // Browsers send Sec-Fetch-Dest only over HTTPS and to localhost.
  const isDocument = destination
    ? destination === 'document'
    : headerOf(request, 'upgrade-insecure-requests') === '1';
  return request.method === 'GET' && isDocument && /^text\/html\b/.test(request.headers.accept ?? '');
}

function asScriniumError(thrown: unknown): ScriniumError {
  if (thrown instanceof ScriniumError) return thrown;
  if (isDiskFull(thrown)) return storageFull();
  if (isInColdStorage(thrown))
    return new ScriniumError(
      'unavailable',
      'A file that this needs is archived in cold storage. Ask an administrator to restore it.',
      because('cold-storage'),
    );
  if (isOutage(thrown))
    return new ScriniumError(
      'unavailable',
      'The database or the storage does not answer. Try again shortly.',
      { retryAfter: 5 },
    );
  // PostgreSQL's refusal of a NUL in a name that was looked up.
  if (codeOf(thrown) === '22021')
    return new ScriniumError('invalid-request', 'The request holds a NUL character.');
  if (thrown instanceof HttpException && thrown.getStatus() < 500) {
    return new ScriniumError(thrown.getStatus() === 404 ? 'not-found' : 'invalid-request', thrown.message);
  }
  return new ScriniumError('internal', 'Something went wrong in the server. Its log has the cause.');
}

/** Offering Basic to a page's own requests would open the browser's password dialogue over it. */
function challenge(request: Request): string {
  const fromPage = headerOf(request, 'sec-fetch-site') && headerOf(request, 'sec-fetch-dest') !== 'document';
  return fromPage ? 'Bearer realm="Scrinium"' : 'Basic realm="Scrinium", charset="UTF-8"';
}
