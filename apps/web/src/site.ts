import type { ProblemFacts } from './api/problem';
import { sharePrefix } from './share-token';

export type RegistrationType = 'doi' | 'handle';

/** What the server puts in every page, in shell.ts. */
export const site = JSON.parse(document.getElementById('site')?.textContent ?? '{}') as {
  name: string;
  hasLogo: boolean;
  publicUrl: string;
  /** The name of the single sign-on, if there is one. It can be empty. */
  signOn?: string;
  hasMail: boolean;
  /** The identifiers that are set up. */
  registers: RegistrationType[];
  /** Whether views and downloads are counted. */
  isCounting: boolean;
  /** Inside another site's page. */
  isEmbed: boolean;
  language: string;
  /** For dates and numbers. */
  locale: string;
  languages: string[];
  messagesPath: string;
  fallbackMessages: Record<string, string>;
  /** The institution's own. */
  pages: { name: string; title: string; language?: string }[];
  hasHomeText: boolean;
  featured: string[];
  /** Why the address that the browser went to was refused. */
  problem?: ProblemFacts & { message: string };
};

const openedAt = location.pathname;

/** The refusal, as long as the browser is at the address that was refused. */
export const refusalHere = () => (location.pathname === openedAt ? site.problem : undefined);

/** The rest of the site never opens inside another site's page. */
export const linkTarget = site.isEmbed ? '_blank' : undefined;

/** Where this browser reached the server, without a final slash. It can differ from the public URL. */
export const ROOT = document.baseURI.replace(/\/$/, '');

/** One of the server's links, as this browser must ask for it to be signed in. */
export const local = (url: string): string =>
  url.startsWith(`${site.publicUrl}/`) ? ROOT + url.slice(site.publicUrl.length) : url;

export const inUrl = (pid: string): string => encodeURIComponent(pid).replaceAll('%3A', ':');
export const detailPath = (pid: string): string => `/detail/${inUrl(pid)}`;
export const managePath = (pid: string, section = 'description'): string =>
  `/manage/${inUrl(pid)}/${section}`;
export const objectUrl = (pid: string, rest: string): string =>
  `${ROOT}${sharePrefix()}/api/v1/objects/${inUrl(pid)}/${rest}`;
export const datastreamUrl = (pid: string, id: string): string =>
  objectUrl(pid, `datastreams/${encodeURIComponent(id)}`);
export const thumbnailUrl = (pid: string, size: number): string =>
  objectUrl(pid, `disseminators/THUMBNAIL?size=${size}`);
