import { isUtf8 } from 'node:buffer';
import { Injectable } from '@nestjs/common';
import { type Account, labelSchema, messageOf, parseWith, stateSchema } from '@scrinium/model';
import {
  DatastreamChecks,
  type DatastreamSource,
  type Intake,
  parseChecksum,
  ResumableUploads,
} from '@scrinium/repository';
import contentDisposition from 'content-disposition';
import { z } from 'zod';
import { hasBody } from '../http/body.js';
import type { Request } from '../http/exchange.js';
import { invalidRequest } from '../http/route.js';
import { isForm, Uploads } from '../http/uploads.js';
import { FormFields } from './form-fields.js';
import { changeQuery } from './schemas.js';

export const factsSchema = z.strictObject({
  label: labelSchema.optional(),
  state: stateSchema.optional(),
});

export const putQuery = z.strictObject({
  ...changeQuery.shape,
  ...factsSchema.shape,
  filename: z.string().min(1).optional(),
  checksum: z.string().optional().describe('sha256:<hex>; also md5, sha1 and sha512.'),
  upload: z.string().optional().describe('A finished upload, in place of a body.'),
  url: z.string().optional().describe('Makes it external, in place of a body.'),
  mimeType: z
    .string()
    .regex(/^[\w.+-]{1,100}\/[\w.+-]{1,100}$/, 'must be a media type')
    .optional()
    .describe('Of an external datastream. Stored bytes tell their own.'),
});
export type PutQuery = z.infer<typeof putQuery>;

/** Reads the body of `PUT …/datastreams/{id}`. A form can carry the options in place of the query. */
@Injectable()
export class DatastreamRequests {
  constructor(
    private readonly uploads: Uploads,
    private readonly resumable: ResumableUploads,
    private readonly checks: DatastreamChecks,
  ) {}

  async read(
    request: Request,
    intake: Intake,
    id: string,
    query: PutQuery,
  ): Promise<{ source: DatastreamSource; options: PutQuery }> {
    if (request.headers['content-range'])
      throw invalidRequest('A datastream is written whole, without Content-Range.');
    this.checks.early(id, 0);
    if (query.upload !== undefined) {
      if (hasBody(request) || query.url !== undefined)
        throw invalidRequest('With "upload", send no body and no "url".');
      const { staged, filename } = await this.resumable.stage(
        request.caller as Account,
        query.upload,
        intake,
      );
      return {
        source: { staged, filename: query.filename ?? filename, checksum: checksumOf(query) },
        options: query,
      };
    }
    if (isForm(request)) return this.fromForm(request, intake, id, query);
    if (query.url !== undefined)
      return {
        source: external(query.url, query, hasBody(request)),
        options: query,
      };
    const isMeantEmpty =
      request.headers['content-length'] === '0' && (query.label ?? query.state) === undefined;
    if (!hasBody(request) && !isMeantEmpty)
      throw invalidRequest(
        'PUT replaces the bytes, and none were sent. To change a label or a state, use PATCH.',
      );
    const { filename = filenameInHeader(request) } = query;
    const checksum = checksumOf(query);
    const staged = await this.uploads.raw(request, intake, (size) => this.checks.early(id, size));
    return { source: { staged, filename, checksum }, options: query };
  }

  private async fromForm(request: Request, intake: Intake, id: string, query: PutQuery) {
    const form = await this.uploads.form(request, intake, (_name, size) => this.checks.early(id, size));
    const [file, ...more] = form.files;
    const names = Object.keys(putQuery.shape).filter((name) => name !== 'upload');
    const values = await new FormFields({ ...form, files: [] }, names).beside(query);
    const options = parseWith(putQuery, values, 'The form');
    if (options.url !== undefined)
      return {
        source: external(options.url, options, file !== undefined),
        options,
      };
    if (!file || more.length > 0)
      throw invalidRequest(`The form must have one file part, not ${form.files.length}.`);
    const { filename = file.filename } = options;
    return {
      source: { staged: file.staged, filename, checksum: checksumOf(options) },
      options,
    };
  }
}

function external(url: string, { mimeType, checksum }: PutQuery, hasBytes: boolean): DatastreamSource {
  if (hasBytes || checksum !== undefined)
    throw invalidRequest('An external datastream has a "url", and no bytes or checksum.');
  return { url, mimeType };
}

function checksumOf({ checksum }: PutQuery) {
  return checksum === undefined ? undefined : parseChecksum(checksum);
}

function filenameInHeader({ headers }: Request): string | undefined {
  const header = headers['content-disposition'];
  if (header === undefined) return undefined;
  // Node reads headers as Latin-1, while curl sends what was typed, in UTF-8.
  const bytes = Buffer.from(header, 'latin1');
  try {
    const name = contentDisposition.parse(header).parameters.filename;
    if (typeof name !== 'string') return undefined;
    return isUtf8(bytes) && !/filename\*/i.test(header) ? Buffer.from(name, 'latin1').toString() : name;
  } catch (error) {
    throw invalidRequest(`The Content-Disposition header cannot be read: ${messageOf(error)}.`);
  }
}
