import { Controller, Get, Param, Put, Query, Req, Res } from '@nestjs/common';
import { ApiBody, ApiTags } from '@nestjs/swagger';
import type { Annotation } from '@scrinium/metadata';
import { type Caller } from '@scrinium/model';
import { Access, Annotations } from '@scrinium/repository';
import { z } from 'zod';
import { Who } from '../http/access.guard.js';
import { hasBody } from '../http/body.js';
import type { Request, Response } from '../http/exchange.js';
import { invalidRequest } from '../http/route.js';
import { changeOf } from './change.js';
import { ObjectResponses } from './object-responses.js';
import { Operation } from './operation.js';
import { type ChangeQuery, changeQuery, pageSchema } from './schemas.js';

const fraction = z.number().min(0).max(1);
const annotationSchema = z.object({
  id: z.string(),
  x: fraction,
  y: fraction,
  w: fraction,
  h: fraction,
  page: z.int().min(1),
  title: z.string(),
  category: z.string(),
  text: z.string(),
});
const listSchema = pageSchema(annotationSchema.meta({ id: 'Annotation' }));
const inputSchema = z.object({
  items: z.array(annotationSchema.partial().required({ x: true, y: true, w: true, h: true })),
});

/** Always whole, as it is also written whole. */
const listOf = (items: Annotation[]): z.infer<typeof listSchema> => ({
  items,
  total: items.length,
  next: null,
});

@ApiTags('Annotations')
@Controller('api/v1/objects/:pid/annotations')
export class AnnotationsController {
  constructor(
    private readonly access: Access,
    private readonly annotations: Annotations,
    private readonly responses: ObjectResponses,
  ) {}

  @Get()
  @Operation({
    summary: 'Read ANNOTATIONS as JSON',
    access: 'anyone',
    returns: listSchema,
  })
  async read(@Who() caller: Caller, @Param('pid') pid: string, @Res() response: Response): Promise<void> {
    const view = await this.access.view(caller, pid);
    this.responses.send(response, view, listOf(await this.annotations.read(view)));
  }

  @Put()
  @Operation({
    summary: 'Replace all the annotations',
    access: 'signed-in',
    returns: listSchema,
    takesJson: true,
    conditional: true,
  })
  @ApiBody({
    schema: z.toJSONSchema(inputSchema, { target: 'openapi-3.0' }) as object,
  })
  async replace(
    @Query({ schema: changeQuery }) query: ChangeQuery,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    if (!hasBody(request)) throw invalidRequest('Send the annotations. To remove them all, send [].');
    const { view, annotations } = await this.annotations.replace(changeOf(request, query), request.body);
    this.responses.send(response, view, listOf(annotations));
  }
}
