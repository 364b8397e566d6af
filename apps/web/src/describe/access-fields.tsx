import { useId } from 'react';
import { useGroups } from '../api/queries';
import { Choice, Input, Rows, Select } from '../parts/fields';
import { type AccessForm, GRANT_KINDS } from './access-form';

const KINDS = GRANT_KINDS.map((kind): [string, string] => [
  kind,
  kind === 'user' ? 'Person' : kind.charAt(0).toUpperCase() + kind.slice(1),
]);

export function AccessFields({
  form,
  onChange,
}: {
  form: AccessForm;
  onChange: (values: Partial<AccessForm>) => void;
}) {
  const groupsId = useId();
  const groups = useGroups().data ?? [];
  return (
    <>
      <p className="muted">
        Once published, the description is public. This decides who can see and download the files.
      </p>
      <Choice
        label="Access"
        value={form.mode}
        onChange={(mode) => onChange({ mode })}
        options={[
          ['open', 'Open', 'Everyone.'],
          ['embargo', 'Embargoed', 'Everyone, from a date.'],
          ['restricted', 'Restricted', 'Only people and groups you name.'],
        ]}
      />
      {form.mode === 'embargo' && (
        <Input
          label="Opens on"
          type="date"
          required
          value={form.openFrom.slice(0, 10)}
          onChange={(openFrom) => onChange({ openFrom })}
        />
      )}
      {form.mode !== 'open' && (
        <>
          <p className="muted">
            {form.mode === 'embargo' ? 'Until then, the' : 'The'} owner and administrators have access, and
            anyone named here.
          </p>
          <Rows
            noun="person or group"
            rows={form.allow}
            blank={{ kind: 'user', name: '', until: '' }}
            onChange={(allow) => onChange({ allow })}
          >
            {(row, change) => (
              <>
                <Select label="Kind" options={KINDS} value={row.kind} onChange={(kind) => change({ kind })} />
                <Input
                  label={row.kind === 'user' ? 'User name' : 'Name'}
                  list={row.kind === 'group' ? groupsId : undefined}
                  autoCapitalize="none"
                  value={row.name}
                  onChange={(name) => change({ name })}
                />
                <Input
                  label="Until (optional)"
                  type="date"
                  value={row.until.slice(0, 10)}
                  onChange={(until) => change({ until })}
                />
              </>
            )}
          </Rows>
          <datalist id={groupsId}>
            {groups.map(({ name, label }) => (
              <option key={name} value={name}>
                {label}
              </option>
            ))}
          </datalist>
        </>
      )}
    </>
  );
}
