import { Suspense, useEffect, useRef } from 'react';
import { Link, NavLink, Outlet, useLocation } from 'react-router';
import { api } from '../api/client';
import { useSession } from '../api/queries';
import { ROOT, site } from '../site';

export function useTitle(title: string | undefined): void {
  useEffect(() => {
    document.title = title ? `${title} · ${site.name}` : site.name;
  }, [title]);
}

export function Layout() {
  const { pathname, key } = useLocation();
  const main = useRef<HTMLElement>(null);
  const shown = useRef(pathname);
  // A new page starts at its top, for screen readers too.
  useEffect(() => {
    if (shown.current === pathname) return;
    shown.current = pathname;
    main.current?.focus({ preventScroll: true });
    window.scrollTo(0, 0);
  }, [pathname, key]);
  return (
    <>
      <button className="skip" onClick={() => main.current?.focus()}>
        Skip to the content
      </button>
      <header className="masthead">
        <Link to="/" className="brand">
          {site.hasLogo && <img src={`${ROOT}/logo`} alt="" />}
          {site.name}
        </Link>
        <Menu />
      </header>
      <main ref={main} tabIndex={-1}>
        <Suspense>
          <Outlet />
        </Suspense>
      </main>
      <footer>
        <span>{site.name}</span>
        <a href={`${ROOT}/api/v1/docs`}>API</a>
        <a href={`${ROOT}/oai?verb=Identify`}>OAI-PMH</a>
      </footer>
    </>
  );
}

function Menu() {
  const { data } = useSession();
  const { pathname, search } = useLocation();
  // A fresh page, so that nothing of the account stays in memory.
  const signOut = () => void api.DELETE('/api/v1/session').finally(() => location.assign(`${ROOT}/`));
  return (
    <nav aria-label="Site">
      <NavLink to="/search">Search</NavLink>
      {data?.user && (
        <>
          <NavLink to="/deposit">Deposit</NavLink>
          <NavLink to="/my">My objects</NavLink>
          {data.user.admin && <NavLink to="/admin/users">Admin</NavLink>}
          <NavLink to="/account">Account</NavLink>
          <button className="plain" onClick={signOut}>
            Sign out
          </button>
        </>
      )}
      {data?.user === null && pathname !== '/sign-in' && (
        <Link to="/sign-in" state={pathname + search}>
          Sign in
        </Link>
      )}
    </nav>
  );
}

export function Tabs({ label, tabs }: { label: string; tabs: [path: string, name: string][] }) {
  const { pathname, search } = useLocation();
  return (
    <nav className="tabs" aria-label={label}>
      {tabs.map(([path, name]) => (
        <Link key={path} to={path} aria-current={path === pathname + search ? 'page' : undefined}>
          {name}
        </Link>
      ))}
    </nav>
  );
}
