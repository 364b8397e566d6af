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
import { irisOfAgent, type Named, namedAs } from './concepts.js';
import { type Described, typesOf } from './described.js';
import { dublinCoreOf } from './dublin-core.js';

const values = (list: Text[]): string[] => [...new Set(list.map(({ value }) => value))];

function agentOf(agent: Agent): object {
  const { name, given, family, isOrganization, affiliation, role } = agent;
  const [id, ...sameAs] = irisOfAgent(agent);
  const known = { '@id': id, sameAs: sameAs.length > 0 ? sameAs : undefined };
  if (isOrganization || (role === 'pbl' && !family)) return { '@type': 'Organization', ...known, name };
  return {
    '@type': 'Person',
    ...known,
    name,
    givenName: given,
    familyName: family,
    affiliation: affiliation && { '@type': 'Organization', name: affiliation },
  };
}

/** Those that say more than a name does. */
function thingsOf(type: string, named: Named[]): object[] {
  return named
    .filter(({ iri, point }) => iri ?? point)
    .map(({ labels, iri, point }) => ({
      '@type': type,
      '@id': iri,
      name: labels[0]?.value,
      geo: point && { '@type': 'GeoCoordinates', ...point },
    }));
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
    about: thingsOf('DefinedTerm', namedAs(described, 'subject')),
    contentLocation: thingsOf('Place', namedAs(described, 'spatial')),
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
