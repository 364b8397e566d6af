import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { about, api, body, type DigitalObject, type Schemas } from '../api/client';
import { licenceName, roleName } from '../describe/vocabularies';
import { WebLink } from '../parts/copy';
import { Facts } from '../parts/facts';
import { dayText, languageName } from '../parts/words';
import { detailPath } from '../site';

/** As said by the subject, and by the object. */
const RELATIONS = new Map(
  Object.entries({
    references: ['Refers to', 'Referred to by'],
    hasSuccessor: ['Followed by', 'Follows'],
    isBackSideOf: ['Back of', 'Back'],
    isThumbnailFor: ['Cover of', 'Cover'],
    isAlternativeFormatOf: ['Other format of', 'Other format'],
    isAlternativeVersionOf: ['Other version of', 'Other version'],
    hasTrack: ['Track', 'Track of'],
    hasRights: ['Access rules', 'Governs'],
    identifier: ['Identifier', 'Identifies'],
  }),
);
const MEMBERSHIPS = [
  'memberOf',
  'hasMember',
  'hasCollectionMember',
  'isPartOfCollection',
  'isMemberOfCollection',
];

const searchFor = (text: string) => (
  <Link to={`/search?${new URLSearchParams({ q: `"${text}"` })}`}>{text}</Link>
);

function grouped(pairs: [string, ReactNode][]): Record<string, ReactNode[]> {
  return Object.fromEntries(
    pairs.map(([term]) => [term, pairs.filter(([other]) => other === term).map(([, value]) => value)]),
  );
}

function useRelations(pid: string): [string, ReactNode][] {
  const { data } = useQuery({
    queryKey: ['relations', pid],
    queryFn: () =>
      Promise.all([
        body(api.GET('/api/v1/objects/{pid}/collections', about(pid))),
        body(api.GET('/api/v1/objects/{pid}/relations', about(pid))),
      ]),
  });
  if (!data) return [];
  const [holders, relations] = data;
  return [
    ...holders.items.map((holder): [string, ReactNode] => [
      'Part of',
      <Link to={detailPath(holder.pid)}>{holder.label}</Link>,
    ]),
    ...relations.items
      .filter(({ name }) => !MEMBERSHIPS.includes(name))
      // The description lists these with the other identifiers.
      .filter(({ predicate, literal }) => !(literal && predicate === 'http://purl.org/dc/terms/identifier'))
      .map(({ name, direction, subject, object, literal }): [string, ReactNode] => {
        const isOwn = direction === 'outbound';
        const other = isOwn ? object : subject;
        const isPid = !(isOwn && literal) && /^[\w.-]+:[\w.~%-]+$/.test(other);
        return [
          RELATIONS.get(name)?.[isOwn ? 0 : 1] ?? (isOwn ? name : `${name} (from)`),
          isPid ? <Link to={detailPath(other)}>{other}</Link> : <WebLink url={other} />,
        ];
      }),
  ];
}

export function Description({
  object,
  description,
}: {
  object: DigitalObject;
  description: Schemas['Description'];
}) {
  const { people, keywords, identifierLinks } = description;
  const relations = useRelations(object.pid);
  const persons = people.map(({ role, name, orcid, affiliation }): [string, ReactNode] => [
    roleName(role),
    <>
      {searchFor(name)}
      {affiliation && `, ${affiliation}`}{' '}
      {orcid && (
        <small>
          <WebLink url={`https://orcid.org/${orcid}`}>ORCID</WebLink>
        </small>
      )}
    </>,
  ]);
  return (
    <section aria-label="Description">
      {description.descriptions.map(({ value, language }, at) => (
        <p key={at} className="prose" lang={language} dir="auto">
          {value}
        </p>
      ))}
      <Facts
        rows={{
          'Other titles': description.titles
            .slice(1)
            .map(({ value, language }) => <span lang={language}>{value}</span>),
          ...grouped(persons),
          Date: description.dates,
          Type: description.types,
          Keywords: [
            keywords.length > 0 && (
              <ul className="chips">
                {keywords.map((word) => (
                  <li key={word}>{searchFor(word)}</li>
                ))}
              </ul>
            ),
          ],
          Language: description.languages.map(languageName),
          'Published by': description.publishers,
          Source: description.sources,
          'Place and time': description.coverage,
          Carrier: description.carriers,
          'Kept at': description.locations,
          Licence: description.licences.map((url) => <WebLink url={url}>{licenceName(url)}</WebLink>),
          Rights: description.rights,
          Identifiers: [
            object.pid,
            ...identifierLinks.map(({ text, url = text }) => <WebLink url={url}>{text}</WebLink>),
          ],
          ...grouped(relations),
          Deposited: [dayText(object.created)],
        }}
      />
    </section>
  );
}
