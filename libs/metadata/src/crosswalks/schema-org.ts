import { resolverUrlOf } from '../identifiers.js';
import {
  type Agent,
  agentsOf,
  issuedOf,
  languagesOf,
  licencesOf,
  publishersOf,
  type Text,
  textsUnder,
} from '../record-values.js';
import { firstDate } from '../work-date.js';
import { type Described, typesOf } from './described.js';
import { dublinCoreOf } from './dublin-core.js';

const values = (list: Text[]): string[] => [...new Set(list.map(({ value }) => value))];

function agentOf({ name, given, family, isOrganization, affiliation, orcid, role }: Agent): object {
  if (isOrganization || (role === 'pbl' && !family)) return { '@type': 'Organization', name };
  return {
    '@type': 'Person',
    '@id': orcid && `https://orcid.org/${orcid}`,
    name,
    givenName: given,
    familyName: family,
    affiliation: affiliation && { '@type': 'Organization', name: affiliation },
  };
}

export function schemaOrgOf(described: Described): Record<string, unknown> {
  const { record, label, pid, url, partOf, isRestricted, openFrom, repository, identifiers } = described;
  const dc = dublinCoreOf(record, described.fields, label || pid, identifiers);
  const { creators, contributors } = agentsOf(record);
  const [name, ...alternateName] = values(dc.title);
  const properties = {
    '@context': 'https://schema.org',
    '@type': typesOf(described).schema,
    '@id': url,
    url,
    identifier: [pid, ...values(dc.identifier)],
    sameAs: identifiers.flatMap((identifier) => resolverUrlOf(identifier) ?? []),
    name,
    alternateName,
    description: dc.description[0]?.value,
    creator: creators.map(agentOf),
    contributor: contributors.map(agentOf),
    publisher: publishersOf(record).map(agentOf),
    provider: { '@type': 'Organization', name: repository },
    dateCreated: firstDate(textsUnder(record, 'dcterms:created', 'dcterms:date')),
    datePublished: firstDate(issuedOf(record)),
    keywords: values(dc.subject),
    inLanguage: languagesOf(record),
    license: licencesOf(record),
    spatialCoverage: values(textsUnder(record, 'dcterms:spatial')),
    temporalCoverage: values(textsUnder(record, 'dcterms:temporal')),
    isPartOf: partOf,
    isAccessibleForFree: !isRestricted,
    conditionsOfAccess: isRestricted ? `Restricted${openFrom ? ` until ${openFrom}` : ''}` : undefined,
  };
  return Object.fromEntries(
    Object.entries(properties).filter(([, value]) => !Array.isArray(value) || value.length > 0),
  );
}
