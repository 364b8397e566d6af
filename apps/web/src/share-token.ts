import type { Summary } from './api/client';
import { isOpenToAll } from './api/standing';

const BASE = new URL(document.baseURI).pathname;

/** The token of a share link, if the browser's address has one. */
export const tokenInAddress = (): string | undefined =>
  new URLSearchParams(location.search).get('share') ?? undefined;

/** True for a download's address too, which has the token in its path. */
export const isSharedAddress = (): boolean =>
  tokenInAddress() !== undefined || location.pathname.startsWith(`${BASE}share/`);

let lastToken: string | undefined;

/** It is remembered, as a page's data is read before its address is shown. */
const shareToken = (): string | undefined => (lastToken = tokenInAddress() ?? lastToken);

/** What goes before a path that is read. IIIF's image addresses can take no query. */
export function sharePrefix(): string {
  const token = shareToken();
  return token ? `/share/${encodeURIComponent(token)}` : '';
}

export const withoutSharePrefix = (url: string): string => url.replace(sharePrefix(), '');

/** Whether it may be the share link that lets this reader in. */
export const needsShareLink = (object: Summary): boolean =>
  object.permissions.readContent && !object.permissions.inspect && !isOpenToAll(object);

/** A page's path, with the token only if its object needs it: people pass on the addresses of what is open. */
export function keepingShare(path: string, object: Summary): string {
  const share = shareToken();
  if (!share || !needsShareLink(object)) return path;
  return `${path}${path.includes('?') ? '&' : '?'}${new URLSearchParams({ share })}`;
}
