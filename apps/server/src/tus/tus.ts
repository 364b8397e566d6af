import { Readable } from 'node:stream';
import { Injectable } from '@nestjs/common';
import { type Account, type ErrorCode, isRecord, ScriniumError } from '@scrinium/model';
import { Links, ResumableUploads, Settings, Staging } from '@scrinium/repository';
import { MemoryLocker, Server } from '@tus/server';
import { declaredLength, hasBody, openBody } from '../http/body.js';
import type { Request, Response } from '../http/exchange.js';
import { TusStore } from './tus-store.js';

export const UPLOADS_PATH = '/api/v1/uploads';
const VERSION = '1.0.0';
const PATCH_TYPE = 'application/offset+octet-stream';
const CODES = new Map<number, ErrorCode>([
  [404, 'not-found'],
  [409, 'conflict'],
  [410, 'gone'],
  [413, 'too-large'],
  [500, 'busy'],
]);

const refusal = (status: number, text: string) =>
  new ScriniumError(CODES.get(status) ?? 'invalid-request', `${text.trim()}.`);

/** The library answers 400 to these, where the protocol asks for 412 and 415. */
function checkHeaders({ method, headers }: Request): void {
  if (method !== 'OPTIONS' && headers['tus-resumable'] !== VERSION)
    throw new ScriniumError('precondition-failed', `Tus-Resumable must be ${VERSION}.`);
  if (method === 'PATCH' && headers['content-type'] !== PATCH_TYPE)
    throw new ScriniumError('unsupported-media-type', `Content-Type must be ${PATCH_TYPE}.`);
}

/** Hands requests to the tus library, under our limits and with our errors. */
@Injectable()
export class Tus {
  private readonly locker = new MemoryLocker();

  constructor(
    private readonly uploads: ResumableUploads,
    private readonly staging: Staging,
    private readonly settings: Settings,
    private readonly links: Links,
  ) {}

  async handle(request: Request, response: Response, id = ''): Promise<void> {
    const caller = request.caller as Account;
    const { uploadBytes, stallSeconds } = this.settings.limits;
    response.setHeader('Tus-Resumable', VERSION).setHeader('Tus-Version', VERSION);
    checkHeaders(request);
    if (id) await this.uploads.find(caller, id);
    if (hasBody(request)) await this.staging.checkRoom(declaredLength(request));

    const body = hasBody(request) ? openBody(request, stallSeconds, () => undefined) : undefined;
    const server = new Server({
      path: UPLOADS_PATH,
      datastore: new TusStore(this.uploads, caller),
      locker: this.locker,
      maxSize: uploadBytes,
      // A client that comes back after a lost connection takes over from its old request.
      lockDrainTimeout: 200,
      // A path alone, so that it holds under whichever name the server was reached.
      generateUrl: (_request, upload) => new URL(this.links.upload(upload.id)).pathname,
      onResponseError: (_request, error: unknown) => {
        const isOfTus = isRecord(error) && typeof error.status_code === 'number';
        throw (
          body?.errored ??
          (isOfTus ? refusal(Number(error.status_code), String(error.body)) : (error as Error))
        );
      },
    });
    const headers = Object.entries(request.headers).filter(([name]) => /^(tus-|upload-|content-)/.test(name));
    const answer = await server.handleWeb(
      new globalThis.Request(`http://localhost${UPLOADS_PATH}/${id}`, {
        method: request.method,
        headers: headers.map(([name, value]): [string, string] => [name, String(value)]),
        body: body && (Readable.toWeb(body) as ReadableStream),
        duplex: 'half',
      }),
    );
    if (!answer.ok) throw refusal(answer.status, await answer.text());
    const own = [...answer.headers].filter(([name]) => /^(tus-|upload-|location)/.test(name));
    response.writeHead(answer.status, Object.fromEntries(own)).end();
  }
}
