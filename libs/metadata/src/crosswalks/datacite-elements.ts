// The elements that DataCite's schema and OpenAIRE's have in common. `prefix` is that of their namespace.
import { authorityOf } from '../iris.js';
import { type Agent, titlesOf } from '../record-values.js';
import { filedName, irisOfAgent, labelsOrIri, namedAs } from './concepts.js';
import { type Described, element, wrapped } from './described.js';
import { fundingOf } from './funding.js';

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

export function personElement(kind: 'creator' | 'contributor', agent: Agent, prefix = ''): string {
  const { given, family, isOrganization, affiliation, role } = agent;
  const nameType = isOrganization ? 'Organizational' : (given ?? family) ? 'Personal' : undefined;
  const children = [
    element(`${prefix}${kind}Name`, filedName(agent), { nameType }),
    given && element(`${prefix}givenName`, given),
    family && element(`${prefix}familyName`, family),
    ...irisOfAgent(agent).map((iri) => {
      const { name = 'URI', base } = authorityOf(iri) ?? {};
      const scheme = { nameIdentifierScheme: name, schemeURI: base?.replace(/\/$/, '') };
      return element(`${prefix}nameIdentifier`, iri, scheme);
    }),
    affiliation && element(`${prefix}affiliation`, affiliation),
  ];
  const contributorType = kind === 'contributor' ? (CONTRIBUTOR_TYPES.get(role) ?? 'Other') : undefined;
  return wrapped(prefix + kind, children, { contributorType });
}

export function titleElements({ record, label, pid }: Described, prefix = ''): string[] {
  const name = `${prefix}title`;
  const written = titlesOf(record).flatMap(({ main, subtitle, isParallel, isVariant }, at) => [
    element(name, main, {
      titleType:
        at === 0 ? undefined : isParallel ? 'TranslatedTitle' : isVariant ? 'AlternativeTitle' : undefined,
    }),
    ...(subtitle ? [element(name, subtitle, { titleType: 'Subtitle' })] : []),
  ]);
  return written.length > 0 ? written : [element(name, label.trim() || pid)];
}

/** A geoLocation has no room for an IRI, so a place that has one is a subject too. */
export function subjectElements(described: Described, prefix = ''): string[] {
  const places = namedAs(described, 'spatial').filter(({ iri }) => iri);
  return [...namedAs(described, 'subject'), ...places].flatMap((subject) => {
    const { name, base } = authorityOf(subject.iri ?? '') ?? {};
    return labelsOrIri(subject).map((label) =>
      element(`${prefix}subject`, label, { subjectScheme: name, schemeURI: base, valueURI: subject.iri }),
    );
  });
}

export function geoLocationElements(described: Described, prefix = ''): string[] {
  return namedAs(described, 'spatial').flatMap(({ labels, point }) => {
    const degrees = point && [
      element(`${prefix}pointLongitude`, point.longitude),
      element(`${prefix}pointLatitude`, point.latitude),
    ];
    const children = [
      labels[0] && element(`${prefix}geoLocationPlace`, labels[0].value),
      wrapped(`${prefix}geoLocationPoint`, degrees ?? []),
    ];
    return wrapped(`${prefix}geoLocation`, children) || [];
  });
}

function funderIdentifierType(iri: string): string {
  if (iri.includes('doi.org/10.13039/')) return 'Crossref Funder ID';
  const name = authorityOf(iri)?.name;
  return name === 'ROR' || name === 'ISNI' ? name : 'Other';
}

export function fundingElements({ record }: Described, prefix = ''): string[] {
  return fundingOf(record).flatMap(({ funder, number, title, url }) => {
    if (!funder) return [];
    const { name, iri } = funder;
    return wrapped(`${prefix}fundingReference`, [
      element(`${prefix}funderName`, name),
      iri && element(`${prefix}funderIdentifier`, iri, { funderIdentifierType: funderIdentifierType(iri) }),
      number && element(`${prefix}awardNumber`, number, { awardURI: url }),
      title && element(`${prefix}awardTitle`, title),
    ]);
  });
}

/** To what it is in, and to its other editions. `toNewest` is a further relation to the newest of those. */
export function relationElements({ partOf, editions }: Described, prefix = '', toNewest?: string): string[] {
  const related = (relationType: string, url: string, doi?: string) =>
    element(`${prefix}relatedIdentifier`, doi ?? url, {
      relatedIdentifierType: doi ? 'DOI' : 'URL',
      relationType,
    });
  return [
    ...partOf.map((link) => related('IsPartOf', link)),
    ...editions.flatMap(({ url, doi, isLater, isNewest }) => [
      related(isLater ? 'IsPreviousVersionOf' : 'IsNewVersionOf', url, doi),
      ...(isNewest && toNewest ? [related(toNewest, url, doi)] : []),
    ]),
  ];
}
