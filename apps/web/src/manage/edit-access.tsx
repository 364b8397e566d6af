import { useMutation, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { about, api, type DigitalObject, tagOf, withTag } from '../api/client';
import { useChange } from '../api/queries';
import { AccessFields } from '../describe/access-fields';
import { type AccessForm, accessFormOf, rightsOf } from '../describe/access-form';
import { Form, useValues } from '../parts/fields';
import { Failure, Loaded } from '../parts/notices';
import { usePartSave, useUnsavedWarning } from './editing';

export function EditAccess({ object }: { object: DigitalObject }) {
  const { pid } = object;
  const load = () => withTag(api.GET('/api/v1/objects/{pid}/rights', about(pid)));
  const query = useQuery({ queryKey: ['rights', pid], queryFn: load });
  const write = (form: AccessForm, tag: string) =>
    api.PUT('/api/v1/objects/{pid}/rights', { ...about(pid, tag), body: rightsOf(form) });
  const save = usePartSave(query.data, load, write, 'The access is saved.');
  return (
    <>
      <section className="panel">
        <h2>Who can open it</h2>
        <Loaded query={query}>
          {(rights) => {
            const before = accessFormOf(rights);
            return (
              <Fields key={JSON.stringify(before)} before={before} action={save} onSubmit={save.submit}>
                {rights.access === 'open' && object.access === 'restricted' && (
                  <p className="notice">
                    It is restricted all the same, by its container or by shared access rules.
                  </p>
                )}
                {save.outcome}
              </Fields>
            );
          }}
        </Loaded>
      </section>
      <State object={object} />
    </>
  );
}

function Fields({
  before,
  action,
  onSubmit,
  children,
}: {
  before: AccessForm;
  action: { isPending: boolean };
  onSubmit: (form: AccessForm) => void;
  children: ReactNode;
}) {
  const [form, change] = useValues(before);
  useUnsavedWarning(before, form);
  return (
    <Form action={action} onSubmit={() => onSubmit(form)}>
      <AccessFields form={form} onChange={change} />
      {children}
      <button className="primary">Save</button>
    </Form>
  );
}

function State({ object }: { object: DigitalObject }) {
  const navigate = useNavigate();
  const isDraft = object.state === 'Inactive';
  const options = about(object.pid, tagOf(object));
  const toggle = useChange(() =>
    api.PATCH('/api/v1/objects/{pid}', { ...options, body: { state: isDraft ? 'Active' : 'Inactive' } }),
  );
  // Nothing is read again, as the object is gone.
  const remove = useMutation({
    mutationFn: async () => {
      if (!confirm(`Delete “${object.label}”? You can restore it from “My objects”.`)) return;
      await api.DELETE('/api/v1/objects/{pid}', options);
      await navigate('/my?show=deleted');
    },
  });
  return (
    <section className="panel">
      <h2>State</h2>
      <p role="status">
        {isDraft
          ? 'It is a draft, which only its owner and administrators see.'
          : 'It is published: anyone can find its description.'}
      </p>
      <Failure error={toggle.error ?? remove.error} />
      <div className="actions">
        <button onClick={() => toggle.mutate()}>{isDraft ? 'Publish' : 'Withdraw to a draft'}</button>
        <button className="danger" onClick={() => remove.mutate()}>
          Delete
        </button>
      </div>
    </section>
  );
}
