import { useQuery } from '@tanstack/react-query';
import { useWatch } from 'react-hook-form';
import { about, api, type Schemas, withTag } from '../api/client';
import { useUser } from '../api/queries';
import { BLANK_ROW, filledIn, namedBy, type PrincipalRow, rowFaults, rowOf } from '../describe/principal-row';
import { PrincipalRowFields } from '../describe/principal-row-fields';
import { INSIST, type Part, SaveOutcome, useEditor, WithPart } from '../forms/editor';
import { type Option, Rows, Select } from '../forms/fields';
import { Form } from '../forms/form';
import { listText } from '../language/formats';
import { t } from '../language/messages';
import { Action, Button } from '../parts/buttons';
import { confirmed } from '../parts/confirm';
import { Facts } from '../parts/facts';
import { principalWords } from './overview';

type Role = Schemas['Grant']['role'];
type Stored = Schemas['Grants'] & { tag: string };
interface Values {
  grants: (PrincipalRow & { role: Role })[];
}

const ROUTE = '/api/v1/objects/{pid}/grants';
const ROLES: Role[] = ['viewer', 'contributor', 'editor', 'curator'];

const readGrants = (pid: string): Promise<Stored> => withTag(api.GET(ROUTE, about(pid)));

const partOf = (pid: string): Part<Stored, Values> => ({
  load: () => readGrants(pid),
  valuesOf: ({ items }) => ({ grants: items.map(({ role, ...named }) => ({ ...rowOf(named), role })) }),
  check: ({ grants }) => rowFaults('grants', grants),
  write: ({ grants }, _before, { tag }) =>
    api.PUT(ROUTE, {
      ...about(pid, tag),
      body: { items: filledIn(grants).map((row) => ({ ...namedBy(row), role: row.role })) },
    }),
});

interface Props {
  pid: string;
  /** Only a Collection has contributors. */
  isCollection: boolean;
}

/** The roles that an object gives. */
export function EditRoles(props: Props) {
  const part = partOf(props.pid);
  return (
    <>
      <WithPart name={`grants ${props.pid}`} load={part.load}>
        {(first) => <RolesEditor {...props} part={part} first={first} />}
      </WithPart>
      <ForeignRoles pid={props.pid} canChange />
    </>
  );
}

function RolesEditor({ isCollection, part, first }: Props & { part: Part<Stored, Values>; first: Stored }) {
  const editor = useEditor(part, first);
  const { form, before, isChanged, save } = editor;
  const grants = useWatch({ control: form.control, name: 'grants' });
  const { username } = useUser();
  const roles = ROLES.filter((role) => isCollection || role !== 'contributor');
  const options = roles.map((role): Option => [role, t(`team-role.${role}`)]);
  const curates = (values: Values) =>
    values.grants.some(({ kind, name, role }) => kind === 'user' && name === username && role === 'curator');
  const submit = (values: Values, button: string) => {
    const question = {
      title: t('roles.own-title'),
      consequences: [t('roles.own-text')],
      action: t('roles.save'),
    };
    const confirm = curates(before) && !curates(values) ? () => confirmed(question) : undefined;
    save.mutate({ values, insists: button === INSIST, confirm });
  };
  const isUsed = grants.length > 0 || isChanged || save.data;
  return (
    <Form form={form} className="roles" isBusy={save.isPending} onSubmit={submit}>
      <Rows
        name="grants"
        blank={{ ...BLANK_ROW, role: isCollection ? 'contributor' : 'viewer' }}
        noun={t('field.role')}
        add={t('roles.add')}
      >
        {(name, at) => (
          <PrincipalRowFields name={name} row={grants[at]}>
            <Select name={`${name}.role`} label={t('field.role')} options={options} />
          </PrincipalRowFields>
        )}
      </Rows>
      {isUsed && (
        <>
          <Facts rows={roles.map((role) => [t(`team-role.${role}`), [t(`team-role.${role}.may`)]])} />
          <Button type="submit" className="primary" isBusy={save.isPending}>
            {t('roles.save')}
          </Button>
        </>
      )}
      <SaveOutcome editor={editor} saved={t('roles.saved')} />
    </Form>
  );
}

/** Roles that came with a package from another repository. The editor above tells of a failure to read them. */
export function ForeignRoles({ pid, canChange }: { pid: string; canChange: boolean }) {
  const { data } = useQuery({ queryKey: ['grants', pid], queryFn: () => readGrants(pid) });
  if (!data?.foreign) return null;
  const names = data.foreign.map(
    ({ role, ...named }) => `${principalWords(rowOf(named))} (${t(`team-role.${role}`)})`,
  );
  const action = t('roles.drop-foreign');
  return (
    <div className="notice stack">
      <p>{t('roles.foreign', { names: names.join(', ') })}</p>
      {canChange && (
        <Action
          className="small"
          ask={() => ({ title: `${action}?`, consequences: [listText(names)], action })}
          write={() => api.PUT(ROUTE, { ...about(pid, data.tag), body: { items: data.items, foreign: [] } })}
        >
          {action}
        </Action>
      )}
    </div>
  );
}
