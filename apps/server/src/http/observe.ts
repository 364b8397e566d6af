import { randomBytes } from 'node:crypto';
import { BlockList, isIP } from 'node:net';
import { accountOf } from '@scrinium/model';
import type { Log, Settings } from '@scrinium/repository';
import { headerOf, type Request, type Response } from './exchange.js';
import type { Metrics } from './metrics.js';

const familyOf = (address: string) => (isIP(address) === 6 ? 'ipv6' : 'ipv4');

/** Gives each request its id and its caller's address, and counts and logs it when it ends. */
export function observing({ trustedProxies, logsJson }: Settings, metrics: Metrics, log: Log) {
  const proxies = new BlockList();
  for (const { address, bits } of trustedProxies) proxies.addSubnet(address, bits, familyOf(address));
  const isProxy = (address: string) =>
    trustedProxies.length > 0 && isIP(address) !== 0 && proxies.check(address, familyOf(address));
  const run = randomBytes(6).toString('hex');
  let count = 0;

  return (request: Request, response: Response, next: () => void): void => {
    const began = performance.now();
    const peer = request.socket.remoteAddress ?? '';
    request.address = peer;
    request.id = `${run}-${(count++).toString(36)}`;
    if (isProxy(peer)) {
      // From the right, as a caller can write what it likes to the left of its own address.
      const hops =
        headerOf(request, 'x-forwarded-for')
          ?.split(',')
          .map((hop) => hop.trim()) ?? [];
      request.address = hops.findLast((hop) => !isProxy(hop)) ?? hops[0] ?? peer;
      request.id = /^[\w-]{1,64}$/.exec(headerOf(request, 'x-request-id') ?? '')?.[0] ?? request.id;
    }
    response.setHeader('X-Request-Id', request.id);
    response.on('close', () => {
      const { id: requestId, method = '', path, address, caller } = request;
      const ms = performance.now() - began;
      const status = response.statusCode;
      metrics.count(path, status, ms);
      // Without the query, which can hold a code or a user's search.
      if (logsJson && !path.startsWith('/health'))
        log('request', {
          level: 'info',
          requestId,
          method,
          path,
          status,
          ms: Math.round(ms),
          address,
          user: accountOf(caller)?.username,
        });
    });
    next();
  };
}
