import { Body, Controller, Delete, Get, Param, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Account, endpointSchema, EVENT_TYPES, mapPage, slicePage, type Webhook } from '@scrinium/model';
import { Webhooks } from '@scrinium/repository';
import { z } from 'zod';
import { Who } from '../http/access.guard.js';
import { Operation } from './operation.js';
import { type PageQuery, pageQuery, pageSchema } from './schemas.js';

const fields = z.strictObject({
  url: endpointSchema,
  types: z.array(z.enum(EVENT_TYPES)).describe('Empty for all.'),
  paused: z.boolean(),
});
const changeSchema = fields.partial();
const createSchema = fields
  .partial({ types: true, paused: true })
  .extend({ cursor: z.string().optional().describe('The event to start after. By default, the latest.') });

const webhookSchema = z
  .object({
    ...fields.shape,
    id: z.string(),
    created: z.string(),
    createdBy: z.string(),
    cursor: z.string().describe('Of the last event that it has had.'),
    failures: z.int(),
    lastError: z.string().nullable(),
  })
  .meta({ id: 'Webhook' });

function webhookJson(webhook: Webhook): z.infer<typeof webhookSchema> {
  const { id, url, types, paused, created, createdBy, delivered, failures, lastError } = webhook;
  return { id, url, types, paused, created, createdBy, cursor: String(delivered), failures, lastError };
}

@ApiTags('Messages')
@Controller('api/v1/webhooks')
export class WebhooksController {
  constructor(private readonly webhooks: Webhooks) {}

  @Get()
  @Operation({ summary: 'List the webhooks', access: 'signed-in', returns: pageSchema(webhookSchema) })
  async list(@Who() caller: Account, @Query({ schema: pageQuery }) query: PageQuery) {
    return mapPage(slicePage(await this.webhooks.list(caller), query), webhookJson);
  }

  @Post()
  @Operation({
    summary: 'Register a webhook',
    access: 'signed-in',
    status: 201,
    returns: webhookSchema.extend({
      secret: z.string().describe('It signs each delivery, and is shown only now.'),
    }),
    takesJson: true,
    repeatable: true,
  })
  async create(@Who() caller: Account, @Body({ schema: createSchema }) given: z.infer<typeof createSchema>) {
    const webhook = await this.webhooks.create(caller, given);
    return { ...webhookJson(webhook), secret: webhook.secret };
  }

  @Get(':id')
  @Operation({
    summary: 'Read a webhook, with how its deliveries go',
    access: 'signed-in',
    returns: webhookSchema,
  })
  async read(@Who() caller: Account, @Param('id') id: string) {
    return webhookJson(await this.webhooks.read(caller, id));
  }

  @Patch(':id')
  @Operation({
    summary: 'Change a webhook, and try it again now',
    access: 'signed-in',
    returns: webhookSchema,
    takesJson: true,
  })
  async change(
    @Who() caller: Account,
    @Param('id') id: string,
    @Body({ schema: changeSchema }) changes: z.infer<typeof changeSchema>,
  ) {
    return webhookJson(await this.webhooks.change(caller, id, changes));
  }

  @Delete(':id')
  @Operation({ summary: 'Remove a webhook', access: 'signed-in' })
  async remove(@Who() caller: Account, @Param('id') id: string): Promise<void> {
    await this.webhooks.remove(caller, id);
  }
}
