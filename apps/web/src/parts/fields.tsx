import { type ComponentProps, type ReactNode, useId, useState } from 'react';

interface Labelled {
  label: string;
  hint?: string;
}
interface Valued extends Labelled {
  value: string;
  onChange: (value: string) => void;
}

function Field({
  label,
  hint,
  children,
}: Labelled & { children: (ids: { id: string; 'aria-describedby'?: string }) => ReactNode }) {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      {children({ id, 'aria-describedby': hint && `${id}-hint` })}
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

export function Input({
  label,
  hint,
  onChange,
  ...rest
}: Valued & Omit<ComponentProps<'input'>, 'onChange'>) {
  return (
    <Field label={label} hint={hint}>
      {(ids) => <input dir="auto" {...ids} {...rest} onChange={({ target }) => onChange(target.value)} />}
    </Field>
  );
}

export function TextArea({ label, hint, value, onChange }: Valued) {
  return (
    <Field label={label} hint={hint}>
      {(ids) => (
        <textarea
          {...ids}
          dir="auto"
          rows={4}
          value={value}
          onChange={({ target }) => onChange(target.value)}
        />
      )}
    </Field>
  );
}

/** A value that is none of the options is offered too, so that it is not lost. */
export function Select({
  label,
  hint,
  value,
  onChange,
  options,
}: Valued & { options: [value: string, name: string][] }) {
  const all = options.some(([one]) => one === value) ? options : [...options, [value, value]];
  return (
    <Field label={label} hint={hint}>
      {(ids) => (
        <select {...ids} value={value} onChange={({ target }) => onChange(target.value)}>
          {all.map(([one, name]) => (
            <option key={one} value={one}>
              {name}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

export function Check({
  label,
  checked,
  onChange,
}: {
  label: string;
  checked: boolean;
  onChange: (checked: boolean) => void;
}) {
  return (
    <label className="check">
      <input type="checkbox" checked={checked} onChange={({ target }) => onChange(target.checked)} /> {label}
    </label>
  );
}

export function Choice<T extends string>({
  label,
  value,
  onChange,
  options,
}: {
  label: string;
  value: T;
  onChange: (value: T) => void;
  options: [value: T, name: string, hint: string][];
}) {
  const name = useId();
  return (
    <div className="choice" role="radiogroup" aria-label={label}>
      {options.map(([one, title, hint]) => (
        <label key={one}>
          <input type="radio" name={name} checked={one === value} onChange={() => onChange(one)} />
          <span>
            <b>{title}</b> <small>{hint}</small>
          </span>
        </label>
      ))}
    </div>
  );
}

interface RowsProps<T> {
  noun: string;
  rows: T[];
  blank: T;
  onChange: (rows: T[]) => void;
  children: (row: T, change: (values: Partial<T>) => void) => ReactNode;
}

/** Fields that can be repeated. */
export function Rows<T>({ noun, rows, blank, onChange, children }: RowsProps<T>) {
  const [added, setAdded] = useState<number>();
  return (
    <div className="rows">
      {rows.map((row, at) => (
        <div
          className="row"
          key={at}
          role="group"
          aria-label={`${noun} ${at + 1}`}
          ref={at === added ? focusFirst : undefined}
        >
          {children(row, (values) => onChange(rows.with(at, { ...row, ...values })))}
          <button
            type="button"
            className="icon"
            aria-label={`Remove ${noun} ${at + 1}`}
            onClick={() => onChange(rows.toSpliced(at, 1))}
          >
            ×
          </button>
        </div>
      ))}
      <button
        type="button"
        className="plain"
        onClick={() => {
          setAdded(rows.length);
          onChange([...rows, blank]);
        }}
      >
        + Add {noun}
      </button>
    </div>
  );
}

function focusFirst(row: HTMLElement | null): void {
  row?.querySelector<HTMLElement>('input, textarea, select')?.focus();
}

/** It ignores a second press while the first is under way. */
export function Form({
  action,
  onSubmit,
  children,
}: {
  action: { isPending: boolean };
  onSubmit: () => void;
  children: ReactNode;
}) {
  return (
    <form
      aria-busy={action.isPending}
      onSubmit={(event) => {
        event.preventDefault();
        if (!action.isPending) onSubmit();
      }}
    >
      {children}
    </form>
  );
}

/** State for a form's values, which are changed a few at a time. */
export function useValues<T extends object>(initial: T): [T, (values: Partial<T>) => void] {
  const [values, setValues] = useState(initial);
  return [values, (changed) => setValues((old) => ({ ...old, ...changed }))];
}
