import { useWatch } from 'react-hook-form';
import { review } from '../api/changes';
import type { Summary } from '../api/client';
import { codeOf, Refusal } from '../api/problem';
import { useChange } from '../api/queries';
import { publishQuestion } from '../describe/publishing';
import { TextArea } from '../forms/fields';
import { Form, useCheckedForm } from '../forms/form';
import { publishingWords } from '../identifiers/queries';
import { listText } from '../language/formats';
import { t } from '../language/messages';
import { titleOf } from '../language/texts';
import { Button } from '../parts/buttons';
import { confirmed, type Question } from '../parts/confirm';
import { Failure, Success } from '../parts/notices';

interface Asked {
  action: 'approve' | 'return';
  /** As the reviewer saw them. */
  objects: Summary[];
  note: string;
}

const labelsOf = (objects: Summary[]): string => listText(objects.map((object) => titleOf(object).value));

async function questionOf({ action, objects }: Asked): Promise<Question | undefined> {
  const [only] = objects;
  const count = objects.length;
  if (only && count === 1)
    return action === 'approve'
      ? { ...(await publishQuestion(only)), action: t('review.approve') }
      : undefined;
  if (action === 'return')
    return {
      title: t('review.return-title', { count }),
      consequences: [labelsOf(objects), t('review.return-text')],
      action: t('review.return'),
    };
  const having = (access: Summary['access']) => objects.filter((object) => object.access === access).length;
  const counts = { open: having('open'), restricted: having('restricted'), private: having('private') };
  return {
    title: t('review.approve-title', { count }),
    consequences: [
      labelsOf(objects),
      counts.open > 0 && t('review.approve-open', { count: counts.open }),
      counts.restricted > 0 && t('review.approve-restricted', { count: counts.restricted }),
      counts.private > 0 && t('review.approve-private', { count: counts.private }),
      await publishingWords(objects),
    ],
    action: t('review.approve'),
  };
}

/** Undefined if the reviewer thinks better of it. One that fails does not stop the others. */
async function decide(asked: Asked) {
  const question = await questionOf(asked);
  if (question && !(await confirmed(question))) return undefined;
  const { action, objects, note } = asked;
  const done: Summary[] = [];
  const failed: { object: Summary; error: Error }[] = [];
  for (const object of objects) {
    try {
      await review(object.pid, { action, note, version: object.version });
      done.push(object);
    } catch (error) {
      // The rest would fail too, and the page must not be read again as a visitor's.
      if (codeOf(error) === 'unauthenticated') throw error;
      const isChanged = codeOf(error) === 'precondition-failed';
      failed.push({ object, error: isChanged ? new Refusal(t('review.changed')) : (error as Error) });
    }
  }
  return { action, done, failed };
}

/** It belongs to the page, as its form goes when nothing is left to decide. */
export const useDecision = () => useChange(decide);
type Decision = ReturnType<typeof useDecision>;

export function DecisionForm({ objects, decision }: { objects: Summary[]; decision: Decision }) {
  const form = useCheckedForm({ note: '' }, () => []);
  const hasNote = useWatch({ control: form.control, name: 'note' }).trim() !== '';
  const submit = ({ note }: { note: string }, button: string) => {
    const action = button === 'approve' ? 'approve' : 'return';
    if (action === 'return' && !hasNote)
      form.setError('note', { message: t('review.needs-note') }, { shouldFocus: true });
    else
      decision.mutate(
        { action, objects, note: note.trim() },
        { onSuccess: (outcome) => outcome?.failed.length === 0 && form.reset() },
      );
  };
  const button = (action: Asked['action']) => ({
    type: 'submit' as const,
    value: action,
    isBusy: decision.isPending && decision.variables.action === action,
    'aria-disabled': objects.length === 0,
  });
  return (
    <Form form={form} isBusy={decision.isPending} onSubmit={submit}>
      <TextArea name="note" label={t('review.note')} hint={t('review.note-hint')} rows={2} maxLength={4000} />
      <div className="actions">
        <Button {...button('approve')} className="primary">
          {t('review.approve')}
        </Button>
        <Button {...button('return')}>{t('review.return')}</Button>
      </div>
    </Form>
  );
}

export function DecisionOutcome({ decision: { data, error } }: { decision: Decision }) {
  const { action, done = [], failed = [] } = data ?? {};
  const names = labelsOf(done);
  return (
    <>
      <Success>
        {done.length > 0 &&
          (action === 'approve'
            ? t('review.approved-names', { names })
            : t('review.returned-names', { names }))}
      </Success>
      <Failure error={error} />
      {failed.map(({ object, error: own }) => (
        <Failure key={object.pid} error={own} what={`${titleOf(object).value}:`} />
      ))}
    </>
  );
}
