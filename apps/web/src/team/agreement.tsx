import { about, api, body, type Summary } from '../api/client';
import { codeOf } from '../api/problem';
import { queryClient, reviewQuery } from '../api/queries';
import { t } from '../language/messages';
import type { Question } from '../parts/confirm';
import { Note } from '../parts/note';

/** The text of its home's agreement, if nobody has agreed to that for this object yet. */
export async function openAgreementOf({ pid, home }: Summary): Promise<string | undefined> {
  if (home === undefined) return undefined;
  const [rules, { agreed }] = await Promise.all([
    body(api.GET('/api/v1/objects/{pid}/deposit-rules', about(home))).catch((error: unknown) => {
      // Someone without a role in the home cannot read its rules. The write then says whether it has an agreement.
      if (!['forbidden', 'not-found', 'gone', 'held'].includes(codeOf(error) ?? '')) throw error;
    }),
    queryClient.query({ ...reviewQuery(pid), staleTime: 0 }),
  ]);
  return rules?.agreement === agreed?.text ? undefined : rules?.agreement;
}

/** A question whose answer agrees to this text too. */
export function withAgreement(question: Question, agreement: string | undefined): Question {
  if (agreement === undefined) return question;
  return {
    ...question,
    consequences: [...question.consequences, t('agreement.asked'), <Note text={agreement} />],
    action: t('agreement.action', { action: question.action }),
  };
}
