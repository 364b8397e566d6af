import { Link } from 'react-router';
import type { DigitalObject, Schemas } from '../api/client';
import { licenceName, roleName } from '../describe/vocabularies';
import { dayText, languageName } from '../language/formats';
import { t } from '../language/messages';
import { attributesOf, inReadersLanguage, type Text } from '../language/texts';
import { WebLink } from '../parts/copy';
import { type Fact, Facts } from '../parts/facts';
import { Failure } from '../parts/notices';
import { useRelations } from './relations';

type Described = Schemas['Description'];

const searchFor = (text: string) => (
  <Link to={`/search?${new URLSearchParams({ q: `"${text}"` })}`}>{text}</Link>
);

export const headlineOf = ({ titles }: Described): Text | undefined =>
  inReadersLanguage(titles)[0] ?? titles[0];

/** The descriptions in the reader's language, where the record has any. Those in other languages are then folded away. */
export function Abstracts({ description: { descriptions } }: { description: Described }) {
  const own = inReadersLanguage(descriptions);
  const shown = descriptions.filter((text) => own.length === 0 || own.includes(text) || !text.language);
  const others = descriptions.filter((text) => !shown.includes(text));
  const paragraphs = (texts: Text[]) =>
    texts.map((text, at) => (
      <p key={at} className="prose" {...attributesOf(text)}>
        {text.value}
      </p>
    ));
  return (
    <div className="abstracts">
      {paragraphs(shown)}
      {others.length > 0 && (
        <details className="fold">
          <summary>{t('detail.other-languages')}</summary>
          {paragraphs(others)}
        </details>
      )}
    </div>
  );
}

export function Description({ object, description }: { object: DigitalObject; description: Described }) {
  const { titles, people, keywords, identifierLinks } = description;
  const relations = useRelations(object.pid);
  const headline = headlineOf(description);
  const persons = people.map(({ role, name, orcid, affiliation }): Fact => [
    roleName(role),
    [
      <>
        {searchFor(name)}
        {affiliation && `, ${affiliation}`}{' '}
        {orcid && (
          <small>
            <WebLink url={`https://orcid.org/${orcid}`}>{t('field.orcid')}</WebLink>
          </small>
        )}
      </>,
    ],
  ]);
  const chips = keywords.length > 0 && (
    <ul className="chips">
      {keywords.map((word) => (
        <li key={word}>{searchFor(word)}</li>
      ))}
    </ul>
  );
  return (
    <section aria-label={t('field.description')}>
      <Facts
        rows={[
          [
            t('detail.other-titles'),
            titles
              .filter((title) => title !== headline)
              .map((title) => <span {...attributesOf(title)}>{title.value}</span>),
          ],
          ...persons,
          [t('field.date'), description.dates],
          [t('field.type'), description.types],
          [t('field.keywords'), [chips]],
          [t('language.switch'), description.languages.map((code) => languageName(code))],
          [t('detail.publishers'), description.publishers],
          [t('detail.sources'), description.sources],
          [t('detail.coverage'), description.coverage],
          [t('field.carrier'), description.carriers],
          [t('detail.locations'), description.locations],
          [
            t('field.licence'),
            description.licences.map((url) => <WebLink url={url}>{licenceName(url)}</WebLink>),
          ],
          [t('detail.rights'), description.rights],
          [
            t('detail.identifiers'),
            [
              object.pid,
              ...identifierLinks.map(({ text, url = text }) => <WebLink url={url}>{text}</WebLink>),
            ],
          ],
          ...relations.facts,
          [t('version.deposited'), [dayText(object.created)]],
        ]}
      />
      <Failure error={relations.error} what={t('relations.failed')} onRetry={relations.retry} />
    </section>
  );
}
