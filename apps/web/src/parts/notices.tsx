import type { ReactNode } from 'react';
import { codeOf } from '../api/client';
import { queryClient } from '../api/queries';
import { ROOT } from '../site';

/** Says what went wrong and what to do. `children` are further ways out of a conflict. */
export function Failure({ error, children }: { error: Error | null; children?: ReactNode }) {
  if (!error) return null;
  const code = codeOf(error);
  return (
    <div className="notice failure" role="alert" ref={reveal}>
      {code === 'precondition-failed' ? (
        <>
          <p>Someone else changed this in the meantime, so your change was not saved.</p>
          <div className="actions">
            {children}
            <button type="button" onClick={() => location.reload()}>
              Drop my change and load theirs
            </button>
          </div>
        </>
      ) : code === 'unauthenticated' ? (
        <p>
          You are not signed in.{' '}
          <a href={`${ROOT}/sign-in`} target="_blank">
            Sign in in a new tab
          </a>
          , then try again here. What you typed is kept.
        </p>
      ) : (
        <p>{error.message}</p>
      )}
    </div>
  );
}

function reveal(element: HTMLElement | null): void {
  if (element?.closest('form')) element.scrollIntoView({ block: 'nearest' });
}

export function Outcome({
  of,
  done,
  children,
}: {
  of: { error: Error | null; isSuccess: boolean };
  done: string;
  children?: ReactNode;
}) {
  return (
    <>
      <Failure error={of.error}>{children}</Failure>
      <div role="status">{of.isSuccess && <p className="notice success">{done}</p>}</div>
    </>
  );
}

export function Loaded<T>({
  query,
  children,
}: {
  query: { data: T | undefined; error: Error | null };
  children: (data: T) => ReactNode;
}) {
  if (query.data !== undefined) return children(query.data);
  if (!query.error)
    return (
      <p className="loading" aria-busy="true">
        Loading…
      </p>
    );
  return (
    <div>
      <Failure error={query.error} />
      {codeOf(query.error) === undefined && (
        <button onClick={() => void queryClient.invalidateQueries()}>Try again</button>
      )}
    </div>
  );
}

export function Empty({ title, children }: { title: string; children?: ReactNode }) {
  return (
    <div className="empty">
      <p className="lead">{title}</p>
      {children}
    </div>
  );
}

export function More({
  of,
}: {
  of: { hasNextPage: boolean; isFetching: boolean; fetchNextPage: () => unknown };
}) {
  return (
    of.hasNextPage && (
      <p className="more">
        <button
          type="button"
          aria-disabled={of.isFetching}
          onClick={() => of.isFetching || of.fetchNextPage()}
        >
          Show more
        </button>
      </p>
    )
  );
}
