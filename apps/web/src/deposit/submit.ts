import { api, body } from '../api/client';
import { rightsOf } from '../describe/access-form';
import { checkForm } from '../describe/check-form';
import { type RecordForm, recordOf } from '../describe/record-form';
import { type Draft, formFor, hasTitle } from './draft';
import { type Item, queue } from './upload-queue';

interface Plan {
  items: Item[];
  fields: { metadata: object; model?: string; link?: string; upload?: string[] };
}

function checked(form: RecordForm): object {
  checkForm(form);
  if (!hasTitle(form)) throw new Error('Give it a title.');
  return recordOf(form);
}

function plansOf({ kind, grouping, form, own, link }: Draft, items: Item[]): Plan[] {
  if (kind !== 'files')
    return [
      {
        items: [],
        fields: { model: kind, metadata: checked(form), link: kind === 'Resource' ? link : undefined },
      },
    ];
  if (items.length === 0) throw new Error('Choose at least one file.');
  const unfinished = items.find(({ state }) => state !== 'done');
  if (unfinished)
    throw new Error(
      `“${unfinished.path}” has not arrived in full. Let it finish, send it again, or remove it.`,
    );
  if (grouping === 'separate' || items.length === 1) {
    return items.map((item) => {
      const values = items.length === 1 && hasTitle(form) ? { form } : own[item.key];
      return {
        items: [item],
        fields: { metadata: checked(formFor(item, values, form)), upload: [item.id ?? ''] },
      };
    });
  }
  const noPage = grouping === 'Book' && items.find(({ mimeType }) => !mimeType?.startsWith('image/'));
  if (noPage)
    throw new Error(
      `“${noPage.path}” is no picture, so it cannot be a page. Remove it, or choose “One container”.`,
    );
  const members = items.map((item, at) => [`member_${at}`, checked(formFor(item, own[item.key]))] as const);
  const metadata = { container: checked(form), ...Object.fromEntries(members) };
  return [
    {
      items,
      fields: { model: grouping, metadata, upload: items.map(({ id = '' }, at) => `member_${at}=${id}`) },
    },
  ];
}

/** Everything is checked before anything is sent. A file leaves the list once its object exists. */
export async function submit(
  draft: Draft,
  items: Item[],
  state: 'Active' | 'Inactive',
  onMade: (pid: string) => void,
): Promise<void> {
  const plans = plansOf(draft, items);
  const shared = { state, rights: rightsOf(draft.access), collection: draft.collection || undefined };
  for (const plan of plans) {
    const header = { 'Idempotency-Key': plan.items[0]?.id ?? draft.key };
    const { pid } = await body(
      api.POST('/api/v1/objects', { params: { header }, body: { ...shared, ...plan.fields } }),
    );
    onMade(pid);
    // The last stays until the page has moved on.
    if (plan !== plans.at(-1)) queue.forget(plan.items.map(({ key }) => key));
  }
}
