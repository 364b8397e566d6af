import { type Location, Navigate, Outlet, useLocation } from 'react-router';
import { api } from '../api/client';
import { useChange, useSession } from '../api/queries';
import { Form, Input, useValues } from '../parts/fields';
import { useTitle } from '../parts/layout';
import { Failure, Loaded } from '../parts/notices';
import { site } from '../site';

export function SignInPage() {
  const from: unknown = useLocation().state;
  return useSession().data?.user ? (
    <Navigate to={typeof from === 'string' ? from : '/'} replace />
  ) : (
    <SignIn />
  );
}

/** Asks a visitor to sign in, and then shows the page that they wanted. */
export function SignedIn() {
  return (
    <Loaded query={useSession()}>{({ user }) => (user ? <Outlet context={user} /> : <SignIn />)}</Loaded>
  );
}

function SignIn() {
  useTitle('Sign in');
  const { pathname, search, state } = useLocation() as Location<unknown>;
  const next = typeof state === 'string' ? state : pathname + search;
  const [{ username, password }, change] = useValues({ username: '', password: '' });
  const signIn = useChange(() =>
    api.POST('/api/v1/session', { body: { username: username.trim(), password } }),
  );
  return (
    <div className="narrow">
      <h1>Sign in</h1>
      {site.signOn && (
        <p>
          <a
            className="button primary"
            href={`${site.publicUrl}/api/v1/session/oidc?next=${encodeURIComponent(next)}`}
          >
            Sign in with {site.signOn}
          </a>
        </p>
      )}
      <Form action={signIn} onSubmit={signIn.mutate}>
        <Input
          label="User name"
          required
          autoComplete="username"
          autoCapitalize="none"
          value={username}
          onChange={(value) => change({ username: value })}
        />
        <Input
          label="Password"
          required
          type="password"
          autoComplete="current-password"
          value={password}
          onChange={(value) => change({ password: value })}
        />
        <Failure error={signIn.error} />
        <button className="primary">Sign in</button>
      </Form>
      <p className="muted">An administrator can make you an account, or set a new password.</p>
    </div>
  );
}
