import { useQuery } from '@tanstack/react-query';
import { applyEdits, modify } from 'jsonc-parser';
import type { ReactNode } from 'react';
import { read, send } from '../api/client';
import { useChange } from '../api/queries';
import { checkForm } from '../describe/check-form';
import { RecordFields } from '../describe/record-fields';
import { changesOf, formOf, type RecordForm } from '../describe/record-form';
import { Form, useValues } from '../parts/fields';
import { Loaded, Outcome } from '../parts/notices';
import { datastreamUrl, objectUrl } from '../site';
import { useUnsavedWarning } from './editing';

interface Props {
  pid: string;
  isPhysical: boolean;
  /** Otherwise it is described in XML, and saving makes its JSON-LD record. */
  hasRecord: boolean;
}

interface Save {
  before: RecordForm;
  form: RecordForm;
  /** The record to put the changed fields in; by default the latest. */
  base?: Awaited<ReturnType<typeof load>>;
}

async function load(pid: string) {
  const response = await read(objectUrl(pid, 'metadata/json-ld'));
  const text = await response.text();
  return {
    text,
    record: JSON.parse(text) as Record<string, unknown>,
    tag: response.headers.get('ETag') ?? '',
  };
}

export function EditDescription({ pid, isPhysical, hasRecord }: Props) {
  const query = useQuery({ queryKey: ['record', pid], queryFn: () => load(pid) });
  const save = useChange(async ({ before, form, base }: Save) => {
    checkForm(form, before);
    const { text, record, tag } = base ?? (await load(pid));
    // Edits to the text, as parsing and writing it again would round long numbers.
    const edited = changesOf(record, before, form).reduce(
      (json, [key, value]) => applyEdits(json, modify(json, [key], value, {})),
      text,
    );
    const headers: Record<string, string> = hasRecord
      ? { 'If-Match': tag }
      : base
        ? { 'If-None-Match': '*' }
        : {};
    const query = new URLSearchParams({ message: 'Changed the description', state: 'Active' });
    await send(
      new Request(`${datastreamUrl(pid, 'JSON-LD')}?${query}`, { method: 'PUT', headers, body: edited }),
    );
  });
  return (
    <Loaded query={query}>
      {(base) => {
        const before = formOf(base.record);
        return (
          <Fields
            key={base.tag}
            before={before}
            isPhysical={isPhysical}
            action={save}
            onSubmit={(form) => save.mutate({ before, form, base })}
          >
            {(form) => (
              <Outcome of={save} done="The description is saved.">
                <button type="button" onClick={() => save.mutate({ before, form })}>
                  Save the fields that I changed
                </button>
              </Outcome>
            )}
          </Fields>
        );
      }}
    </Loaded>
  );
}

interface FieldsProps {
  before: RecordForm;
  isPhysical: boolean;
  action: { isPending: boolean };
  onSubmit: (form: RecordForm) => void;
  children: (form: RecordForm) => ReactNode;
}

function Fields({ before, isPhysical, action, onSubmit, children }: FieldsProps) {
  const [form, change] = useValues(before);
  useUnsavedWarning(before, form);
  return (
    <Form action={action} onSubmit={() => onSubmit(form)}>
      <section className="panel">
        <RecordFields form={form} onChange={change} isPhysical={isPhysical} />
      </section>
      {children(form)}
      <button className="primary">Save</button>
    </Form>
  );
}
