import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { Link } from 'react-router';
import type { DigitalObject } from '../api/client';
import { pagesIn, preloading } from '../api/preload';
import {
  descriptionQuery,
  hasMembers,
  membersQuery,
  modelsQuery,
  objectQuery,
  queryClient,
  readLineage,
  useLineage,
} from '../api/queries';
import { RegistrationStates } from '../identifiers/panel';
import { CitationLinks } from '../cite/downloads';
import { EditionList, NewerEdition } from '../editions/list';
import { editionsQuery } from '../editions/queries';
import { FeedLink } from '../find/feed-link';
import { joined } from '../language/formats';
import { t } from '../language/messages';
import { attributesOf, titleOf } from '../language/texts';
import { modelName, Standing } from '../parts/cards';
import { Copyable } from '../parts/copy';
import { useTitle } from '../parts/layout';
import { WithObject } from '../parts/missing';
import { Loaded } from '../parts/notices';
import { Preservation } from '../preserve/preservation';
import { BookLinks } from '../read/book-link';
import { StateNotice } from '../review/state-notice';
import { ReviewRecord } from '../review/submission';
import { managePath } from '../site';
import { Totals } from '../statistics/totals';
import { Abstracts, Description, headlineOf } from './description';
import { Addresses, Downloads } from './links';
import { Text } from './text';
import { Viewer } from './viewer';

export const loadDetail = preloading(async (search, { pid = '' }) => {
  const [object] = await Promise.all([queryClient.query(objectQuery(pid)), queryClient.query(modelsQuery)]);
  await Promise.all([
    queryClient.query(descriptionQuery(pid)),
    queryClient.query(editionsQuery(pid)),
    hasMembers(await readLineage(object.model)) &&
      queryClient.infiniteQuery({ ...membersQuery(pid), pages: pagesIn(search) }),
  ]);
});

export function DetailPage() {
  return <WithObject>{(object) => <Detail key={object.pid} object={object} />}</WithObject>;
}

function Detail({ object }: { object: DigitalObject }) {
  const { pid, model, permissions } = object;
  const query = useQuery(descriptionQuery(pid));
  const title = (query.data && headlineOf(query.data)) ?? titleOf(object);
  useTitle(title.value);
  const byline = joined(
    ...(query.data?.people ?? []).slice(0, 3).map(({ name }) => name),
    query.data?.date?.replace(/^(\d{4})(-\d\d){1,2}$/, '$1'),
  );
  const lineage = useLineage(model).data ?? [];
  // A list of cards can be long, so what it is about comes before it.
  const isList = hasMembers(lineage) && !lineage.includes('Book');
  const abstracts = query.data && <Abstracts description={query.data} />;
  return (
    <article>
      <StateNotice object={object} />
      <NewerEdition object={object} />
      <div className="heading top">
        <div>
          <p className="facts">
            {modelName(model)} <Standing object={object} />
          </p>
          <h1 {...attributesOf(title)}>{title.value}</h1>
          {byline && <p className="lead">{byline}</p>}
          {lineage.includes('Picture') && <BookLinks object={object} />}
        </div>
        <div className="actions">
          {lineage.includes('Collection') && <FeedLink filter={{ collection: pid, depth: 'all' }} />}
          {permissions.deposit && lineage.includes('Collection') && (
            <Link className="button" to={`/deposit?${new URLSearchParams({ home: pid })}`}>
              {t('deposit.here')}
            </Link>
          )}
          {permissions.inspect && (
            <Link className="button" to={managePath(pid, permissions.edit ? 'description' : 'access')}>
              {permissions.edit ? t('action.edit') : t('manage.inspect')}
            </Link>
          )}
        </div>
      </div>
      {isList && abstracts}
      <Viewer object={object} />
      <Loaded query={query}>
        {(description) => (
          <div className="with-side">
            <div>
              {!isList && abstracts}
              <Description object={object} description={description} />
              <FullText object={object} />
              {object.review && (
                <Fold title={t('review.record')}>
                  <ReviewRecord pid={pid} />
                </Fold>
              )}
              <Fold title={t('manage.preservation')}>
                <Preservation object={object} />
              </Fold>
            </div>
            <div className="side">
              <Downloads object={object} />
              <section>
                <h2>{t('detail.cite')}</h2>
                <Copyable
                  label={t('detail.citation')}
                  text={description.citation.replace('(n.d.)', `(${t('detail.no-date')})`)}
                  isProse
                />
                <CitationLinks pid={pid} />
              </section>
              <RegistrationStates object={object} />
              <EditionList object={object} />
              <Addresses object={object} description={description} />
              <Totals object={object} />
            </div>
          </div>
        )}
      </Loaded>
    </article>
  );
}

/** What it holds is loaded when it is opened. */
function Fold({ title, children }: { title: string; children: ReactNode }) {
  const [isOpen, setOpen] = useState(false);
  return (
    <details className="fold" onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>{title}</summary>
      {isOpen && children}
    </details>
  );
}

function FullText({ object: { pid, datastreams, derivatives } }: { object: DigitalObject }) {
  return (
    datastreams.some(
      ({ id, mimeType }) =>
        id === 'FULLTEXT' ||
        (id === 'OCTETS' && mimeType === 'application/pdf' && derivatives?.state !== 'failed'),
    ) && (
      <Fold title={t('detail.plain-text')}>
        <Text pid={pid} />
      </Fold>
    )
  );
}
