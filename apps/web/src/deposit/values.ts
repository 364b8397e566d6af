import { accessFaults, type AccessForm, accessFormOf } from '../describe/access-form';
import { hasFaults } from '../describe/faults';
import { type FieldRows, filledIn, titleIn } from '../describe/rows';
import { isWebUrl } from '../forms/checks';
import { type Fault, faultIf, under } from '../forms/form';
import { t } from '../language/messages';
import {
  arePages,
  choiceOfFile,
  type DeliveryKind,
  deliveryKindOf,
  fieldsOf,
  isGrouped,
  type Shape,
  sharedChoicesOf,
} from './models';
import { type Item, nameOf } from './upload-queue';

/** What is typed for one file: a title, or a description in its place. */
export interface OwnValues {
  title?: string;
  fields?: FieldRows;
}

export interface SheetValues {
  /** Of the sheet, where several files could be it. */
  path: string;
  target: 'new' | 'earlier';
  earlierBatch: string;
  dateOrder: '' | 'dmy' | 'mdy';
  ignore: string;
  /** The column for each of the sheet's own headers. Null passes one over. */
  map?: [header: string, column: string | null][];
  mayOpen: boolean;
  replacesFiles: boolean;
}

/** All that is on the deposit page, besides its files. */
export interface DepositValues {
  kind: 'files' | 'sheet' | 'Resource' | 'Collection' | 'PhysicalObject';
  grouping: 'separate' | 'Container' | 'Book' | DeliveryKind;
  /** The faults of a delivery that are ticked, as `faultsKeyOf` gives them. */
  acceptedFaults: string;
  fields: FieldRows;
  /** By the file's id. */
  own: Partial<Record<string, OwnValues>>;
  access: AccessForm;
  accessRequests: boolean;
  home: string;
  /** The text of the agreement that is ticked. */
  agreed: string;
  collection: string;
  link: string;
  /** The languages in which its scans are read; none for no OCR. */
  ocr: string[];
  sheet: SheetValues;
}

export const blankValues = (): DepositValues => ({
  kind: 'files',
  grouping: 'separate',
  acceptedFaults: '',
  fields: {},
  own: {},
  access: accessFormOf({ access: 'open' }),
  accessRequests: false,
  home: '',
  agreed: '',
  collection: '',
  link: '',
  ocr: [],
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

/** A file that is an object by itself is titled by its name, and a delivery brings a title. */
export const needsTitle = (shape: Shape, files: number): boolean =>
  shape.kind !== 'files' || (isGrouped(shape, files) && !deliveryKindOf(shape));

export const ownRowsOf = ({ title = '', fields }: OwnValues = {}): FieldRows =>
  fields ?? { title: [{ text: title }] };

/** The description of one file: each field is its own where that is filled in, and otherwise that of `shared`. */
export function rowsFor(item: Item, own: OwnValues | undefined, shared: FieldRows = {}): FieldRows {
  const filled = Object.entries(ownRowsOf(own)).filter(([, rows]) => filledIn(rows).length > 0);
  const rows = { ...shared, ...Object.fromEntries(filled) };
  return titleIn(rows) ? rows : { ...rows, title: [{ text: titleFromName(item) }] };
}

export function depositFaults(values: DepositValues, items: Item[]): Fault[] {
  const { kind, fields, own, access, link } = values;
  if (kind === 'sheet') return [];
  const lacksTitle = needsTitle(values, items.length) && !titleIn(fields);
  const isPage = arePages(values, items.length);
  return [
    ...faultIf(kind === 'Resource' && !isWebUrl(link), 'link', t('form.no-url')),
    ...faultIf(
      lacksTitle || hasFaults(fields, fieldsOf(sharedChoicesOf(values, items))),
      'fields',
      t('deposit.faults'),
    ),
    ...under('access', accessFaults(access)),
    ...(kind === 'files' && !deliveryKindOf(values) ? items : []).flatMap((item) => {
      const rows = own[item.id]?.fields;
      const isFaulty = rows && hasFaults(rows, fieldsOf([choiceOfFile(item, isPage)]));
      return faultIf(isFaulty, `own.${item.id}.fields`, t('deposit.faults'));
    }),
  ];
}
