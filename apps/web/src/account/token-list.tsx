import { useQuery } from '@tanstack/react-query';
import { api, everyItem } from '../api/client';
import { useChange } from '../api/queries';
import { Failure, Loaded } from '../parts/notices';
import { dayText } from '../parts/words';

/** An account's API tokens, for its user and for admins. */
export function TokenList({ username, onRevoked }: { username: string; onRevoked?: () => void }) {
  const query = useQuery({
    queryKey: ['tokens', username],
    queryFn: () =>
      everyItem((page) =>
        api.GET('/api/v1/users/{username}/tokens', { params: { path: { username }, query: page } }),
      ),
  });
  const revoke = useChange((id: string) =>
    api.DELETE('/api/v1/users/{username}/tokens/{id}', { params: { path: { username, id } } }),
  );
  return (
    <>
      <Loaded query={query}>
        {(tokens) =>
          tokens.length === 0 ? (
            <p className="muted">There are no tokens.</p>
          ) : (
            <ul className="lines">
              {tokens.map((token) => (
                <li key={token.id}>
                  <span className="grow">
                    {token.name || 'No name'}{' '}
                    <small>
                      Made {dayText(token.created)}
                      {token.expires && `, ends ${dayText(token.expires)}`}
                    </small>
                  </span>
                  <button
                    className="small"
                    aria-label={`Revoke ${token.name}`}
                    disabled={revoke.isPending}
                    onClick={() => revoke.mutate(token.id, { onSuccess: onRevoked })}
                  >
                    Revoke
                  </button>
                </li>
              ))}
            </ul>
          )
        }
      </Loaded>
      <Failure error={revoke.error} />
    </>
  );
}
