import { api, type Schemas, unlessGone } from '../api/client';
import { useChange, useGroups } from '../api/queries';
import { Input } from '../forms/fields';
import { faultIf, Form, required, useCheckedForm } from '../forms/form';
import { PrincipalField } from '../forms/principal-field';
import { t } from '../language/messages';
import { Action, Button } from '../parts/buttons';
import { Failure, Loaded } from '../parts/notices';

const MEMBER = '/api/v1/groups/{name}/members/{username}';

/** One member at a time, so that two admins never undo each other's changes. */
export function setMembership(name: string, username: string, isMember: boolean): Promise<unknown> {
  const options = { params: { path: { name, username } } };
  return isMember ? api.PUT(MEMBER, options) : api.DELETE(MEMBER, options);
}

export function Groups() {
  const form = useCheckedForm({ name: '', label: '' }, (values) => [
    ...required(values, 'name'),
    ...faultIf(/\/|^\.+$|^.{129}/.test(values.name.trim()), 'name', t('groups.name-fault')),
  ]);
  const make = useChange(async ({ name, label }: { name: string; label: string }) => {
    await api.POST('/api/v1/groups', { body: { name: name.trim(), label: label.trim() } });
    form.reset();
  });
  return (
    <>
      <Loaded query={useGroups()} warnsOfStale>
        {(groups) =>
          groups.length === 0 ? (
            <p className="muted">{t('groups.none')}</p>
          ) : (
            groups.map((group) => <Group key={group.name} group={group} />)
          )
        }
      </Loaded>
      <section className="panel">
        <h2>{t('groups.new')}</h2>
        <Form form={form} isBusy={make.isPending} onSubmit={(values) => make.mutate(values)}>
          <div className="row">
            <Input name="name" label={t('groups.name')} hint={t('groups.name-hint')} />
            <Input name="label" label={t('field.full-name')} />
          </div>
          <Failure error={make.error} />
          <Button type="submit" className="primary" isBusy={make.isPending}>
            {t('groups.make')}
          </Button>
        </Form>
      </section>
    </>
  );
}

function Group({ group: { name, label, members = [] } }: { group: Schemas['Group'] }) {
  const form = useCheckedForm({ username: '' }, (values) => required(values, 'username'));
  const add = useChange(async (username: string) => {
    await setMembership(name, username.trim(), true);
    if (form.getValues('username') === username) form.reset();
  });
  const action = t('groups.delete');
  const ask = () => ({
    title: t('groups.delete-title', { name }),
    consequences: [t('groups.delete-text', { count: members.length })],
    action,
    isDanger: true,
  });
  return (
    <section className="panel" aria-label={name}>
      <div className="heading">
        <h2>
          {label || name} {label && <small>{name}</small>}
        </h2>
        <Action
          className="small danger"
          ask={ask}
          write={() => api.DELETE('/api/v1/groups/{name}', { params: { path: { name } } }).catch(unlessGone)}
        >
          {action}
        </Action>
      </div>
      {members.length === 0 && <p className="muted">{t('groups.empty')}</p>}
      <ul className="chips">
        {members.map((username) => (
          <li key={username}>
            {username}{' '}
            <Action
              className="icon"
              aria-label={t('action.remove-named', { name: username })}
              write={() => setMembership(name, username, false)}
            >
              ×
            </Action>
          </li>
        ))}
      </ul>
      <Form form={form} isBusy={add.isPending} onSubmit={({ username }) => add.mutate(username)}>
        <div className="row">
          <PrincipalField name="username" kind="user" label={t('field.username')} />
          <Button type="submit" isBusy={add.isPending}>
            {t('groups.add')}
          </Button>
        </div>
        <Failure error={add.error} />
      </Form>
    </section>
  );
}
