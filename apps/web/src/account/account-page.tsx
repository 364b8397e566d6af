import { useState } from 'react';
import { api, body } from '../api/client';
import { codeOf } from '../api/problem';
import { useChange, useSession, useUser } from '../api/queries';
import { Input } from '../forms/fields';
import { faultIf, Form, required, useCheckedForm } from '../forms/form';
import { endOfDay } from '../language/formats';
import { t } from '../language/messages';
import { Button } from '../parts/buttons';
import { Copyable } from '../parts/copy';
import { Facts } from '../parts/facts';
import { useTitle } from '../parts/layout';
import { Failure, Success } from '../parts/notices';
import { randomId } from '../parts/random-id';
import { PASSWORD_HINT, passwordFaults } from './password';
import { TokenList } from './token-list';

export function Component() {
  useTitle(t('menu.account'));
  const { username, name, email, groups, claimedGroups = [], faculty, department, affiliation } = useUser();
  const session = useSession().data;
  return (
    <div className="column">
      <h1>{t('menu.account')}</h1>
      <Facts
        rows={[
          [t('field.username'), [username]],
          [t('field.full-name'), [name]],
          [t('field.email'), [email]],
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
      <Tokens username={username} />
    </div>
  );
}

const NO_PASSWORDS = { currentPassword: '', password: '', again: '' };

function Password({ username }: { username: string }) {
  const form = useCheckedForm(NO_PASSWORDS, (values) => [
    ...required(values, 'currentPassword'),
    ...passwordFaults(values.password),
    ...faultIf(values.again !== values.password, 'again', t('password.differ')),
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
        <Input
          name="password"
          label={t('password.new')}
          hint={PASSWORD_HINT}
          type="password"
          autoComplete="new-password"
        />
        <Input name="again" label={t('password.again')} type="password" autoComplete="new-password" />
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

const hasPassed = (day: string): boolean => !(Date.parse(`${day}T23:59:59`) > Date.now());

function Tokens({ username }: { username: string }) {
  const form = useCheckedForm(NO_TOKEN, (values) => [
    ...required(values, 'name'),
    ...faultIf(values.lastDay && hasPassed(values.lastDay), 'lastDay', t('tokens.past')),
  ]);
  // After a lost answer, the same values give the same token, and leave none behind that nobody has seen.
  const [key, setKey] = useState(randomId);
  const make = useChange(async ({ name, lastDay }: typeof NO_TOKEN) => {
    const header = { 'Idempotency-Key': encodeURIComponent(`${key} ${lastDay} ${name.toWellFormed()}`) };
    const made = await body(
      api.POST('/api/v1/tokens', {
        params: { header },
        body: { name, expires: lastDay ? endOfDay(lastDay) : undefined },
      }),
    );
    form.reset();
    setKey(randomId());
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
        <div role="status">
          {make.data && (
            <div className="notice success">
              <p>{t('tokens.copy-now')}</p>
              <Copyable label={make.data.name} text={make.data.token} />
            </div>
          )}
        </div>
        <Button type="submit" className="primary" isBusy={make.isPending}>
          {t('tokens.make')}
        </Button>
      </Form>
    </section>
  );
}
