import { Readable } from 'node:stream';
import { Injectable } from '@nestjs/common';
import { checkMetadataSize, decodeText, jsonPart, jsonParts, parseJson } from '@scrinium/metadata';
import { type Account, isRecord, parseWith, quoted } from '@scrinium/model';
import {
  type Change,
  Editor,
  type Intake,
  parseChecksum,
  Settings,
  type StagedFile,
  Staging,
} from '@scrinium/repository';
import type { z } from 'zod';
import { hasBody, mediaTypeOf, readBody } from '../http/body.js';
import { queryOf, type Request } from '../http/exchange.js';
import { bytesOf, type FilePart } from '../http/multipart.js';
import { invalidRequest } from '../http/route.js';
import { isForm, Uploads } from '../http/uploads.js';

/** A request's parameters, from its query and its form alike. */
export class RequestValues {
  constructor(
    readonly texts: URLSearchParams,
    readonly files: FilePart[],
    private readonly intake: Intake,
    private readonly limits: Settings['limits'],
  ) {}

  file(name: string): FilePart | undefined {
    return this.files.find((part) => part.name === name);
  }

  /** Any parameter can come as a file part. */
  async bytes(name: string): Promise<Buffer | undefined> {
    const part = this.file(name);
    if (part) checkMetadataSize(part.staged.size, `The field ${quoted(name)}`, this.limits);
    const given = part ?? this.texts.get(name);
    return given ? bytesOf(given) : undefined;
  }

  async text(name: string): Promise<string | undefined> {
    const bytes = await this.bytes(name);
    return bytes && decodeText(bytes, `The field ${quoted(name)}`, 'invalid-request').trim();
  }

  async required(name: string): Promise<string> {
    const text = await this.text(name);
    if (!text) throw invalidRequest(`Undefined ${name}`);
    return text;
  }

  async json<T>(name: string, schema: z.ZodType<T>): Promise<T> {
    return this.parse(Buffer.from(await this.required(name)), name, schema);
  }

  parse<T>(bytes: Buffer, name: string, schema: z.ZodType<T>): T {
    return parseWith(schema, parseJson(bytes, name, this.limits), name);
  }

  /** What is inside `{"metadata": …}`, by its keys in lower case, each as it was written. */
  async metadata(): Promise<Map<string, Buffer>> {
    const bytes = await this.bytes('metadata');
    if (!bytes) throw invalidRequest('No metadata sent');
    const json = parseJson(bytes, 'metadata', this.limits);
    const inner = isRecord(json) && isRecord(json.metadata) ? jsonPart(bytes, ['metadata']) : undefined;
    if (!inner) throw invalidRequest('No metadata found');
    const parts = [...jsonParts(inner)].filter(([, part]) => part.toString() !== 'null');
    return new Map(parts.map(([key, part]) => [key.toLowerCase(), part]));
  }

  async checksum() {
    const hex = await this.text('checksum');
    return hex ? parseChecksum(`${await this.required('checksumtype')}:${hex}`) : undefined;
  }

  stage(bytes: Buffer | string): Promise<StagedFile> {
    return this.intake.stage(Readable.from([Buffer.from(bytes)]), () => undefined);
  }
}

@Injectable()
export class PhaidraRequests {
  constructor(
    private readonly staging: Staging,
    private readonly uploads: Uploads,
    private readonly editor: Editor,
    private readonly settings: Settings,
  ) {}

  read<T>(request: Request, work: (given: RequestValues) => Promise<T>): Promise<T> {
    const { limits } = this.settings;
    return this.staging.receiving(async (intake) => {
      const texts = new URLSearchParams(queryOf(request));
      const form =
        isForm(request) && hasBody(request)
          ? await this.uploads.form(request, intake, () => undefined)
          : undefined;
      for (const [name, values] of form?.fields ?? []) for (const value of values) texts.append(name, value);
      if (mediaTypeOf(request) === 'application/x-www-form-urlencoded') {
        const body = await readBody(request, 'The form', this.settings);
        for (const [name, value] of new URLSearchParams(body.toString())) texts.append(name, value);
      }
      return work(new RequestValues(texts, form?.files ?? [], intake, limits));
    });
  }

  /** For a write to the object in the path. The body is read only if the caller may write. */
  async change<T>(
    request: Request,
    work: (change: Change, given: RequestValues) => Promise<T>,
    evenDeleted = false,
  ): Promise<T> {
    const change = { caller: request.caller as Account, pid: String(request.params.pid) };
    await this.editor.check(change, { evenDeleted });
    return this.read(request, (given) => work(change, given));
  }
}
