import { Body, Controller, Get, Param, Post, Query, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Account, momentSchema, noteSchema, plainText, REQUEST_STATES } from '@scrinium/model';
import { AccessRequests } from '@scrinium/repository';
import { z } from 'zod';
import { Who } from '../http/access.guard.js';
import type { Request } from '../http/exchange.js';
import { Site } from '../site/site.js';
import { Operation } from './operation.js';
import { languageField, pageQuery, pageSchema } from './schemas.js';
import { issuedLinkJson, issuedLinkSchema } from './share-links.controller.js';

const askSchema = z.strictObject({
  name: plainText(256).default(''),
  email: z.email().max(254),
  reason: noteSchema.min(1),
  language: languageField.describe('Of the answer. By default, as Accept-Language says.'),
});
const listQuery = z.strictObject({
  ...pageQuery.shape,
  state: z.enum(REQUEST_STATES).default('waiting'),
  pid: z.string().optional(),
});
const requestSchema = z
  .object({
    id: z.string(),
    pid: z.string(),
    label: z.string().describe("The object's."),
    name: z.string(),
    email: z.string().describe('As it was given. Nobody has checked whose it is.'),
    reason: z.string(),
    language: z.string(),
    created: z.string(),
    state: z.enum(REQUEST_STATES),
    decided: z.string().nullable(),
    decidedBy: z.string().nullable(),
  })
  .meta({ id: 'AccessRequest' });
const decisionSchema = z.strictObject({
  action: z.enum(['grant', 'decline']),
  note: noteSchema.optional().describe('For the mail.'),
  expires: momentSchema.optional().describe('Of the link. By default, in 30 days.'),
});
const decidedSchema = requestSchema.extend({
  link: issuedLinkSchema.optional(),
  mailed: z.boolean().describe('If false, the curator must pass the answer on.'),
});

@ApiTags('Teams')
@Controller('api/v1')
export class AccessRequestsController {
  constructor(
    private readonly requests: AccessRequests,
    private readonly site: Site,
  ) {}

  @Post('objects/:pid/access-requests')
  @Operation({ summary: 'Ask to read a restricted object', access: 'anyone', status: 202, takesJson: true })
  async ask(
    @Param('pid') pid: string,
    @Body({ schema: askSchema }) asking: z.infer<typeof askSchema>,
    @Req() request: Request,
  ): Promise<void> {
    const { language = this.site.languageOf(request).language } = asking;
    await this.requests.ask(request.caller, pid, { ...asking, language }, request.address);
  }

  @Get('access-requests')
  @Operation({
    summary: 'List the requests for objects that the caller may share',
    access: 'signed-in',
    returns: pageSchema(requestSchema),
  })
  list(@Who() caller: Account, @Query({ schema: listQuery }) query: z.infer<typeof listQuery>) {
    return this.requests.list(caller, query);
  }

  @Post('access-requests/:id')
  @Operation({
    summary: 'Grant a request, which makes a share link, or decline it',
    access: 'signed-in',
    repeatable: true,
    returns: decidedSchema,
    takesJson: true,
  })
  async decide(
    @Who() caller: Account,
    @Param('id') id: string,
    @Body({ schema: decisionSchema }) decision: z.infer<typeof decisionSchema>,
  ) {
    const { request, link, isMailed } = await this.requests.decide(caller, id, decision);
    return { ...request, link: link && issuedLinkJson(link), mailed: isMailed };
  }
}
