import createClient from 'openapi-fetch';
import { ROOT } from '../site';
import type { components, paths } from './schema';

export type Schemas = components['schemas'];
export type DigitalObject = Schemas['DigitalObject'];
export type Summary = Schemas['ObjectSummary'];

/** The server's refusal, or the lack of any answer. */
export class Problem extends Error {
  constructor(readonly facts: { code?: Schemas['Problem']['code']; detail: string; restorable?: boolean }) {
    super(facts.detail);
  }
}

export const codeOf = (error: unknown) => (error instanceof Problem ? error.facts.code : undefined);

/** A proxy can answer in the server's place. */
export function problemIn(text: string): Problem {
  try {
    const facts = JSON.parse(text) as Partial<Schemas['Problem']>;
    if (facts.detail) return new Problem({ ...facts, detail: facts.detail });
  } catch {
    // It is no problem document.
  }
  return new Problem({ detail: 'The server cannot be reached. Check your connection, then try again.' });
}

/** Asked for each write, so that signing in again in another tab is enough to go on. */
export async function csrfToken(): Promise<string> {
  return (await body(api.GET('/api/v1/session'))).csrfToken ?? '';
}

export async function send(request: Request): Promise<Response> {
  if (request.method !== 'GET') request.headers.set('X-CSRF-Token', await csrfToken());
  const response = await fetch(request).catch(() => undefined);
  if (!response?.ok) throw problemIn((await response?.text()) ?? '');
  return response;
}

export const api = createClient<paths>({ baseUrl: ROOT, fetch: send });

type Answer<T> = Promise<{ data?: T; response: Response }>;

export const body = async <T>(answer: Answer<T>): Promise<T> => (await answer).data as T;

/** With the ETag that guards a change to it. */
export async function withTag<T>(answer: Answer<T>): Promise<T & { tag: string }> {
  const { data, response } = await answer;
  return { ...(data as T), tag: response.headers.get('ETag') ?? '' };
}

export const read = (url: string): Promise<Response> => send(new Request(url));

/** The options of a request about one object. With `tag`, it fails if someone else has changed it. */
export const about = (pid: string, tag?: string) => ({
  params: { path: { pid } },
  headers: { 'If-Match': tag },
});

export const tagOf = ({ version }: Summary): string => `"${version}"`;

/** Every item of a paged list. */
export async function everyItem<T>(
  page: (query: { limit: number; cursor?: string }) => Answer<{ items: T[]; next: string | null }>,
): Promise<T[]> {
  const all: T[] = [];
  for (let cursor: string | undefined; ;) {
    const { items, next } = await body(page({ limit: 1000, cursor }));
    all.push(...items);
    if (!next) return all;
    cursor = next;
  }
}

/** Waits for the end of work that the server may have made a job of. */
export async function finished(answer: Answer<unknown>): Promise<void> {
  const { data, response } = await answer;
  let job = response.status === 202 ? (data as Schemas['Job']) : undefined;
  while (job?.state === 'running') {
    await new Promise((resolve) => setTimeout(resolve, 1000));
    job = await body(api.GET('/api/v1/jobs/{id}', { params: { path: { id: job.id } } }));
  }
  if (job?.error) throw new Problem({ detail: job.error.detail });
}
