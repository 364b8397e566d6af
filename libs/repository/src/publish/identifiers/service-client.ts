// One request to DataCite or a Handle server, within limits of time and size.
import { X509Certificate } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { type IncomingMessage, request as httpRequest } from 'node:http';
import { request as httpsRequest, type RequestOptions } from 'node:https';
import { checkServerIdentity } from 'node:tls';
import { codeOf, LAST_RETRY_MS, messageOf, writableText } from '@scrinium/model';
import { VERSION } from '../../platform/package-root.js';
import type { RegistrationService } from '../../platform/registration-settings.js';

/** DataCite answers with the whole record, twice. */
const MAX_ANSWER_BYTES = 32 * 1024 * 1024;
const MAX_FAULT_LENGTH = 400;
const THROTTLED_MS = 60_000;

export interface Answer {
  status: number;
  /** Undefined if it is not JSON. */
  json: unknown;
}

export class ServiceError extends Error {
  constructor(
    message: string,
    /** `refused` if the same request would be refused again. */
    readonly kind: 'refused' | 'failed' = 'failed',
    /** How long the service has asked to be left alone. */
    readonly waitMs?: number,
  ) {
    super(message);
  }
}

/** Both services take the slash after the prefix as it is. */
export const inPath = (identifier: string): string => identifier.split('/').map(encodeURIComponent).join('/');

/** The header holds seconds or a date. */
export function retryAfterMs(header: string | undefined, now: number): number | undefined {
  const ms = /^\d+$/.test(header ?? '') ? Number(header) * 1000 : Date.parse(header ?? '') - now;
  return Number.isNaN(ms) ? undefined : Math.min(Math.max(ms, 0), LAST_RETRY_MS);
}

/** Not `fetch`, which cannot be given a certificate. It follows no redirect, so the password goes nowhere else. */
export class ServiceClient {
  private readonly credentials: string;

  constructor(
    private readonly name: string,
    private readonly service: RegistrationService,
    user = service.user,
  ) {
    this.credentials = Buffer.from(`${user}:${service.password}`).toString('base64');
  }

  async send(
    method: 'PUT' | 'DELETE',
    path: string,
    signal: AbortSignal,
    body?: { type: string; json: object },
  ): Promise<Answer> {
    signal.throwIfAborted();
    const { seconds } = this.service;
    const attempt = new AbortController();
    const abort = () => attempt.abort();
    const deadline = setTimeout(abort, seconds * 1000);
    signal.addEventListener('abort', abort);
    try {
      const response = await this.request(method, path, attempt.signal, body);
      const { statusCode: status = 0, headers } = response;
      const waitMs = retryAfterMs(headers['retry-after'], Date.now());
      if (status === 429 || (status === 503 && waitMs !== undefined))
        throw new ServiceError(`${this.name} is busy (${status}).`, 'failed', waitMs ?? THROTTLED_MS);
      return { status, json: await this.read(response) };
    } catch (error) {
      signal.throwIfAborted();
      if (error instanceof ServiceError) throw error;
      if (attempt.signal.aborted) throw new ServiceError(`${this.name} gave no answer within ${seconds} s.`);
      throw new ServiceError(`${this.name} cannot be reached: ${codeOf(error) ?? messageOf(error)}.`);
    } finally {
      clearTimeout(deadline);
      signal.removeEventListener('abort', abort);
      abort();
    }
  }

  /** For an answer that is no success. `fault` is in the service's words, which may repeat what it was sent. */
  errorOf({ status }: Answer, fault: string | undefined): ServiceError {
    const words = writableText(fault ?? '')
      .replaceAll(this.credentials, '…')
      .replaceAll(this.service.password, '…')
      .slice(0, MAX_FAULT_LENGTH)
      .toWellFormed();
    return new ServiceError(
      `${this.name} answered ${status}${words ? `: ${words}` : '.'}`,
      [400, 413, 422].includes(status) ? 'refused' : 'failed',
    );
  }

  private async request(
    method: string,
    path: string,
    signal: AbortSignal,
    body: { type: string; json: object } | undefined,
  ): Promise<IncomingMessage> {
    const url = new URL(this.service.url + path);
    const options: RequestOptions = {
      method,
      signal,
      agent: false,
      headers: {
        Authorization: `Basic ${this.credentials}`,
        'User-Agent': `Scrinium/${VERSION}`,
        ...(body && { 'Content-Type': body.type }),
      },
      ...(await this.trust()),
    };
    return new Promise((resolve, reject) => {
      (url.protocol === 'https:' ? httpsRequest : httpRequest)(url, options, resolve)
        .on('error', reject)
        .end(body && JSON.stringify(body.json));
    });
  }

  /** A server's own certificate often names no host. That very certificate is proof enough; any other must name it. */
  private async trust(): Promise<RequestOptions> {
    if (this.service.certificate === undefined) return {};
    const ca = await readFile(this.service.certificate);
    const { fingerprint256 } = new X509Certificate(ca);
    return {
      ca,
      checkServerIdentity: (host, shown) =>
        shown.fingerprint256 === fingerprint256 ? undefined : checkServerIdentity(host, shown),
    };
  }

  private async read(response: IncomingMessage): Promise<unknown> {
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of response as AsyncIterable<Buffer>) {
      size += chunk.length;
      if (size > MAX_ANSWER_BYTES) throw new ServiceError(`${this.name} answered with more than 32 MiB.`);
      chunks.push(chunk);
    }
    try {
      return JSON.parse(Buffer.concat(chunks).toString());
    } catch {
      return undefined;
    }
  }
}
