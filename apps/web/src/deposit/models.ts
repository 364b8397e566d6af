// Which fields a deposit has follows from the models of what it will make.
import { useQueries } from '@tanstack/react-query';
import { queryClient } from '../api/queries';
import { declarationQuery, type ModelChoice } from '../describe/declarations';
import type { ModelField } from '../describe/record-fields';
import type { Item } from './upload-queue';
import type { DepositValues } from './values';

export type Shape = Pick<DepositValues, 'kind' | 'grouping'>;
type Typed = Pick<Item, 'mimeType'>;

export type DeliveryKind = 'book' | 'dataset';

/** Undefined unless the files are one delivery. */
export const deliveryKindOf = ({ kind, grouping }: Shape): DeliveryKind | undefined =>
  kind === 'files' && (grouping === 'book' || grouping === 'dataset') ? grouping : undefined;

/** Of the one object that the files become. */
export const groupModelOf = ({ grouping }: Shape): string =>
  grouping === 'Book' || grouping === 'book' ? 'Book' : 'Container';

/** Whether the files become one object. A single file is an object by itself, unless it is a delivery's archive. */
export const isGrouped = (shape: Shape, files: number): boolean =>
  shape.kind === 'files' && shape.grouping !== 'separate' && files > (deliveryKindOf(shape) ? 0 : 1);

/** Until its type is known, a file has the fields that every object has. */
export const choiceOfFile = ({ mimeType }: Typed, isPage: boolean): ModelChoice =>
  isPage ? { model: 'Page' } : { mediaType: mimeType };

export const arePages = (shape: Shape, files: number): boolean =>
  isGrouped(shape, files) && shape.grouping === 'Book';

const choicesOfFiles = (shape: Shape, items: Typed[]): ModelChoice[] =>
  [...new Set(items.map(({ mimeType }) => mimeType))].map((mimeType) =>
    choiceOfFile({ mimeType }, arePages(shape, items.length)),
  );

/** The models that the deposit's own description is for. */
export function sharedChoicesOf(shape: Shape, items: Typed[]): ModelChoice[] {
  if (isGrouped(shape, items.length)) return [{ model: groupModelOf(shape) }];
  if (shape.kind !== 'files' && shape.kind !== 'sheet') return [{ model: shape.kind }];
  return items.length > 0 ? choicesOfFiles(shape, items) : [{}];
}

/** The fields of any of these models, as far as they have been read. */
export function fieldsOf(choices: ModelChoice[]): ModelField[] {
  const read = (choice: ModelChoice) => queryClient.getQueryData(declarationQuery(choice).queryKey);
  const fields = new Map<string, ModelField>();
  for (const declaration of choices.flatMap((choice) => read(choice) ?? read({}) ?? []))
    for (const field of declaration.items) {
      const known = fields.get(field.id) ?? { ...field, model: declaration.model };
      fields.set(field.id, {
        ...known,
        required: known.required || field.required,
        common: known.common || field.common,
      });
    }
  return [...fields.values()];
}

/** `fieldsOf`, as a query. While a model is being read, the form keeps the fields that all have. */
export function useFields(choices: ModelChoice[]) {
  const distinct = new Map([{}, ...choices].map((choice) => [JSON.stringify(choice), choice]));
  const queries = useQueries({ queries: [...distinct.values()].map(declarationQuery) });
  const failed = queries.filter(({ error }) => error);
  return {
    data: queries.some(({ data }) => data) ? fieldsOf(choices) : undefined,
    error: failed[0]?.error ?? null,
    isRefetchError: false,
    refetch: () => Promise.all(failed.map(({ refetch }) => refetch())),
  };
}

/** Reads all that `fieldsOf` needs for a deposit. */
export async function readModels(shape: Shape, items: Typed[]): Promise<void> {
  const choices = [
    ...sharedChoicesOf(shape, items),
    ...(shape.kind === 'files' ? choicesOfFiles(shape, items) : []),
  ];
  await Promise.all(choices.map((choice) => queryClient.query(declarationQuery(choice))));
}
