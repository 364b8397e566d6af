import { once } from 'node:events';
import { Controller, Get, Query, Req, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { accountOf, EVENT_TYPES, viewerOf } from '@scrinium/model';
import { Events, eventSchema } from '@scrinium/repository';
import { z } from 'zod';
import { AccessGuard } from '../http/access.guard.js';
import { headerOf, type Request, type Response, signalOf } from '../http/exchange.js';
import { networkOf } from '../http/visitors/network.js';
import { Operation } from './operation.js';
import { pageQuery, pageSchema } from './schemas.js';
import { StreamSlots } from './stream-slots.js';

const eventQuery = z.strictObject({
  ...pageQuery.shape,
  pid: z.string().optional(),
  type: z
    .string()
    .transform((text) => text.split(','))
    .pipe(z.array(z.enum(EVENT_TYPES)))
    .optional()
    .describe('One or more, with commas.'),
});
type EventQuery = z.infer<typeof eventQuery>;

/** Proxies end a connection that is silent for long. */
const HEARTBEAT_MS = 20_000;

@ApiTags('Messages')
@Controller('api/v1/events')
export class EventsController {
  private readonly slots = new StreamSlots();

  constructor(
    private readonly events: Events,
    private readonly guard: AccessGuard,
  ) {}

  @Get()
  @Operation({
    summary: 'List events in order; with "Accept: text/event-stream", follow them',
    access: 'anyone',
    returns: pageSchema(eventSchema),
  })
  async list(
    @Query({ schema: eventQuery }) query: EventQuery,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    if (request.method === 'GET' && request.headers.accept?.includes('text/event-stream'))
      return this.stream(query, request, response);
    response.status(200).json(await this.events.page(request.caller, { ...query, types: query.type }));
  }

  private async stream(
    { cursor, pid, type: types }: EventQuery,
    request: Request,
    response: Response,
  ): Promise<void> {
    const left = signalOf(request);
    const after = await this.events.position(headerOf(request, 'last-event-id') || cursor);
    const who = async () => viewerOf((await this.guard.identify(request)).caller);
    const release = this.slots.take(accountOf(request.caller), networkOf(request.address));
    try {
      response.writeHead(200, { 'Content-Type': 'text/event-stream', 'X-Accel-Buffering': 'no' });
      // An id without data moves a client's position, so one that reconnects before any event misses none.
      response.write(`retry: 2000\nid: ${after}\n\n`);
      for await (const batch of this.events.follow(who, { pid, types }, after, HEARTBEAT_MS, left)) {
        const text = batch.map((event) => `id: ${event.cursor}\ndata: ${JSON.stringify(event)}\n\n`).join('');
        if (!response.write(text || ':\n\n'))
          await once(response, 'drain', { signal: left }).catch(() => undefined);
      }
    } finally {
      release();
    }
    response.end();
  }
}
