import { Controller, Get, Param, Query, Req, Res } from '@nestjs/common';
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
import { bytesOfText, ContentModels, descriptorOf } from '@scrinium/repository';
import { z } from 'zod';
import { deliver } from '../http/deliver.js';
import type { Request, Response } from '../http/exchange.js';
import { Operation } from './operation.js';
import { type PageQuery, pageQuery, pageSchema } from './schemas.js';

const modelSchema = modelDefinitionSchema
  .omit({ fields: true })
  .required()
  .partial({ extends: true, pais: true })
  .extend({ pid: z.string() })
  .meta({ id: 'ContentModel' });

/** With all that it inherits. Its fields have a route of their own. */
function modelJson(model: ContentModel): z.infer<typeof modelSchema> {
  const { id, lineage, description, automatic, requiresTitle, datastreams, members, relations } = model;
  const rules = { description, automatic, requiresTitle, datastreams, members, relations };
  const { disseminators, pais } = model;
  return { id, pid: `${MODEL_NAMESPACE}:${id}`, extends: lineage[1], ...rules, disseminators, pais };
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
    return modelJson(this.found(id));
  }

  @Get(':id/descriptor')
  @Operation({ summary: 'Read a content model as a PAIS descriptor', access: 'anyone', returns: 'bytes' })
  async descriptor(
    @Param('id') id: string,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    await deliver(
      request,
      response,
      bytesOfText(descriptorOf(this.models, this.found(id).id), 'application/xml', true),
    );
  }

  private found(id: string): ContentModel {
    const model = this.models.find(id);
    if (model) return model;
    throw new ScriniumError('not-found', `There is no model ${quoted(id)}.`);
  }
}
