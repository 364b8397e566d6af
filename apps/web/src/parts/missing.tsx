import type { ReactNode } from 'react';
import { Link, useLocation, useParams } from 'react-router';
import { about, api, codeOf, type DigitalObject, Problem } from '../api/client';
import { useChange, useObject, useSession } from '../api/queries';
import { useTitle } from './layout';
import { Failure, Loaded } from './notices';

/** The object that the path names, or the reason why there is none. */
export function WithObject({ children }: { children: (object: DigitalObject) => ReactNode }) {
  const { pid = '' } = useParams();
  const query = useObject(pid);
  const code = codeOf(query.error);
  if (query.error instanceof Problem && code === 'gone')
    return <Deleted pid={pid} isRestorable={query.error.facts.restorable === true} />;
  if (code === 'not-found' || code === 'invalid-request') return <NoPage />;
  return <Loaded query={query}>{children}</Loaded>;
}

export function NoPage() {
  useTitle('Not found');
  const { pathname } = useLocation();
  const isVisitor = useSession().data?.user === null;
  return (
    <div className="empty">
      <h1>Not found</h1>
      <p>There is nothing at this address, or it has not been published.</p>
      <p>
        <Link to="/search">Search the repository</Link>
        {isVisitor && (
          <>
            , or{' '}
            <Link to="/sign-in" state={pathname}>
              sign in
            </Link>{' '}
            if it is a draft of yours
          </>
        )}
        .
      </p>
    </div>
  );
}

function Deleted({ pid, isRestorable }: { pid: string; isRestorable: boolean }) {
  useTitle('Deleted');
  const restore = useChange(() =>
    api.PATCH('/api/v1/objects/{pid}', { ...about(pid), body: { state: 'Inactive' } }),
  );
  return (
    <div className="empty">
      <h1>Deleted</h1>
      <p>The object {pid} has been deleted. Its identifier will never be used for anything else.</p>
      {isRestorable && (
        <button className="primary" onClick={() => restore.mutate()}>
          Restore as a draft
        </button>
      )}
      <Failure error={restore.error} />
    </div>
  );
}

/** For one, a part of the application cannot be loaded after the server was upgraded. */
export function Broken() {
  return (
    <main className="empty">
      <h1>This page could not be shown</h1>
      <button className="primary" onClick={() => location.reload()}>
        Load it again
      </button>
    </main>
  );
}
