import { Controller, Post, Query, Req, Res } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiHeader, ApiResponse, ApiTags } from '@nestjs/swagger';
import { type Account, ScriniumError } from '@scrinium/model';
import { type Advance, Deliveries, deliveryResultSchema, Links, Staging } from '@scrinium/repository';
import { Who } from '../http/access.guard.js';
import { headerOf, type Request, type Response } from '../http/exchange.js';
import { deliveryBody, type DeliveryQuery, deliveryQuery, DeliveryRequests } from './delivery-request.js';
import { LongWork } from './long-work.js';
import { Operation } from './operation.js';

@ApiTags('Packages')
@Controller('api/v1/deliveries')
export class DeliveriesController {
  constructor(
    private readonly requests: DeliveryRequests,
    private readonly deliveries: Deliveries,
    private readonly staging: Staging,
    private readonly longWork: LongWork,
    private readonly links: Links,
  ) {}

  @Post()
  @Operation({
    summary: 'Make one Book or Container of a folder as it was delivered',
    access: 'signed-in',
    status: 201,
    returns: deliveryResultSchema,
    mayTakeLong: true,
  })
  @ApiResponse({ status: 200, description: 'The report of a dry run', standardSchema: deliveryResultSchema })
  @ApiConsumes('multipart/form-data', 'application/json')
  @ApiBody(deliveryBody())
  @ApiHeader({
    name: 'Idempotency-Key',
    required: false,
    description: 'A repeat gives the first object again.',
  })
  async take(
    @Who() caller: Account,
    @Query({ schema: deliveryQuery }) query: DeliveryQuery,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    const intake = this.staging.intake();
    const { delivery, earlier } = await (async () => {
      const delivery = await this.requests.read(request, query, intake);
      delivery.deposit.idempotencyKey = headerOf(request, 'idempotency-key') || undefined;
      return { delivery, earlier: await this.deliveries.earlier(caller, delivery) };
    })().catch(async (error: unknown) => {
      await intake.discard();
      throw error;
    });
    if (earlier) {
      await intake.discard();
      // The rest of the request was not compared, so it may differ from what the object was made of.
      response.setHeader('Idempotent-Replayed', 'true');
    }
    const work = (advance: Advance) =>
      this.deliveries
        .take(caller, delivery, intake, (progress) => {
          if (delivery.dryRun && response.destroyed && !response.headersSent)
            throw new ScriniumError('interrupted', 'Nobody waits for the report any more.');
          advance(progress);
        })
        .finally(() => intake.discard());
    const result = earlier ?? (await this.longWork.run(request, response, 'delivery', work));
    if (!result) return;
    if (result.pid !== undefined) response.setHeader('Location', this.links.object(result.pid));
    response.status(result.pid === undefined ? 200 : 201).json(result);
  }
}
