import { api, body } from '../api/client';
import { useChange, useUser } from '../api/queries';
import { Copyable } from '../parts/copy';
import { Form, Input, useValues } from '../parts/fields';
import { useTitle } from '../parts/layout';
import { Failure, Outcome } from '../parts/notices';
import { TokenList } from './token-list';

export default function AccountPage() {
  useTitle('Account');
  const { username, name, groups } = useUser();
  return (
    <div className="column">
      <h1>Account</h1>
      <p className="muted">
        Signed in as {name ? `${name} (${username})` : username}.
        {groups.length > 0 && ` Groups: ${groups.join(', ')}.`}
      </p>
      <Password username={username} />
      <Tokens username={username} />
    </div>
  );
}

function Password({ username }: { username: string }) {
  const blank = { currentPassword: '', password: '', again: '' };
  const [{ again, ...passwords }, change] = useValues(blank);
  const save = useChange(async () => {
    if (again !== passwords.password) throw new Error('The two new passwords differ. Type them again.');
    await api.PUT('/api/v1/users/{username}/password', { params: { path: { username } }, body: passwords });
    change(blank);
  });
  return (
    <section className="panel">
      <h2>Password</h2>
      <Form action={save} onSubmit={save.mutate}>
        <Input
          label="Current password"
          type="password"
          required
          autoComplete="current-password"
          value={passwords.currentPassword}
          onChange={(currentPassword) => change({ currentPassword })}
        />
        <div className="row">
          <Input
            label="New password"
            hint="At least 8 characters."
            type="password"
            required
            minLength={8}
            autoComplete="new-password"
            value={passwords.password}
            onChange={(password) => change({ password })}
          />
          <Input
            label="New password again"
            type="password"
            required
            autoComplete="new-password"
            value={again}
            onChange={(value) => change({ again: value })}
          />
        </div>
        <Outcome of={save} done="Your password is changed, and other browsers are signed out." />
        <button className="primary">Change the password</button>
      </Form>
    </section>
  );
}

function Tokens({ username }: { username: string }) {
  const [{ name, expires }, change] = useValues({ name: '', expires: '' });
  const make = useChange(() =>
    body(api.POST('/api/v1/tokens', { body: { name, expires: expires || undefined } })),
  );
  return (
    <section className="panel">
      <h2>Tokens</h2>
      <p className="muted">A token lets a script act as you, without your password.</p>
      <TokenList username={username} onRevoked={() => make.reset()} />
      <Form
        action={make}
        onSubmit={() => make.mutate(undefined, { onSuccess: () => change({ name: '', expires: '' }) })}
      >
        <div className="row">
          <Input label="What it is for" required value={name} onChange={(value) => change({ name: value })} />
          <Input
            label="Ends on (optional)"
            type="date"
            value={expires}
            onChange={(value) => change({ expires: value })}
          />
        </div>
        <Failure error={make.error} />
        <div role="status">
          {make.data && (
            <div className="notice success">
              <p>Copy the token now. It is shown only this once.</p>
              <Copyable label="the token" text={make.data.token} />
            </div>
          )}
        </div>
        <button className="primary">Make a token</button>
      </Form>
    </section>
  );
}
