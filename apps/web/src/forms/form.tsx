import type { ReactNode, SubmitEvent } from 'react';
import {
  type DefaultValues,
  type FieldErrors,
  type FieldValues,
  FormProvider,
  type Path,
  set,
  useForm,
  type UseFormReturn,
} from 'react-hook-form';
import { t } from '../language/messages';

/** A field's name, and what is wrong with its value. */
export type Fault = [name: string, message: string];

/** The faults of a group of fields, under the group's name. */
export const under = (name: string, faults: Fault[]): Fault[] =>
  faults.map(([inner, message]) => [`${name}.${inner}`, message]);

export const faultIf = (isFaulty: unknown, name: string, message: string): Fault[] =>
  isFaulty ? [[name, message]] : [];

export const required = <T extends FieldValues>(values: T, ...names: (keyof T & string)[]): Fault[] =>
  names.flatMap((name) => faultIf(!String(values[name] ?? '').trim(), name, t('form.required')));

/** A form whose faults come from one function of all its values, so that fields which are not on the screen count too. */
export function useCheckedForm<T extends FieldValues>(
  initial: T,
  check: (values: T) => Fault[],
): UseFormReturn<T> {
  return useForm<T>({
    defaultValues: initial as DefaultValues<T>,
    resolver: (values) => {
      const faults = check(values);
      const errors: FieldErrors<T> = {};
      for (const [name, message] of faults.toReversed()) set(errors, name, { type: 'check', message });
      return faults.length > 0 ? { values: {}, errors } : { values, errors: {} };
    },
  });
}

interface Props<T extends FieldValues> {
  form: UseFormReturn<T>;
  isBusy: boolean;
  /** Gets the values that are on the screen, and the `value` of the button that was pressed. */
  onSubmit: (values: T, button: string) => void;
  onFaults?: (errors: FieldErrors<T>) => void;
  className?: string;
  children: ReactNode;
}

export function Form<T extends FieldValues>({
  form,
  isBusy,
  onSubmit,
  onFaults,
  className,
  children,
}: Props<T>) {
  const submit = (event: SubmitEvent<HTMLFormElement>) => {
    event.preventDefault();
    if (isBusy) return;
    // A date that is only partly typed has no value, and would pass for none.
    const partial = [...event.currentTarget.querySelectorAll('input')].find(
      ({ validity }) => validity.badInput,
    );
    const button = event.nativeEvent.submitter?.getAttribute('value') ?? '';
    if (partial)
      form.setError(partial.name as Path<T>, { message: t('form.incomplete') }, { shouldFocus: true });
    else void form.handleSubmit((values) => onSubmit(structuredClone(values), button), onFaults)();
  };
  return (
    <FormProvider {...form}>
      {/* The browser's own checks would speak its language, not the page's. */}
      <form noValidate className={className} onSubmit={submit}>
        {children}
      </form>
    </FormProvider>
  );
}
