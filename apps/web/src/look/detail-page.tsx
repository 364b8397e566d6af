import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { Link, useLocation } from 'react-router';
import { about, api, type DigitalObject, tagOf } from '../api/client';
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
import { accessWords } from '../describe/access-form';
import { publishQuestion } from '../describe/publishing';
import { joined } from '../language/formats';
import { t } from '../language/messages';
import { attributesOf, titleOf } from '../language/texts';
import { Action } from '../parts/buttons';
import { modelName, Standing } from '../parts/cards';
import { Copyable } from '../parts/copy';
import { useTitle } from '../parts/layout';
import { WithObject } from '../parts/missing';
import { Loaded, Success } from '../parts/notices';
import { Preservation } from '../preserve/preservation';
import { managePath } from '../site';
import { Abstracts, Description, headlineOf } from './description';
import { Addresses, Downloads } from './links';
import { Text } from './text';
import { Viewer } from './viewer';

export const loadDetail = preloading(async (search, { pid = '' }) => {
  const [object] = await Promise.all([queryClient.query(objectQuery(pid)), queryClient.query(modelsQuery)]);
  await Promise.all([
    queryClient.query(descriptionQuery(pid)),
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
    query.data?.date?.slice(0, 4),
  );
  // A list of cards can be long, so what it is about comes before it.
  const isList = hasMembers(useLineage(model).data ?? []);
  const abstracts = query.data && <Abstracts description={query.data} />;
  return (
    <article>
      <Publication object={object} />
      <div className="heading top">
        <div>
          <p className="facts">
            {modelName(model)} <Standing object={object} />
          </p>
          <h1 {...attributesOf(title)}>{title.value}</h1>
          {byline && <p className="lead">{byline}</p>}
        </div>
        {permissions.manage && (
          <Link className="button" to={managePath(pid)}>
            {t('action.edit')}
          </Link>
        )}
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
              </section>
              <Addresses object={object} description={description} />
            </div>
          </div>
        )}
      </Loaded>
    </article>
  );
}

/** Says so where the public cannot find the object, and lets a draft be published. */
function Publication({ object }: { object: DigitalObject }) {
  const isDeposited = Boolean(useLocation().state);
  const [isNews] = useState(isDeposited || object.state === 'Inactive');
  if (object.public) return <Success>{isNews && `${t('state.published')} ${accessWords(object)}`}</Success>;
  if (object.state === 'Active') return <p className="notice">{t('state.hidden')}</p>;
  return (
    <div className="notice heading">
      <p>{t('state.draft')}</p>
      <Action
        className="primary"
        ask={() => publishQuestion(object, accessWords(object))}
        write={() =>
          api.PATCH('/api/v1/objects/{pid}', {
            ...about(object.pid, tagOf(object)),
            body: { state: 'Active' },
          })
        }
      >
        {t('publish.action')}
      </Action>
    </div>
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
