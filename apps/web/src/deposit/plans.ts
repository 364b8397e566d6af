import type { Schemas } from '../api/client';
import { Refusal } from '../api/problem';
import { accessFormWords, rightsOf } from '../describe/access-form';
import { recordOf } from '../describe/record-form';
import { listText } from '../language/formats';
import { t } from '../language/messages';
import type { Question } from '../parts/confirm';
import type { Item } from './upload-queue';
import { canBeAskedFor, type DepositValues, formFor, isGrouped, titleIn } from './values';

/** The button that was pressed. */
export type Intent = 'publish' | 'submit' | 'draft';

/** One object to make, with its members if it has any. */
export interface Plan {
  items: Item[];
  record: Record<string, unknown>;
  /** The records of its members, in order. */
  members: Record<string, unknown>[];
  /** Whether it is submitted for review once it is made. */
  submits: boolean;
  request: {
    state: 'Active' | 'Inactive';
    rights: Schemas['Rights'];
    accessRequests: true | undefined;
    home: string | undefined;
    agreed: string | undefined;
    collection: string | undefined;
    metadata: object;
    model?: string;
    link?: string;
    upload?: string[];
  };
}

export const pathsText = (items: Item[]): string => listText(items.map(({ path }) => path));

function checkFiles(values: DepositValues, items: Item[]): void {
  if (items.length === 0) throw new Refusal(t('deposit.needs-file'));
  const unfinished = items.filter(({ state }) => state !== 'done');
  if (unfinished.length > 0)
    throw new Refusal(t('deposit.unfinished', { count: unfinished.length, names: pathsText(unfinished) }));
  const isBook = isGrouped(values, items.length) && values.grouping === 'Book';
  const others = isBook ? items.filter(({ mimeType }) => !mimeType?.startsWith('image/')) : [];
  if (others.length > 0)
    throw new Refusal(t('deposit.no-pages', { count: others.length, names: pathsText(others) }));
}

/** The requests for what is on the screen. A field that this kind of deposit does not show is left out. */
export function plansOf(values: DepositValues, items: Item[], intent: Intent): Plan[] {
  const { kind, grouping, own, link } = values;
  const form = kind === 'PhysicalObject' ? values.form : { ...values.form, carrier: '', location: '' };
  const submits = intent === 'submit';
  const shared = {
    state: intent === 'publish' ? 'Active' : 'Inactive',
    rights: rightsOf(values.access),
    accessRequests: (values.accessRequests && canBeAskedFor(values.access.mode)) || undefined,
    home: values.home || undefined,
    agreed: values.agreed || undefined,
    collection: (values.collection !== values.home && values.collection) || undefined,
  } as const;
  const record = recordOf(form);
  if (kind !== 'files')
    return [
      {
        items: [],
        record,
        members: [],
        submits,
        request: {
          ...shared,
          model: kind,
          metadata: record,
          link: kind === 'Resource' ? link.trim() : undefined,
        },
      },
    ];
  checkFiles(values, items);
  if (!isGrouped(values, items.length))
    return items.map((item) => {
      const metadata = recordOf(formFor(item, own[item.id], form));
      return {
        items: [item],
        record: metadata,
        members: [],
        submits,
        request: { ...shared, metadata, upload: [item.upload ?? ''] },
      };
    });
  const members = items.map((item) => recordOf(formFor(item, own[item.id])));
  const described = Object.fromEntries(members.map((member, at) => [`member_${at}`, member]));
  const upload = items.map((item, at) => `member_${at}=${item.upload ?? ''}`);
  return [
    {
      items,
      record,
      members,
      submits,
      request: {
        ...shared,
        model: grouping,
        metadata: { container: record, ...described },
        upload,
      },
    },
  ];
}

/** What a deposit will make, in a few words. */
export function outlineOf(values: Pick<DepositValues, 'kind' | 'grouping'>, count: number): string {
  if (isGrouped(values, count))
    return values.grouping === 'Book'
      ? t('deposit.one-book', { count })
      : t('deposit.one-container', { count });
  return t('count.objects', { count: values.kind === 'files' ? count : 1 });
}

export const isFaulty = ({ size, isReadable }: Item): boolean => size === 0 || isReadable === false;

/** Undefined where there is nothing to ask: for a draft by which nothing is lost. `drafts` have been made of it already. */
export function questionOf(
  values: DepositValues,
  items: Item[],
  intent: Intent,
  drafts: number,
): Question | undefined {
  const { kind, form, own, access } = values;
  const unused = kind !== 'files' && items.length > 0 && t('deposit.unused', { count: items.length });
  if (intent === 'draft')
    return unused
      ? { title: `${t('deposit.draft')}?`, consequences: [unused], action: t('deposit.draft') }
      : undefined;
  const faulty = kind === 'files' ? items.filter(isFaulty) : [];
  const title = titleIn(form);
  const namesakes =
    kind === 'files' && title && !isGrouped(values, items.length)
      ? items.filter((item) => titleIn(formFor(item, own[item.id], form)) === title).length
      : 0;
  const outline = outlineOf(values, items.length);
  const submits = intent === 'submit';
  return {
    title: submits ? t('deposit.submit-title') : t('deposit.publish-title'),
    consequences: [
      submits || access.mode === 'private' ? `${outline}.` : t('deposit.publish-text', { outline }),
      submits && drafts > 0 && t('deposit.submit-drafts', { count: drafts }),
      submits && t('review.submit-text'),
      accessFormWords(access),
      namesakes > 1 && t('deposit.namesakes', { count: namesakes, title }),
      faulty.length > 0 && t('deposit.faulty', { count: faulty.length, names: pathsText(faulty) }),
      unused,
    ],
    action: submits ? t('review.submit') : t('publish.action'),
  };
}
