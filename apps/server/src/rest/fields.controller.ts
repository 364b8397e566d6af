import { Body, Controller, Get, Param, Patch, Post, Query, Req, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import {
  type Caller,
  fieldChangeSchema,
  fieldSchema,
  fieldValuesSchema,
  givenValuesSchema,
  MAX_FIELD_CHANGES,
} from '@scrinium/model';
import { Access, Fields } from '@scrinium/repository';
import { z } from 'zod';
import { Who } from '../http/access.guard.js';
import type { Request, Response } from '../http/exchange.js';
import { changeOf } from './change.js';
import { ObjectResponses } from './object-responses.js';
import { Operation } from './operation.js';
import { refusalSchema } from './problem.js';
import { type ChangeQuery, changeQuery } from './schemas.js';

const choiceSchema = z.strictObject({
  model: z.string().max(100).optional().describe('With *, the fields of all models.'),
  mediaType: z.string().max(200).optional().describe('Stands for the model that such a file gets.'),
});
const checkSchema = choiceSchema.extend({ fields: givenValuesSchema });
const patchSchema = z.strictObject({ changes: z.array(fieldChangeSchema).max(MAX_FIELD_CHANGES) });
const faultSchema = refusalSchema.extend({ field: z.string(), index: z.int() });

@ApiTags('Description')
@Controller('api/v1')
export class FieldsController {
  constructor(
    private readonly access: Access,
    private readonly fields: Fields,
    private readonly responses: ObjectResponses,
  ) {}

  @Get('fields')
  @Operation({
    summary: 'List the fields of a model, with all that it inherits',
    access: 'anyone',
    returns: z.object({ model: z.string(), items: z.array(fieldSchema) }),
  })
  declared(@Query({ schema: choiceSchema }) choice: z.infer<typeof choiceSchema>) {
    const { id, fields } = this.fields.modelFor(choice);
    return { model: id, items: fields };
  }

  @Post('fields/check')
  @Operation({
    summary: 'Check values for a deposit, and list the required fields that they lack',
    access: 'signed-in',
    takesJson: true,
    returns: z.object({
      fields: fieldValuesSchema,
      faults: z.array(faultSchema),
      missing: z.array(z.string()),
    }),
  })
  check(@Body({ schema: checkSchema }) { fields, ...choice }: z.infer<typeof checkSchema>) {
    return this.fields.check(choice, fields);
  }

  @Get('objects/:pid/fields')
  @Operation({
    summary: "Read the values of an object's fields",
    access: 'anyone',
    returns: fieldValuesSchema,
  })
  async read(@Who() caller: Caller, @Param('pid') pid: string, @Res() response: Response): Promise<void> {
    const view = await this.access.view(caller, pid);
    this.responses.send(response, view, await this.fields.read(view));
  }

  @Patch('objects/:pid/fields')
  @Operation({
    summary: 'Add, set, remove or replace values; all else in the record stays',
    access: 'signed-in',
    returns: fieldValuesSchema,
    takesJson: true,
    conditional: true,
  })
  async change(
    @Query({ schema: changeQuery }) query: ChangeQuery,
    @Body({ schema: patchSchema }) { changes }: z.infer<typeof patchSchema>,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    const view = await this.fields.change(changeOf(request, query), changes);
    this.responses.send(response, view, await this.fields.read(view));
  }

  @Get('objects/:pid/fields/uncovered')
  @Operation({
    summary: 'List what the record holds that no field shows',
    access: 'signed-in',
    returns: z.object({ items: z.array(z.object({ key: z.string(), texts: z.array(z.string()) })) }),
  })
  async uncovered(@Who() caller: Caller, @Param('pid') pid: string) {
    return { items: await this.fields.uncovered(await this.access.view(caller, pid)) };
  }
}
