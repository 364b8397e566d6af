import createClient from 'openapi-fetch';
import { t } from '../language/messages';
import { sharePrefix } from '../share-token';
import { ROOT } from '../site';
import { codeOf, Problem, problemIn, Refusal } from './problem';
import type { components, paths } from './schema';

export type Schemas = components['schemas'];
export type DigitalObject = Schemas['DigitalObject'];
export type Summary = Schemas['ObjectSummary'];

/** Who was signed in when this page first saw anybody. What is typed here is theirs. */
let username: string | undefined;
let token: string | undefined;

export const pageUser = (): string | undefined => username;

export async function readSession(): Promise<Schemas['Session']> {
  const session = await body(api.GET('/api/v1/session'));
  username ??= session.user?.username;
  token = session.user?.username === username ? (session.csrfToken ?? undefined) : undefined;
  return session;
}

/** Signing in again in another tab is enough to go on, but not as someone else. */
export async function csrfToken(): Promise<string> {
  if (token !== undefined) return token;
  const { user, csrfToken: fresh } = await readSession();
  if (!user || user.username === username) return fresh ?? '';
  throw new Refusal(t('session.other-user', { other: user.username, own: username }));
}

/** Before reading what a save depends on: to a visitor, a draft would only seem to be gone. */
export async function demandSession(): Promise<void> {
  forgetCsrfToken();
  if (!(await csrfToken())) throw new Problem({ code: 'unauthenticated' });
}

export function forgetCsrfToken(): void {
  token = undefined;
}

async function fetchOrRefuse(request: Request): Promise<Response> {
  const response = await fetch(request).catch(() => undefined);
  if (response?.ok) return response;
  throw response ? problemIn(response.status, await response.text().catch(() => '')) : new Problem();
}

/** A share link counts in reads of objects. */
function withShareToken(request: Request): Request {
  const path = request.url.slice(ROOT.length);
  const prefix = sharePrefix();
  return prefix && path.startsWith('/api/v1/objects') ? new Request(ROOT + prefix + path, request) : request;
}

export async function send(request: Request): Promise<Response> {
  if (request.method === 'GET') return fetchOrRefuse(withShareToken(request));
  const attempt = async (copy: Request) => {
    copy.headers.set('X-CSRF-Token', await csrfToken());
    return fetchOrRefuse(copy);
  };
  return attempt(request.clone()).catch((error: unknown) => {
    // The token is that of an earlier session.
    if (codeOf(error) !== 'cross-site-request') throw error;
    forgetCsrfToken();
    return attempt(request);
  });
}

export const api = createClient<paths>({ baseUrl: ROOT, fetch: send });

type Answer<T> = Promise<{ data?: T; response: Response }>;

export const body = async <T>(answer: Answer<T>): Promise<T> => (await answer).data as T;

/** With the ETag that guards a change to it. */
export async function withTag<T>(answer: Answer<T>): Promise<T & { tag: string }> {
  const { data, response } = await answer;
  return { ...(data as T), tag: response.headers.get('ETag') ?? '' };
}

export const read = (url: string, signal?: AbortSignal): Promise<Response> =>
  send(new Request(url, { signal }));

/** The options of a request about one object. With `tag`, it fails if someone else has changed it. */
export const about = (pid: string, tag?: string) => ({
  params: { path: { pid } },
  headers: { 'If-Match': tag },
});

export const tagOf = ({ version }: Pick<Summary, 'version'>): string => `"${version}"`;

/** For a removal: what is gone already, as after a lost answer, counts as removed. */
export function unlessGone(error: unknown): void {
  if (codeOf(error) !== 'not-found' && codeOf(error) !== 'gone') throw error;
}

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
  await resultOf(answer);
}

/** The same, and gives what the work has made. */
export async function resultOf<T>(answer: Answer<unknown>): Promise<T> {
  const { data, response } = await answer;
  let job = response.status === 202 ? (data as Schemas['Job']) : undefined;
  while (job?.state === 'running') {
    await new Promise((resolve) => setTimeout(resolve, 1000));
    job = await body(api.GET('/api/v1/jobs/{id}', { params: { path: { id: job.id } } }));
  }
  if (job?.error) throw new Problem(job.error as Schemas['Problem']);
  return (job ? job.result : data) as T;
}
