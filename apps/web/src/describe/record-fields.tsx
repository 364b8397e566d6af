import type { Field } from '@scrinium/model';
import { useCallback, useEffect, useRef, useState } from 'react';
import { useController, useFormContext } from 'react-hook-form';
import { t } from '../language/messages';
import { FieldEditor } from './field-editor';
import { type FieldRows, filledIn } from './rows';

/** A field, with the model that declares it so. */
export type ModelField = Field & { model: string };

interface Props {
  /** Under which the `FieldRows` are in their form. A fault there, of any words, has the fields show theirs. */
  name: string;
  fields: ModelField[];
  /** The ids of the fields that are faulty while they are empty. */
  needed?: string[];
  /** Stands in while no title is typed. */
  titlePlaceholder?: string;
  titleHint?: string;
}

const FAULTY = '[aria-invalid=true], button[data-invalid], [data-invalid] :is(input, textarea)';

function lackIn(form: FieldRows, { id }: Field): string | undefined {
  if (filledIn(form[id]).length > 0) return undefined;
  return id === 'title' ? t('deposit.needs-title') : t('record.missing');
}

/** The fields of a declaration. Those that are common, required or filled in come first, and the rest on request. */
export function RecordFields({ name, fields, needed = [], titlePlaceholder, titleHint }: Props) {
  const { getValues } = useFormContext<Partial<Record<string, FieldRows>>>();
  const { field: control, fieldState } = useController<Partial<Record<string, FieldRows>>>({ name });
  const { value: form = {}, onChange, ref } = control;
  const [isOpen, setOpen] = useState(false);
  // A field stays where it is while it is typed in or emptied.
  const [raised, setRaised] = useState<string[]>([]);
  const filled = fields.filter(({ id }) => form[id]?.length && !raised.includes(id)).map(({ id }) => id);
  if (!isOpen && filled.length > 0) setRaised([...raised, ...filled]);
  const { first = [], rest = [] } = Object.groupBy(fields, ({ id, common, required }) =>
    common || required || raised.includes(id) ? 'first' : 'rest',
  );

  const box = useRef<HTMLDivElement>(null);
  // The form asks for the focus before the faults are drawn.
  const focus = useCallback(() => {
    setTimeout(() => box.current?.querySelector<HTMLElement>(FAULTY)?.focus());
  }, []);
  useEffect(() => ref({ focus }), [ref, focus]);

  const editorOf = (field: ModelField) => (
    <FieldEditor
      key={field.id}
      field={field}
      model={field.model}
      rows={form[field.id] ?? []}
      // As an event, or the values of a field named "target" would be taken for one.
      onChange={(rows) => onChange({ target: { value: { ...getValues(name), [field.id]: rows } } })}
      isChecked={fieldState.invalid}
      fault={needed.includes(field.id) ? lackIn(form, field) : undefined}
      {...(field.id === 'title' && { placeholder: titlePlaceholder, hint: titleHint })}
    />
  );
  return (
    <div ref={box} className="record">
      {first.map(editorOf)}
      {rest.length > 0 && (
        <button type="button" className="small" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
          {isOpen ? t('record.fewer') : t('record.more', { count: rest.length })}
        </button>
      )}
      {isOpen && rest.map(editorOf)}
    </div>
  );
}
