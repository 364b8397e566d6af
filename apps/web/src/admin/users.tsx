import { useInfiniteQuery } from '@tanstack/react-query';
import { type ComponentProps, useState } from 'react';
import { useSearchParams } from 'react-router';
import { api, body, type Schemas } from '../api/client';
import { levelOf, PAGED } from '../api/queries';
import { joined } from '../language/formats';
import { t } from '../language/messages';
import { Loaded, More, Success } from '../parts/notices';
import { Handover } from './handover';
import { Invitation } from './invitation';
import { UserForm } from './user-form';

type OnSaved = ComponentProps<typeof UserForm>['onSaved'];

export function Users() {
  const query = useInfiniteQuery({
    queryKey: ['users'],
    queryFn: ({ pageParam: cursor }) =>
      body(api.GET('/api/v1/users', { params: { query: { limit: 500, cursor } } })),
    ...PAGED,
  });
  const [done, setDone] = useState<string>();
  const [invited, setInvited] = useState<string[]>([]);
  const leaver = useSearchParams()[0].get('handover');
  const saved: OnSaved = (username, needsInvitation) => {
    setDone(t('users.saved', { username }));
    if (needsInvitation) setInvited((earlier) => [username, ...earlier]);
  };
  return (
    <>
      {leaver && <Handover key={leaver} from={leaver} />}
      <div>
        <UserLine onSaved={saved} />
      </div>
      {invited.map((username) => (
        <section key={username} className="panel">
          <h2>{t('invitation.needed', { username })}</h2>
          <Invitation username={username} />
        </section>
      ))}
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
function UserLine({ user, onSaved }: { user?: Schemas['User']; onSaved: OnSaved }) {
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
  const level = levelOf(user);
  const badges = [
    admin && t('users.admin'),
    level !== 'publish' && t(`account-level.${level}`),
    disabled && t('users.disabled'),
    identity && t('users.sign-on'),
  ];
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
