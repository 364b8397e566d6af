import type { Socket } from 'node:net';
import { Injectable } from '@nestjs/common';
import { accountOf } from '@scrinium/model';
import {
  Access,
  Counter,
  type ObjectView,
  type Origin,
  PREVIEW,
  type Use,
  type Visitor,
} from '@scrinium/repository';
import type { Request } from './exchange.js';

/** A redirect hands over content that is kept elsewhere. */
const SUCCESSES = [200, 206, 302, 304];
/** What a browser says when it fetches a file to show it inside a page. */
const EMBEDDED = ['image', 'audio', 'video', 'track'];

/** How the faces tell the counter of views and downloads. */
@Injectable()
export class Counting {
  /** Who last used each open connection, so that a picture's tiles do not each cost a hash. */
  private readonly connections = new WeakMap<Socket, Origin & { visitor: Visitor | undefined }>();

  constructor(
    private readonly counter: Counter,
    private readonly access: Access,
  ) {}

  /** Counts the use once the answer begins, if that is a success. Call it before anything is sent. */
  note(request: Request, view: ObjectView, use: Use | undefined): void {
    const visitor = use && this.applies(request) && this.visitorOf(request);
    if (!visitor) return;
    const response = request.res;
    let isCounted = false;
    const count = () => {
      if (isCounted || !response.headersSent || !SUCCESSES.includes(response.statusCode)) return;
      isCounted = true;
      this.counter.count(view, asAsked(use, request), visitor);
    };
    // Node has no event for the headers going out, and wrapping `writeHead` slows every answer down.
    // A long download can end hours later, but it drains with its first blocks.
    response.on('drain', count).on('close', count);
  }

  /** For a package, whose use case hands out no view. It has content only for those who may read. */
  async notePackage(request: Request, pid: string, use: Use): Promise<void> {
    const view = this.applies(request) && (await this.access.viewIfReadable(request.caller, pid));
    if (view) this.note(request, view, use);
  }

  private visitorOf({ socket, caller, address, headers }: Request): Visitor | undefined {
    const username = accountOf(caller)?.username;
    const agent = headers['user-agent'] ?? '';
    const last = this.connections.get(socket);
    // A proxy sends the requests of many over one connection.
    if (last?.address === address && last.agent === agent && last.username === username) return last.visitor;
    const origin = { username, address, agent };
    const visitor = this.counter.identify(origin);
    this.connections.set(socket, { ...origin, visitor });
    return visitor;
  }

  /** A browser that fetches a page ahead says so. Nobody may ever look at it. */
  private applies({ method, headers }: Request): boolean {
    return this.counter.isOn && method === 'GET' && headers['sec-purpose'] === undefined;
  }
}

function asAsked(use: Use, { headers }: Request): Use {
  if (use.kind === 'view') return use;
  if (EMBEDDED.includes(String(headers['sec-fetch-dest']))) return PREVIEW;
  return headers.range === undefined ? use : { ...use, isPiece: true };
}
