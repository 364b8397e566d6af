import { about, api, type Schemas, withTag } from '../api/client';
import { INSIST, type Part, SaveOutcome, useEditor, WithPart } from '../forms/editor';
import { Check, TextArea } from '../forms/fields';
import { Form } from '../forms/form';
import { forGoodWords } from '../identifiers/queries';
import { t } from '../language/messages';
import { Button } from '../parts/buttons';
import { Note } from '../parts/note';
import { type RegistrationType, site } from '../site';

type Stored = Schemas['DepositRules'] & { tag: string };
type Values = Record<'review' | RegistrationType, boolean> & { agreement: string };

const TYPES: RegistrationType[] = ['doi', 'handle'];
const ROUTE = '/api/v1/objects/{pid}/deposit-rules';

const partOf = (pid: string): Part<Stored, Values> => ({
  load: () => withTag(api.GET(ROUTE, about(pid))),
  valuesOf: ({ review, agreement = '', identifiers = [] }) => ({
    review,
    agreement,
    doi: identifiers.includes('doi'),
    handle: identifiers.includes('handle'),
  }),
  check: () => [],
  write: ({ review, agreement, ...asks }, _before, { tag }) =>
    api.PUT(ROUTE, {
      ...about(pid, tag),
      body: { review, agreement: agreement.trim(), identifiers: TYPES.filter((type) => asks[type]) },
    }),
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
              {first.review ? t('rules.reviewed') : t('rules.not-reviewed')} {forGoodWords(first.identifiers)}{' '}
              <Note text={first.agreement} />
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
  const offered = TYPES.filter((type) => site.registers.includes(type) || before[type]);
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
      {offered.map((type) => (
        <Check
          key={type}
          name={type}
          label={t('rules.identifier', { name: t(`identifiers.type.${type}`) })}
        />
      ))}
      {offered.length > 0 && (
        <p className="muted">
          {t('rules.identifier-hint')} {t('identifiers.for-good')}
        </p>
      )}
      <Button type="submit" className="primary" isBusy={save.isPending}>
        {t('rules.save')}
      </Button>
      <SaveOutcome editor={editor} saved={`${t('rules.saved')} ${words}`} />
    </Form>
  );
}
