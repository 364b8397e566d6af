import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { TokenList } from '../account/token-list';
import { api, everyItem, type Schemas } from '../api/client';
import { useChange, useGroups, useUser } from '../api/queries';
import { Check, Form, Input, useValues } from '../parts/fields';
import { Failure, Loaded } from '../parts/notices';
import { listIn } from '../parts/words';

const UNITS = [
  ['faculty', 'Faculties'],
  ['department', 'Departments'],
  ['affiliation', 'Affiliations'],
] as const;

export function Users() {
  const query = useQuery({
    queryKey: ['users'],
    queryFn: () => everyItem((page) => api.GET('/api/v1/users', { params: { query: page } })),
  });
  const [editing, setEditing] = useState<string>();
  const close = () => setEditing(undefined);
  return (
    <>
      {editing === '' ? (
        <UserForm onClose={close} />
      ) : (
        <button className="primary" onClick={() => setEditing('')}>
          New user
        </button>
      )}
      <Loaded query={query}>
        {(users) => (
          <ul className="lines">
            {users.map((user) => (
              <li key={user.username}>
                {editing === user.username ? (
                  <UserForm user={user} onClose={close} />
                ) : (
                  <>
                    <span className="grow">
                      {user.username} {user.admin && <span className="badge">Administrator</span>}{' '}
                      {user.disabled && <span className="badge">Disabled</span>}
                      <small>{[user.name, user.email, ...user.groups].filter(Boolean).join(' · ')}</small>
                    </span>
                    <button
                      className="small"
                      aria-label={`Edit ${user.username}`}
                      onClick={() => setEditing(user.username)}
                    >
                      Edit
                    </button>
                  </>
                )}
              </li>
            ))}
          </ul>
        )}
      </Loaded>
    </>
  );
}

function valuesOf(user: Partial<Schemas['User']> = {}) {
  const { username = '', name = '', email = '', admin = false, disabled = false, groups = [] } = user;
  const [faculty = '', department = '', affiliation = ''] = UNITS.map(([unit]) => user[unit]?.join('; '));
  return { username, password: '', name, email, admin, disabled, groups, faculty, department, affiliation };
}

function detailsOf({
  name,
  email,
  admin,
  disabled,
  groups,
  faculty,
  department,
  affiliation,
}: ReturnType<typeof valuesOf>) {
  return {
    name,
    email,
    admin,
    disabled,
    groups,
    faculty: listIn(faculty),
    department: listIn(department),
    affiliation: listIn(affiliation),
  };
}

function UserForm({ user, onClose }: { user?: Schemas['User']; onClose: () => void }) {
  const [values, change] = useValues(valuesOf(user));
  const { username, password } = values;
  const groups = useGroups().data ?? [];
  const save = useChange(async () => {
    const details = detailsOf(values);
    if (!user) {
      await api.POST('/api/v1/users', { body: { username, password, ...details } });
      return;
    }
    // Only what was changed, so that another administrator's changes stay.
    const before = new Map(Object.entries(detailsOf(valuesOf(user))));
    const changed = Object.entries(details).filter(
      ([key, value]) => JSON.stringify(value) !== JSON.stringify(before.get(key)),
    );
    const params = { path: { username } };
    await api.PATCH('/api/v1/users/{username}', { params, body: Object.fromEntries(changed) });
    if (password) await api.PUT('/api/v1/users/{username}/password', { params, body: { password } });
  });
  const isSelf = useUser().username === user?.username;
  return (
    <section className="panel grow">
      <h2>{user ? user.username : 'New user'}</h2>
      <Form action={save} onSubmit={() => save.mutate(undefined, { onSuccess: onClose })}>
        <div className="row">
          {!user && (
            <Input
              label="User name"
              required
              autoFocus
              autoComplete="off"
              value={username}
              onChange={(value) => change({ username: value })}
            />
          )}
          {!isSelf && (
            <Input
              label={user ? 'New password (optional)' : 'Password'}
              type="password"
              required={!user}
              minLength={8}
              autoComplete="new-password"
              value={password}
              onChange={(value) => change({ password: value })}
            />
          )}
        </div>
        <div className="row">
          <Input
            label="Full name"
            autoFocus={Boolean(user)}
            value={values.name}
            onChange={(name) => change({ name })}
          />
          <Input label="E-mail" type="email" value={values.email} onChange={(email) => change({ email })} />
        </div>
        <div className="row">
          {UNITS.map(([unit, label]) => (
            <Input
              key={unit}
              label={label}
              hint="Separated by ;"
              value={values[unit]}
              onChange={(value) => change({ [unit]: value })}
            />
          ))}
        </div>
        <div className="actions">
          {groups.map(({ name, label }) => (
            <Check
              key={name}
              label={`In ${label || name}`}
              checked={values.groups.includes(name)}
              onChange={(isIn) =>
                change({
                  groups: isIn ? [...values.groups, name] : values.groups.filter((one) => one !== name),
                })
              }
            />
          ))}
          <Check label="Administrator" checked={values.admin} onChange={(admin) => change({ admin })} />
          {user && (
            <Check label="Disabled" checked={values.disabled} onChange={(disabled) => change({ disabled })} />
          )}
        </div>
        <Failure error={save.error} />
        <div className="actions">
          <button className="primary">Save</button>
          <button type="button" onClick={onClose}>
            Cancel
          </button>
        </div>
      </Form>
      {user && (
        <>
          <h3>Tokens</h3>
          <TokenList username={user.username} />
        </>
      )}
    </section>
  );
}
