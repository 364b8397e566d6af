import { namingRequired } from '../describe/declarations';
import { datastreamUrl } from '../site';
import { about, api, body, type DigitalObject, send, type Summary } from './client';
import type { operations } from './schema';

type Body<Name extends 'Objects_change' | 'Reviews_act'> =
  operations[Name]['requestBody']['content']['application/json'];

export const changeObject = (pid: string, changes: Body<'Objects_change'>, tag?: string) =>
  body(api.PATCH('/api/v1/objects/{pid}', { ...about(pid, tag), body: changes }));

/** Publishes, withdraws or restores. `agreed` is the text of its home's agreement, as it was shown. */
export const setState = (
  pid: string,
  state: Summary['state'],
  { tag, agreed }: { tag?: string; agreed?: string } = {},
): Promise<DigitalObject> => namingRequired(pid, changeObject(pid, { state, agreed }, tag));

export const writeLink = (pid: string, url: string) =>
  send(new Request(datastreamUrl(pid, 'LINK'), { method: 'PUT', body: url.trim() }));

export type ReviewStep = Body<'Reviews_act'>;

export const review = (pid: string, step: ReviewStep): Promise<DigitalObject> =>
  namingRequired(pid, body(api.POST('/api/v1/objects/{pid}/review', { ...about(pid), body: step })));
