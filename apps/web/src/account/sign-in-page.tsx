import { Navigate, Outlet, useLocation } from 'react-router';
import { api } from '../api/client';
import { useChange, useSession } from '../api/queries';
import { Form, Input, useValues } from '../parts/fields';
import { useTitle } from '../parts/layout';
import { Failure, Loaded } from '../parts/notices';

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
  const [{ username, password }, change] = useValues({ username: '', password: '' });
  const signIn = useChange(() =>
    api.POST('/api/v1/session', { body: { username: username.trim(), password } }),
  );
  return (
    <div className="narrow">
      <h1>Sign in</h1>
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
