import { Controller, Get, Param, Query, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { fieldSchema, searchFilterSchema } from '@scrinium/model';
import { Search } from '@scrinium/repository';
import { z } from 'zod';
import { clientOf } from '../http/client.js';
import type { Request } from '../http/exchange.js';
import { Operation } from './operation.js';
import { facetValueSchema, pageQuery, pageSchema } from './schemas.js';

const facetSchema = z
  .object({ name: z.string(), label: fieldSchema.shape.label, terms: fieldSchema.shape.terms })
  .meta({ id: 'Facet' });

const valuesQuery = searchFilterSchema.extend({
  ...pageQuery.shape,
  contains: z
    .string()
    .max(200)
    .optional()
    .describe('Words or parts of words, without regard to case and accents.'),
});

@ApiTags('Objects')
@Controller('api/v1/facets')
export class FacetsController {
  constructor(private readonly search: Search) {}

  @Get()
  @Operation({
    summary: 'List the facets that the models declare',
    access: 'anyone',
    returns: z.object({ items: z.array(facetSchema) }),
  })
  list() {
    return { items: this.search.declaredFacets };
  }

  @Get(':name')
  @Operation({
    summary: "List a facet's values among what a search finds, the most frequent first",
    access: 'anyone',
    returns: pageSchema(facetValueSchema),
  })
  values(
    @Req() request: Request,
    @Param('name') name: string,
    @Query({ schema: valuesQuery }) query: z.infer<typeof valuesQuery>,
  ) {
    return this.search.facetValues(request.caller, name, query, clientOf(request));
  }
}
