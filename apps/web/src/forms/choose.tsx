import { Field, type Option, Options } from './fields';

interface Props {
  label: string;
  value: string;
  options: Option[];
  onChange: (value: string) => void;
}

/** A list to choose from, outside a form. */
export function Choose({ label, value, onChange, options }: Props) {
  return (
    <Field label={label}>
      {(ids) => (
        <select {...ids} value={value} onChange={({ target }) => onChange(target.value)}>
          <Options value={value} options={options} />
        </select>
      )}
    </Field>
  );
}
