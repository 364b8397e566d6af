import { Controller, Get, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import {
  type ContentModel,
  mapPage,
  MODEL_NAMESPACE,
  modelDefinitionSchema,
  quoted,
  ScriniumError,
  slicePage,
} from '@scrinium/model';
import { ContentModels } from '@scrinium/repository';
import { z } from 'zod';
import { Operation } from './operation.js';
import { type PageQuery, pageQuery, pageSchema } from './schemas.js';

const modelSchema = modelDefinitionSchema
  .required()
  .partial({ extends: true })
  .extend({ pid: z.string() })
  .meta({ id: 'ContentModel' });

/** With all that it inherits. */
function modelJson({ id, lineage, ...rules }: ContentModel): z.infer<typeof modelSchema> {
  return { id, pid: `${MODEL_NAMESPACE}:${id}`, extends: lineage[1], ...rules };
}

@ApiTags('Content models')
@Controller('api/v1/models')
export class ModelsController {
  constructor(private readonly models: ContentModels) {}

  @Get()
  @Operation({
    summary: 'List the content models',
    access: 'anyone',
    returns: pageSchema(modelSchema),
  })
  list(@Query({ schema: pageQuery }) query: PageQuery) {
    return mapPage(slicePage(this.models.all(), query), modelJson);
  }

  @Get(':id')
  @Operation({
    summary: 'Read a content model',
    access: 'anyone',
    returns: modelSchema,
  })
  read(@Param('id') id: string) {
    const model = this.models.find(id);
    if (!model) throw new ScriniumError('not-found', `There is no model ${quoted(id)}.`);
    return modelJson(model);
  }
}
