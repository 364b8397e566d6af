import { api, body, type Schemas } from '../api/client';
import { useIdempotency } from '../api/idempotency';
import { useChange } from '../api/queries';
import { lastDayFaults } from '../forms/checks';
import { Input, TextArea } from '../forms/fields';
import { Form, required, useCheckedForm } from '../forms/form';
import { endOfDay, lastDayBefore, lastDayText } from '../language/formats';
import { t } from '../language/messages';
import { Button } from '../parts/buttons';
import { confirmed, type Question } from '../parts/confirm';
import { Success } from '../parts/notices';
import { Secret } from '../parts/secret';
import { site } from '../site';

type Request = Schemas['AccessRequest'];

export interface Answer {
  request: Request;
  action: 'grant' | 'decline';
  note: string;
  expires?: string;
}
export type Answered = Request & { link?: Schemas['IssuedShareLink']; mailed: boolean };

const USUAL_MS = 30 * 24 * 60 * 60 * 1000;
const usualLastDay = (): string => lastDayBefore(new Date(Date.now() + USUAL_MS).toISOString());

/** It belongs to the page: after a lost answer the request's row is gone, and only a repeat gives the link. */
export function useAnswering(onAnswered: (answered: Answered) => void) {
  const once = useIdempotency();
  return useChange(async ({ request: { id }, ...answer }: Answer) =>
    onAnswered(
      await once([id, answer], (header) =>
        body(api.POST('/api/v1/access-requests/{id}', { params: { path: { id }, header }, body: answer })),
      ),
    ),
  );
}

function questionOf({ request: { label, email }, expires }: Answer): Question {
  return expires
    ? {
        title: t('requests.grant-title', { label, email }),
        consequences: [t('requests.grant-text', { day: lastDayText(expires) }), t('requests.unchecked')],
        action: t('requests.grant'),
      }
    : {
        title: t('requests.decline-title', { email }),
        consequences: [t('requests.decline-text')],
        action: t('requests.decline'),
      };
}

export function AnswerForm({
  request,
  answering,
}: {
  request: Request;
  answering: ReturnType<typeof useAnswering>;
}) {
  const form = useCheckedForm({ lastDay: usualLastDay(), note: '' }, (values) => [
    ...required(values, 'lastDay'),
    ...lastDayFaults(values.lastDay),
  ]);
  const submit = async ({ lastDay, note }: { lastDay: string; note: string }, button: string) => {
    const answer: Answer =
      button === 'grant'
        ? { request, action: 'grant', note: note.trim(), expires: endOfDay(lastDay) }
        : { request, action: 'decline', note: note.trim() };
    if (await confirmed(questionOf(answer))) answering.mutate(answer);
  };
  const isBusy = answering.isPending && answering.variables.request.id === request.id;
  return (
    <Form form={form} isBusy={answering.isPending} onSubmit={(values, button) => void submit(values, button)}>
      <div className="row">
        <Input name="lastDay" label={t('requests.last-day')} type="date" />
        {site.hasMail && <TextArea name="note" label={t('requests.note')} rows={1} maxLength={4000} />}
      </div>
      <div className="actions">
        <Button type="submit" value="grant" className="primary" isBusy={isBusy}>
          {t('requests.grant')}
        </Button>
        <Button type="submit" value="decline" isBusy={isBusy}>
          {t('requests.decline')}
        </Button>
      </div>
    </Form>
  );
}

export function AnswerOutcome({ answered: { label, email, link, mailed } }: { answered: Answered }) {
  const mail = mailed ? t('requests.mailed', { email }) : t('requests.not-mailed', { email });
  return link ? (
    <Secret label={t('links.one')} text={link.url}>
      {t('requests.granted-words', { label })} {mail} {t('links.copy-now')}
    </Secret>
  ) : (
    <Success>{`${t('requests.declined-words', { label })} ${mail}`}</Success>
  );
}
