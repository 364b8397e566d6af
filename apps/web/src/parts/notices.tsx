import { type ReactNode, useEffect, useState } from 'react';
import { useSearchParams } from 'react-router';
import { codeOf, mayPass, Problem, Refusal } from '../api/problem';
import { queryClient } from '../api/queries';
import { rich, t } from '../language/messages';
import { ROOT } from '../site';

const SLOW_MS = 8000;

/** Words of the server's that are not translated. They are folded away. */
export function TechnicalDetails({ children }: { children: ReactNode }) {
  return (
    <details className="technical">
      <summary>{t('failure.details')}</summary>
      <div lang="en">{children}</div>
    </details>
  );
}

function reveal(element: HTMLElement | null): void {
  if (element?.parentElement?.contains(document.activeElement)) element.scrollIntoView({ block: 'nearest' });
}

interface FailureProps {
  error: Error | null | undefined;
  /** What it was that failed, where the place does not say. */
  what?: string;
  /** For a request that has no button of its own. */
  onRetry?: () => unknown;
  /** Further ways on. */
  children?: ReactNode;
}

/** Says what went wrong and what to do. */
export function Failure({ error, what, onRetry, children }: FailureProps) {
  if (!error) return null;
  const signIn = (text: ReactNode) => (
    <a href={`${ROOT}/sign-in`} target="_blank">
      {text}
    </a>
  );
  return (
    <div className="notice failure" role="alert" ref={reveal}>
      <p>
        {what && <b>{what} </b>}
        {codeOf(error) === 'unauthenticated'
          ? rich('failure.signed-out', { link: signIn })
          : error instanceof Refusal
            ? error.message
            : t('failure.unexpected')}
      </p>
      {error instanceof Problem && error.detail && <TechnicalDetails>{error.detail}</TechnicalDetails>}
      <div className="actions">
        {onRetry && mayPass(error) && <Retry onRetry={onRetry} />}
        {children}
      </div>
    </div>
  );
}

export function Retry({ onRetry }: { onRetry: () => unknown }) {
  return (
    <button type="button" className="small" onClick={() => void onRetry()}>
      {t('action.retry')}
    </button>
  );
}

/** Below a long list it `isFloating`, so that it is seen from any row. */
export function Success({ isFloating, children }: { isFloating?: boolean; children: ReactNode }) {
  return (
    <div role="status" className={isFloating ? 'floating' : undefined}>
      {children && <p className="notice success">{children}</p>}
    </div>
  );
}

async function askAgain(): Promise<void> {
  const waiting = queryClient.getQueryCache().findAll({ fetchStatus: 'fetching', type: 'active' });
  await Promise.allSettled(waiting.map((query) => query.cancel({ revert: true }).then(() => query.fetch())));
}

/** A request that hangs says so, and can be made again. */
export function Loading({ children = t('loading') }: { children?: string }) {
  const [isSlow, setSlow] = useState(false);
  useEffect(() => {
    if (isSlow) return;
    const timer = setTimeout(() => setSlow(true), SLOW_MS);
    return () => clearTimeout(timer);
  }, [isSlow]);
  const retry = () => {
    setSlow(false);
    return askAgain();
  };
  return (
    <div className="loading actions" aria-busy="true">
      <p role="status">{isSlow ? t('loading.slow') : children}</p>
      {isSlow && <Retry onRetry={retry} />}
    </div>
  );
}

interface LoadedProps<T> {
  query: { data: T | undefined; error: Error | null; isRefetchError: boolean; refetch: () => unknown };
  what?: string;
  waiting?: string;
  /** Says so if what is shown could not be brought up to date. */
  warnsOfStale?: boolean;
  children: (data: T) => ReactNode;
}

/** The waiting and the failed state of a request, and then what it gave. */
export function Loaded<T>({ query, what, waiting, warnsOfStale, children }: LoadedProps<T>) {
  const { data, error, isRefetchError, refetch } = query;
  if (data === undefined)
    return error ? <Failure error={error} what={what} onRetry={refetch} /> : <Loading>{waiting}</Loading>;
  return (
    <>
      {warnsOfStale && isRefetchError && (
        <Failure error={error} what={t('loading.stale')} onRetry={refetch} />
      )}
      {children(data)}
    </>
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

interface MoreProps {
  of: {
    hasNextPage: boolean;
    isFetchingNextPage: boolean;
    isFetchNextPageError: boolean;
    error: Error | null;
    fetchNextPage: () => Promise<{ data?: { pages: unknown[] } }>;
  };
  /** For a page's main list: the address then says how much of it is shown, for Back and for a reload. */
  isInAddress?: boolean;
}

export function More({ of: query, isInAddress }: MoreProps) {
  const [, setParameters] = useSearchParams();
  const showMore = async () => {
    const address = location.href;
    const shown = (await query.fetchNextPage()).data?.pages.length ?? 1;
    if (!isInAddress || shown === 1 || location.href !== address) return;
    const parameters = new URLSearchParams(location.search);
    parameters.set('shown', String(shown));
    setParameters(parameters, { replace: true, preventScrollReset: true });
  };
  return (
    query.hasNextPage && (
      <div className="more">
        <Failure error={query.isFetchNextPageError && !query.isFetchingNextPage ? query.error : null} />
        <button
          type="button"
          aria-busy={query.isFetchingNextPage || undefined}
          onClick={() => query.isFetchingNextPage || void showMore()}
        >
          {t('action.more')}
        </button>
      </div>
    )
  );
}
