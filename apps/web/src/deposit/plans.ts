import { type FieldValues, pairCaptions } from '@scrinium/model';
import type { Schemas } from '../api/client';
import { Refusal } from '../api/problem';
import { accessFormWords, rightsOf } from '../describe/access-form';
import { labelOf } from '../describe/declarations';
import { type FieldRows, missingIn, titleIn, valuesIn } from '../describe/rows';
import { listText } from '../language/formats';
import { t } from '../language/messages';
import type { Question } from '../parts/confirm';
import { deliveryOf } from './delivery';
import {
  arePages,
  choiceOfFile,
  type DeliveryKind,
  deliveryKindOf,
  groupModelOf,
  fieldsOf,
  isGrouped,
  sharedChoicesOf,
} from './models';
import type { Item } from './upload-queue';
import { canBeAskedFor, type DepositValues, rowsFor } from './values';

/** The button that was pressed. */
export type Intent = 'publish' | 'submit' | 'draft';

/** One object to make, with its members if it has any. */
export interface Plan {
  items: Item[];
  /** Files that go into those items' objects. */
  captions?: Item[];
  /** Where the server makes the members, of the files as a whole. */
  delivery?: { as: DeliveryKind; name: string | undefined; acceptFaults?: boolean };
  /** Whether it is submitted for review once it is made. */
  submits: boolean;
  request: {
    state: 'Active' | 'Inactive';
    rights: Schemas['Rights'];
    accessRequests: true | undefined;
    home: string | undefined;
    agreed: string | undefined;
    collection: string | undefined;
    fields: FieldValues;
    /** For each of its members, in order. */
    memberFields?: FieldValues[];
    model?: string;
    link?: string;
    upload?: string[];
    ocr?: string[] | undefined;
  };
}

export const pathsText = (items: Item[]): string => listText(items.map(({ path }) => path));

/** The files that become objects, and the captions that go with the recordings among them. */
export function withCaptions(all: Item[]): { items: Item[]; captionsOf: Map<Item, Item[]> } {
  const captionsOf = new Map<Item, Item[]>();
  const captions = new Set<Item>();
  for (const [recording, paired] of pairCaptions(all)) {
    // An upload is used once, so of two recordings with one name only the first gets them.
    captionsOf.set(
      recording,
      paired.filter((one) => !captions.has(one)),
    );
    for (const one of paired) captions.add(one);
  }
  return { items: all.filter((item) => !captions.has(item)), captionsOf };
}

function checkFiles(values: DepositValues, items: Item[]): void {
  if (items.length === 0) throw new Refusal(t('deposit.needs-file'));
  const unfinished = items.filter(({ state }) => state !== 'done');
  if (unfinished.length > 0)
    throw new Refusal(t('deposit.unfinished', { count: unfinished.length, names: pathsText(unfinished) }));
  const others = arePages(values, items.length)
    ? items.filter(({ mimeType }) => !mimeType?.startsWith('image/'))
    : [];
  if (others.length > 0)
    throw new Refusal(t('deposit.no-pages', { count: others.length, names: pathsText(others) }));
}

/** The requests for what is on the screen. A field that this kind of deposit does not show is left out. */
export function plansOf(values: DepositValues, all: Item[], intent: Intent): Plan[] {
  const { kind, grouping, own, link } = values;
  const submits = intent === 'submit';
  const shared = {
    state: intent === 'publish' ? 'Active' : 'Inactive',
    rights: rightsOf(values.access),
    accessRequests: (values.accessRequests && canBeAskedFor(values.access.mode)) || undefined,
    home: values.home || undefined,
    agreed: values.agreed || undefined,
    ocr: kind === 'files' && values.ocr.length > 0 ? values.ocr : undefined,
    collection: (values.collection !== values.home && values.collection) || undefined,
  } as const;
  const fields = valuesIn(values.fields, fieldsOf(sharedChoicesOf(values, all)));
  if (kind !== 'files') {
    const request = { ...shared, model: kind, fields, link: kind === 'Resource' ? link.trim() : undefined };
    return [{ items: [], submits, request }];
  }
  checkFiles(values, all);
  const as = deliveryKindOf(values);
  if (as) {
    const { upload, ...delivery } = deliveryOf(as, all);
    return [
      { items: all, submits, delivery, request: { ...shared, model: groupModelOf(values), fields, upload } },
    ];
  }
  const { items, captionsOf } = withCaptions(all);
  const uploadsOf = (item: Item, name: string, captionsName: string) => [
    `${name}=${item.upload ?? ''}`,
    ...(captionsOf.get(item) ?? []).map(({ upload = '' }) => `${captionsName}=${upload}`),
  ];
  const isPage = arePages(values, all.length);
  const described = (item: Item, rows?: FieldRows) =>
    valuesIn(rowsFor(item, own[item.id], rows), fieldsOf([choiceOfFile(item, isPage)]));
  if (!isGrouped(values, all.length))
    return items.map((item) => ({
      items: [item],
      captions: captionsOf.get(item),
      submits,
      request: {
        ...shared,
        fields: described(item, values.fields),
        upload: uploadsOf(item, 'file', 'CAPTIONS'),
      },
    }));
  const memberFields = items.map((item) => described(item));
  const upload = items.flatMap((item, at) => uploadsOf(item, `member_${at}`, `CAPTIONS@member_${at}`));
  const captions = [...captionsOf.values()].flat();
  return [
    { items, captions, submits, request: { ...shared, model: grouping, fields, memberFields, upload } },
  ];
}

