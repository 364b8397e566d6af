// MODS 3.7.
import { bibliographicCodeOf, type Direction, licenceLabel, roleIriOf, roleLabel } from '@scrinium/model';
import { authorityOf } from '../iris.js';
import {
  abstractsOf,
  type Agent,
  firstText,
  identifiersIn,
  issuedOf,
  languagesOf,
  licencesOf,
  publishersOf,
  type Text,
  textsUnder,
  titlesOf,
  under,
} from '../record-values.js';
import { type Medium, mediumOfFiles } from './coar.js';
import { filedName, irisOfAgent, labelsOrIri, type Named, namedAs, namedIn, peopleOf } from './concepts.js';
import { type Described, element, elementsOf, wrapped, XSI } from './described.js';
import { dublinCoreOf } from './dublin-core.js';
import { fundingOf } from './funding.js';

export const MODS = {
  namespace: 'http://www.loc.gov/mods/v3',
  schema: 'http://www.loc.gov/standards/mods/v3/mods-3-7.xsd',
};

const RESOURCE_TYPES: Partial<Record<Medium, string>> = {
  text: 'text',
  image: 'still image',
  sound: 'sound recording',
  video: 'moving image',
  dataset: 'software, multimedia',
  software: 'software, multimedia',
};

const DATES = {
  dateCreated: ['dcterms:created', 'rdau:P60071'],
  dateValid: ['dcterms:valid'],
  dateModified: ['dcterms:modified'],
  copyrightDate: ['dcterms:dateCopyrighted'],
  dateOther: ['dcterms:date'],
};

function titleInfos(from: unknown): string[] {
  return titlesOf(from).map(({ main, subtitle, isParallel, isVariant }, at) => {
    const type = at === 0 ? undefined : isParallel ? 'translated' : isVariant ? 'alternative' : undefined;
    return wrapped('titleInfo', [element('title', main), subtitle && element('subTitle', subtitle)], {
      type,
    });
  });
}

function roleOf(code: string): string {
  const valueURI = roleIriOf(code);
  const authority = valueURI && 'marcrelator';
  return wrapped('role', [
    valueURI && element('roleTerm', code, { type: 'code', authority, valueURI }),
    element('roleTerm', roleLabel(code, 'en') ?? code, { type: 'text', authority }),
  ]);
}

function nameOf(agent: Agent): string {
  const { name, given, family, isOrganization, affiliation, role } = agent;
  const iris = irisOfAgent(agent);
  const isSplit = (given ?? family) !== undefined;
  const children = [
    family && element('namePart', family, { type: 'family' }),
    given && element('namePart', given, { type: 'given' }),
    isSplit ? element('displayForm', filedName(agent)) : element('namePart', name),
    ...iris.map((iri) =>
      element('nameIdentifier', iri, { type: authorityOf(iri)?.name.toLowerCase() ?? 'uri' }),
    ),
    affiliation && element('affiliation', affiliation),
    roleOf(role),
  ];
  const type = isOrganization ? 'corporate' : isSplit ? 'personal' : undefined;
  return wrapped('name', children, { type, valueURI: iris[0] });
}

const terms = (name: string, value: Named): string[] =>
  labelsOrIri(value).map((label) => element(name, label, { valueURI: value.iri }));

/** One for each label, as the terms of one subject would be read as a chain. */
function subjectsOf(described: Described): string[] {
  const kinds = { topic: 'subject', geographic: 'spatial', temporal: 'temporal' };
  return Object.entries(kinds).flatMap(([name, term]) =>
    namedAs(described, term).flatMap((value) => {
      const { point } = value;
      const coordinates = point && element('coordinates', `${point.latitude}, ${point.longitude}`);
      const [first, ...others] = terms(name, value);
      return [
        wrapped('subject', [first, wrapped('cartographics', [coordinates])]),
        ...others.map((other) => wrapped('subject', [other])),
      ];
    }),
  );
}

function originInfoOf({ record }: Described): string {
  const dates = (name: string, values: Text[]) =>
    values.map(({ value }) =>
      element(name, value, { encoding: /^\d{4}(-\d\d){0,2}$/.test(value) ? 'w3cdtf' : undefined }),
    );
  const places = namedIn(under(under(record, 'bf:provisionActivity'), 'bf:place'));
  return wrapped('originInfo', [
    ...places.map((place) =>
      wrapped(
        'place',
        labelsOrIri(place).map((label) => element('placeTerm', label, { type: 'text', valueURI: place.iri })),
      ),
    ),
    ...publishersOf(record).map(({ name }) => element('publisher', name)),
    ...dates('dateIssued', issuedOf(record)),
    ...Object.entries(DATES).flatMap(([name, keys]) => dates(name, textsUnder(record, ...keys))),
  ]);
}

function languageOf(tag: string): string {
  const code = bibliographicCodeOf(tag);
  const authority = code ? 'iso639-2b' : 'rfc5646';
  return wrapped('language', [element('languageTerm', code ?? tag, { type: 'code', authority })]);
}

