import { useState } from 'react';
import { api, type Schemas } from '../api/client';
import { useChange, useGroups } from '../api/queries';
import { Form, Input, useValues } from '../parts/fields';
import { Failure, Loaded } from '../parts/notices';

export function Groups() {
  const [values, change] = useValues({ name: '', label: '' });
  const make = useChange(() => api.POST('/api/v1/groups', { body: values }));
  return (
    <>
      <Loaded query={useGroups()}>
        {(groups) => groups.map((group) => <Group key={group.name} group={group} />)}
      </Loaded>
      <section className="panel">
        <h2>New group</h2>
        <Form
          action={make}
          onSubmit={() => make.mutate(undefined, { onSuccess: () => change({ name: '', label: '' }) })}
        >
          <div className="row">
            <Input
              label="Short name"
              hint="What access rules call it, such as reading-room."
              required
              value={values.name}
              onChange={(name) => change({ name })}
            />
            <Input label="Full name" value={values.label} onChange={(label) => change({ label })} />
          </div>
          <Failure error={make.error} />
          <button className="primary">Make the group</button>
        </Form>
      </section>
    </>
  );
}

function Group({ group: { name, label, members = [] } }: { group: Schemas['Group'] }) {
  const [typed, setTyped] = useState('');
  const write = useChange((call: () => Promise<unknown>) => call());
  const [path, of] = [
    '/api/v1/groups/{name}/members/{username}',
    (username: string) => ({ params: { path: { name, username } } }),
  ] as const;
  const remove = () => {
    if (
      confirm(
        `Delete the group ${name}? Its members lose the access that it gave, and its name cannot be used again.`,
      )
    )
      write.mutate(() => api.DELETE('/api/v1/groups/{name}', { params: { path: { name } } }));
  };
  return (
    <section className="panel" aria-label={name}>
      <div className="heading">
        <h2>
          {label || name} {label && <small>{name}</small>}
        </h2>
        <button className="small danger" onClick={remove}>
          Delete the group
        </button>
      </div>
      <ul className="chips">
        {members.map((username) => (
          <li key={username}>
            {username}{' '}
            <button
              className="icon"
              aria-label={`Remove ${username}`}
              onClick={() => write.mutate(() => api.DELETE(path, of(username)))}
            >
              ×
            </button>
          </li>
        ))}
      </ul>
      <Form
        action={write}
        onSubmit={() =>
          write.mutate(() => api.PUT(path, of(typed.trim())), { onSuccess: () => setTyped('') })
        }
      >
        <div className="row">
          <Input label="User name" required value={typed} onChange={setTyped} />
          <button>Add to the group</button>
        </div>
        <Failure error={write.error} />
      </Form>
    </section>
  );
}
