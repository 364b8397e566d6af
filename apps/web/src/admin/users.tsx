import { useInfiniteQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { api, body, type Schemas } from '../api/client';
import { PAGED } from '../api/queries';
import { joined } from '../language/formats';
import { t } from '../language/messages';
import { Loaded, More, Success } from '../parts/notices';
import { UserForm } from './user-form';

export function Users() {
  const query = useInfiniteQuery({
    queryKey: ['users'],
    queryFn: ({ pageParam: cursor }) =>
      body(api.GET('/api/v1/users', { params: { query: { limit: 500, cursor } } })),
    ...PAGED,
  });
  const [done, setDone] = useState<string>();
  const saved = (username: string) => setDone(t('users.saved', { username }));
  return (
    <>
      <div>
        <UserLine onSaved={saved} />
      </div>
      <Loaded query={query} warnsOfStale>
        {({ pages }) => (
          <ul className="lines">
            {pages
              .flatMap(({ items }) => items)
              .map((user) => (
                <li key={user.username}>
                  <UserLine user={user} onSaved={saved} />
                </li>
              ))}
          </ul>
        )}
      </Loaded>
      <More of={query} />
      <Success isFloating>{done}</Success>
    </>
  );
}

/** An account, or without one the button for a new one. Each opens its own form, so that opening another drops nothing. */
function UserLine({ user, onSaved }: { user?: Schemas['User']; onSaved: (username: string) => void }) {
  const [state, setState] = useState<'editing' | 'closed'>();
  if (state === 'editing')
    return <UserForm user={user} onSaved={onSaved} onClose={() => setState('closed')} />;
  const opener = { autoFocus: state === 'closed', onClick: () => setState('editing') };
  if (!user)
    return (
      <button className="primary" {...opener}>
        {t('users.new')}
      </button>
    );
  const { username, admin, disabled, identity, name, email, groups, claimedGroups = [] } = user;
  const badges = [admin && t('users.admin'), disabled && t('users.disabled'), identity && t('users.sign-on')];
  return (
    <>
      <span className="grow">
        {username}{' '}
        {badges.map(
          (badge) =>
            badge && (
              <span key={badge} className="badge">
                {badge}
              </span>
            ),
        )}
        <small>{joined(name, email, ...groups, ...claimedGroups)}</small>
      </span>
      <button className="small" aria-label={t('manage.title', { label: username })} {...opener}>
        {t('action.edit')}
      </button>
    </>
  );
}
