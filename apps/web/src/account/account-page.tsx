import { api, body } from '../api/client';
import { useIdempotency } from '../api/idempotency';
import { codeOf } from '../api/problem';
import { levelOf, useChange, useSession, useUser } from '../api/queries';
import { lastDayFaults } from '../forms/checks';
import { Input } from '../forms/fields';
import { Form, required, useCheckedForm } from '../forms/form';
import { endOfDay } from '../language/formats';
import { t } from '../language/messages';
import { Button } from '../parts/buttons';
import { Facts } from '../parts/facts';
import { useTitle } from '../parts/layout';
import { Failure, Success } from '../parts/notices';
import { Secret } from '../parts/secret';
import { MailSettings } from './mail-settings';
import { newPasswordFaults, NewPasswordFields } from './password';
import { TokenList } from './token-list';

export function Component() {
  useTitle(t('menu.account'));
  const user = useUser();
  const { username, name, groups, claimedGroups = [], faculty, department, affiliation } = user;
  const session = useSession().data;
  return (
    <div className="column">
      <h1>{t('menu.account')}</h1>
      <Facts
        rows={[
          [t('field.username'), [username]],
          [t('field.full-name'), [name]],
          [t('users.may'), [t(`account-level.${levelOf(user)}`)]],
          [t('admin.groups'), [[...groups, ...claimedGroups].join(', ')]],
          [t('principal-kind.faculty'), faculty],
          [t('principal-kind.department'), department],
          [t('principal-kind.affiliation'), affiliation],
        ]}
      />
      <section className="panel">
        <h2>{t('field.password')}</h2>
        {session?.user && !session.hasPassword ? (
          <p>{t('account.no-password')}</p>
        ) : (
          <Password username={username} />
        )}
      </section>
      <MailSettings user={user} hasPassword={!session?.user || session.hasPassword} />
      <Tokens username={username} />
    </div>
  );
}

const NO_PASSWORDS = { currentPassword: '', password: '', again: '' };

function Password({ username }: { username: string }) {
  const form = useCheckedForm(NO_PASSWORDS, (values) => [
    ...required(values, 'currentPassword'),
    ...newPasswordFaults(values),
  ]);
  const save = useChange(async ({ currentPassword, password }: typeof NO_PASSWORDS) => {
    await api.PUT('/api/v1/users/{username}/password', {
      params: { path: { username } },
      body: { currentPassword, password },
    });
    form.reset();
  });
  const isWrong = codeOf(save.error) === 'bad-credentials';
  return (
    <Form form={form} isBusy={save.isPending} onSubmit={(values) => save.mutate(values)}>
      <Input
        name="currentPassword"
        label={t('password.current')}
        type="password"
        autoComplete="current-password"
        warning={isWrong && t('password.wrong')}
      />
      <div className="row">
        <NewPasswordFields />
      </div>
      <Failure error={isWrong ? null : save.error} />
      <Success>{save.isSuccess && t('password.changed')}</Success>
      <Button type="submit" className="primary" isBusy={save.isPending}>
        {t('password.change')}
      </Button>
    </Form>
  );
}

const NO_TOKEN = { name: '', lastDay: '' };

function Tokens({ username }: { username: string }) {
  const form = useCheckedForm(NO_TOKEN, (values) => [
    ...required(values, 'name'),
    ...lastDayFaults(values.lastDay),
  ]);
  const once = useIdempotency();
  const make = useChange(async ({ name, lastDay }: typeof NO_TOKEN) => {
    const token = { name, expires: lastDay ? endOfDay(lastDay) : undefined };
    const made = await once(token, (header) =>
      body(api.POST('/api/v1/tokens', { params: { header }, body: token })),
    );
    form.reset();
    return made;
  });
  return (
    <section className="panel">
      <h2>{t('tokens.title')}</h2>
      <p className="muted">{t('tokens.intro')}</p>
      <TokenList username={username} onRevoked={(id) => id === make.data?.id && make.reset()} />
      <Form form={form} isBusy={make.isPending} onSubmit={(values) => make.mutate(values)}>
        <div className="row">
          <Input name="name" label={t('tokens.purpose')} />
          <Input name="lastDay" label={t('access.until')} type="date" />
        </div>
        <Failure error={make.error} />
        <Secret label={make.data?.name ?? ''} text={make.data?.token}>
          {t('tokens.copy-now')}
        </Secret>
        <Button type="submit" className="primary" isBusy={make.isPending}>
          {t('tokens.make')}
        </Button>
      </Form>
    </section>
  );
}