function relatedItemsOf({ record, partOf, editions }: Described): string[] {
  const detail = (type: string, text: Text | undefined) =>
    wrapped('detail', [text && element('number', text.value)], { type });
  const linked = (type: string, url: string) =>
    wrapped('relatedItem', [element('identifier', url, { type: 'uri' })], { type });
  const pages = Object.entries({ start: 'schema:pageStart', end: 'schema:pageEnd' }).map(([name, key]) => {
    const page = firstText(record, key);
    return page && element(name, page.value);
  });
  const hosts = Object.entries({ series: 'rdau:P60193', host: 'rdau:P60101' }).flatMap(([type, key]) =>
    under(record, key).map((host) => {
      const children = [
        ...titleInfos(host),
        ...identifiersIn(under(host, 'ids:issn')).map(({ value }) =>
          element('identifier', value, { type: 'issn' }),
        ),
        wrapped('part', [
          detail('volume', firstText(host, 'bibo:volume')),
          detail('issue', firstText(host, 'bibo:issue')),
        ]),
      ];
      return wrapped('relatedItem', children, { type });
    }),
  );
  return [
    ...hosts,
    ...partOf.map((link) => linked('host', link)),
    ...editions.map(({ url, isLater }) => linked(isLater ? 'succeeding' : 'preceding', url)),
    wrapped('part', [wrapped('extent', pages, { unit: 'pages' })]),
  ];
}

function notesOf({ record, fields }: Described): string[] {
  const abstracts = abstractsOf(record);
  const { description } = dublinCoreOf(record, fields, '', []);
  const others = description.filter(({ value }) => !abstracts.some((one) => one.value === value));
  const typed = (type: string, values: (Text | string)[]) =>
    values.map((value) => element('note', value, { type }));
  const funding = fundingOf(record).map(({ funder, number, title }) =>
    [funder?.name, number, title].filter(Boolean).join(', '),
  );
  return [
    ...elementsOf('abstract', abstracts),
    ...elementsOf('tableOfContents', textsUnder(record, 'bf:tableOfContents')),
    ...elementsOf('note', others),
    ...typed('ownership', textsUnder(record, 'dcterms:provenance')),
    ...typed('thesis', textsUnder(under(record, 'bf:dissertation'), 'bf:degree')),
    ...typed('funding', funding),
  ];
}

function conditionsOf(described: Described): string[] {
  const { record, isRestricted, openFrom } = described;
  const type = 'use and reproduction';
  const restriction = openFrom ? `Restricted until ${openFrom.slice(0, 10)}` : 'Restricted';
  return [
    ...licencesOf(record).map((url) =>
      element('accessCondition', licenceLabel(url, 'en') ?? url, { type, 'xlink:href': url }),
    ),
    ...textsUnder(record, 'dce:rights').map((text) => element('accessCondition', text, { type })),
    isRestricted ? element('accessCondition', restriction, { type: 'restriction on access' }) : '',
  ];
}

/** `direction` is that in which a Book's pages are read. */
export function writeMods(described: Described, direction?: Direction): string {
  const { record, label, pid, url, repository, identifiers } = described;
  const { creators, contributors } = peopleOf(described);
  const titles = titleInfos(record);
  const resourceType = RESOURCE_TYPES[mediumOfFiles(described)];
  const genres = [...namedAs(described, 'type'), ...namedIn(under(record, 'schema:genre'))];
  const children = [
    ...(titles.length > 0 ? titles : [wrapped('titleInfo', [element('title', label.trim() || pid)])]),
    ...[...creators, ...contributors].map(nameOf),
    resourceType && element('typeOfResource', resourceType),
    ...genres.flatMap((genre) => terms('genre', genre)),
    originInfoOf(described),
    ...languagesOf(record).map(languageOf),
    wrapped('physicalDescription', [
      ...namedIn(under(record, 'rdau:P60048')).flatMap((form) => terms('form', form)),
      ...elementsOf('internetMediaType', textsUnder(record, 'ebucore:hasMimeType')),
      ...elementsOf('extent', textsUnder(record, 'rdau:P60550', 'schema:duration')),
      direction && element('note', direction, { type: 'reading direction' }),
    ]),
    ...notesOf(described),
    ...subjectsOf(described),
    ...relatedItemsOf(described),
    ...identifiers.map(({ scheme, value }) => element('identifier', value, { type: scheme })),
    wrapped('location', [
      ...elementsOf('physicalLocation', textsUnder(record, 'bf:physicalLocation')),
      ...elementsOf('shelfLocator', textsUnder(record, 'bf:shelfMark')),
      element('url', url, { usage: 'primary display', access: 'object in context' }),
    ]),
    ...conditionsOf(described),
    wrapped('recordInfo', [element('recordContentSource', repository), element('recordIdentifier', pid)]),
  ];
  const { namespace, schema } = MODS;
  const root = `xmlns="${namespace}" xmlns:xlink="http://www.w3.org/1999/xlink" ${XSI} xsi:schemaLocation="${namespace} ${schema}" version="3.7"`;
  return `<mods ${root}>\n  ${children.filter(Boolean).join('\n  ')}\n</mods>`;
}
