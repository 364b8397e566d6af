import { type IncomingMessage, request as httpRequest } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { isIPv6 } from 'node:net';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, type ErrorCode, messageOf, ScriniumError } from '@scrinium/model';
import type { Job, Progress } from '@scrinium/repository';
import type { Command } from 'commander';
import { askPassword } from './ask-password.js';

export interface ClientOptions {
  url?: string;
  user?: string;
  token?: string;
}

export interface Sending {
  query?: Record<string, string | undefined>;
  headers?: Record<string, string>;
  body?: Readable;
  json?: unknown;
}

export function withClientOptions(command: Command): Command {
  return command
    .option('--url <url>', 'the server; by default SCRINIUM_URL, or where "scrinium serve" would listen')
    .option(
      '--user <name[:password]>',
      'by default SCRINIUM_USER; the password is SCRINIUM_PASSWORD, or is asked for',
    )
    .option('--token <token>', 'an API token; by default SCRINIUM_TOKEN');
}

/** A server's refusal. */
export class Refusal extends ScriniumError {
  constructor({ code, detail, ...facts }: { code: ErrorCode; detail: string }) {
    super(code, detail, facts);
  }
}

/** Talks to a server's REST API. It uses node:http, as fetch gives up on a slow answer and holds what it sends. */
export class Client {
  private constructor(
    readonly base: string,
    private readonly headers: Record<string, string>,
  ) {}

  static async from(options: ClientOptions): Promise<Client> {
    const env = (name: string) => process.env[`SCRINIUM_${name}`]?.trim() || undefined;
    const host = env('HOST')?.replace(/^(0\.0\.0\.0|::)$/, 'localhost') ?? '127.0.0.1';
    const base =
      options.url ?? env('URL') ?? `http://${isIPv6(host) ? `[${host}]` : host}:${env('PORT') ?? 8080}`;
    if (!/^https?:\/\//i.test(base) || !URL.canParse(base))
      throw new ScriniumError(
        'invalid-request',
        `The server's address must be an http or https URL, not ${base}.`,
      );
    const token = options.token ?? (options.user === undefined ? env('TOKEN') : undefined);
    const user = options.user ?? env('USER');
    const headers: Record<string, string> = {};
    if (token !== undefined) headers.Authorization = `Bearer ${token}`;
    else if (user !== undefined) {
      const pair = user.includes(':') ? user : `${user}:${env('PASSWORD') ?? (await askPassword(false))}`;
      headers.Authorization = `Basic ${Buffer.from(pair).toString('base64')}`;
    }
    return new Client(base.replace(/(\/api\/v1)?\/*$/, ''), headers);
  }

  /** Sends a request, and throws unless the answer is a success. */
  async send(
    method: string,
    path: string,
    { query = {}, headers, body, json }: Sending = {},
  ): Promise<IncomingMessage> {
    const url = new URL(`${this.base}/api/v1/${path}`);
    for (const [name, value] of Object.entries(query))
      if (value !== undefined) url.searchParams.set(name, value);
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      const open = url.protocol === 'https:' ? httpsRequest : httpRequest;
      const request = open(
        url,
        {
          method,
          headers: {
            ...this.headers,
            ...(json !== undefined && { 'Content-Type': 'application/json' }),
            ...headers,
          },
        },
        resolve,
      );
      request.on('error', (error) =>
        reject(
          new ScriniumError(
            'interrupted',
            `The server at ${this.base} cannot be reached: ${codeOf(error) ?? messageOf(error)}.`,
          ),
        ),
      );
      if (body === undefined) {
        request.end(JSON.stringify(json));
        return;
      }
      body.on('error', (error) => {
        reject(error);
        request.destroy();
      });
      request.on('close', () => body.destroy());
      body.pipe(request);
    });
    if ((response.statusCode ?? 0) < 300) return response;
    // The rest of a refused body is of no use.
    const { socket } = response;
    const answer = await text(response).finally(() => body && socket.destroy());
    if (response.statusCode === 401 && !this.headers.Authorization)
      throw new Refusal({ code: 'unauthenticated', detail: 'Sign in for this, with --user or --token.' });
    if (response.headers['content-type'] === 'application/problem+json')
      throw new Refusal(JSON.parse(answer) as Required<Job>['error']);
    throw new ScriniumError(
      'interrupted',
      `${url.origin} answered ${response.statusCode ?? 0}, as no Scrinium server does.`,
    );
  }

  /** Sends a request and, if the server answers with a job, waits for the job's result. */
  async json<T>(
    method: string,
    path: string,
    sending?: Sending,
    progress?: (progress: Progress) => void,
  ): Promise<T> {
    const response = await this.send(method, path, sending);
    const answer: unknown = JSON.parse((await text(response)) || 'null');
    if (response.statusCode !== 202) return answer as T;
    let job = answer as Job;
    for (; job.state === 'running'; job = await this.json<Job>('GET', `jobs/${job.id}`)) {
      progress?.(job.progress);
      await sleep(500);
    }
    if (job.error) throw new Refusal(job.error);
    return job.result as T;
  }
}
