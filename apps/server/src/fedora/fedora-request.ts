import { stateOf } from '@scrinium/exchange';
import { type Account, parseWith, quoted, type State } from '@scrinium/model';
import type { Change, Intake, StagedFile } from '@scrinium/repository';
import { z } from 'zod';
import { Readable } from 'node:stream';
import { hasBody } from '../http/body.js';
import type { ErrorFormat } from '../http/error.filter.js';
import { parameterOf, type Request } from '../http/exchange.js';
import { invalidRequest } from '../http/route.js';
import { isForm, type Uploads } from '../http/uploads.js';

export const isFedoraPath = (path: string): boolean => /^\/fedora(\/|$)/.test(path);

/** Its clients know a wrong checksum by these words and this status, and what is gone only by 404. */
export const asFedoraFault: ErrorFormat = ({ code, message }, usual) => {
  const isMismatch = code === 'checksum-mismatch';
  const status = isMismatch ? 500 : ({ 410: 404, 412: 409, 422: 400 }[usual] ?? usual);
  return {
    status,
    type: 'text/plain; charset=utf-8',
    body: `${isMismatch ? 'Checksum Mismatch: ' : ''}${message}\n`,
  };
};

export const isSet = (request: Request, name: string): boolean =>
  parameterOf(request, name)?.toLowerCase() === 'true';

export function stateIn(request: Request, name: string): State | undefined {
  const text = parameterOf(request, name);
  return text === undefined ? undefined : stateOf(text);
}

export const countIn = (request: Request, name: string, otherwise: number): number =>
  parseWith(z.coerce.number().int().min(1), parameterOf(request, name) ?? otherwise, `"${name}"`);

/** A time without a zone is UTC, and its numbers can lack their zeros. */
export function parseMoment(text: string): string {
  const [, year, month = '1', day = '1', clock = '00:00:00', zone = 'Z'] =
    /^(\d{4})(?:-(\d\d?)(?:-(\d\d?))?)?(?:T([\d:.]+))?(Z|[+ -]\d\d:?\d\d)?$/.exec(text) ?? [];
  const time = Date.parse(
    `${year ?? ''}-${month.padStart(2, '0')}-${day.padStart(2, '0')}T${clock}${zone.replace(' ', '+')}`,
  );
  if (year === undefined || Number.isNaN(time))
    throw invalidRequest(`${quoted(text)} is no time such as 2020-01-31T12:00:00.000Z.`);
  return new Date(time).toISOString();
}

export function momentIn(request: Request, name: string): string | undefined {
  const text = parameterOf(request, name);
  return text && parseMoment(text);
}

export function messageIn(request: Request): string | undefined {
  return parameterOf(request, 'logMessage')?.slice(0, 2000);
}

/** `lastModifiedDate` refuses it if the object, or with `id` that datastream, has changed since. */
export function changeOf(request: Request, id?: string): Change {
  const since = momentIn(request, 'lastModifiedDate');
  return {
    caller: request.caller as Account,
    pid: String(request.params.pid),
    message: messageIn(request),
    isIncremental: true,
    precondition: ({ record }) =>
      since === undefined ||
      since >= ((id ? record.datastreams.find((one) => one.id === id) : record)?.lastModified ?? ''),
  };
}

/** The raw body, or the one part of a form. Undefined if there is none. */
export async function contentOf(
  request: Request,
  uploads: Uploads,
  intake: Intake,
  check: (size: number) => void = () => undefined,
): Promise<{ staged: StagedFile; filename?: string } | undefined> {
  if (!hasBody(request)) return undefined;
  if (!isForm(request)) {
    const staged = await uploads.raw(request, intake, check);
    return staged.size > 0 ? { staged } : undefined;
  }
  const { files, fields } = await uploads.form(request, intake, (_name, size) => check(size));
  const [text] = [...fields.values()].flat();
  if (files.length > 1) throw invalidRequest('The form must have one file part.');
  return (
    files[0] ??
    (text === undefined
      ? undefined
      : { staged: await intake.stage(Readable.from([Buffer.from(text)]), check) })
  );
}
