import { useQuery } from '@tanstack/react-query';
import { useId } from 'react';
import { useFormContext, useWatch } from 'react-hook-form';
import { api, body, type Schemas } from '../api/client';
import { rich, t } from '../language/messages';
import { useDebounced } from '../parts/debounce';
import { Input } from './fields';

type Texts = Partial<Record<string, string>>;

/** The name of a person, a group or a unit. It offers those that are known, and warns of any other. */
export function PrincipalField({
  name,
  label,
  kind,
}: {
  name: string;
  label: string;
  kind: Schemas['Principal']['kind'];
}) {
  const listId = useId();
  const { setValue } = useFormContext<Texts>();
  const typed = (useWatch<Texts, string>({ name }) ?? '').trim();
  const q = useDebounced(typed.slice(0, 256));
  const { data, error } = useQuery({
    queryKey: ['principals', kind, q],
    queryFn: async () =>
      (await body(api.GET('/api/v1/principals', { params: { query: { kind, q } } }))).items,
  });
  const [best] = data ?? [];
  const isKnown = best?.name === typed;
  const suggestion = best && (
    <button type="button" className="plain" onClick={() => setValue(name, best.name, { shouldDirty: true })}>
      {best.name}
    </button>
  );
  const warning =
    typed !== '' &&
    typed === q &&
    !isKnown &&
    (error
      ? t('principal.unchecked')
      : data && (
          <>
            {t('principal.unknown', { name: typed })}{' '}
            {suggestion && rich('principal.suggestion', { suggestion })}
          </>
        ));
  return (
    <>
      <Input
        name={name}
        label={label}
        list={listId}
        autoCapitalize="none"
        autoComplete="off"
        hint={isKnown ? best.label : undefined}
        warning={warning}
      />
      <datalist id={listId}>
        {data?.map((one) => (
          <option key={one.name} value={one.name}>
            {one.label}
          </option>
        ))}
      </datalist>
    </>
  );
}
