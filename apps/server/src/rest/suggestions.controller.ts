import { Controller, Get, Param, Query, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Account } from '@scrinium/model';
import { Suggestions, suggestionsSchema } from '@scrinium/repository';
import { z } from 'zod';
import { Who } from '../http/access.guard.js';
import { clientOf } from '../http/client.js';
import type { Request } from '../http/exchange.js';
import { Operation } from './operation.js';
import { languageField } from './schemas.js';

const suggestionsQuery = z.object({
  q: z.string().max(200).default('').describe('What has been typed.'),
  model: z.string().optional().describe('Whose declaration of the field counts.'),
  language: languageField.describe('To show terms in.'),
  source: z
    .enum(['local', 'authority'])
    .default('local')
    .describe("The field's terms and what the repository has, or else the outside services."),
  limit: z.coerce.number().int().min(1).max(100).default(10).describe('For each source.'),
});

@ApiTags('Vocabularies')
@Controller('api/v1/fields')
export class SuggestionsController {
  constructor(private readonly suggestions: Suggestions) {}

  @Get(':id/suggestions')
  @Operation({ summary: 'Suggest values for a field', access: 'signed-in', returns: suggestionsSchema })
  suggest(
    @Who() caller: Account,
    @Param('id') id: string,
    @Query({ schema: suggestionsQuery }) query: z.infer<typeof suggestionsQuery>,
    @Req() request: Request,
  ) {
    return this.suggestions.suggest(caller, id, query, clientOf(request));
  }
}
