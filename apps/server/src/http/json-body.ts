import { type CallHandler, type ExecutionContext, Injectable, type NestInterceptor } from '@nestjs/common';
import { parseJsonYielding } from '@scrinium/metadata';
import { ScriniumError } from '@scrinium/model';
import { Settings } from '@scrinium/repository';
import type { Observable } from 'rxjs';
import { hasBody, mediaTypeOf, readBody } from './body.js';
import type { Request } from './exchange.js';

/** A request without a body reads as `{}`. */
export async function readJsonBody(
  request: Request,
  settings: Settings,
): Promise<{ json: unknown; bytes: Buffer }> {
  if (!hasBody(request)) return { json: {}, bytes: Buffer.from('{}') };
  const type = mediaTypeOf(request);
  if (!/^application\/([\w.-]+\+)?json$/.test(type)) {
    const message = `Send JSON with "Content-Type: application/json", not ${type ? `"${type}"` : 'without a type'}.`;
    throw new ScriniumError('unsupported-media-type', message);
  }
  const bytes = await readBody(request, 'The body', settings);
  return { json: await parseJsonYielding(bytes, 'The body', settings.limits), bytes };
}

/** Fills `@Body()`. There is no parser for all routes, because a datastream's raw bytes can be JSON too. */
@Injectable()
export class JsonBody implements NestInterceptor {
  constructor(private readonly settings: Settings) {}

  async intercept(context: ExecutionContext, next: CallHandler): Promise<Observable<unknown>> {
    const request = context.switchToHttp().getRequest<Request>();
    request.body = (await readJsonBody(request, this.settings)).json;
    return next.handle();
  }
}
