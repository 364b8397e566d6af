import type { Summary } from '../api/client';
import { queryClient, reviewQuery } from '../api/queries';
import { t } from '../language/messages';
import type { Question } from '../parts/confirm';
import { Note } from '../parts/note';

/** The text of its home's agreement, if nobody has agreed to that for this object yet. */
export async function openAgreementOf({ pid, home }: Summary): Promise<string | undefined> {
  if (home === undefined) return undefined;
  return (await queryClient.query({ ...reviewQuery(pid), staleTime: 0 })).toAgree;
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
