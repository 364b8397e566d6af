// Inputs that suggest: from a field's vocabulary, from the repository, and from outside authorities.
import type { Field, FieldValue } from '@scrinium/model';
import { keepPreviousData, queryOptions, useQuery } from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import { api, body } from '../api/client';
import { Combobox } from '../forms/combobox';
import type { Ids } from '../forms/fields';
import { joined } from '../language/formats';
import { t } from '../language/messages';
import { useDebounced } from '../parts/debounce';
import { site } from '../site';

const MAX_QUERY_LENGTH = 200;
const LOCAL_PAUSE_MS = 100;
const AUTHORITY_PAUSE_MS = 400;
const UNLISTED_PAUSE_MS = 800;
const AUTHORITY_MIN_LENGTH = 3;

const queryIn = (text: string): string => text.trim().slice(0, MAX_QUERY_LENGTH).toWellFormed();

function readSuggestions(
  id: string,
  query: { model: string; q?: string; source?: 'local' | 'authority' },
  signal: AbortSignal,
) {
  const params = { path: { id }, query: { ...query, language: site.language } };
  return body(api.GET('/api/v1/fields/{id}/suggestions', { params, signal }));
}

interface InputProps extends Ids {
  label: string;
  placeholder?: string;
}

interface SuggestingProps extends InputProps {
  field: Field;
  model: string;
  value: string;
  /** What is looked for, where that is more than this input holds. */
  query?: string;
  onType: (text: string) => void;
  onChoose: (value: FieldValue) => void;
}

const suggestionsQuery = (id: string, model: string, source: 'local' | 'authority', q: string) =>
  queryOptions({
    queryKey: ['suggestions', model, id, source, q],
    queryFn: ({ signal }) => readSuggestions(id, { model, q, source }, signal),
    // An authority that did not answer is asked again.
    staleTime: ({ state }) => (state.data?.unavailable[0] ? 0 : 30_000),
  });

/** Authorities are asked by themselves, and their answers come last, so that a slow one holds up nothing. */
export function SuggestingInput({ field: { id }, field, model, query, onChoose, ...input }: SuggestingProps) {
  const [isOpen, setOpen] = useState(false);
  const typed = queryIn(query ?? input.value);
  const hasList = field.kind !== 'agent' && (field.vocabulary ?? field.terms) !== undefined;
  const isAsking = isOpen && (hasList || typed !== '');
  const local = useQuery({
    ...suggestionsQuery(id, model, 'local', useDebounced(typed, LOCAL_PAUSE_MS)),
    enabled: isAsking,
    placeholderData: keepPreviousData,
  });
  const paused = useDebounced(typed, AUTHORITY_PAUSE_MS);
  const asksOutside = isOpen && paused === typed && typed.length >= AUTHORITY_MIN_LENGTH;
  const outside = useQuery({ ...suggestionsQuery(id, model, 'authority', typed), enabled: asksOutside });
  const near = isAsking ? (local.data?.items ?? []) : [];
  const far = (outside.data?.items ?? []).filter(
    ({ value }) => !value.iri || !near.some((one) => one.value.iri === value.iri),
  );
  const isSlow =
    useDebounced(outside.isFetching ? typed : '', AUTHORITY_PAUSE_MS) !== '' && outside.isFetching;
  const status = local.error
    ? t('suggestions.failed')
    : (outside.error ?? outside.data?.unavailable[0])
      ? t('suggestions.authorities-failed')
      : isSlow
        ? t('suggestions.authorities-asked')
        : undefined;
  return (
    <Combobox
      {...input}
      options={[...near, ...far].map(({ value, label, hint, source }) => ({
        value,
        label,
        hint: joined(hint, source === 'repository' && t('suggestions.in-use')),
      }))}
      status={status}
      isOpen={isOpen}
      onOpen={setOpen}
      onChoose={({ value }) => onChoose(value)}
    />
  );
}

/** A field that lists a few of its vocabulary's terms, and offers only those. */
interface Narrowing {
  id: string;
  model: string;
}

const termsQuery = (id: string, query: { q?: string; code?: string }, narrowing?: Narrowing) =>
  queryOptions({
    queryKey: ['terms', id, query, narrowing],
    queryFn: async ({ signal }) => {
      if (narrowing) {
        const { items } = await readSuggestions(narrowing.id, { model: narrowing.model, q: query.q }, signal);
        return items.map(({ label, value, hint }) => ({ label, code: value.text ?? label, hint }));
      }
      const params = { path: { id }, query: { ...query, language: site.language } };
      const { items } = await body(api.GET('/api/v1/vocabularies/{id}/terms', { params, signal }));
      return items.map(({ text, code = text, hint }) => ({ label: text, code, hint }));
    },
    staleTime: 'static',
  });

/** The name of a code in the reader's language. Until that is known, and if there is none, it is the code. */
function useCodeName(vocabulary: string, code: string, isWanted = true): string {
  const enabled = isWanted && code !== '';
  return useQuery({ ...termsQuery(vocabulary, { code }), enabled }).data?.[0]?.label ?? code;
}

interface CodeProps extends InputProps {
  vocabulary: string;
  narrowing?: Narrowing;
  code: string;
  onChange: (code: string) => void;
}

/** Shows a name and holds its code, as for a language, a role or a licence. What names nothing is held as typed. */
export function CodeInput({ vocabulary, narrowing, code, onChange, ...input }: CodeProps) {
  const [isOpen, setOpen] = useState(false);
  const [draft, setDraft] = useState<{ text: string; chosen?: string }>();
  const typed = draft?.chosen === undefined ? draft?.text : undefined;
  const { data, error } = useQuery({
    ...termsQuery(vocabulary, { q: queryIn(typed ?? '') }, narrowing),
    enabled: isOpen || Boolean(typed),
    placeholderData: keepPreviousData,
  });
  // A name or a code that is typed in full counts as chosen.
  const meant = data?.find((term) =>
    [term.label, term.code].some((name) => name.toLowerCase() === typed?.trim().toLowerCase()),
  )?.code;
  useEffect(() => {
    if (meant !== undefined && code === typed && code !== meant) onChange(meant);
  }, [meant, typed, code, onChange]);
  // The draft gives way when the value is changed from outside.
  if (draft && ![draft.chosen, typed, meant].includes(code)) setDraft(undefined);
  const name = useCodeName(vocabulary, code, !draft);
  const hasPaused = useDebounced(typed ?? '', UNLISTED_PAUSE_MS) === typed;
  const isUnlisted = hasPaused && typed.trim() !== '' && data !== undefined && meant === undefined;
  return (
    <>
      <Combobox
        {...input}
        className="listed"
        value={draft?.text ?? name}
        options={data ?? []}
        status={error ? t('suggestions.failed') : undefined}
        isOpen={isOpen}
        onOpen={setOpen}
        onFocus={({ target }) => target.select()}
        onType={(text) => {
          setDraft({ text });
          onChange(text);
        }}
        onChoose={({ label, code }) => {
          setDraft({ text: label, chosen: code });
          onChange(code);
        }}
      />
      {isUnlisted && !input['aria-invalid'] && (
        <small className="warning" role="status">
          {t('suggestions.unlisted')}
        </small>
      )}
    </>
  );
}
