import { useId, useState } from 'react';
import { useController, useWatch } from 'react-hook-form';
import { Link } from 'react-router';
import { PASSWORD_HINT, passwordFaults } from '../account/password';
import { TokenList } from '../account/token-list';
import { api, body, type Schemas } from '../api/client';
import { useChange, useGroups, useUser } from '../api/queries';
import { emailFaults } from '../forms/checks';
import { Check, Input, type Option, Select } from '../forms/fields';
import { type Fault, faultIf, Form, useCheckedForm } from '../forms/form';
import { differ, listIn } from '../forms/values';
import { t } from '../language/messages';
import { Button } from '../parts/buttons';
import { confirmed } from '../parts/confirm';
import { Failure, Loaded } from '../parts/notices';
import { useUnsaved } from '../parts/unsaved';
import { setMembership } from './groups';
import { handoverPath } from './handover';
import { Invitation } from './invitation';

type User = Schemas['User'];
type Values = ReturnType<typeof valuesOf>;

const UNITS = ['faculty', 'department', 'affiliation'] as const;

const LEVELS = (['publish', 'submit', 'read'] as const).map((may): Option => [
  may,
  t(`account-level.${may}`),
]);

function valuesOf(user: Partial<User> = {}) {
  const {
    username = '',
    name = '',
    email = '',
    admin = false,
    disabled = false,
    groups = [],
    may = 'publish',
  } = user;
  const [faculty = '', department = '', affiliation = ''] = UNITS.map((unit) => user[unit]?.join('; '));
  return {
    username,
    password: '',
    name,
    email,
    admin,
    disabled,
    may,
    groups,
    faculty,
    department,
    affiliation,
  };
}

function faultsOf({ username, password, email }: Values, before: Values): Fault[] {
  const isNew = before.username === '';
  return [
    ...faultIf(
      isNew && !/^[A-Za-z0-9][\w.@+-]{0,127}$/.test(username.trim()),
      'username',
      t('users.name-fault'),
    ),
    ...(password ? passwordFaults(password) : []),
    ...(email === before.email ? [] : emailFaults(email)),
  ];
}

const without = (items: string[], others: string[]): string[] =>
  items.filter((item) => !others.includes(item));

async function create({
  username,
  password,
  name,
  email,
  admin,
  may,
  groups,
  ...units
}: Values): Promise<void> {
  const lists = Object.fromEntries(UNITS.map((unit) => [unit, listIn(units[unit])]));
  await api.POST('/api/v1/users', {
    body: {
      username: username.trim(),
      password: password || undefined,
      name,
      email: email.trim(),
      admin,
      may,
      groups,
      ...lists,
    },
  });
}

/** Sends only what was changed, and of a list only what was added and removed, so that another admin's changes stay. */
async function change(values: Values, before: Values): Promise<void> {
  const { username, password, groups } = values;
  const params = { path: { username } };
  const latest = await body(api.GET('/api/v1/users/{username}', { params }));
  const changes: Record<string, string | boolean | string[]> = {};
  for (const field of ['name', 'email', 'admin', 'disabled', 'may'] as const)
    if (differ(values[field], before[field]))
      changes[field] = field === 'email' ? values.email.trim() : values[field];
  for (const unit of UNITS.filter((one) => differ(values[one], before[one]))) {
    const now = listIn(values[unit]);
    const earlier = listIn(before[unit]);
    changes[unit] = [...new Set([...without(latest[unit], without(earlier, now)), ...without(now, earlier)])];
  }
  if (Object.keys(changes).length > 0) await api.PATCH('/api/v1/users/{username}', { params, body: changes });
  for (const name of without(groups, before.groups)) await setMembership(name, username, true);
  for (const name of without(before.groups, groups)) await setMembership(name, username, false);
  if (password) await api.PUT('/api/v1/users/{username}/password', { params, body: { password } });
}

