import { infiniteQueryOptions, useInfiniteQuery } from '@tanstack/react-query';
import { type ReactNode, useId, useState } from 'react';
import { Link, useSearchParams } from 'react-router';
import { api, body, type Schemas } from '../api/client';
import { pagesIn, preloading } from '../api/preload';
import { PAGED, queryClient } from '../api/queries';
import { joined, timeText } from '../language/formats';
import { t } from '../language/messages';
import { Tabs, useTitle } from '../parts/layout';
import { Note } from '../parts/note';
import { Empty, Failure, Loaded, More } from '../parts/notices';
import { detailPath, managePath } from '../site';
import { type Answered, AnswerForm, AnswerOutcome, useAnswering } from './answer';

type Request = Schemas['AccessRequest'];
type State = Request['state'];

const STATES: State[] = ['waiting', 'granted', 'declined'];

const stateIn = (search: URLSearchParams): State =>
  STATES.find((state) => state === search.get('show')) ?? 'waiting';
const pathOf = (state: State): string => (state === 'waiting' ? '/requests' : `/requests?show=${state}`);

const requestsQuery = (state: State) =>
  infiniteQueryOptions({
    queryKey: ['requests', state],
    queryFn: ({ pageParam: cursor }) =>
      body(api.GET('/api/v1/access-requests', { params: { query: { state, limit: 25, cursor } } })),
    ...PAGED,
  });

export const loader = preloading((search) =>
  queryClient.infiniteQuery({ ...requestsQuery(stateIn(search)), pages: pagesIn(search) }),
);

export function Component() {
  useTitle(t('requests.title'));
  const state = stateIn(useSearchParams()[0]);
  const query = useInfiniteQuery(requestsQuery(state));
  const [answers, setAnswers] = useState<Answered[]>([]);
  const answering = useAnswering((answered) => setAnswers((earlier) => [answered, ...earlier]));
  const { error, variables: last } = answering;
  const requests = query.data?.pages.flatMap(({ items }) => items) ?? [];
  return (
    <div className="column">
      <h1>{t('requests.title')}</h1>
      <Tabs
        label={t('manage.state')}
        current={pathOf(state)}
        tabs={STATES.map((one) => [pathOf(one), t(`request-state.${one}`)])}
      />
      {error && (
        <InView>
          <Failure error={error} what={`${last.request.email}:`} onRetry={() => answering.mutate(last)} />
        </InView>
      )}
      {answers.map((answered) => (
        <InView key={answered.id}>
          <AnswerOutcome answered={answered} />
        </InView>
      ))}
      <Loaded query={query} warnsOfStale>
        {() =>
          requests.length === 0 ? (
            <Empty title={t('requests.none')} />
          ) : (
            requests.map((request) => (
              <RequestPanel key={request.id} request={request}>
                {state === 'waiting' && <AnswerForm request={request} answering={answering} />}
              </RequestPanel>
            ))
          )
        }
      </Loaded>
      <More of={query} isInAddress />
    </div>
  );
}

const focus = (element: HTMLElement | null): void => element?.focus();

/** An outcome is above the list, as its request leaves that. It takes the focus, which its button has lost. */
function InView({ children }: { children: ReactNode }) {
  return (
    <div ref={focus} tabIndex={-1} className="outcome">
      {children}
    </div>
  );
}

function RequestPanel({ request, children }: { request: Request; children: ReactNode }) {
  const { pid, label, name, email, reason, created, state, decided, decidedBy } = request;
  const id = useId();
  return (
    <section className="panel" aria-labelledby={id}>
      <h2>
        <Link to={detailPath(pid)} lang="" dir="auto">
          {label || pid}
        </Link>
      </h2>
      <p>
        <bdi id={id} lang="">
          {joined(name, email)}
        </bdi>{' '}
        <small>{timeText(created)}</small>
        <Note text={reason} />
      </p>
      {decided && (
        <p className="actions muted">
          {joined(t(`request-state.${state}`), decidedBy, timeText(decided))}
          {state === 'granted' && <Link to={managePath(pid, 'access')}>{t('links.title')}</Link>}
        </p>
      )}
      {children}
    </section>
  );
}
