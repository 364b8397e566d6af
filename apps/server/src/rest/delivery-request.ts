import { Injectable } from '@nestjs/common';
import type { ApiBodyOptions } from '@nestjs/swagger';
import { DELIVERY_KINDS } from '@scrinium/exchange';
import { checkMetadataSize, jsonPart } from '@scrinium/metadata';
import { labelSchema, parseWith, quoted, ScriniumError } from '@scrinium/model';
import { type DeliveryRequest, type Intake, type SentFile, Settings } from '@scrinium/repository';
import { z } from 'zod';
import { mediaTypeOf } from '../http/body.js';
import type { Request } from '../http/exchange.js';
import { readJsonBody } from '../http/json-body.js';
import { invalidRequest } from '../http/route.js';
import { isForm, Uploads } from '../http/uploads.js';
import { depositBody, depositOf, fieldsSchema, valuesIn } from './deposit-request.js';
import { FormFields } from './form-fields.js';
import { flag, messageField } from './schemas.js';

const as = z.enum(DELIVERY_KINDS).optional().describe('By default, what the files look like.');

export const deliveryQuery = z.strictObject({ as, dryRun: flag, acceptFaults: flag, message: messageField });
export type DeliveryQuery = z.infer<typeof deliveryQuery>;

const ownFields = {
  as,
  dryRun: z.boolean().optional().describe('Gives the report, and stores nothing.'),
  acceptFaults: z.boolean().optional().describe('Stores it despite the findings that refuse it.'),
  name: labelSchema
    .optional()
    .describe("The delivery's name. A top folder of that name is left out of the paths."),
  upload: fieldsSchema.shape.upload.describe('Finished uploads: one archive, or each file as PATH=id.'),
};
const NOT_TAKEN = { memberFields: true, embedded: true, model: true, link: true, members: true } as const;
const formSchema = fieldsSchema.omit(NOT_TAKEN).extend(ownFields);
const jsonSchema = formSchema.extend({ metadata: z.unknown().optional() });
const FIELDS = [...Object.keys(jsonSchema.shape), 'path'];

/** The OpenAPI description of a delivery. */
export function deliveryBody(): ApiBodyOptions {
  const { schema } = depositBody() as { schema: { properties: object } };
  const shared = Object.entries(schema.properties).filter(([name]) => FIELDS.includes(name));
  const own = z.toJSONSchema(z.object(ownFields), { target: 'openapi-3.0' }).properties;
  const file = {
    type: 'string',
    format: 'binary',
    description: 'A ZIP or a tar; or each file, with its path as its file name.',
  };
  const path = {
    type: 'array',
    items: { type: 'string' },
    description: 'In a form: one for each file, in place of its name.',
  };
  return { schema: { type: 'object', properties: { file, path, ...Object.fromEntries(shared), ...own } } };
}

/** Reads the body of `POST /deliveries`. */
@Injectable()
export class DeliveryRequests {
  constructor(
    private readonly uploads: Uploads,
    private readonly settings: Settings,
  ) {}

  async read(request: Request, query: DeliveryQuery, intake: Intake): Promise<DeliveryRequest> {
    const { values, metadata, files } = await (isForm(request)
      ? this.fromForm(request, intake)
      : this.fromJson(request));
    const {
      as = query.as,
      dryRun,
      acceptFaults,
      ocr,
      name,
      upload = [],
      message = query.message,
      ...fields
    } = values;
    if (as !== (query.as ?? as))
      throw invalidRequest('"as" has one value in the query and another in the body.');
    const uploads = [upload].flat().map((text) => {
      const at = text.lastIndexOf('=');
      return { path: at === -1 ? undefined : text.slice(0, at), upload: text.slice(at + 1) };
    });
    if (files.length + uploads.length === 0)
      throw invalidRequest(
        'Send a ZIP or a tar, or files with their paths: as "file" parts, or as "upload".',
      );
    return {
      sent: { files, uploads, name },
      as,
      ocr,
      dryRun: dryRun || query.dryRun,
      acceptFaults: acceptFaults ?? query.acceptFaults,
      deposit: { ...depositOf(fields), metadata, message },
    };
  }

  private async fromJson(request: Request) {
    if (!mediaTypeOf(request).endsWith('json'))
      throw new ScriniumError(
        'unsupported-media-type',
        'Send a delivery as multipart/form-data (curl -F file=@book.zip) or, with uploads, as application/json.',
      );
    const { json, bytes } = await readJsonBody(request, this.settings);
    return {
      values: parseWith(jsonSchema, json, 'The body'),
      metadata: jsonPart(bytes, ['metadata']),
      files: [],
    };
  }

  private async fromForm(request: Request, intake: Intake) {
    const { limits } = this.settings;
    const checkPart = (name: string, size: number) => {
      if (FIELDS.includes(name)) checkMetadataSize(size, `The field "${name}"`, limits);
      else if (name !== 'file')
        throw invalidRequest(`The files of a delivery are parts named "file", not ${quoted(name)}.`);
    };
    const form = await this.uploads.form(request, intake, checkPart, true);
    const given = new FormFields(form, FIELDS);
    const parts = form.files.filter(({ name }) => name === 'file');
    const paths = await given.texts('path');
    if (paths.length > 0 && paths.length !== parts.length)
      throw invalidRequest(`Give one "path" for each file: there are ${paths.length} for ${parts.length}.`);
    return {
      values: parseWith(formSchema, await valuesIn(given, Object.keys(formSchema.shape), limits), 'The form'),
      metadata: await given.bytes('metadata'),
      files: parts.map(({ filename, staged }, at): SentFile => ({ path: paths[at] ?? filename, staged })),
    };
  }
}