async function mayChange(values: Values, before: Values): Promise<boolean> {
  const consequences = [
    values.admin && !before.admin && t('users.confirm-admin'),
    before.username && values.may !== before.may && values.may !== 'publish' && t('users.confirm-may'),
    values.disabled && !before.disabled && t('users.confirm-disabled'),
    before.username && values.password && t('users.confirm-password'),
  ];
  const title = t('users.confirm-title', { username: values.username });
  return !consequences.some(Boolean) || confirmed({ title, consequences, action: t('action.save') });
}

export function UserForm({
  user,
  onSaved,
  onClose,
}: {
  user?: User;
  onSaved: (username: string, needsInvitation: boolean) => void;
  onClose: () => void;
}) {
  // As it was when the form opened: the list behind it is read again after every write.
  const [before] = useState(valuesOf(user));
  const form = useCheckedForm(before, (values) => faultsOf(values, before));
  useUnsaved(differ(useWatch({ control: form.control }), before));
  const save = useChange(async (values: Values) => {
    if (!(await mayChange(values, before))) return;
    await (user ? change(values, before) : create(values));
    onSaved(values.username.trim(), !user && !values.password);
    onClose();
  });
  const isSelf = useUser().username === user?.username;
  const headingId = useId();
  return (
    <section className="panel grow" aria-labelledby={headingId}>
      <h2 id={headingId}>{user ? user.username : t('users.new')}</h2>
      {user?.identity && <p className="notice">{t('users.from-provider')}</p>}
      <Form form={form} isBusy={save.isPending} onSubmit={(values) => save.mutate(values)}>
        {/* The form closes when it is saved, so nothing can be typed meanwhile. */}
        <fieldset disabled={save.isPending}>
          <div className="row">
            {!user && (
              <Input
                name="username"
                label={t('field.username')}
                autoFocus
                autoComplete="off"
                autoCapitalize="none"
              />
            )}
            {!isSelf && (
              <Input
                name="password"
                label={user ? t('users.new-password') : t('field.password')}
                hint={user ? PASSWORD_HINT : `${PASSWORD_HINT} ${t('users.no-password')}`}
                type="password"
                autoComplete="new-password"
              />
            )}
          </div>
          <div className="row">
            <Input name="name" label={t('field.full-name')} autoFocus={Boolean(user)} />
            <Input name="email" label={t('field.email')} inputMode="email" />
          </div>
          <div className="row">
            {UNITS.map((unit) => (
              <Input
                key={unit}
                name={unit}
                label={t(`principal-kind.${unit}`)}
                hint={t('field.semicolons')}
              />
            ))}
          </div>
          <Select name="may" label={t('users.may')} hint={t('users.may-hint')} options={LEVELS} />
          <div className="actions">
            <GroupChecks />
            {!isSelf && <Check name="admin" label={t('users.admin')} />}
            {user && !isSelf && <Check name="disabled" label={t('users.disabled')} />}
          </div>
        </fieldset>
        <div className="actions">
          <Button type="submit" className="primary" isBusy={save.isPending}>
            {t('action.save')}
          </Button>
          <Button onClick={onClose}>{t('action.cancel')}</Button>
        </div>
        <Failure error={save.error} />
      </Form>
      {user && (
        <>
          <h3>{t('tokens.title')}</h3>
          <TokenList username={user.username} />
          {!isSelf && !user.disabled && (
            <>
              <h3>{t('invitation.title')}</h3>
              <Invitation username={user.username} />
            </>
          )}
          <h3>{t('handover.heading')}</h3>
          <p>
            <Link to={handoverPath(user.username)}>{t('handover.title', { from: user.username })}</Link>
          </p>
        </>
      )}
    </section>
  );
}

function GroupChecks() {
  const { value, onChange } = useController<Values, 'groups'>({ name: 'groups' }).field;
  return (
    <Loaded query={useGroups()}>
      {(groups) =>
        groups.map(({ name, label }) => (
          <label key={name} className="check">
            <input
              type="checkbox"
              checked={value.includes(name)}
              onChange={({ target }) => onChange(target.checked ? [...value, name] : without(value, [name]))}
            />{' '}
            {t('users.in-group', { name: label || name })}
          </label>
        ))
      }
    </Loaded>
  );
}
