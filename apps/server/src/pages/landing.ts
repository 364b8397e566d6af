import { Injectable } from '@nestjs/common';
import {
  ATOM_TYPE,
  type Citation,
  CITATION_FILES,
  citationOf,
  datePartsOf,
  type Described,
  type Display,
  displayOf,
  languageTag,
  schemaOrgOf,
} from '@scrinium/metadata';
import {
  abstractsIn,
  actionToRead,
  baseId,
  type Datastream,
  escapeHtml,
  queryOfFilter,
  type ShownField,
  shownFieldsOf,
  type ShownValue,
} from '@scrinium/model';
import { Descriptions, Links, type ObjectView, Settings } from '@scrinium/repository';
import { inLanguage, type Language } from '../site/language.js';
import { Site } from '../site/site.js';
import { dataScript, type PageContent } from './shell.js';

/** Scholar takes only numbers, so a span of years gives its first. */
function scholarDateOf(citation: Citation): string | undefined {
  const [year = citation.date?.from ?? 0, ...rest] = datePartsOf(citation);
  return year > 0 ? [year, ...rest.map((part) => String(part).padStart(2, '0'))].join('/') : undefined;
}

/** Proxies refuse a response with large headers. The page's own `<link>` elements have the rest. */
const MAX_HEADER_LENGTH = 3000;
const MAX_FILES = 100;
const DESCRIPTIONS = {
  'json-ld': 'application/ld+json',
  dc: 'text/xml',
  datacite: 'application/vnd.datacite.datacite+xml',
  mods: 'application/mods+xml',
  ...Object.fromEntries(Object.entries(CITATION_FILES).map(([format, { mimeType }]) => [format, mimeType])),
};

type Signpost = [rel: string, url: string, type?: string];

export const linkElement = ([rel, url, type]: Signpost): string =>
  `<link rel="${rel}" href="${escapeHtml(url)}"${type ? ` type="${escapeHtml(type)}"` : ''}>`;

/** What readers without scripts, search engines and reference managers find on an object's page. */
@Injectable()
export class Landing {
  constructor(
    private readonly descriptions: Descriptions,
    private readonly links: Links,
    private readonly settings: Settings,
    private readonly site: Site,
  ) {}

  async of(view: ObjectView, reader: Language): Promise<PageContent> {
    const { pid, datastreams } = view.object.record;
    const described = await this.descriptions.of(view, true);
    const display = displayOf(described);
    const citation = citationOf(described);
    const schema = schemaOrgOf(described);
    const files = datastreams
      .filter((one) => baseId(one.id) === 'OCTETS' && view.may(actionToRead(one)))
      .slice(0, MAX_FILES);
    const [title = { value: pid }] = inLanguage(display.titles, reader.language);
    const say = (id: string, values?: Record<string, string>) =>
      this.site.messages.format(reader, id, values);
    const signposts = [
      ...this.signposts(citation, display, files, `https://schema.org/${String(schema['@type'])}`),
      ...this.furtherLinks(described),
    ];
    let length = 0;
    return {
      title: title.value,
      links: signposts
        .map(([rel, url, type]) => `<${url}>; rel="${rel}"${type ? `; type="${type}"` : ''}`)
        .filter((link) => (length += link.length) <= MAX_HEADER_LENGTH),
      isUnlisted: !view.isPublic('see'),
      head: [
        ...this.metaTags(view, citation, display, files),
        `<link rel="canonical" href="${escapeHtml(this.links.landing(pid))}">`,
        ...signposts.map(linkElement),
        dataScript('type="application/ld+json"', schema),
      ],
      body: [
        element('h1', title),
        ...[
          { value: display.people.map(({ name }) => name).join(', ') },
          ...inLanguage(abstractsIn(display), reader.language),
          { value: accessNote(view, reader, say) },
        ]
          .filter(({ value }) => value)
          .map((text) => element('p', text)),
        fieldList(shownFieldsOf(display, reader.locale, say('field.keywords'))),
        ...display.identifierLinks.map(identifierParagraph),
        editionList(described, say),
        ...files.map(
          ({ id, filename }) =>
            `<p><a href="${escapeHtml(this.links.for(view.caller).datastream(pid, id))}?download">${escapeHtml(say('landing.download', { name: filename ?? id }))}</a></p>`,
        ),
      ],
    };
  }

  private signposts(
    { pid, url }: Citation,
    { licences, people }: Display,
    files: Datastream[],
    type: string,
  ): Signpost[] {
    return [
      ['cite-as', url],
      ['type', type],
      ['type', 'https://schema.org/AboutPage'],
      ...Object.entries(DESCRIPTIONS).map(([format, mimeType]): Signpost => [
        'describedby',
        `${this.links.object(pid)}/metadata/${format}`,
        mimeType,
      ]),
      ...licences.slice(0, 1).map((licence): Signpost => ['license', licence]),
      ...files.map(({ id, mimeType }): Signpost => ['item', this.links.datastream(pid, id), mimeType]),
      ...people.flatMap(({ orcid, isCreator }): Signpost[] =>
        orcid && isCreator ? [['author', `https://orcid.org/${orcid}`]] : [],
      ),
    ];
  }

