import { useMutation } from '@tanstack/react-query';
import { useEffect, useRef } from 'react';
import { Link, NavLink, Outlet, useLocation, useNavigation, useParams } from 'react-router';
import { api, forgetCsrfToken } from '../api/client';
import { codeOf } from '../api/problem';
import { levelOf, useSession } from '../api/queries';
import { useMailLanguage } from '../language/mail-language';
import { t } from '../language/messages';
import { LanguageSwitch } from '../language/switch';
import { detailPath, refusalHere, ROOT, site } from '../site';
import { Button } from './buttons';
import { Confirmation } from './confirm';
import { Failure } from './notices';
import { mayLeave, useLeaveWarning } from './unsaved';
import { WaitingLinks } from './waiting';

export function useTitle(title: string | undefined): void {
  useEffect(() => {
    document.title = title ? `${title} · ${site.name}` : site.name;
  }, [title]);
}

/** Signing in comes back to this place or, from an embed, to the same place on the object's own page. */
export function useSignInPath(): string {
  const { pathname, search } = useLocation();
  const { pid = '' } = useParams();
  const query = new URLSearchParams(search);
  // Inside `next`, a share link's token would reach logs.
  query.delete('share');
  const path = site.isEmbed ? detailPath(pid) : pathname;
  const next = refusalHere() ? '/' : [path, String(query)].filter(Boolean).join('?');
  return `/sign-in?${new URLSearchParams({ next })}`;
}

export function Layout() {
  const { pathname } = useLocation();
  const main = useRef<HTMLElement>(null);
  const shown = useRef(pathname);
  useLeaveWarning();
  // Screen readers start a new page at its content.
  useEffect(() => {
    if (shown.current !== pathname) main.current?.focus({ preventScroll: true });
    shown.current = pathname;
  }, [pathname]);
  const isOpening = useNavigation().state !== 'idle';
  return (
    <>
      <button className="skip" onClick={() => main.current?.focus()}>
        {t('layout.skip')}
      </button>
      <Masthead />
      <main ref={main} tabIndex={-1} aria-busy={isOpening}>
        <Outlet />
      </main>
      <footer>
        <span>{site.name}</span>
        {site.pages.map(({ name, title, language }) => (
          <Link key={name} to={`/pages/${name}`} lang={language}>
            {title}
          </Link>
        ))}
        <a href={`${ROOT}/api/v1/docs`}>{t('layout.api')}</a>
        <a href={`${ROOT}/oai?verb=Identify`}>{t('layout.oai')}</a>
      </footer>
      <Confirmation />
    </>
  );
}

async function endSession(): Promise<void> {
  if (!(await mayLeave())) return;
  await api.DELETE('/api/v1/session').catch((error: unknown) => {
    if (codeOf(error) !== 'unauthenticated') throw error;
  });
  forgetCsrfToken();
  // A fresh page, so that nothing of the account stays in memory.
  location.assign(`${ROOT}/`);
}

/** Signing in must not come back to these. */
const SIGN_IN_PATHS = ['/sign-in', '/forgot-password', '/set-password'];

function Masthead() {
  const session = useSession();
  const user = session.data?.user;
  const { pathname } = useLocation();
  const signInPath = useSignInPath();
  useMailLanguage(user);
  const signOut = useMutation({ mutationFn: endSession });
  return (
    <header className="masthead">
      <Link to="/" className="brand">
        {site.hasLogo && <img src={`${ROOT}/logo`} alt="" />}
        {site.name}
      </Link>
      <nav aria-label={t('menu.label')}>
        <NavLink to="/search">{t('menu.search')}</NavLink>
        {user && (
          <>
            {levelOf(user) !== 'read' && <NavLink to="/deposit">{t('menu.deposit')}</NavLink>}
            <NavLink to="/my">{t('menu.my')}</NavLink>
            <NavLink to="/shared">{t('menu.shared')}</NavLink>
            <WaitingLinks user={user} />
            {user.admin && <NavLink to="/admin">{t('menu.admin')}</NavLink>}
            <NavLink to="/account">{t('menu.account')}</NavLink>
            <Button className="plain" isBusy={signOut.isPending} onClick={() => signOut.mutate()}>
              {t('menu.sign-out')}
            </Button>
          </>
        )}
        {!user && !session.isPending && !SIGN_IN_PATHS.includes(pathname) && (
          <Link to={signInPath}>{t('menu.sign-in')}</Link>
        )}
        <LanguageSwitch />
      </nav>
      <Failure
        error={session.data ? null : session.error}
        what={t('menu.session-unknown')}
        onRetry={session.refetch}
      />
      <Failure error={signOut.error} what={t('menu.still-signed-in')} />
    </header>
  );
}

export function Tabs({
  label,
  tabs,
  current,
}: {
  label: string;
  tabs: [path: string, name: string][];
  current: string;
}) {
  return (
    <nav className="tabs" aria-label={label}>
      {tabs.map(([path, name]) => (
        <Link key={path} to={path} aria-current={path === current ? 'page' : undefined}>
          {name}
        </Link>
      ))}
    </nav>
  );
}
