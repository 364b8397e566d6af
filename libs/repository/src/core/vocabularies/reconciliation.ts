// A client for version 0.2 of the W3C Reconciliation Service API.
import { because, codeOf, isIri, labelFrom, messageOf, ScriniumError } from '@scrinium/model';
import { z } from 'zod';
import { VERSION } from '../../platform/package-root.js';

const MANIFEST_MS = 10_000;
const QUERY_MS = 3000;
const MAX_ANSWER_BYTES = 1024 * 1024;
const MAX_TEXT_LENGTH = 300;

const text = z.string().transform((given) => labelFrom(given.slice(0, MAX_TEXT_LENGTH)));
const id = z.union([z.string().min(1).max(1000), z.number().transform(String)]);
const typesSchema = z.array(z.union([z.string(), z.object({ id, name: text.optional() })])).catch([]);

const manifestSchema = z.object({
  name: text,
  identifierSpace: z.string(),
  view: z.object({ url: z.string() }).optional().catch(undefined),
  defaultTypes: z.array(z.object({ id, name: text })).catch([]),
  suggest: z
    .object({ entity: z.object({ service_url: z.string(), service_path: z.string() }) })
    .optional()
    .catch(undefined),
});

const candidateSchema = z.object({
  id,
  name: text.refine(Boolean),
  description: text.optional().catch(undefined),
  type: typesSchema,
  notable: typesSchema,
});
const resultSchema = z.object({ result: z.array(z.unknown()) });

/** What is kept of a service's manifest, so that typing costs one request. */
export const serviceSchema = z.object({
  name: z.string(),
  iriTemplate: z.string().optional(),
  suggestUrl: z.string().optional(),
  types: z.array(z.object({ id: z.string(), name: z.string() })),
});
export type Service = z.infer<typeof serviceSchema>;

export interface Candidate {
  name: string;
  description: string | undefined;
  iri: string | undefined;
  /** The ids and the names of its types. */
  types: string[];
}

export class ServiceFailure extends Error {
  constructor(
    readonly reason: 'slow' | 'down',
    message: string,
  ) {
    super(message);
  }
}

/** A redirect is not followed, so that only the address that an admin named is ever asked. */
async function request(
  url: string | URL,
  ms: number,
  signal: AbortSignal,
  body?: URLSearchParams,
): Promise<unknown> {
  signal.throwIfAborted();
  const attempt = new AbortController();
  const abort = () => attempt.abort(new ServiceFailure('slow', `no answer within ${ms / 1000} seconds`));
  const deadline = setTimeout(abort, ms);
  signal.addEventListener('abort', abort);
  try {
    const response = await fetch(url, {
      ...(body && { method: 'POST', body }),
      redirect: 'manual',
      signal: attempt.signal,
      headers: { Accept: 'application/json', 'User-Agent': `Scrinium/${VERSION}` },
    });
    const moved = response.headers.get('location');
    if (!response.ok)
      throw new Error(`it answered ${response.status}${moved ? `, and points to ${moved}` : ''}`);
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
      if ((size += chunk.length) > MAX_ANSWER_BYTES) throw new Error('its answer is larger than 1 MB');
      chunks.push(chunk);
    }
    return JSON.parse(new TextDecoder().decode(Buffer.concat(chunks)));
  } catch (error) {
    signal.throwIfAborted();
    attempt.signal.throwIfAborted();
    const cause = error instanceof Error ? (error.cause ?? error) : error;
    const fault =
      error instanceof SyntaxError ? 'its answer is not JSON' : (codeOf(cause) ?? messageOf(cause));
    throw new ServiceFailure('down', fault);
  } finally {
    clearTimeout(deadline);
    signal.removeEventListener('abort', abort);
    attempt.abort();
  }
}

/** Reads a service's manifest. */
export async function describeService(url: string, signal: AbortSignal): Promise<Service> {
  const refusal = (fault: string) =>
    new ScriniumError(
      'invalid-request',
      `${url} does not answer as a reconciliation service: ${fault}.`,
      because('authority-unreachable', { fault }),
    );
  const answer = await request(url, MANIFEST_MS, signal).catch((error: unknown) => {
    throw error instanceof ServiceFailure ? refusal(error.message) : error;
  });
  const manifest = manifestSchema.safeParse(answer).data;
  if (!manifest) throw refusal('its answer is no service manifest');
  const { name, identifierSpace, view, defaultTypes, suggest } = manifest;
  const suggestUrl = suggest && suggest.entity.service_url + suggest.entity.service_path;
  return {
    name,
    // Some services give the address of a manual as their identifier space.
    iriTemplate: /[/#:=]$/.test(identifierSpace) ? `${identifierSpace}{{id}}` : view?.url,
    suggestUrl: URL.parse(suggestUrl ?? '')?.origin === new URL(url).origin ? suggestUrl : undefined,
    types: defaultTypes.slice(0, 100),
  };
}

/** Asks the suggest service, which finds the start of a name, unless a type is wanted, which only a query can state. */
export async function findCandidates(
  { url, type, iriTemplate, suggestUrl }: Service & { url: string; type?: string | undefined },
  query: string,
  limit: number,
  signal: AbortSignal,
): Promise<Candidate[]> {
  let answer: z.infer<typeof resultSchema> | undefined;
  if (suggestUrl !== undefined && type === undefined) {
    const address = new URL(suggestUrl);
    address.searchParams.set('prefix', query);
    answer = resultSchema.safeParse(await request(address, QUERY_MS, signal)).data;
  } else {
    const body = new URLSearchParams({ queries: JSON.stringify({ q0: { query, type, limit } }) });
    answer = z.object({ q0: resultSchema }).safeParse(await request(url, QUERY_MS, signal, body)).data?.q0;
  }
  if (!answer) throw new ServiceFailure('down', 'its answer is no list of candidates');
  return answer.result
    .slice(0, limit)
    .flatMap((one) => candidateSchema.safeParse(one).data ?? [])
    .map(({ id, name, description, type: types, notable }) => {
      const iri = isIri(id) ? id : iriTemplate?.replace('{{id}}', () => encodeURI(id.toWellFormed()));
      return {
        name,
        description,
        iri: iri && isIri(iri) ? iri : undefined,
        types: [...types, ...notable].flatMap((one) =>
          typeof one === 'string' ? one : [one.id, one.name ?? ''],
        ),
      };
    });
}
