import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link, Outlet, useLocation, useParams } from 'react-router';
import type { DigitalObject } from '../api/client';
import { codeOf, Problem, type ProblemFacts } from '../api/problem';
import { objectQuery, useSession } from '../api/queries';
import { NewerThanDeleted } from '../editions/list';
import { TombstoneText, WithholdButton } from '../identifiers/tombstone';
import { rich, t } from '../language/messages';
import { isSharedAddress } from '../share-token';
import { linkTarget, refusalHere, site } from '../site';
import { PurgeButton, RestoreButton } from './deleting';
import { useSignInPath, useTitle } from './layout';
import { Loaded, TechnicalDetails } from './notices';
import { hasUnsavedForms } from './unsaved';

const POLL_MS = 2000;

/** The object that the path names, or the reason why there is none. It is read again while its previews are made. */
export function WithObject({ children }: { children: (object: DigitalObject) => ReactNode }) {
  const { pid = '' } = useParams();
  const query = useQuery({
    ...objectQuery(pid),
    refetchInterval: ({ state }) => !state.error && state.data?.derivatives?.state === 'pending' && POLL_MS,
  });
  const code = codeOf(query.error);
  // If someone else deletes it, what was typed stays. Saving then says what is the matter.
  const keepsForm = query.data !== undefined && hasUnsavedForms();
  if (!keepsForm && query.error instanceof Problem && code === 'gone')
    return <Deleted pid={pid} facts={query.error.facts} />;
  if (!keepsForm && query.error && code === 'held') return <Held words={query.error.message} />;
  if (!keepsForm && (code === 'not-found' || code === 'invalid-request')) return <NoPage />;
  return <Loaded query={query}>{children}</Loaded>;
}

export function NoPage() {
  const title = isSharedAddress() ? t('links.dead') : t('missing.title');
  useTitle(title);
  const signInPath = useSignInPath();
  const { pid } = useParams();
  const isVisitor = useSession().data?.user === null;
  const link = (text: ReactNode) => (
    <Link to={signInPath} target={linkTarget}>
      {text}
    </Link>
  );
  return (
    <div className="empty">
      <h1>{title}</h1>
      <p>{isSharedAddress() ? t('links.dead-text') : t('missing.text')}</p>
      {pid !== undefined && site.registers.length > 0 && <p>{t('missing.withdrawn')}</p>}
      {isVisitor && !isSharedAddress() && <p>{rich('missing.sign-in', { link })}</p>}
      <SearchLink />
    </div>
  );
}

function SearchLink() {
  return (
    <p>
      <Link to="/search" target={linkTarget}>
        {t('missing.search')}
      </Link>
    </p>
  );
}

function Held({ words }: { words: string }) {
  useTitle(t('held.title'));
  return (
    <div className="empty">
      <h1>{t('held.title')}</h1>
      <p>{words}</p>
      <SearchLink />
    </div>
  );
}

function Deleted({
  pid,
  facts: { restorable: isRestorable, tombstone },
}: {
  pid: string;
  facts: ProblemFacts;
}) {
  useTitle(t('deleted.title'));
  const isAdmin = useSession().data?.user?.admin === true;
  return (
    <div className="empty">
      <h1>{t('deleted.title')}</h1>
      <p>{t('deleted.text', { pid })}</p>
      {tombstone && <TombstoneText tombstone={tombstone} />}
      {tombstone && <NewerThanDeleted pid={pid} />}
      {isAdmin && !isRestorable && <p role="status">{t('deleted.purged')}</p>}
      {(isRestorable === true || (isAdmin && tombstone)) && !site.isEmbed && (
        <div className="actions">
          {isRestorable && <RestoreButton pid={pid} />}
          {isAdmin && isRestorable && <PurgeButton pid={pid} label={pid} />}
          {isAdmin && tombstone && <WithholdButton pid={pid} isWithheld={tombstone.withheld === true} />}
        </div>
      )}
    </div>
  );
}

/** Where the server refused the address that the browser went to, such as a download's, it says why in its place. */
export function UnlessRefused() {
  // So that it is drawn again on each navigation.
  useLocation();
  const problem = refusalHere();
  if (!problem) return <Outlet />;
  const isLinkDead = isSharedAddress() && problem.code === 'unauthenticated';
  return problem.code === 'not-found' || isLinkDead ? (
    <NoPage />
  ) : (
    <Refused problem={new Problem({ ...problem, detail: problem.message })} />
  );
}

function Refused({ problem }: { problem: Problem }) {
  useTitle(t('problem-page.title'));
  const signInPath = useSignInPath();
  const needsSignIn = codeOf(problem) === 'unauthenticated' || problem.facts.cause?.startsWith('sign-on');
  return (
    <div className="empty">
      <h1>{t('problem-page.title')}</h1>
      <p>{problem.message}</p>
      {problem.detail && <TechnicalDetails>{problem.detail}</TechnicalDetails>}
      <div className="actions">
        {needsSignIn && (
          <Link className="button primary" to={signInPath}>
            {t('menu.sign-in')}
          </Link>
        )}
        {history.length > 1 && <button onClick={() => history.back()}>{t('action.back')}</button>}
      </div>
      <SearchLink />
    </div>
  );
}

/** For one, a part of the application cannot be loaded after the server was upgraded. */
export function Broken() {
  return (
    <main className="empty">
      <h1>{t('broken.title')}</h1>
      <button className="primary" onClick={() => location.reload()}>
        {t('broken.reload')}
      </button>
    </main>
  );
}
