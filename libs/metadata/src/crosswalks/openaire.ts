// OpenAIRE's Guidelines for Literature Repositories, version 4.
import { coarIri, licenceLabel } from '@scrinium/model';
import { doiIn, resolverUrlOf } from '../identifiers.js';
import {
  type Agent,
  firstText,
  identifiersIn,
  isMakerRole,
  issuedOf,
  languagesOf,
  licencesOf,
  titlesOf,
  under,
} from '../record-values.js';
import { firstDate } from '../work-date.js';
import { coarTypeOf, coarVersionOf, type Medium, mediumOf } from './coar.js';
import { peopleOf } from './concepts.js';
import {
  fundingElements,
  geoLocationElements,
  personElement,
  relationElements,
  subjectElements,
  titleElements,
} from './datacite-elements.js';
import {
  type Described,
  element,
  elementsOf,
  identifierTypeOf,
  type Offered,
  type Work,
  wrapped,
  XSI,
} from './described.js';
import { DC_NAMESPACES, dublinCoreOf } from './dublin-core.js';

export const OPENAIRE = {
  namespace: 'http://namespace.openaire.eu/schema/oaire/',
  schema: 'https://www.openaire.eu/schema/repo-lit/4.0/openaire.xsd',
};

const PREFIX = 'datacite:';

const ACCESS_RIGHTS = {
  open: 'c_abf2',
  embargoed: 'c_f1cf',
  restricted: 'c_16ec',
  'metadata only': 'c_14cb',
};

/** By medium: the general type of the resource, and the type of its files. */
const GENERAL_TYPES: Partial<Record<Medium, [string, string]>> = {
  text: ['literature', 'fulltext'],
  dataset: ['dataset', 'dataset'],
  software: ['software', 'software'],
};

/** As in a citation, a photographer or an artist is a creator. */
export function openAirePeopleOf(work: Work): { creators: Agent[]; contributors: Agent[] } {
  const { creators, contributors } = peopleOf(work);
  return {
    creators: [...creators, ...contributors.filter(({ role }) => isMakerRole(role))],
    contributors: contributors.filter(({ role }) => !isMakerRole(role)),
  };
}

function accessRightOf({ hasContent, files, openFrom }: Offered): keyof typeof ACCESS_RIGHTS {
  if (!hasContent) return 'metadata only';
  if (files.length > 0) return 'open';
  return openFrom ? 'embargoed' : 'restricted';
}

/** The DOI, or else a Handle, or else the persistent link. The others are alternates. */
function identifierElements({ identifiers, url }: Described): string[] {
  const main = doiIn(identifiers) ?? identifiers.find((one) => one.scheme === 'hdl' && resolverUrlOf(one));
  const isDoi = main?.scheme === 'doi';
  const alternates = [...(main ? [{ scheme: 'uri', value: url }] : []), ...identifiers];
  return [
    element('datacite:identifier', (main && resolverUrlOf(main)) ?? url, {
      identifierType: isDoi ? 'DOI' : main ? 'HANDLE' : 'URL',
    }),
    wrapped(
      'datacite:alternateIdentifiers',
      alternates.map((one) =>
        element('datacite:alternateIdentifier', one.value, {
          alternateIdentifierType: identifierTypeOf(one),
        }),
      ),
    ),
  ];
}

function relatedElements(described: Described): string[] {
  const issns = identifiersIn(under(under(described.record, 'rdau:P60193', 'rdau:P60101'), 'ids:issn'));
  const toJournal = { relatedIdentifierType: 'ISSN', relationType: 'IsPartOf' };
  return [
    ...issns.map(({ value }) => element('datacite:relatedIdentifier', value, toJournal)),
    ...relationElements(described, PREFIX),
  ];
}

/** Where an article or a chapter appeared. */
function citationElements({ record }: Described): string[] {
  const hosts = under(record, 'rdau:P60193', 'rdau:P60101');
  return Object.entries({
    Title: titlesOf(hosts)[0]?.main,
    Volume: firstText(hosts, 'bibo:volume'),
    Issue: firstText(hosts, 'bibo:issue'),
    StartPage: firstText(record, 'schema:pageStart'),
    EndPage: firstText(record, 'schema:pageEnd'),
  }).flatMap(([name, text]) => (text ? element(`oaire:citation${name}`, text.value) : []));
}

export function writeOpenAire(offered: Offered): string {
  const { record, fields, label, files, created, openFrom, identifiers } = offered;
  const dc = dublinCoreOf(record, fields, label, identifiers);
  const { creators, contributors } = openAirePeopleOf(offered);
  const type = coarTypeOf(offered);
  const [resourceTypeGeneral = 'other research product', objectType = 'other'] =
    GENERAL_TYPES[mediumOf(type)] ?? [];
  const version = coarVersionOf(offered);
  const access = accessRightOf(offered);
  const rightsURI = coarIri('access_right', ACCESS_RIGHTS[access]);
  const deposited = created.slice(0, 10);
  const opens = access === 'embargoed' ? openFrom?.slice(0, 10) : undefined;
  const dates = {
    Issued: firstDate([...issuedOf(record), ...dc.date]) ?? deposited,
    ...(opens && { Accepted: deposited, Available: opens }),
  };
  const [licence] = licencesOf(record);
  const children = [
    wrapped('datacite:titles', titleElements(offered, PREFIX)),
    wrapped(
      'datacite:creators',
      creators.map((agent) => personElement('creator', agent, PREFIX)),
    ),
    wrapped(
      'datacite:contributors',
      contributors.map((agent) => personElement('contributor', agent, PREFIX)),
    ),
    wrapped('oaire:fundingReferences', fundingElements(offered, 'oaire:')),
    ...identifierElements(offered),
    wrapped('datacite:relatedIdentifiers', relatedElements(offered)),
    wrapped(
      'datacite:dates',
      Object.entries(dates).map(([dateType, date]) => element('datacite:date', date, { dateType })),
    ),
    wrapped('datacite:subjects', subjectElements(offered, PREFIX)),
    wrapped('datacite:geoLocations', geoLocationElements(offered, PREFIX)),
    ...elementsOf('dc:language', languagesOf(record)),
    ...(['publisher', 'description', 'format', 'source', 'coverage'] as const).flatMap((name) =>
      elementsOf(`dc:${name}`, dc[name]),
    ),
    element('oaire:resourceType', type.label, { resourceTypeGeneral, uri: type.iri }),
    element('oaire:version', version.label, { uri: version.iri }),
    element('datacite:rights', `${access} access`, { rightsURI }),
    licence &&
      element('oaire:licenseCondition', licenceLabel(licence, 'en') ?? licence, {
        uri: licence,
        startDate: opens ?? deposited,
      }),
    ...files.map(({ url, mimeType }) =>
      element('oaire:file', url, { accessRightsURI: rightsURI, mimeType, objectType }),
    ),
    ...citationElements(offered),
  ];
  const { namespace, schema } = OPENAIRE;
  const root = `xmlns:oaire="${namespace}" xmlns:datacite="http://datacite.org/schema/kernel-4" ${DC_NAMESPACES} ${XSI} xsi:schemaLocation="${namespace} ${schema}"`;
  return `<oaire:resource ${root}>${children.join('')}</oaire:resource>`;
}
