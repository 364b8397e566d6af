import { Body, Controller, Get, Param, Post, Query, Req, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import {
  type Account,
  agreementSchema,
  type Caller,
  mapPage,
  noteSchema,
  openAgreementOf,
  REVIEW_ACTIONS,
  REVIEW_STATES,
  reviewStateOf,
  reviewStepSchema,
  type StoredObject,
} from '@scrinium/model';
import { Access, Reviews, Search } from '@scrinium/repository';
import { z } from 'zod';
import { Who } from '../http/access.guard.js';
import { clientOf } from '../http/client.js';
import type { Request, Response } from '../http/exchange.js';
import { changeOf } from './change.js';
import { objectSchema, summaryJson, summarySchema } from './object-json.js';
import { ObjectResponses } from './object-responses.js';
import { Operation } from './operation.js';
import { agreedField, changeQuery, type ChangeQuery, pageQuery, pageSchema } from './schemas.js';

const stepInput = z.strictObject({
  action: z.enum(REVIEW_ACTIONS),
  note: noteSchema.optional().describe('For the depositor and the team. It is never public.'),
  agreed: agreedField,
  version: z
    .int()
    .min(1)
    .optional()
    .describe('The one that the caller saw; 412 if the object has changed since.'),
});
const reviewSchema = z
  .object({
    state: z.enum(REVIEW_STATES).nullable().describe('Null if it was never submitted.'),
    steps: z.array(reviewStepSchema).describe('The latest 50, oldest first.'),
    agreed: agreementSchema.optional(),
    toAgree: z.string().optional().describe("The home's agreement, unless that text has been agreed to."),
  })
  .meta({ id: 'Review' });
const queueQuery = z.strictObject({ ...pageQuery.shape, home: z.string().optional() });

@ApiTags('Teams')
@Controller('api/v1')
export class ReviewsController {
  constructor(
    private readonly access: Access,
    private readonly reviews: Reviews,
    private readonly search: Search,
    private readonly responses: ObjectResponses,
  ) {}

  @Get('reviews')
  @Operation({
    summary: 'List what waits for review in the homes that the caller curates',
    access: 'signed-in',
    returns: pageSchema(summarySchema),
  })
  async queue(
    @Who() caller: Account,
    @Query({ schema: queueQuery }) query: z.infer<typeof queueQuery>,
    @Req() request: Request,
  ) {
    return mapPage(await this.search.reviews(caller, query, clientOf(request)), summaryJson);
  }

  @Get('objects/:pid/review')
  @Operation({
    summary: "Read an object's review, with its notes and what was agreed to",
    access: 'anyone',
    returns: reviewSchema,
  })
  async read(@Who() caller: Caller, @Param('pid') pid: string, @Res() response: Response): Promise<void> {
    const view = await this.access.inspect(caller, pid);
    const { record } = view.object;
    this.responses.send(response, view, {
      state: reviewStateOf(record) ?? null,
      steps: record.review ?? [],
      agreed: record.agreed,
      toAgree: openAgreementOf(view),
    });
  }

  @Post('objects/:pid/review')
  @Operation({
    summary: 'Submit a draft, withdraw it, return it or approve it',
    access: 'signed-in',
    returns: objectSchema,
    takesJson: true,
    conditional: true,
  })
  async act(
    @Req() request: Request,
    @Query({ schema: changeQuery }) query: ChangeQuery,
    @Body({ schema: stepInput }) { version, note, ...step }: z.infer<typeof stepInput>,
    @Res() response: Response,
  ): Promise<void> {
    const change = changeOf(request, query);
    const precondition = (object: StoredObject) =>
      (version ?? object.version) === object.version && change.precondition?.(object) !== false;
    await this.responses.sendObject(
      response,
      await this.reviews.act({ ...change, precondition }, { ...step, note: note || undefined }),
    );
  }
}
