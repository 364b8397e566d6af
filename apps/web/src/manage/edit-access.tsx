import { useNavigate } from 'react-router';
import { about, api, type DigitalObject, type Schemas, tagOf, withTag } from '../api/client';
import { readObject, useUser } from '../api/queries';
import { AccessFields } from '../describe/access-fields';
import {
  accessFaults,
  type AccessForm,
  accessFormOf,
  accessFormWords,
  opensSooner,
  rightsOf,
} from '../describe/access-form';
import { countEnclosed, publishQuestion } from '../describe/publishing';
import { INSIST, type Part, SaveOutcome, useEditor, WithPart } from '../forms/editor';
import { Form, under } from '../forms/form';
import { t } from '../language/messages';
import { titleOf } from '../language/texts';
import { Action, Button } from '../parts/buttons';
import { confirmed, type Question } from '../parts/confirm';
import { PurgeButton } from '../parts/deleting';
import { forgetUnsavedForms } from '../parts/unsaved';
import { detailPath } from '../site';

type Stored = Schemas['Rights'] & { tag: string };
interface Values {
  access: AccessForm;
}

const PUBLISH = 'publish';

const partOf = (pid: string): Part<Stored, Values> => ({
  load: () => withTag(api.GET('/api/v1/objects/{pid}/rights', about(pid))),
  valuesOf: (rights) => ({ access: accessFormOf(rights) }),
  check: ({ access }) => under('access', accessFaults(access)),
  write: ({ access }, _before, { tag }) =>
    api.PUT('/api/v1/objects/{pid}/rights', { ...about(pid, tag), body: rightsOf(access) }),
});

async function openingQuestion(object: DigitalObject, access: AccessForm): Promise<Question> {
  const count = await countEnclosed(object);
  return {
    title: t('access.open-title', { label: titleOf(object).value }),
    consequences: [accessFormWords(access), count > 0 && t('access.open-members', { count })],
    action: t('access.open-action'),
  };
}

export function EditAccess({ object }: { object: DigitalObject }) {
  const part = partOf(object.pid);
  return (
    <WithPart name={`rights ${object.pid}`} load={part.load}>
      {(first) => <AccessEditor object={object} part={part} first={first} />}
    </WithPart>
  );
}

function AccessEditor({
  object,
  part,
  first,
}: {
  object: DigitalObject;
  part: Part<Stored, Values>;
  first: Stored;
}) {
  const editor = useEditor(part, first);
  const { form, before, save } = editor;
  const isPublishing = save.variables?.afterwards !== undefined;
  // Publishing saves the access that is on the screen first, so nothing is ever public under an older one.
  const submit = (values: Values, button: string) => {
    const publishes = button === PUBLISH || (button === INSIST && isPublishing);
    const confirm = async (latest: Stored) => {
      // It may have been published since this page read it.
      const now = await readObject(object.pid);
      if (publishes) return confirmed(await publishQuestion(now, accessFormWords(values.access)));
      const opens = now.state === 'Active' && opensSooner(values.access, accessFormOf(latest));
      return !opens || confirmed(await openingQuestion(now, values.access));
    };
    const publish = ({ tag }: Stored) =>
      api.PATCH('/api/v1/objects/{pid}', { ...about(object.pid, tag), body: { state: 'Active' } });
    save.mutate({ values, insists: button === INSIST, confirm, afterwards: publishes ? publish : undefined });
  };
  const outcome = (
    <SaveOutcome editor={editor} saved={`${t('access.saved')} ${accessFormWords(before.access)}`} />
  );
  return (
    <Form form={form} isBusy={save.isPending} onSubmit={submit}>
      <section className="panel">
        <h2>{t('access.heading')}</h2>
        <AccessFields />
        {before.access.mode === 'open' && object.access === 'restricted' && !save.isPending && (
          <p className="notice">{t('access.inherited')}</p>
        )}
        <Button type="submit" className="primary" isBusy={save.isPending}>
          {t('action.save')}
        </Button>
        {!isPublishing && outcome}
      </section>
      <section className="panel">
        <h2>{t('manage.state')}</h2>
        <p role="status">
          {object.state === 'Inactive'
            ? t('state.draft')
            : object.public
              ? t('state.published')
              : t('state.hidden')}
        </p>
        <div className="actions">
          {object.state === 'Inactive' ? (
            <Button type="submit" value={PUBLISH} isBusy={save.isPending}>
              {t('publish.action')}
            </Button>
          ) : (
            <Withdraw object={object} />
          )}
          <Delete object={object} />
        </div>
        {isPublishing && outcome}
      </section>
    </Form>
  );
}

async function hiddenMembersWords(object: DigitalObject): Promise<string | false> {
  const count = await countEnclosed(object);
  return count > 0 && t('state.members-hidden', { count });
}

function Withdraw({ object }: { object: DigitalObject }) {
  const action = t('withdraw.action');
  const ask = async () => ({
    title: t('withdraw.title', { label: titleOf(object).value }),
    consequences: [t('withdraw.text'), await hiddenMembersWords(object)],
    action,
  });
  return (
    <Action
      ask={ask}
      write={() =>
        api.PATCH('/api/v1/objects/{pid}', {
          ...about(object.pid, tagOf(object)),
          body: { state: 'Inactive' },
        })
      }
    >
      {action}
    </Action>
  );
}

function Delete({ object }: { object: DigitalObject }) {
  const { pid } = object;
  const navigate = useNavigate();
  const { admin } = useUser();
  const label = titleOf(object).value;
  const action = t('delete.action');
  const ask = async () => ({
    title: t('delete.title', { label }),
    consequences: [t('delete.text'), await hiddenMembersWords(object)],
    action,
    isDanger: true,
  });
  const leave = () => {
    forgetUnsavedForms();
    void navigate(detailPath(pid), { replace: true });
  };
  return (
    <>
      <Action
        className="danger"
        ask={ask}
        write={() => api.DELETE('/api/v1/objects/{pid}', about(pid, tagOf(object))).then(leave)}
      >
        {action}
      </Action>
      {admin && <PurgeButton pid={pid} version={object.version} label={label} onDone={leave} />}
    </>
  );
}
