import { setState } from '../api/changes';
import { about, api, type DigitalObject, type Schemas, withTag } from '../api/client';
import { readObject } from '../api/queries';
import { AccessFields } from '../describe/access-fields';
import {
  accessFaults,
  type AccessForm,
  accessFormOf,
  accessFormWords,
  endsPrivacy,
  opensSooner,
  rightsOf,
} from '../describe/access-form';
import { confirmPublishing, countEnclosed } from '../describe/publishing';
import { INSIST, type Part, SaveOutcome, useEditor, WithPart } from '../forms/editor';
import { Form, under } from '../forms/form';
import { publishingWords } from '../identifiers/queries';
import { t } from '../language/messages';
import { titleOf } from '../language/texts';
import { Button } from '../parts/buttons';
import { confirmed, type Question } from '../parts/confirm';
import { StatePanel } from './state-panel';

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

/** Undefined where the public gets nothing more than before. */
async function openingQuestion(
  object: DigitalObject,
  access: AccessForm,
  before: AccessForm,
): Promise<Question | undefined> {
  const isRevealed = endsPrivacy(access, before);
  if (object.state !== 'Active' || !(isRevealed || opensSooner(access, before))) return undefined;
  const count = await countEnclosed(object);
  const label = titleOf(object).value;
  return {
    title: isRevealed ? t('access.reveal-title', { label }) : t('access.open-title', { label }),
    consequences: [
      isRevealed && t('publish.description'),
      accessFormWords(access),
      count > 0 && t('access.open-members', { count }),
      isRevealed && (await publishingWords([object])),
    ],
    action: isRevealed ? t('access.reveal-action') : t('access.open-action'),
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
    let agreed: string | undefined;
    const confirm = async (latest: Stored) => {
      // It may have been published since this page read it.
      const now = await readObject(object.pid);
      if (publishes) {
        const consent = await confirmPublishing(now, values.access);
        agreed = consent?.agreed;
        return consent !== undefined;
      }
      const question = await openingQuestion(now, values.access, accessFormOf(latest));
      return !question || confirmed(question);
    };
    const publish = ({ tag }: Stored) => setState(object.pid, 'Active', { tag, agreed });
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
        {before.access.mode === 'open' && object.access !== 'open' && !object.hold && !save.isPending && (
          <p className="notice">{t('access.inherited')}</p>
        )}
        <Button type="submit" className="primary" isBusy={save.isPending}>
          {t('action.save')}
        </Button>
        {!isPublishing && outcome}
      </section>
      <StatePanel
        object={object}
        publish={
          <Button type="submit" value={PUBLISH} isBusy={save.isPending}>
            {t('publish.action')}
          </Button>
        }
        outcome={isPublishing && outcome}
      />
    </Form>
  );
}
