import { Link, useLocation, useNavigate } from 'react-router';
import { api, body, forgetCsrfToken } from '../api/client';
import { codeOf } from '../api/problem';
import { useChange } from '../api/queries';
import { Form, useCheckedForm } from '../forms/form';
import { t } from '../language/messages';
import { Button } from '../parts/buttons';
import { useTitle } from '../parts/layout';
import { Failure, Success } from '../parts/notices';
import { site } from '../site';
import { newPasswordFaults, NewPasswordFields } from './password';

/** Where an invitation leads, and the mail about a forgotten password. */
export function Component() {
  useTitle(t('set-password.title'));
  const location = useLocation();
  const token = location.hash.slice(1);
  const username = typeof location.state === 'string' ? location.state : undefined;
  return (
    <div className="narrow">
      <h1>{t('set-password.title')}</h1>
      {token && <PasswordForm key={token} token={token} />}
      <Success>{!token && username && t('set-password.done', { username })}</Success>
      {!token && !username && <p>{t('set-password.no-token')}</p>}
      {!token && (
        <Link className="button primary" to="/sign-in">
          {t('menu.sign-in')}
        </Link>
      )}
    </div>
  );
}

function PasswordForm({ token }: { token: string }) {
  const navigate = useNavigate();
  const form = useCheckedForm({ password: '', again: '' }, newPasswordFaults);
  const save = useChange(async (password: string) => {
    const { username } = await body(api.POST('/api/v1/new-password', { body: { token, password } }));
    forgetCsrfToken();
    // Without the token, so that a reload or Back does not offer the form again.
    await navigate('/set-password', { replace: true, state: username });
  });
  return (
    <Form form={form} isBusy={save.isPending} onSubmit={({ password }) => save.mutate(password)}>
      <NewPasswordFields />
      <Failure error={save.error}>
        {codeOf(save.error) === 'gone' && (
          <>
            {site.hasMail && <Link to="/forgot-password">{t('set-password.ask-again')}</Link>}
            <Link to="/sign-in">{t('menu.sign-in')}</Link>
          </>
        )}
      </Failure>
      <Button type="submit" className="primary" isBusy={save.isPending}>
        {t('set-password.action')}
      </Button>
    </Form>
  );
}
