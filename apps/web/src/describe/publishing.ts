import type { Summary } from '../api/client';
import { countObjects, holdersQuery, homesQuery, queryClient, readLineage } from '../api/queries';
import { isSubmitted } from '../api/standing';
import { publishingWords } from '../identifiers/queries';
import { t } from '../language/messages';
import { titleOf } from '../language/texts';
import { confirmed, type Question } from '../parts/confirm';
import { openAgreementOf, withAgreement } from '../team/agreement';
import { type AccessForm, accessFormWords, accessWords } from './access-form';

/** The Container that keeps an object from the public, if one does. */
export async function hidingContainerOf(pid: string): Promise<Summary | undefined> {
  for (const holder of await queryClient.query(holdersQuery(pid)))
    if (!holder.public && (await readLineage(holder.model)).includes('Container')) return holder;
  return undefined;
}

/** How many published members a Container shows and hides with itself. A Collection's members stand by themselves. */
export async function countEnclosed({ pid, model }: Summary): Promise<number> {
  return (await readLineage(model)).includes('Container')
    ? countObjects({ collection: pid, state: 'Active' })
    : 0;
}

export async function hiddenMembersWords(object: Summary): Promise<string | false> {
  const count = await countEnclosed(object);
  return count > 0 && t('state.members-hidden', { count });
}

/** Whether the public finds an object and, if not, why. */
export function stateWords(object: Summary): string {
  if (isSubmitted(object)) return t('state.submitted');
  if (object.state === 'Inactive') return t('state.draft');
  if (object.public) return t('state.published');
  if (object.hold) return t('hold.words');
  return object.access === 'private' ? t('access.words-private') : t('state.hidden');
}

/** `access` is that of a form, where it is saved in the same step. */
export async function publishQuestion(object: Summary, access?: AccessForm): Promise<Question> {
  const [container, count] = await Promise.all([hidingContainerOf(object.pid), countEnclosed(object)]);
  const isPrivate = (access?.mode ?? object.access) === 'private';
  const hidden =
    container &&
    (container.access === 'private'
      ? t('publish.with-private', { label: titleOf(container).value })
      : t('publish.with-container', { label: titleOf(container).value }));
  return {
    title: t('publish.title', { label: titleOf(object).value }),
    consequences: [
      hidden ?? (!isPrivate && t('publish.description')),
      count > 0 && t('publish.members', { count }),
      access ? accessFormWords(access) : accessWords(object),
      !isPrivate && !container && (await publishingWords([object])),
    ],
    action: t('publish.action'),
  };
}

/** A curator of the home need not agree to its agreement. */
async function curatesHomeOf({ home }: Summary): Promise<boolean> {
  if (home === undefined) return false;
  return (await queryClient.query(homesQuery)).some(({ pid, terms }) => pid === home && terms.isCurator);
}

/** Undefined for no. A yes has the agreement that it was given to, if the object's home has one. */
export async function confirmPublishing(
  object: Summary,
  access?: AccessForm,
): Promise<{ agreed: string | undefined } | undefined> {
  const agreed = (await curatesHomeOf(object)) ? undefined : await openAgreementOf(object);
  const question = withAgreement(await publishQuestion(object, access), agreed);
  return (await confirmed(question)) ? { agreed } : undefined;
}
