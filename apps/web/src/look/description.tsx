import { abstractsIn, type ShownField, shownFieldsOf, type ShownValue } from '@scrinium/model';
import { Link } from 'react-router';
import type { DigitalObject, Schemas } from '../api/client';
import { dayText, languageTag } from '../language/formats';
import { t } from '../language/messages';
import { attributesOf, inReadersLanguage, type Text } from '../language/texts';
import { WebLink } from '../parts/copy';
import { type Fact, Facts } from '../parts/facts';
import { Failure } from '../parts/notices';
import { site } from '../site';
import { useRelations } from './relations';

type Described = Schemas['Description'];

/** Fields whose values are short and many. */
const CHIPS = ['keyword', 'subject'];

export const headlineOf = ({ titles }: Described): Text | undefined =>
  inReadersLanguage(titles)[0] ?? titles[0];

/** The descriptions in the reader's language, where the record has any. Those in other languages are then folded away. */
export function Abstracts({ description }: { description: Described }) {
  const descriptions = abstractsIn(description);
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

function Value({ value: { text, language, search, url, note, links = [] } }: { value: ShownValue }) {
  return (
    <>
      <span className="as-typed" lang={languageTag(language)} dir="auto">
        {search ? (
          <Link to={`/search?${search}`} rel="nofollow">
            {text}
          </Link>
        ) : url ? (
          <WebLink url={url}>{text}</WebLink>
        ) : (
          text
        )}
      </span>
      {note && <span lang=""> ({note})</span>}
      {links.map((link) => (
        <small key={link.url} className="authority" lang="">
          {' '}
          <WebLink url={link.url}>{link.text}</WebLink>
        </small>
      ))}
    </>
  );
}

function factOf({ id, label, isPrivate, values }: ShownField): Fact {
  const term = isPrivate ? t('detail.private-field', { label }) : label;
  if (!CHIPS.includes(id)) return [term, values.map((value) => <Value value={value} />)];
  const chips = values.map((value, at) => (
    <li key={at}>
      <Value value={value} />
    </li>
  ));
  return [term, [<ul className="chips">{chips}</ul>]];
}

export function Description({ object, description }: { object: DigitalObject; description: Described }) {
  const { titles, identifierLinks } = description;
  const relations = useRelations(object.pid);
  const headline = headlineOf(description);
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
          ...shownFieldsOf(description, site.locale, t('field.keywords')).map(factOf),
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
