import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { Link, useLocation } from 'react-router';
import { api, body, type Schemas } from '../api/client';
import { countObjects, levelOf } from '../api/queries';
import { numberText } from '../language/formats';
import { t } from '../language/messages';

const REFRESH_MS = 60_000;
const ONE = { params: { query: { limit: 1 } } };

/** The menu's links to what waits for this user. Without mail, they are how one learns of it. */
export function WaitingLinks({ user }: { user: Schemas['User'] }) {
  if (levelOf(user) === 'read') return null;
  return (
    <>
      <Waiting
        to="/my?show=returned"
        name={t('review.returned')}
        count={() => countObjects({ owner: user.username, state: 'Inactive', review: 'returned' })}
      />
      <Waiting
        to="/reviews"
        name={t('menu.reviews')}
        count={async () => (await body(api.GET('/api/v1/reviews', ONE))).total}
      />
      <Waiting
        to="/requests"
        name={t('menu.requests')}
        count={async () => (await body(api.GET('/api/v1/access-requests', ONE))).total}
      />
    </>
  );
}

function Waiting({ to, name, count }: { to: string; name: string; count: () => Promise<number> }) {
  const { pathname, search } = useLocation();
  const isHere = (pathname + search).startsWith(to);
  const { data: total = 0 } = useQuery({
    // With `isHere`, so that it is counted again when its page opens, and agrees with that.
    queryKey: ['waiting', to, isHere],
    queryFn: count,
    placeholderData: keepPreviousData,
    refetchInterval: REFRESH_MS,
    refetchOnWindowFocus: true,
  });
  return (
    total > 0 && (
      <Link to={to} aria-current={isHere && !search ? 'page' : undefined}>
        {name} <span className="badge count">{numberText(total)}</span>
      </Link>
    )
  );
}
