import { type Aggregator, AGGREGATORS, reasonsOf, type RefusalReason } from '@scrinium/model';
import { useInfiniteQuery, useQuery } from '@tanstack/react-query';
import { Link, useSearchParams } from 'react-router';
import { api, body, type Schemas } from '../api/client';
import { homesQuery, PAGED } from '../api/queries';
import { newBatchPath } from '../batch/selection';
import { Choose } from '../forms/choose';
import type { Option } from '../forms/fields';
import { joined } from '../language/formats';
import { t } from '../language/messages';
import { modelName } from '../parts/cards';
import { Empty, Failure, Loaded, More } from '../parts/notices';
import { useTabState } from '../parts/tab-state';
import { detailPath, managePath } from '../site';
import { optionsOf } from '../team/home';

/** The field that a batch changes to mend each. */
const FIELDS: Record<RefusalReason, string> = {
  'openaire-title': 'title',
  'openaire-creator': 'agent',
  'openaire-funder': 'funder',
  'europeana-title': 'title',
  'europeana-topic': 'keyword',
  'europeana-language': 'language',
  'europeana-rights': 'licence',
};

interface View {
  aggregator: Aggregator;
  reason: RefusalReason | undefined;
  collection: string | undefined;
}

/** What the list shows is in the address, for Back and for a reload. */
function useView(): [View, (changes: Partial<Record<keyof View, string>>) => void] {
  const [parameters, setParameters] = useSearchParams();
  const aggregator = AGGREGATORS.find((one) => one === parameters.get('aggregator')) ?? 'openaire';
  const reason = reasonsOf(aggregator).find((one) => one === parameters.get('reason'));
  const view = { aggregator, reason, collection: parameters.get('collection') || undefined };
  return [
    view,
    (changes) => {
      const next = Object.entries({ ...view, ...changes }).flatMap(([name, value]) =>
        value ? [[name, value] satisfies [string, string]] : [],
      );
      setParameters(next, { preventScrollReset: true });
    },
  ];
}

export function Aggregators() {
  const [view, change] = useView();
  const { aggregator, reason, collection } = view;
  const homes = useQuery(homesQuery);
  const query = useInfiniteQuery({
    queryKey: ['refusals', view],
    queryFn: ({ pageParam: cursor, signal }) =>
      body(
        api.GET('/api/v1/aggregators/{aggregator}/refusals', {
          params: { path: { aggregator }, query: { reason, collection, cursor } },
          signal,
        }),
      ),
    ...PAGED,
  });
  const name = t(`aggregator.${aggregator}`);
  return (
    <div className="stack">
      <p className="muted">{t('refusals.intro')}</p>
      <div className="row">
        <Choose
          label={t('refusals.aggregator')}
          value={aggregator}
          options={AGGREGATORS.map((one): Option => [one, t(`aggregator.${one}`)])}
          onChange={(one) => change({ aggregator: one, reason: '' })}
        />
        <Choose
          label={t('batch.property.collection')}
          value={collection ?? ''}
          options={[['', t('refusals.everywhere')], ...optionsOf(homes.data ?? [])]}
          onChange={(pid) => change({ collection: pid })}
        />
        <Choose
          label={t('refusals.reason')}
          value={reason ?? ''}
          options={[
            ['', t('refusals.any-reason')],
            ...reasonsOf(aggregator).map((one): Option => [one, t(`refusal.${one}`)]),
          ]}
          onChange={(one) => change({ reason: one })}
        />
      </div>
      <Failure error={homes.error} onRetry={homes.refetch} />
      <Loaded query={query} warnsOfStale>
        {({ pages }) => {
          const { total = 0, counts = [] } = pages[0] ?? {};
          if (total === 0)
            return <Empty title={t(reason ? 'refusals.none-for-reason' : 'refusals.none', { name })} />;
          const shown = counts.filter((one) => one.count > 0 && (!reason || one.reason === reason));
          return (
            <>
              <Reasons counts={shown} collection={collection} />
              <section className="panel">
                <h2>{t('refusals.count', { name, count: total })}</h2>
                <Objects view={view} objects={pages.flatMap(({ items }) => items)} />
                <More of={query} />
              </section>
            </>
          );
        }}
      </Loaded>
    </div>
  );
}

function Reasons({
  counts,
  collection,
}: Pick<View, 'collection'> & { counts: { reason: RefusalReason; count: number }[] }) {
  return (
    <section className="panel">
      <h2>{t('refusals.reasons')}</h2>
      <ul className="lines">
        {counts.map(({ reason, count }) => (
          <li key={reason}>
            <span className="grow">
              {t(`refusal.${reason}`)}
              <small>{t(`refusal-hint.${reason}`)}</small>
            </span>
            <Link
              className="button small"
              aria-label={`${t('refusals.mend', { count })}: ${t(`refusal.${reason}`)}`}
              to={newBatchPath({ query: { refused: reason, collection } }, FIELDS[reason])}
            >
              {t('refusals.mend', { count })}
            </Link>
          </li>
        ))}
      </ul>
    </section>
  );
}

/** With one reason, some can be selected, as not all have the same language or creator. */
function Objects({ view, objects }: { view: View; objects: Schemas['RefusedObject'][] }) {
  const { reason } = view;
  const [chosen, choose] = useTabState<string[]>(`refusals ${JSON.stringify(view)}`, []);
  // Those that have been mended since are no longer listed.
  const pids = objects.flatMap(({ pid }) => (chosen.includes(pid) ? pid : []));
  return (
    <>
      {reason && (
        <div className="actions">
          <span className="grow" role="status">
            {t('batch.selected', { count: pids.length })}
          </span>
          {pids.length > 0 && (
            <Link className="button small primary" to={newBatchPath({ pids }, FIELDS[reason])}>
              {t('refusals.mend-selected')}
            </Link>
          )}
        </div>
      )}
      <ul className="lines">
        {objects.map(({ pid, label, model, reasons }) => (
          <li key={pid}>
            {reason && (
              <input
                type="checkbox"
                aria-label={t('batch.select-named', { label: label || pid })}
                checked={pids.includes(pid)}
                onChange={({ target }) =>
                  choose(target.checked ? [...pids, pid] : pids.filter((other) => other !== pid))
                }
              />
            )}
            <span className="grow">
              <Link to={detailPath(pid)} dir="auto">
                {label || pid}
              </Link>
              <small>{joined(modelName(model), ...reasons.map((one) => t(`refusal.${one}`)))}</small>
            </span>
            <Link to={managePath(pid)} aria-label={`${t('refusals.describe')}: ${label || pid}`}>
              {t('refusals.describe')}
            </Link>
          </li>
        ))}
      </ul>
    </>
  );
}
