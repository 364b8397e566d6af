import { doiIn } from '../identifiers.js';
import {
  abstractsOf,
  type Agent,
  agentsOf,
  issuedOf,
  languagesOf,
  licencesOf,
  publishersOf,
  texts,
  textsUnder,
  titlesOf,
  under,
} from '../record-values.js';
import { firstDate } from '../work-date.js';
import { accessOf, type Described, element, typesOf, XSI } from './described.js';
import { dublinCoreOf } from './dublin-core.js';

export const DATACITE = {
  namespace: 'http://datacite.org/schema/kernel-4',
  schema: 'http://schema.datacite.org/meta/kernel-4.5/metadata.xsd',
};

const DATE_TYPES = {
  'dcterms:created': 'Created',
  'dcterms:modified': 'Updated',
  'dcterms:available': 'Available',
  'dcterms:valid': 'Valid',
  'dcterms:dateAccepted': 'Accepted',
  'dcterms:dateCopyrighted': 'Copyrighted',
  'dcterms:dateSubmitted': 'Submitted',
  'dcterms:date': 'Other',
};
const CONTRIBUTOR_TYPES = new Map(
  Object.entries({
    advisor: 'Supervisor',
    ths: 'Supervisor',
    dgs: 'Supervisor',
    pro: 'Producer',
    cph: 'RightsHolder',
    res: 'Researcher',
    spn: 'Sponsor',
    dst: 'Distributor',
  }),
);

/** A wrapper element, which is left out if it has no children. */
const group = (name: string, children: string[], attributes = ''): string[] =>
  children.length > 0 ? [`<${name}${attributes}>${children.join('')}</${name}>`] : [];

function person(kind: 'creator' | 'contributor', agent: Agent): string[] {
  const { name, given, family, isOrganization, affiliation, orcid, role } = agent;
  const nameType = isOrganization ? 'Organizational' : (given ?? family) ? 'Personal' : undefined;
  const children = [
    element(`${kind}Name`, given && family ? `${family}, ${given}` : name, { nameType }),
    given && element('givenName', given),
    family && element('familyName', family),
    orcid &&
      element('nameIdentifier', `https://orcid.org/${orcid}`, {
        nameIdentifierScheme: 'ORCID',
        schemeURI: 'https://orcid.org',
      }),
    affiliation && element('affiliation', affiliation),
  ];
  const type = kind === 'contributor' ? ` contributorType="${CONTRIBUTOR_TYPES.get(role) ?? 'Other'}"` : '';
  return group(
    kind,
    children.flatMap((child) => child ?? []),
    type,
  );
}

function titles({ record, label, pid }: Described): string[] {
  const written = titlesOf(record).flatMap(({ main, subtitle, isParallel, isVariant }, at) => [
    element('title', main, {
      titleType:
        at === 0 ? undefined : isParallel ? 'TranslatedTitle' : isVariant ? 'AlternativeTitle' : undefined,
    }),
    ...(subtitle ? [element('title', subtitle, { titleType: 'Subtitle' })] : []),
  ]);
  return written.length > 0 ? written : [element('title', label || pid)];
}

function dates({ record, openFrom }: Described): string[] {
  const typed = Object.entries(DATE_TYPES).map(([key, dateType]) => ({
    dateType,
    values: textsUnder(record, key),
  }));
  return [
    ...typed,
    { dateType: 'Issued', values: issuedOf(record) },
    { dateType: 'Available', values: texts([openFrom?.slice(0, 10)]) },
  ].flatMap(({ dateType, values }) => values.map(({ value }) => element('date', value, { dateType })));
}

function editionRelations({ editions }: Described): string[] {
  return editions.flatMap(({ url, doi, isLater, isNewest }) =>
    [isLater ? 'IsPreviousVersionOf' : 'IsNewVersionOf', ...(isNewest ? ['IsObsoletedBy'] : [])].map(
      (relationType) =>
        element('relatedIdentifier', doi ?? url, {
          relatedIdentifierType: doi ? 'DOI' : 'URL',
          relationType,
        }),
    ),
  );
}

/** DataCite 4.5. What it demands and the record lacks comes from the repository, or is `(:unav)`. */
export function writeDataCite(described: Described): string {
  const { record, pid, url, partOf, created, repository, identifiers } = described;
  const dc = dublinCoreOf(record, described.fields, '', identifiers);
  const { creators, contributors } = agentsOf(record);
  const doi = doiIn(identifiers);
  const others = [
    { scheme: 'PID', value: pid },
    ...(doi ? [{ scheme: 'URL', value: url }] : []),
    ...identifiers.filter((one) => one !== doi),
  ];
  const licences = licencesOf(record);
  const abstracts = abstractsOf(record).map(({ value }) => value);
  const funders = textsUnder([record, ...under(record, 'frapo:isOutputOf')], 'frapo:hasFundingAgency');
  const children = [
    element('identifier', doi?.value ?? url, {
      identifierType: doi ? 'DOI' : 'URL',
    }),
    group(
      'creators',
      creators.length > 0
        ? creators.flatMap((one) => person('creator', one))
        : group('creator', [element('creatorName', '(:unav)')]),
    ),
    group('titles', titles(described)),
    element(
      'publisher',
      (publishersOf(record)[0] ?? contributors.find(({ role }) => role === 'pbl'))?.name ?? repository,
    ),
    element('publicationYear', (firstDate([...issuedOf(record), ...dc.date]) ?? created).slice(0, 4)),
    element('resourceType', dc.type.at(-1)?.value ?? described.lineage[0] ?? '', {
      resourceTypeGeneral: typesOf(described).dataCite,
    }),
    group(
      'subjects',
      dc.subject.map((text) => element('subject', text)),
    ),
    group(
      'contributors',
      contributors.flatMap((one) => person('contributor', one)),
    ),
    group('dates', dates(described)),
    languagesOf(record)
      .slice(0, 1)
      .map((language) => element('language', language)),
    group(
      'alternateIdentifiers',
      others.map(({ scheme = 'local', value }) =>
        element('alternateIdentifier', value, { alternateIdentifierType: scheme }),
      ),
    ),
    group('relatedIdentifiers', [
      ...partOf.map((link) =>
        element('relatedIdentifier', link, { relatedIdentifierType: 'URL', relationType: 'IsPartOf' }),
      ),
      ...editionRelations(described),
    ]),
    group(
      'formats',
      dc.format.map(({ value }) => element('format', value)),
    ),
    group('rightsList', [
      ...dc.rights.map((text) =>
        element('rights', text, { rightsURI: licences.includes(text.value) ? text.value : undefined }),
      ),
      element('rights', '', { rightsURI: accessOf(described) }),
    ]),
    group(
      'descriptions',
      dc.description.map((text) =>
        element('description', text, {
          descriptionType: abstracts.includes(text.value) ? 'Abstract' : 'Other',
        }),
      ),
    ),
    group(
      'geoLocations',
      textsUnder(record, 'dcterms:spatial').flatMap(({ value }) =>
        group('geoLocation', [element('geoLocationPlace', value)]),
      ),
    ),
    group(
      'fundingReferences',
      funders.flatMap(({ value }) => group('fundingReference', [element('funderName', value)])),
    ),
  ];
  const { namespace, schema } = DATACITE;
  return `<resource xmlns="${namespace}" ${XSI} xsi:schemaLocation="${namespace} ${schema}">\n  ${children.flat().join('\n  ')}\n</resource>`;
}
