import { type Field, wordingIn } from '@scrinium/model';
import { queryOptions, useQuery } from '@tanstack/react-query';
import { api, body } from '../api/client';
import { Problem } from '../api/problem';
import { objectQuery, queryClient } from '../api/queries';
import { listText } from '../language/formats';
import { site } from '../site';

/** A model by its name, or the one that a file of this type gets. With neither, the base of all models. */
export interface ModelChoice {
  model?: string;
  mediaType?: string;
}

export interface Declaration {
  model: string;
  items: Field[];
}

/** Models change only when the server starts. */
export const declarationQuery = (choice: ModelChoice) =>
  queryOptions({
    queryKey: ['declaration', choice],
    queryFn: (): Promise<Declaration> => body(api.GET('/api/v1/fields', { params: { query: choice } })),
    staleTime: 'static',
    gcTime: Infinity,
  });

export const useDeclaration = (choice: ModelChoice = {}) => useQuery(declarationQuery(choice));

export const labelOf = ({ label }: Pick<Field, 'label'>): string => wordingIn(label, site.language);

/** The server names fields by their ids, or in English. */
export function withLabels(error: unknown, fields: Field[]): unknown {
  if (!(error instanceof Problem)) return error;
  const { parameters, fields: ids = [] } = error.facts;
  const labels = (wanted: unknown[]) => listText(fields.filter(({ id }) => wanted.includes(id)).map(labelOf));
  const field = labels([parameters?.field]);
  const all = labels(ids);
  return new Problem({
    ...error.facts,
    parameters: { ...parameters, ...(field && { field }), ...(all && { fields: all }) },
  });
}

/** For a write that publishes an object or submits it, which its required fields can stop. */
export async function namingRequired<T>(pid: string, write: Promise<T>): Promise<T> {
  try {
    return await write;
  } catch (error) {
    if (!(error instanceof Problem) || error.facts.cause !== 'field-required') throw error;
    const { model } = await queryClient.query(objectQuery(pid));
    throw withLabels(error, (await queryClient.query(declarationQuery({ model }))).items);
  }
}
