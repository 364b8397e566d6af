import { infiniteQueryOptions, useInfiniteQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { Link } from 'react-router';
import { api, body, type Summary } from '../api/client';
import { pagesIn, preloading } from '../api/preload';
import { PAGED, queryClient } from '../api/queries';
import { joined } from '../language/formats';
import { rich, t } from '../language/messages';
import { Title, titleOf } from '../language/texts';
import { modelName, Thumbnail } from '../parts/cards';
import { useTitle } from '../parts/layout';
import { Note } from '../parts/note';
import { Empty, Loaded, More } from '../parts/notices';
import { ObjectLink } from '../parts/object-link';
import { detailPath, managePath } from '../site';
import { DecisionForm, DecisionOutcome, useDecision } from './decision';
import { stepWords } from './submission';

const queueQuery = infiniteQueryOptions({
  queryKey: ['reviews'],
  queryFn: ({ pageParam: cursor }) =>
    body(api.GET('/api/v1/reviews', { params: { query: { limit: 50, cursor } } })),
  ...PAGED,
});

export const loader = preloading((search) =>
  queryClient.infiniteQuery({ ...queueQuery, pages: pagesIn(search) }),
);

/** A tick is for one version, so it goes when the object changes. */
const markOf = ({ pid, version }: Summary): string => `${pid} ${version}`;

export function Component() {
  useTitle(t('menu.reviews'));
  const query = useInfiniteQuery(queueQuery);
  const decision = useDecision();
  const [marks, setMarks] = useState<string[]>([]);
  const objects = query.data?.pages.flatMap(({ items }) => items) ?? [];
  const chosen = objects.filter((object) => marks.includes(markOf(object)));
  const choose = (some: Summary[]) => setMarks(some.map(markOf));
  return (
    <div className="column">
      <h1>{t('menu.reviews')}</h1>
      <Loaded query={query} warnsOfStale>
        {() =>
          objects.length === 0 ? (
            <Empty title={t('review.none')} />
          ) : (
            <>
              <p className="muted">{t('review.intro')}</p>
              <label className="check">
                <input
                  type="checkbox"
                  checked={chosen.length === objects.length}
                  onChange={({ target }) => choose(target.checked ? objects : [])}
                />
                {t('review.choose-all', { count: objects.length })}
              </label>
              <ul className="lines">
                {objects.map((object) => (
                  <QueueLine
                    key={object.pid}
                    object={object}
                    isChosen={chosen.includes(object)}
                    onChoose={(isOn) =>
                      choose(isOn ? [...chosen, object] : chosen.filter((one) => one !== object))
                    }
                  />
                ))}
              </ul>
            </>
          )
        }
      </Loaded>
      <More of={query} isInAddress />
      {objects.length > 0 && (
        <section className="panel">
          <h2>{t('review.chosen', { count: chosen.length })}</h2>
          <DecisionForm objects={chosen} decision={decision} />
        </section>
      )}
      <DecisionOutcome decision={decision} />
    </div>
  );
}

function QueueLine({
  object,
  isChosen,
  onChoose,
}: {
  object: Summary;
  isChosen: boolean;
  onChoose: (isOn: boolean) => void;
}) {
  const { pid, model, access, openFrom, home, review } = object;
  const label = titleOf(object).value;
  return (
    <li>
      <input
        type="checkbox"
        aria-label={t('review.choose', { label })}
        checked={isChosen}
        onChange={({ target }) => onChoose(target.checked)}
      />
      <Thumbnail object={object} size={256} />
      <span className="grow wide">
        <b>
          <Title object={object} />
        </b>
        <small>{joined(modelName(model), review && stepWords(review))}</small>
        <small>
          {home && rich('homes.is', { home: <ObjectLink pid={home} /> })}{' '}
          {t('review.access', { access: t(`access.${openFrom ? 'embargo' : access}`) })}
        </small>
        <Note text={review?.note} />
      </span>
      <span className="controls">
        <Link className="button small" to={detailPath(pid)} aria-label={`${t('review.preview')}: ${label}`}>
          {t('review.preview')}
        </Link>
        <Link className="button small" to={managePath(pid)} aria-label={`${t('review.correct')}: ${label}`}>
          {t('review.correct')}
        </Link>
      </span>
    </li>
  );
}
