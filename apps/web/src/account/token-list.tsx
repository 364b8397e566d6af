import { useQuery } from '@tanstack/react-query';
import { api, everyItem, unlessGone } from '../api/client';
import { joined, timeText } from '../language/formats';
import { t } from '../language/messages';
import { Action } from '../parts/buttons';
import { Loaded } from '../parts/notices';

/** An account's API tokens, for its user and for admins. */
export function TokenList({
  username,
  onRevoked,
}: {
  username: string;
  onRevoked?: (id: string) => unknown;
}) {
  const query = useQuery({
    queryKey: ['tokens', username],
    queryFn: () =>
      everyItem((page) =>
        api.GET('/api/v1/users/{username}/tokens', { params: { path: { username }, query: page } }),
      ),
  });
  const revoke = async (id: string) => {
    await api
      .DELETE('/api/v1/users/{username}/tokens/{id}', { params: { path: { username, id } } })
      .catch(unlessGone);
    onRevoked?.(id);
  };
  return (
    <Loaded query={query}>
      {(tokens) =>
        tokens.length === 0 ? (
          <p className="muted">{t('tokens.none')}</p>
        ) : (
          <ul className="lines">
            {tokens.map(({ id, name, created, expires }) => (
              <li key={id}>
                <span className="grow">
                  {name || t('tokens.unnamed')}{' '}
                  <small>
                    {joined(
                      t('tokens.made', { time: timeText(created) }),
                      expires && t('tokens.ends', { time: timeText(expires) }),
                    )}
                  </small>
                </span>
                <Action
                  className="small"
                  aria-label={t('tokens.revoke-named', { name })}
                  ask={() => ({
                    title: t('tokens.revoke-title', { name }),
                    consequences: [t('tokens.revoke-text')],
                    action: t('tokens.revoke'),
                    isDanger: true,
                  })}
                  write={() => revoke(id)}
                >
                  {t('tokens.revoke')}
                </Action>
              </li>
            ))}
          </ul>
        )
      }
    </Loaded>
  );
}
