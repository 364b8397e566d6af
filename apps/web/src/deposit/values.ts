import { accessFaults, type AccessForm, accessFormOf } from '../describe/access-form';
import { recordFaults, titleFaults } from '../describe/check-form';
import { BLANK_TEXT, formOf, type RecordForm } from '../describe/record-form';
import { isWebUrl } from '../forms/checks';
import { type Fault, faultIf, under } from '../forms/form';
import { t } from '../language/messages';
import { type Item, nameOf } from './upload-queue';

/** What is typed for one file: a title, or a description in its place. */
export interface OwnValues {
  title?: string;
  form?: RecordForm;
}

export interface SheetValues {
  /** Of the sheet, where several files could be it. */
  path: string;
  target: 'new' | 'earlier';
  earlierBatch: string;
  dateOrder: '' | 'dmy' | 'mdy';
  ignore: string;
  mayOpen: boolean;
  replacesFiles: boolean;
}

/** All that is on the deposit page, besides its files. */
export interface DepositValues {
  kind: 'files' | 'sheet' | 'Resource' | 'Collection' | 'PhysicalObject';
  grouping: 'separate' | 'Container' | 'Book';
  form: RecordForm;
  /** By the file's id. */
  own: Partial<Record<string, OwnValues>>;
  access: AccessForm;
  accessRequests: boolean;
  home: string;
  /** The text of the agreement that is ticked. */
  agreed: string;
  collection: string;
  link: string;
  sheet: SheetValues;
}

export const blankValues = (): DepositValues => ({
  kind: 'files',
  grouping: 'separate',
  form: formOf({}),
  own: {},
  access: accessFormOf({ access: 'open' }),
  accessRequests: false,
  home: '',
  agreed: '',
  collection: '',
  link: '',
  sheet: {
    path: '',
    target: 'new',
    earlierBatch: '',
    dateOrder: '',
    ignore: '',
    mayOpen: false,
    replacesFiles: false,
  },
});

/** Only what is public and closed can be asked for. */
export const canBeAskedFor = (mode: AccessForm['mode']): boolean =>
  mode === 'restricted' || mode === 'embargo';

export const titleFromName = ({ path }: Pick<Item, 'path'>): string =>
  nameOf(path).replace(/(?<=.)\.\w{1,5}$/, '');

export const titleIn = ({ titles }: RecordForm): string | undefined =>
  titles.map(({ value }) => value.trim()).find(Boolean);

/** Whether the files become one object. A single file is an object by itself, as the choice is then not shown. */
export const isGrouped = (
  { kind, grouping }: Pick<DepositValues, 'kind' | 'grouping'>,
  files: number,
): boolean => kind === 'files' && grouping !== 'separate' && files > 1;

function isFilled(value: RecordForm[keyof RecordForm]): boolean {
  if (typeof value === 'string') return value.trim() !== '';
  return value.some((row) => ('value' in row ? row.value : row.given + row.family).trim());
}

export const hasContent = (form: RecordForm): boolean => Object.values(form).some(isFilled);

/** The description of one file: each field is its own where that is filled in, and otherwise that of `shared`. */
export function formFor(item: Item, { title = '', form }: OwnValues = {}, shared = formOf({})): RecordForm {
  const own = form ?? { titles: [{ ...BLANK_TEXT, value: title }] };
  const merged = {
    ...shared,
    ...Object.fromEntries(Object.entries(own).filter(([, value]) => isFilled(value))),
  };
  return titleIn(merged) ? merged : { ...merged, titles: [{ ...BLANK_TEXT, value: titleFromName(item) }] };
}

export function depositFaults(values: DepositValues, items: Item[]): Fault[] {
  const { kind, form, own, access, link } = values;
  if (kind === 'sheet') return [];
  const needsTitle = kind !== 'files' || isGrouped(values, items.length);
  return [
    ...faultIf(kind === 'Resource' && !isWebUrl(link), 'link', t('form.no-url')),
    ...under('form', titleFaults(needsTitle && !titleIn(form), form)),
    ...under('form', recordFaults(form)),
    ...under('access', accessFaults(access)),
    ...(kind === 'files' ? items : []).flatMap(({ id }) =>
      own[id]?.form ? under(`own.${id}.form`, recordFaults(own[id].form)) : [],
    ),
  ];
}
