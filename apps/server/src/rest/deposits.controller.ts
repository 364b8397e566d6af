import { Body, Controller, Delete, Get, Param, Put, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Account, plainText } from '@scrinium/model';
import { DepositForms } from '@scrinium/repository';
import { z } from 'zod';
import { Who } from '../http/access.guard.js';
import { Operation } from './operation.js';
import { flag } from './schemas.js';

const idSchema = z.string().regex(/^[\w-]{8,64}$/, 'must be 8 to 64 letters, digits, "-" and "_"');
const saveSchema = z.strictObject({
  title: plainText(500),
  files: z.int().min(0).max(1e9),
  finished: z.boolean().default(false).describe('Keeps it out of the list of unfinished ones.'),
  revision: z.int().min(0).max(1e9).describe('The one that was last read or saved; 0 for a new deposit.'),
  values: z
    .string()
    .refine((text) => !text.includes('\0'), 'cannot hold a NUL')
    .describe("What was entered, as JSON in the client's own shape."),
});
const summarySchema = z
  .object({
    id: z.string(),
    title: z.string(),
    files: z.int(),
    finished: z.boolean(),
    revision: z.int(),
    modified: z.string(),
  })
  .meta({ id: 'DepositSummary' });
const formSchema = summarySchema.extend({ values: z.string() }).meta({ id: 'Deposit' });
const listQuery = z.strictObject({ finished: flag });

@ApiTags('Uploads')
@Controller('api/v1/deposits')
export class DepositsController {
  constructor(private readonly forms: DepositForms) {}

  @Get()
  @Operation({
    summary: 'List the deposits that you began in the pages, latest first',
    access: 'signed-in',
    returns: z.object({ items: z.array(summarySchema) }),
  })
  async list(@Who() caller: Account, @Query({ schema: listQuery }) { finished }: z.infer<typeof listQuery>) {
    return { items: (await this.forms.list(caller, finished)).map((form) => summarySchema.parse(form)) };
  }

  @Get(':id')
  @Operation({ summary: 'Read what was entered for a deposit', access: 'signed-in', returns: formSchema })
  async read(@Who() caller: Account, @Param('id', { schema: idSchema }) id: string) {
    return formSchema.parse(await this.forms.read(caller, id));
  }

  @Put(':id')
  @Operation({
    summary: 'Keep what was entered for a deposit; 412 if it was saved from elsewhere meanwhile',
    access: 'signed-in',
    returns: summarySchema,
    takesJson: true,
  })
  async save(
    @Who() caller: Account,
    @Param('id', { schema: idSchema }) id: string,
    @Body({ schema: saveSchema }) form: z.infer<typeof saveSchema>,
  ) {
    return summarySchema.parse(await this.forms.save(caller, { id, ...form }));
  }

  @Delete(':id')
  @Operation({ summary: 'Discard a deposit with its uploads; objects made of it stay', access: 'signed-in' })
  async discard(@Who() caller: Account, @Param('id', { schema: idSchema }) id: string): Promise<void> {
    await this.forms.discard(caller, id);
  }
}