  /** To its other editions, as RFC 5829 names them, to a Book's METS and to a Collection's feed. */
  private furtherLinks({ pid, editions, lineage }: Described): Signpost[] {
    const urls = {
      'predecessor-version': editions.findLast(({ isLater }) => !isLater)?.url,
      'successor-version': editions.find(({ isLater }) => isLater)?.url,
      'latest-version': editions.find(({ isNewest }) => isNewest)?.url,
    };
    const links = Object.entries(urls).flatMap(([rel, url]): Signpost[] => (url ? [[rel, url]] : []));
    const feed = this.links.feed(queryOfFilter({ collection: pid, depth: 'all' }));
    if (lineage.includes('Collection')) links.push(['alternate', feed, ATOM_TYPE]);
    if (lineage.includes('Book'))
      links.push(['describedby', `${this.links.object(pid)}/metadata/mets`, 'application/mets+xml']);
    return links;
  }

  /** With the record's first title, as a citation is the same in every language. */
  private metaTags(view: ObjectView, citation: Citation, display: Display, files: Datastream[]): string[] {
    const { pid, title, type, container } = citation;
    const summary = display.descriptions[0]?.value;
    const pdf = files.find(({ mimeType }) => mimeType === 'application/pdf');
    const tags = {
      description: summary,
      citation_title: title,
      citation_author: citation.creators.map(({ name }) => name),
      citation_publication_date: scholarDateOf(citation),
      citation_publisher: display.publishers[0] ?? this.settings.name,
      citation_language: display.languages[0],
      citation_keywords: display.keywords.join('; '),
      citation_journal_title: type === 'article-journal' ? container : undefined,
      citation_inbook_title: type === 'chapter' ? container : undefined,
      citation_volume: citation.volume,
      citation_issue: citation.issue,
      citation_firstpage: citation.firstPage,
      citation_lastpage: citation.lastPage,
      citation_dissertation_institution: citation.institution,
      citation_isbn: citation.isbn,
      citation_issn: citation.issn,
      citation_doi: citation.doi,
      citation_abstract_html_url: this.links.landing(pid),
      citation_pdf_url: pdf && this.links.datastream(pid, pdf.id),
      'DC.identifier': display.identifiers,
      'og:type': 'website',
      'og:title': title,
      'og:description': summary,
      'og:url': display.url,
      'og:site_name': this.settings.name,
      'og:image': view.isPublic('read')
        ? `${this.links.disseminator(pid, 'THUMBNAIL')}?size=1024`
        : undefined,
    };
    return Object.entries(tags).flatMap(([name, values]) =>
      [values]
        .flat()
        .flatMap((value) =>
          value
            ? `<meta ${name.startsWith('og:') ? 'property' : 'name'}="${name}" content="${escapeHtml(value)}">`
            : [],
        ),
    );
  }
}

function fieldList(fields: ShownField[]): string {
  const definition = ({ text, language, search, url, note }: ShownValue) => {
    const href = search ? `search?${search}` : url;
    const tag = languageTag(language);
    const value = href
      ? `<a href="${escapeHtml(href)}" rel="nofollow">${escapeHtml(text)}</a>`
      : escapeHtml(text);
    return `<dd${tag ? ` lang="${tag}"` : ''} dir="auto">${value}${note ? ` (${escapeHtml(note)})` : ''}</dd>`;
  };
  const rows = fields.map(
    ({ label, values }) => `<dt>${escapeHtml(label)}</dt>${values.map(definition).join('')}`,
  );
  return rows.length > 0 ? `<dl>${rows.join('')}</dl>` : '';
}

function editionList({ editions }: Described, say: (id: string) => string): string {
  const items = editions.map(
    ({ url, label, isNewest }) =>
      `<li><a href="${escapeHtml(url)}" dir="auto">${escapeHtml(label)}</a>${isNewest ? ` (${escapeHtml(say('editions.newest'))})` : ''}</li>`,
  );
  return items.length > 0 ? `<h2>${escapeHtml(say('editions.title'))}</h2><ol>${items.join('')}</ol>` : '';
}

function identifierParagraph({ text, url }: Display['identifierLinks'][number]): string {
  return `<p>${url ? `<a href="${escapeHtml(url)}">${escapeHtml(text)}</a>` : escapeHtml(text)}</p>`;
}

function element(name: string, { value, language }: Display['titles'][number]): string {
  return `<${name}${language ? ` lang="${escapeHtml(language)}"` : ''} dir="auto">${escapeHtml(value)}</${name}>`;
}

function accessNote(
  { access, openFrom }: ObjectView,
  { locale }: Language,
  say: (id: string, values?: Record<string, string>) => string,
): string {
  if (access !== 'restricted') return '';
  if (!openFrom) return say('closed.restricted');
  return say('closed.embargo', {
    day: new Date(openFrom).toLocaleDateString(locale, { dateStyle: 'long', timeZone: 'UTC' }),
  });
}
