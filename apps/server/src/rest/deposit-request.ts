import { Injectable } from '@nestjs/common';
import type { ApiBodyOptions } from '@nestjs/swagger';
import { checkMetadataSize, jsonPart, parseJson } from '@scrinium/metadata';
import {
  givenValuesSchema,
  labelSchema,
  parseRelation,
  parseWith,
  rightsSchema,
  ScriniumError,
} from '@scrinium/model';
import { DatastreamChecks, type Deposit, type Intake, Settings } from '@scrinium/repository';
import { z } from 'zod';
import { hasBody, mediaTypeOf } from '../http/body.js';
import type { Request } from '../http/exchange.js';
import { readJsonBody } from '../http/json-body.js';
import { isForm, Uploads } from '../http/uploads.js';
import { FormFields } from './form-fields.js';
import { ocrField, ocrLanguagesIn } from './ocr-field.js';
import { agreedField, messageField, relationInput } from './schemas.js';

export const fieldsSchema = z.strictObject({
  title: labelSchema.optional(),
  fields: givenValuesSchema.optional(),
  memberFields: z.union([givenValuesSchema, z.array(givenValuesSchema)]).optional(),
  embedded: z.boolean().optional().describe('Fills the fields that are not given from what the file says.'),
  model: z.string().optional().describe("By default, chosen by the file's bytes."),
  state: z
    .enum(['Active', 'Inactive'])
    .optional()
    .describe('By default Active, or a draft for a caller who may not publish it.'),
  home: z.string().optional().describe('A Collection whose grants apply to it, and which lists it.'),
  agreed: agreedField,
  accessRequests: z.boolean().optional().describe('Lets visitors ask to read it.'),
  rights: rightsSchema.optional(),
  link: z.string().optional().describe('The URL of a Resource.'),
  collection: z
    .union([z.string(), z.array(z.string())])
    .optional()
    .describe('Collections or Containers to join.'),
  upload: z
    .union([z.string(), z.array(z.string())])
    .optional()
    .describe(
      'Finished uploads, by id or URL. Each counts as a "file" part or, written as NAME=id, as a part of that name. CAPTIONS@member_1=id goes to the member that member_1=id makes.',
    ),
  members: z.array(z.string()).optional().describe('Existing objects, for a Collection or a Container.'),
  relations: z.array(relationInput).optional(),
  ocr: ocrField,
  message: messageField,
});
const jsonSchema = fieldsSchema.extend({
  metadata: z.unknown().optional().describe('The JSON-LD record.'),
});

const JSON_FIELDS = ['rights', 'members', 'relations', 'fields', 'memberFields'];
const FLAGS = ['dryRun', 'acceptFaults', 'agreed', 'accessRequests', 'embedded'];
const FIELDS = [...Object.keys(jsonSchema.shape), 'checksum'];

const idOf = (name: string): string => (name === 'file' ? 'OCTETS' : name);

export interface DepositRequest extends Deposit {
  /** Each with the datastream that it becomes. */
  uploads: { id: string; upload: string }[];
  /** The languages in which its scans are to be read. */
  ocr?: string[] | undefined;
}

/** The OpenAPI description of a deposit. */
export function depositBody(): ApiBodyOptions {
  const { properties } = z.toJSONSchema(jsonSchema.omit({ rights: true, fields: true, memberFields: true }), {
    target: 'openapi-3.0',
  }) as { properties: object };
  const file = {
    type: 'string',
    format: 'binary',
    description: 'Becomes OCTETS. Other file parts are named for their datastream.',
  };
  const checksum = {
    type: 'string',
    description: 'Of the file: sha256:<hex>; also md5, sha1 and sha512.',
  };
  const values = (description: string) => ({
    type: 'object',
    description,
    additionalProperties: {
      type: 'array',
      items: { anyOf: [{ type: 'string' }, { type: 'number' }, { $ref: '#/components/schemas/ValueParts' }] },
    },
  });
  return {
    schema: {
      type: 'object',
      properties: {
        file,
        checksum,
        ...properties,
        fields: values('Values to add to the record, by the ids of their fields.'),
        memberFields: {
          anyOf: [
            values('Values for every new member of a Container.'),
            {
              type: 'array',
              items: values("Values for one new member, in the order of the members' files."),
            },
          ],
        },
        rights: { $ref: '#/components/schemas/Rights' },
      },
    },
  };
}

/** Reads the body of `POST /objects`. */
@Injectable()
export class DepositRequests {
  constructor(
    private readonly uploads: Uploads,
    private readonly checks: DatastreamChecks,
    private readonly settings: Settings,
  ) {}

  async read(request: Request, intake: Intake): Promise<DepositRequest> {
    if (isForm(request)) return this.fromForm(request, intake);
    if (hasBody(request) && !mediaTypeOf(request).endsWith('json')) {
      const message =
        'Send a deposit as multipart/form-data (curl -F file=@name) or, without a file, as application/json.';
      throw new ScriniumError('unsupported-media-type', message);
    }
    const { json, bytes } = await readJsonBody(request, this.settings);
    return {
      ...depositOf(parseWith(jsonSchema, json, 'The body')),
      metadata: jsonPart(bytes, ['metadata']),
      files: [],
      checksums: [],
    };
  }

  private async fromForm(request: Request, intake: Intake): Promise<DepositRequest> {
    const { limits } = this.settings;
    const form = await this.uploads.form(request, intake, (name, size) => {
      if (FIELDS.includes(name)) checkMetadataSize(size, `The field "${name}"`, limits);
      else this.checks.early(idOf(name), size);
    });
    const given = new FormFields(form, FIELDS);
    const values = await valuesIn(given, Object.keys(fieldsSchema.shape), limits);
    return {
      ...depositOf(parseWith(fieldsSchema, values, 'The form')),
      metadata: await given.bytes('metadata'),
      checksums: await given.texts('checksum'),
      files: form.files
        .filter(({ name }) => !FIELDS.includes(name))
        .map(({ name, filename, staged }) => ({
          id: idOf(name),
          filename,
          staged,
        })),
    };
  }
}

/** A form's fields, as a JSON body would give them. */
export async function valuesIn(given: FormFields, names: string[], limits: Settings['limits']) {
  const values: Record<string, unknown> = {
    collection: await given.texts('collection'),
    upload: await given.texts('upload'),
    ocr: ocrLanguagesIn(await given.texts('ocr')),
  };
  for (const name of names.filter((field) => !(field in values))) {
    const text = await given.text(name);
    const isFlag = FLAGS.includes(name) && (text === 'true' || text === 'false');
    if (text !== undefined)
      values[name] = isFlag || JSON_FIELDS.includes(name) ? parseJson(Buffer.from(text), name, limits) : text;
  }
  return values;
}

export function depositOf({
  collection = [],
  relations = [],
  upload = [],
  ...fields
}: z.infer<typeof fieldsSchema>) {
  const uploads = [upload].flat().map((text) => {
    const at = text.lastIndexOf('=');
    return { id: at === -1 ? 'OCTETS' : idOf(text.slice(0, at)), upload: text.slice(at + 1) };
  });
  return { ...fields, uploads, collections: [collection].flat(), relations: relations.map(parseRelation) };
}
