import { createHmac, randomBytes } from 'node:crypto';
import { type CallHandler, type ExecutionContext, Injectable, type NestInterceptor } from '@nestjs/common';
import { accountOf, ScriniumError } from '@scrinium/model';
import { LRUCache } from 'lru-cache';
import { from, lastValueFrom, type Observable } from 'rxjs';
import { headerOf, type Request } from '../http/exchange.js';

/** Idempotency-Key for accounts, groups and tokens. Kept in memory only, as requests and answers hold secrets. */
@Injectable()
export class Repeats implements NestInterceptor {
  private readonly answers = new LRUCache<string, { fingerprint: string; answer: Promise<unknown> }>({
    max: 10_000,
    ttl: 60 * 60 * 1000,
  });
  private readonly pepper = randomBytes(32);

  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    const request = context.switchToHttp().getRequest<Request>();
    const given = headerOf(request, 'idempotency-key');
    if (!given) return next.handle();
    const key = this.hash([accountOf(request.caller)?.username, request.path, given]);
    const fingerprint = this.hash(request.body);
    const earlier = this.answers.get(key);
    if (earlier && earlier.fingerprint !== fingerprint) {
      throw new ScriniumError(
        'idempotency-key-reused',
        'This Idempotency-Key was already used for a different request.',
      );
    }
    if (earlier) return from(earlier.answer);
    const answer = lastValueFrom(next.handle());
    this.answers.set(key, { fingerprint, answer });
    answer.catch(() => this.answers.delete(key));
    return from(answer);
  }

  private hash(value: unknown): string {
    return createHmac('sha256', this.pepper).update(JSON.stringify(value)).digest('base64');
  }
}
