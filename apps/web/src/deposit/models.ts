// Which fields a deposit has follows from the models of what it will make.
import { useQueries } from '@tanstack/react-query';
import { queryClient } from '../api/queries';
import { declarationQuery, type ModelChoice } from '../describe/declarations';
import type { ModelField } from '../describe/record-fields';
import type { Item } from './upload-queue';
import type { DepositValues } from './values';

export type Shape = Pick<DepositValues, 'kind' | 'grouping'>;
type Typed = Pick<Item, 'mimeType'>;

/** Whether the files become one object. A single file is an object by itself, as the choice is then not shown. */
export const isGrouped = ({ kind, grouping }: Shape, files: number): boolean =>
  kind === 'files' && grouping !== 'separate' && files > 1;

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
  if (isGrouped(shape, items.length)) return [{ model: shape.grouping }];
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
