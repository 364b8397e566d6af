import { about, api, type Schemas, withTag } from '../api/client';
import { INSIST, type Part, SaveOutcome, useEditor, WithPart } from '../forms/editor';
import { Check, TextArea } from '../forms/fields';
import { Form } from '../forms/form';
import { t } from '../language/messages';
import { Button } from '../parts/buttons';
import { Note } from '../parts/note';

type Stored = Schemas['DepositRules'] & { tag: string };
type Values = Required<Schemas['DepositRules']>;

const ROUTE = '/api/v1/objects/{pid}/deposit-rules';

const partOf = (pid: string): Part<Stored, Values> => ({
  load: () => withTag(api.GET(ROUTE, about(pid))),
  valuesOf: ({ review, agreement = '' }) => ({ review, agreement }),
  check: () => [],
  write: ({ review, agreement }, _before, { tag }) =>
    api.PUT(ROUTE, { ...about(pid, tag), body: { review, agreement: agreement.trim() } }),
});

/** What a Collection asks of deposits: review, and an agreement. */
export function DepositRules({ pid, canChange }: { pid: string; canChange: boolean }) {
  const part = partOf(pid);
  return (
    <section className="panel">
      <h2>{t('rules.title')}</h2>
      <WithPart name={`rules ${pid}`} load={part.load}>
        {(first) =>
          canChange ? (
            <RulesEditor part={part} first={first} />
          ) : (
            <p>
              {first.review ? t('rules.reviewed') : t('rules.not-reviewed')} <Note text={first.agreement} />
            </p>
          )
        }
      </WithPart>
    </section>
  );
}

function RulesEditor({ part, first }: { part: Part<Stored, Values>; first: Stored }) {
  const editor = useEditor(part, first);
  const { form, before, save } = editor;
  const words = before.review ? t('rules.reviewed') : t('rules.not-reviewed');
  return (
    <Form
      form={form}
      isBusy={save.isPending}
      onSubmit={(values, button) => save.mutate({ values, insists: button === INSIST })}
    >
      <Check name="review" label={t('rules.review')} />
      <TextArea
        name="agreement"
        label={t('rules.agreement')}
        hint={t('rules.agreement-hint')}
        maxLength={20_000}
      />
      <Button type="submit" className="primary" isBusy={save.isPending}>
        {t('rules.save')}
      </Button>
      <SaveOutcome editor={editor} saved={`${t('rules.saved')} ${words}`} />
    </Form>
  );
}
