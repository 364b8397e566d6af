import { useState } from 'react';
import { Link, Navigate, Outlet, useLocation, useSearchParams } from 'react-router';
import { api, forgetCsrfToken, type Schemas } from '../api/client';
import { useChange, useSession } from '../api/queries';
import { Input } from '../forms/fields';
import { Form, required, useCheckedForm } from '../forms/form';
import { t } from '../language/messages';
import { Button } from '../parts/buttons';
import { useTitle } from '../parts/layout';
import { Failure, Loaded } from '../parts/notices';
import { site } from '../site';

export function SignInPage() {
  const wanted = useSearchParams()[0].get('next') ?? '';
  // Only a path of this site.
  const next = /^\/(?![/\\])/.test(wanted) ? wanted : '/';
  return useSession().data?.user ? <Navigate to={next} replace /> : <SignIn next={next} />;
}

/** Asks a visitor to sign in, and then shows the page that they wanted. It stays if the session ends, with what was typed. */
export function SignedIn() {
  const session = useSession();
  const { pathname, search } = useLocation();
  const [user, setUser] = useState<Schemas['User']>();
  const present = session.data?.user;
  if (present && present !== user && present.username === (user ?? present).username) setUser(present);
  return user ? (
    <Outlet context={user} />
  ) : (
    <Loaded query={session}>{() => <SignIn next={pathname + search} />}</Loaded>
  );
}

function SignIn({ next }: { next: string }) {
  useTitle(t('menu.sign-in'));
  const form = useCheckedForm({ username: '', password: '' }, (values) =>
    required(values, 'username', 'password'),
  );
  const signIn = useChange(async ({ username, password }: { username: string; password: string }) => {
    await api.POST('/api/v1/session', { body: { username: username.trim(), password } });
    forgetCsrfToken();
  });
  return (
    <div className="narrow">
      <h1>{t('menu.sign-in')}</h1>
      {site.signOn !== undefined && (
        <p>
          <a
            className="button primary"
            href={`${site.publicUrl}/api/v1/session/oidc?next=${encodeURIComponent(next)}`}
          >
            {site.signOn ? t('sign-in.provider', { name: site.signOn }) : t('sign-in.institution')}
          </a>
        </p>
      )}
      <Form form={form} isBusy={signIn.isPending} onSubmit={(values) => signIn.mutate(values)}>
        <Input name="username" label={t('field.username')} autoComplete="username" autoCapitalize="none" />
        <Input name="password" label={t('field.password')} type="password" autoComplete="current-password" />
        <Failure error={signIn.error} />
        <Button type="submit" className="primary" isBusy={signIn.isPending}>
          {t('menu.sign-in')}
        </Button>
      </Form>
      {site.hasMail && (
        <p>
          <Link to="/forgot-password">{t('forgot.link')}</Link>
        </p>
      )}
      <p className="muted">{t('sign-in.help')}</p>
    </div>
  );
}
