import { Injectable } from '@nestjs/common';
import { checkMetadataSize, parseJson } from '@scrinium/metadata';
import { type Account, labelSchema, parseWith, rightsSchema } from '@scrinium/model';
import { type BagOptions, type Intake, ResumableUploads, Settings } from '@scrinium/repository';
import { z } from 'zod';
import { hasBody } from '../http/body.js';
import type { Request } from '../http/exchange.js';
import { invalidRequest } from '../http/route.js';
import { isForm, Uploads } from '../http/uploads.js';
import { FormFields } from './form-fields.js';
import { messageField } from './schemas.js';

/** Each can be in the query or in the form. */
export const bagFields = z.strictObject({
  upload: z.string().optional().describe('A finished upload, in place of a body.'),
  model: z.string().optional().describe('The model that the bag must fit.'),
  title: labelSchema.optional(),
  state: z.enum(['Active', 'Inactive']).optional(),
  rights: z.string().optional().describe('As JSON.'),
  collection: z.string().optional(),
  home: z.string().optional(),
  agreed: z.enum(['true', 'false']).optional().describe("To the home's agreement."),
  message: messageField,
  pids: z.enum(['keep', 'new']).optional().describe('For an archival package.'),
  owner: z.string().optional().describe('For an archival package.'),
});
type Fields = z.infer<typeof bagFields>;

export interface BagRequest {
  file: string;
  upload: string | undefined;
  options: BagOptions;
}

/** Reads the body of `POST /bags`. */
@Injectable()
export class BagRequests {
  constructor(
    private readonly uploads: Uploads,
    private readonly resumable: ResumableUploads,
    private readonly settings: Settings,
  ) {}

  async read(request: Request, query: Fields, intake: Intake): Promise<BagRequest> {
    // Refused before a large body arrives.
    this.optionsOf(query);
    const { files, fields } = isForm(request)
      ? await this.fromForm(request, query, intake)
      : {
          files: hasBody(request) ? [await this.uploads.raw(request, intake, () => undefined)] : [],
          fields: query,
        };
    const { upload } = fields;
    if (upload !== undefined)
      files.push((await this.resumable.stage(request.caller as Account, upload, intake)).staged);
    const [staged, ...more] = files;
    if (!staged || more.length > 0)
      throw invalidRequest('Send one bag, as a ZIP or a tar: as the body, as a file part, or as "upload".');
    return { file: staged.file, upload, options: this.optionsOf(fields) };
  }

  private optionsOf({ rights, ...fields }: Fields): BagOptions {
    const json =
      rights === undefined ? undefined : parseJson(Buffer.from(rights), 'rights', this.settings.limits);
    const { model, title, state, collection, home, agreed, message, pids, owner } = fields;
    return {
      model,
      title,
      state,
      collection,
      home,
      agreed: agreed === undefined ? undefined : agreed === 'true',
      message,
      pids,
      owner,
      rights: parseWith(rightsSchema.optional(), json, 'rights'),
    };
  }

  private async fromForm(request: Request, query: Fields, intake: Intake) {
    const names = Object.keys(bagFields.shape);
    const form = await this.uploads.form(request, intake, (name, size) => {
      if (names.includes(name)) checkMetadataSize(size, `The field "${name}"`, this.settings.limits);
    });
    const values = await new FormFields(form, names).beside(query);
    const files = form.files.filter(({ name }) => !names.includes(name)).map(({ staged }) => staged);
    return { files, fields: parseWith(bagFields, values, 'The form') };
  }
}