/** Objects would lack required fields, which stops publishing them. */
export class Incomplete extends Refusal {
  constructor(
    readonly ids: string[],
    message: string,
  ) {
    super(message);
  }
}

/** A Container is described as a whole, so its members need no fields. A delivery may bring its own, so the server decides. */
export function demandRequired(plans: Plan[]): void {
  const lacking = plans.flatMap(({ items, delivery, request: { model, fields } }) => {
    if (delivery) return [];
    const missing = missingIn(fields, fieldsOf([model ? { model } : { mediaType: items[0]?.mimeType }]));
    return missing.length > 0 ? { items, missing } : [];
  });
  if (lacking.length === 0) return;
  const labels = new Map(
    lacking.flatMap(({ missing }) => missing.map((field) => [field.id, labelOf(field)])),
  );
  const items = lacking.flatMap((one) => one.items);
  const words = [
    t('problem.field-required', { fields: listText([...labels.values()]) }),
    lacking.length < plans.length && t('deposit.required-for', { names: pathsText(items) }),
    t('deposit.required-draft'),
  ];
  throw new Incomplete([...labels.keys()], words.filter(Boolean).join(' '));
}

/** What a deposit will make, in a few words. */
export function outlineOf(values: Pick<DepositValues, 'kind' | 'grouping'>, items: Item[]): string {
  const count = items.length;
  const as = deliveryKindOf(values);
  if (as) return as === 'book' ? t('delivery.one-book') : t('delivery.one-dataset');
  if (isGrouped(values, count))
    return values.grouping === 'Book'
      ? t('deposit.one-book', { count })
      : t('deposit.one-container', { count });
  return t('count.objects', { count: values.kind === 'files' ? withCaptions(items).items.length : 1 });
}

export const isFaulty = ({ size, isReadable }: Item): boolean => size === 0 || isReadable === false;

export function positionWords(items: Item[]): string | false {
  const placed = items.filter(({ embedded }) => embedded?.hasPosition);
  return placed.length > 0 && t('embedded.positions', { count: placed.length, names: pathsText(placed) });
}

/** Undefined where there is nothing to ask: for a draft by which nothing is lost. `drafts` have been made of it already. */
export function questionOf(
  values: DepositValues,
  items: Item[],
  intent: Intent,
  drafts: number,
): Question | undefined {
  const { kind, fields, own, access } = values;
  const unused = kind !== 'files' && items.length > 0 && t('deposit.unused', { count: items.length });
  if (intent === 'draft')
    return unused
      ? { title: `${t('deposit.draft')}?`, consequences: [unused], action: t('deposit.draft') }
      : undefined;
  const faulty = kind === 'files' && !deliveryKindOf(values) ? items.filter(isFaulty) : [];
  const title = titleIn(fields);
  const namesakes =
    kind === 'files' && title && !isGrouped(values, items.length)
      ? withCaptions(items).items.filter((item) => titleIn(rowsFor(item, own[item.id], fields)) === title)
          .length
      : 0;
  const outline = outlineOf(values, items);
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
      kind === 'files' && positionWords(items),
      unused,
    ],
    action: submits ? t('review.submit') : t('publish.action'),
  };
}
