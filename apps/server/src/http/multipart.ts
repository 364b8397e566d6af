import { readFile } from 'node:fs/promises';
import type { IncomingHttpHeaders } from 'node:http';
import type { Readable, Writable } from 'node:stream';
import { codeOf, isRecord, messageOf, quoted, ScriniumError } from '@scrinium/model';
import type { Settings, StagedFile } from '@scrinium/repository';
import multer from 'multer';
import { invalidRequest } from './route.js';

export interface FilePart {
  name: string;
  filename: string;
  staged: StagedFile;
}

export interface Form {
  fields: Map<string, string[]>;
  /** In the order in which they were sent. */
  files: FilePart[];
}

type Limits = Settings['limits'];
type Middleware = (request: object, response: object, next: (error?: unknown) => void) => void;

/** Reads `multipart/form-data`. `stage` takes each file as it arrives; the intake behind it cleans up. */
export async function readForm(
  body: Readable,
  headers: IncomingHttpHeaders,
  limits: Limits,
  stage: (name: string, bytes: Readable) => Promise<StagedFile>,
  keepsFolders = false,
): Promise<Form> {
  const files: Promise<FilePart>[] = [];
  const storage: multer.StorageEngine = {
    _handleFile(_request, { fieldname: name, originalname: filename, stream }, done) {
      const part = (async () => ({
        name,
        filename,
        staged: await stage(name, stream),
      }))();
      files.push(part);
      part.then(() => done(null, {}), done);
    },
    _removeFile: (_request, _file, done) => done(null),
  };
  const options = {
    storage,
    preservePath: keepsFolders,
    defParamCharset: 'utf8',
    limits: {
      parts: limits.parts,
      fieldSize: limits.metadataBytes,
      fieldNameSize: 256,
      fieldNestingDepth: 0,
    },
    streamHandler: (_request: unknown, parser: Writable) => feed(body, parser, limits),
  };
  // Multer gets the body in the request's place, so that it cannot hold an error back until 100 GiB have arrived.
  const source = Object.assign(body, { headers, body: undefined });
  await new Promise<void>((resolve, reject) => {
    const parse = multer(options).any() as Middleware;
    parse(source, {}, (error) => (error ? reject(explain(error, limits)) : resolve()));
  });
  const entries = Object.entries(isRecord(source.body) ? source.body : {});
  const fields = new Map(entries.map(([name, value]) => [name, [value].flat().map(String)]));
  return { fields, files: await Promise.all(files) };
}

/** Pipes the body into multer's parser, and refuses what multer would let pass. */
function feed(body: Readable, parser: Writable, limits: Limits): void {
  const refuse = (message: string) => parser.emit('error', invalidRequest(message));
  let textBytes = 0;
  parser.on('field', (name: string | undefined, value: string | undefined) => {
    // Fields are held in memory. Twice the limit leaves room for a record and for rights.
    textBytes += Buffer.byteLength(value ?? '');
    if (textBytes > 2 * limits.metadataBytes) parser.emit('error', fieldsTooLarge(limits));
    if (value === undefined || value.includes('\uFFFD'))
      refuse(
        `The field ${quoted(name ?? '')} is not UTF-8 text, or holds U+FFFD, the sign of a lost character.`,
      );
  });
  parser.on('file', (name: string | undefined, bytes: Readable, { filename }: { filename?: string }) => {
    // Multer drops such a part. That suits a browser's empty file input, but not bytes.
    if (!filename) bytes.once('data', () => refuse(`The file part ${quoted(name ?? '')} has no filename.`));
  });
  // Multer unpipes when it gives up, and then waits for the body to end.
  parser.once('unpipe', () => body.destroy());
  body.pipe(parser);
}

function fieldsTooLarge({ metadataBytes }: Limits): ScriniumError {
  return new ScriniumError(
    'too-large',
    `The form's text is larger than the limit of ${metadataBytes} bytes for metadata.`,
  );
}

function explain(error: unknown, limits: Limits): Error {
  const code = codeOf(error);
  if (code === 'LIMIT_FIELD_VALUE') return fieldsTooLarge(limits);
  if (code === 'LIMIT_PART_COUNT') {
    return new ScriniumError('too-large', `The form has more than the limit of ${limits.parts} parts.`);
  }
  // The parser's own errors have no code; those of the disk and of Scrinium do.
  if (code !== undefined && !(error instanceof multer.MulterError)) return error as Error;
  return invalidRequest(`The multipart body cannot be read: ${messageOf(error)}.`);
}

export async function bytesOf(part: string | FilePart): Promise<Buffer> {
  return typeof part === 'string' ? Buffer.from(part) : readFile(part.staged.file);
}
