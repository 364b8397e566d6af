import { Controller, Delete, Get, Param, Put, Query, Req } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiTags } from '@nestjs/swagger';
import { MAX_VOCABULARY_BYTES } from '@scrinium/exchange';
import { type Account, labelSchema, ScriniumError, termSchema } from '@scrinium/model';
import { Settings, Vocabularies, vocabularySchema } from '@scrinium/repository';
import { z } from 'zod';
import { Who } from '../http/access.guard.js';
import { readBody } from '../http/body.js';
import type { Request } from '../http/exchange.js';
import { isForm } from '../http/uploads.js';
import { Operation } from './operation.js';
import { languageField } from './schemas.js';

const loadQuery = z.strictObject({
  label: labelSchema
    .min(1)
    .optional()
    .describe('By default the one that it has, or else the title in the file.'),
  language: languageField.describe('Of the main labels, which facets show, and of any that state none.'),
});

const termsQuery = z.object({
  q: z
    .string()
    .max(200)
    .optional()
    .describe('Words or their parts, in any language. Without it, the first terms.'),
  code: z.string().max(2000).optional().describe('Looks up one term.'),
  iri: z.string().max(2000).optional().describe('Looks up one term.'),
  language: languageField.describe('To show the terms in. By default, the one that matched.'),
  limit: z.coerce.number().int().min(1).max(1000).default(20),
});

@ApiTags('Vocabularies')
@Controller('api/v1/vocabularies')
export class VocabulariesController {
  constructor(
    private readonly vocabularies: Vocabularies,
    private readonly settings: Settings,
  ) {}

  @Get()
  @Operation({
    summary: 'List the vocabularies',
    access: 'anyone',
    returns: z.object({
      items: z.array(vocabularySchema),
      missing: z
        .array(z.object({ id: z.string(), fields: z.array(z.string()) }))
        .describe('Those that fields name, and that are not loaded.'),
    }),
  })
  list() {
    return this.vocabularies.list();
  }

  @Get(':id')
  @Operation({ summary: 'Read about a vocabulary', access: 'anyone', returns: vocabularySchema })
  read(@Param('id') id: string) {
    return this.vocabularies.read(id);
  }

  @Put(':id')
  @Operation({
    summary: 'Load or replace a vocabulary: SKOS in Turtle or RDF/XML, or a sheet',
    access: 'signed-in',
    returns: vocabularySchema,
  })
  @ApiConsumes('application/octet-stream')
  @ApiBody({ schema: { type: 'string', format: 'binary' } })
  async load(
    @Who() caller: Account,
    @Param('id') id: string,
    @Query({ schema: loadQuery }) query: z.infer<typeof loadQuery>,
    @Req() request: Request,
  ) {
    this.vocabularies.check(caller, id);
    if (isForm(request))
      throw new ScriniumError(
        'unsupported-media-type',
        'Send the file as the body (curl -T name), not in a form.',
      );
    const body = await readBody(request, 'The vocabulary', this.settings, MAX_VOCABULARY_BYTES);
    return this.vocabularies.put(caller, id, body, query);
  }

  @Delete(':id')
  @Operation({ summary: 'Remove a vocabulary. Records keep their terms', access: 'signed-in' })
  async remove(@Who() caller: Account, @Param('id') id: string): Promise<void> {
    await this.vocabularies.remove(caller, id);
  }

  @Get(':id/terms')
  @Operation({
    summary: "Find a vocabulary's terms",
    access: 'anyone',
    returns: z.object({ items: z.array(termSchema) }),
  })
  async terms(@Param('id') id: string, @Query({ schema: termsQuery }) query: z.infer<typeof termsQuery>) {
    return { items: await this.vocabularies.terms(id, query) };
  }
}
