import { quoted, ScriniumError } from './errors.js';

export const NAMESPACE_PATTERN = /^[A-Za-z0-9.-]+$/;
/** The namespace of the objects that hold the content models. */
export const MODEL_NAMESPACE = 'cmodel';

const PID_PATTERN = /^[A-Za-z0-9.-]+:(?:[A-Za-z0-9.~_-]|%[0-9A-F]{2})+$/;
const URI_PREFIX = 'info:fedora/';

export function isPid(text: string): boolean {
  return text.length <= 64 && PID_PATTERN.test(text);
}

export function parsePid(text: string): string {
  if (isPid(text)) return text;
  throw new ScriniumError(
    'invalid-request',
    `${quoted(text)} is not a PID. A PID is namespace:id, such as o:1, of at most 64 characters.`,
  );
}

export function pidToUri(pid: string): string {
  return URI_PREFIX + pid;
}

export function pidFromUri(uri: string): string | undefined {
  const rest = uri.slice(URI_PREFIX.length);
  return uri.startsWith(URI_PREFIX) && isPid(rest) ? rest : undefined;
}

export function isSystemPid(pid: string): boolean {
  return pid.startsWith(`${MODEL_NAMESPACE}:`);
}

/** A PID as one segment of a URL path. The colon stays readable. */
export function pidInUrl(pid: string): string {
  return pid.replace(/%/g, '%25');
}

/** In place of a model's name, it stands for the fields of all models. */
export const ANY_MODEL = '*';
