import { useQuery } from '@tanstack/react-query';
import type { DigitalObject, Schemas } from '../api/client';
import { dayText, joined } from '../language/formats';
import { t } from '../language/messages';
import { Standing } from '../parts/cards';
import { Failure } from '../parts/notices';
import { LinkTo } from '../parts/object-link';
import { editionsQuery, newestEditionQuery } from './queries';

function Newer({ edition }: { edition: Schemas['ObjectSummary'] }) {
  return (
    <p className="notice newer">
      {t('editions.newer')} <LinkTo object={edition} />
    </p>
  );
}

/** Above the page of an edition that is not the newest. */
export function NewerEdition({ object: { pid } }: { object: DigitalObject }) {
  const { data } = useQuery(editionsQuery(pid));
  const newest = data?.items.find((one) => one.pid === data.newest && one.pid !== pid);
  return newest && <Newer edition={newest} />;
}

/** Under a tombstone. Where no later edition is left, the request fails as the object's own did. */
export function NewerThanDeleted({ pid }: { pid: string }) {
  const { data, error } = useQuery(newestEditionQuery(pid));
  return data && !error && data.pid !== pid && <Newer edition={data} />;
}

/** Newest first. Editions mostly share their title, so each is told by its day. */
export function EditionList({ object: { pid } }: { object: DigitalObject }) {
  const { data, error, refetch } = useQuery(editionsQuery(pid));
  if (!data) return <Failure error={error} what={t('editions.failed')} onRetry={refetch} />;
  return (
    data.total > 1 && (
      <section>
        <h2>{t('editions.title')}</h2>
        <ol className="lines" reversed>
          {data.items.toReversed().map((edition) => (
            <li key={edition.pid} aria-current={edition.pid === pid || undefined}>
              <span className="grow">
                {edition.pid === pid ? <strong>{t('editions.this')}</strong> : <LinkTo object={edition} />}{' '}
                <Standing object={edition} />
                <small>
                  {joined(
                    dayText(edition.created),
                    edition.doi ?? edition.pid,
                    edition.pid === data.newest && edition.state === 'Active' && t('editions.newest'),
                  )}
                </small>
              </span>
            </li>
          ))}
        </ol>
      </section>
    )
  );
}
