import { type ComponentProps, type ReactNode, useId } from 'react';
import { useController, useFieldArray, useFormContext, useFormState } from 'react-hook-form';
import { t } from '../language/messages';

export type Option = [value: string, name: string];

interface Labelled {
  label: string;
  hint?: string;
  /** Shown like a fault, but it stops nothing. */
  warning?: ReactNode;
}
interface Named extends Labelled {
  name: string;
}
export interface Ids {
  id: string;
  'aria-describedby': string;
  'aria-invalid': boolean;
}

/** A control with its label and its notes. The fields below bind one to the form that they are in. */
export function Field({
  label,
  hint,
  warning,
  fault,
  isLabelHidden,
  children,
}: Labelled & { fault?: string; isLabelHidden?: boolean; children: (ids: Ids) => ReactNode }) {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id} className={isLabelHidden ? 'unseen' : undefined}>
        {label}
      </label>
      {children({ id, 'aria-describedby': `${id}-notes`, 'aria-invalid': fault !== undefined })}
      <div id={`${id}-notes`}>
        {fault && (
          <small className="wrong" role="alert">
            {fault}
          </small>
        )}
        {warning && (
          <small className="warning" role="status">
            {warning}
          </small>
        )}
        {hint && <small>{hint}</small>}
      </div>
    </div>
  );
}

function useText(name: string) {
  const { field, fieldState } = useController<Partial<Record<string, string>>>({ name });
  return { control: { ...field, value: field.value ?? '' }, fault: fieldState.error?.message };
}

export function Input({ name, label, hint, warning, ...rest }: Named & ComponentProps<'input'>) {
  const { control, fault } = useText(name);
  return (
    <Field {...{ label, hint, warning, fault }}>
      {(ids) => <input dir="auto" {...ids} {...control} {...rest} />}
    </Field>
  );
}

export function TextArea({
  name,
  rows = 4,
  maxLength,
  ...labels
}: Named & { rows?: number; maxLength?: number }) {
  const { control, fault } = useText(name);
  return (
    <Field {...labels} fault={fault}>
      {(ids) => <textarea dir="auto" rows={rows} maxLength={maxLength} {...ids} {...control} />}
    </Field>
  );
}

/** A value that is none of the options is offered too, so that it is not lost. */
export function Options({ options, value }: { options: Option[]; value: string }) {
  const all = options.some(([one]) => one === value) ? options : [...options, [value, value]];
  return all.map(([one, text]) => (
    <option key={one} value={one}>
      {text}
    </option>
  ));
}

export function Select({ name, options, ...labels }: Named & { options: Option[] }) {
  const { control, fault } = useText(name);
  return (
    <Field {...labels} fault={fault}>
      {(ids) => (
        <select {...ids} {...control}>
          <Options options={options} value={control.value} />
        </select>
      )}
    </Field>
  );
}

export function Check({ name, label, onChecked }: Named & { onChecked?: () => void }) {
  const {
    value = false,
    onChange,
    ...control
  } = useController<Partial<Record<string, boolean>>>({ name }).field;
  return (
    <label className="check">
      <input
        type="checkbox"
        {...control}
        checked={value}
        onChange={({ target }) => {
          onChange(target.checked);
          if (target.checked) onChecked?.();
        }}
      />{' '}
      {label}
    </label>
  );
}

export function Choice({
  name,
  label,
  options,
}: Named & { options: [value: string, title: string, hint: string][] }) {
  const { value, onChange } = useText(name).control;
  const group = useId();
  return (
    <div className="choice" role="radiogroup" aria-label={label}>
      {options.map(([one, title, hint]) => (
        <label key={one}>
          <input type="radio" name={group} checked={one === value} onChange={() => onChange(one)} />
          <span>
            <b>{title}</b> <small>{hint}</small>
          </span>
        </label>
      ))}
    </div>
  );
}

interface RowsProps {
  name: string;
  blank: object;
  /** What one row is, such as "Title". */
  noun: string;
  /** The button's words. */
  add: string;
  /** Gets the name under which a row's fields are. */
  children: (row: string, at: number) => ReactNode;
}

/** Fields that can be repeated. */
export function Rows({ name, blank, noun, add, children }: RowsProps) {
  const { fields, append, remove } = useFieldArray<Record<string, object[]>>({ name });
  const adder = useId();
  const fault = useFormContext().getFieldState(`${name}.root`, useFormState({ name })).error?.message;
  return (
    <div className="rows">
      {/* Keyed by place: a save renews the rows' ids, and must not take the focus from someone who types on. */}
      {fields.map((_, at) => (
        <div className="row" key={at} role="group" aria-label={`${noun} ${at + 1}`}>
          {children(`${name}.${at}`, at)}
          <button
            type="button"
            className="icon"
            aria-label={t('action.remove-named', { name: `${noun} ${at + 1}` })}
            onClick={() => {
              remove(at);
              document.getElementById(adder)?.focus();
            }}
          >
            ×
          </button>
        </div>
      ))}
      {fault && fields.length === 0 && (
        <p className="wrong" role="alert">
          {fault}
        </p>
      )}
      <button type="button" id={adder} className="plain" onClick={() => append(blank)}>
        + {add}
      </button>
    </div>
  );
}
