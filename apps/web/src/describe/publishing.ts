import type { Summary } from '../api/client';
import { countObjects, holdersQuery, queryClient, readLineage } from '../api/queries';
import { t } from '../language/messages';
import { titleOf } from '../language/texts';
import type { Question } from '../parts/confirm';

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

/** `access` says who will be able to open the files. */
export async function publishQuestion(object: Summary, access: string): Promise<Question> {
  const [container, count] = await Promise.all([hidingContainerOf(object.pid), countEnclosed(object)]);
  return {
    title: t('publish.title', { label: titleOf(object).value }),
    consequences: [
      container ? t('publish.with-container', { label: titleOf(container).value }) : t('publish.description'),
      count > 0 && t('publish.members', { count }),
      access,
    ],
    action: t('publish.action'),
  };
}
