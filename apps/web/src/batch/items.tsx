import type { Field } from '@scrinium/model';
import { useInfiniteQuery } from '@tanstack/react-query';
import { Link } from 'react-router';
import { api, body, type Schemas } from '../api/client';
import { Problem, type ProblemFacts } from '../api/problem';
import { PAGED } from '../api/queries';
import { withLabels } from '../describe/declarations';
import { listText } from '../language/formats';
import { t } from '../language/messages';
import { Loaded, More, TechnicalDetails } from '../parts/notices';
import { detailPath } from '../site';
import { nameOfPart, useFields, Value } from './words';

const IN_PAGE = 20;

export type Only = 'changed' | 'failed' | 'opens' | 'kept';

/** The objects of a batch that have one outcome or mark. */
export function Items({ id, only, title }: { id: string; only: Only; title: string }) {
  const fields = useFields();
  const query = useInfiniteQuery({
    queryKey: ['batch items', id, only],
    queryFn: ({ pageParam: cursor }) =>
      body(
        api.GET('/api/v1/batches/{id}', {
          params: { path: { id }, query: { only, cursor, limit: IN_PAGE } },
        }),
      ),
    ...PAGED,
  });
  return (
    <section className="panel" aria-label={title}>
      <h2>{title}</h2>
      <Loaded query={query}>
        {({ pages }) => (
          <ul className="lines">
            {pages
              .flatMap(({ items }) => items)
              .map((item) => (
                <li key={item.pid}>
                  <div className="grow">
                    <Link to={detailPath(item.pid)}>
                      <bdi>{item.label || item.pid}</bdi>
                    </Link>
                    <Details {...{ item, only, fields }} />
                  </div>
                </li>
              ))}
          </ul>
        )}
      </Loaded>
      <More of={query} />
    </section>
  );
}

function Details({ item, only, fields }: { item: Schemas['BatchItem']; only: Only; fields: Field[] }) {
  const { error, kept = [], before = {}, after = {} } = item;
  if (error) {
    const problem = withLabels(
      new Problem({ ...error, detail: error.message } as ProblemFacts),
      fields,
    ) as Problem;
    return (
      <>
        <small>{problem.message}</small>
        {problem.detail && <TechnicalDetails>{problem.detail}</TechnicalDetails>}
      </>
    );
  }
  if (only === 'kept')
    return (
      <small>{t('batch.kept-parts', { parts: listText(kept.map((id) => nameOfPart(id, fields))) })}</small>
    );
  const shown = (id: string, values: Schemas['FieldValue'][] = [], Mark: 'del' | 'ins') =>
    values.map((value, at) => (
      <Mark key={at}>
        <span className="unseen">{t(Mark === 'del' ? 'batch.before' : 'batch.after')} </span>
        <Value of={id} value={value} />
      </Mark>
    ));
  return Object.keys(only === 'changed' ? after : {}).map((id) => (
    <small key={id} className="difference">
      <b>{nameOfPart(id, fields)}:</b> {shown(id, before[id], 'del')} {shown(id, after[id], 'ins')}
    </small>
  ));
}
