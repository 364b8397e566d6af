// A list of objects as Atom (RFC 4287), and as the RSS 2.0 that PHAIDRA gives for a Collection.
import { escapeHtml } from '@scrinium/model';
import type { Citation } from './citations/citation.js';
import { tag, xmlDocument, type XmlNode } from './xml-writer.js';

const ATOM = 'http://www.w3.org/2005/Atom';
export const ATOM_TYPE = 'application/atom+xml';
export const RSS_TYPE = 'application/rss+xml';

export interface FeedEntry extends Pick<Citation, 'title' | 'abstract' | 'keywords'> {
  /** The persistent link. */
  id: string;
  page: string;
  authors: string[];
  /** The citation, as a page shows it. */
  content: string;
  /** The address of its DOI or Handle, if it has one. */
  citeAs: string | undefined;
  created: string;
  published: string;
  updated: string;
}

export interface AtomFeed {
  /** The address of its first page. */
  id: string;
  title: string;
  /** For the entries that name none. */
  author: string;
  self: string;
  next: string | undefined;
  page: string;
  entries: FeedEntry[];
}

export interface RssChannel extends Pick<AtomFeed, 'title' | 'self' | 'page' | 'entries'> {
  description: string;
  created: string;
}

const link = (rel: string, href: string | undefined, type?: string): XmlNode =>
  tag('link', href && '', { rel, href: href ?? '', ...(type && { type }) });
const author = (name: string): XmlNode => tag('author', [tag('name', name)]);

function atomEntry(entry: FeedEntry): XmlNode {
  return tag('entry', [
    tag('id', entry.id),
    tag('title', entry.title),
    link('alternate', entry.page, 'text/html'),
    link('cite-as', entry.citeAs),
    tag('published', entry.published),
    tag('updated', entry.updated),
    ...entry.authors.map(author),
    ...entry.keywords.map((term) => tag('category', '', { term })),
    tag('summary', entry.abstract),
    tag('content', [entry.abstract, entry.content].filter(Boolean).join('\n\n'), { type: 'text' }),
  ]);
}

export function writeAtom(feed: AtomFeed): string {
  // Never the time of the request, or no reader could be told that nothing has changed.
  const updated = [new Date(0).toISOString(), ...feed.entries.map((entry) => entry.updated)].sort().at(-1);
  const children = [
    tag('id', feed.id),
    tag('title', feed.title),
    tag('updated', updated),
    author(feed.author),
    link('self', feed.self, ATOM_TYPE),
    link('first', feed.id, ATOM_TYPE),
    link('next', feed.next, ATOM_TYPE),
    link('alternate', feed.page, 'text/html'),
    ...feed.entries.map(atomEntry),
  ];
  return xmlDocument(tag('feed', children), `xmlns="${ATOM}"`);
}

export function writeRss({ title, self, page, description, created, entries }: RssChannel): string {
  const pubDate = (time: string) => tag('pubDate', new Date(time).toUTCString());
  // Readers take an RSS description as HTML.
  const described = (text: string | undefined) => tag('description', text && escapeHtml(text));
  const channel = tag('channel', [
    tag('title', title),
    tag('link', page),
    tag('atom:link', '', { href: self, rel: 'self', type: RSS_TYPE }),
    described(description),
    pubDate(created),
    ...entries.map((entry) =>
      tag('item', [
        tag('title', entry.title),
        tag('link', entry.page),
        tag('guid', entry.page),
        described(entry.abstract),
        pubDate(entry.created),
      ]),
    ),
  ]);
  return xmlDocument(tag('rss', [channel]), `version="2.0" xmlns:atom="${ATOM}"`);
}
