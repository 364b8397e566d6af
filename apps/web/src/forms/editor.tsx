import { useMutation, useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { type FieldValues, useWatch } from 'react-hook-form';
import { demandSession } from '../api/client';
import { codeOf, Problem } from '../api/problem';
import { useChange } from '../api/queries';
import { t } from '../language/messages';
import { Button } from '../parts/buttons';
import { Failure, Loaded, Success } from '../parts/notices';
import { useUnsaved } from '../parts/unsaved';
import { type Fault, useCheckedForm } from './form';
import { differ, isSame } from './values';

/** One part of an object that is edited in a form and saved as a whole, such as its description or its access. */
export interface Part<Stored, Values> {
  load: () => Promise<Stored>;
  valuesOf: (stored: Stored) => Values;
  check: (values: Values, before: Values) => Fault[];
  /** `before` is what the form began with, and `latest` what is stored now. */
  write: (values: Values, before: Values, latest: Stored) => Promise<unknown>;
}

/** Reads a part afresh each time that its form opens. From then on the form keeps what it has. */
export function WithPart<Stored>({
  name,
  load,
  children,
}: {
  name: string;
  load: () => Promise<Stored>;
  children: (first: Stored) => ReactNode;
}) {
  return (
    <Loaded query={useQuery({ queryKey: ['editing', name], queryFn: load, gcTime: 0, staleTime: 'static' })}>
      {children}
    </Loaded>
  );
}

export interface Save<Stored, Values> {
  values: Values;
  /** Saves in spite of someone else's change. */
  insists?: boolean;
  /** Gets what is stored now. False leaves everything as it is. */
  confirm?: (latest: Stored) => Promise<boolean>;
  /** A further step, such as publishing. It gets what was saved. */
  afterwards?: (saved: Stored) => Promise<unknown>;
}

/** The form of a part. An ETag changes with any part of an object, but only a change to this one is a conflict. */
export function useEditor<Stored, Values extends FieldValues>(part: Part<Stored, Values>, first: Stored) {
  const [before, setBefore] = useState(() => part.valuesOf(first));
  const form = useCheckedForm(before, (values) => part.check(values, before));
  const isChanged = differ(useWatch({ control: form.control }), before);
  useUnsaved(isChanged);

  /** Shows what is stored, except in the fields that were typed in since `sent`. */
  const adopt = (stored: Values, sent: Values) => {
    const now = form.getValues();
    const typedSince = Object.entries(now).filter(([name, value]) => !isSame(value, sent[name]));
    setBefore(stored);
    form.reset({ ...stored, ...Object.fromEntries(typedSince) });
  };
  const save = useChange(async ({ values, insists, confirm, afterwards }: Save<Stored, Values>) => {
    await demandSession();
    const latest = await part.load();
    const theirs = part.valuesOf(latest);
    // What is stored can be these very values, from a save whose answer was lost.
    const isStored = !differ(theirs, values);
    if (!insists && !isStored && differ(theirs, before)) throw new Problem({ code: 'precondition-failed' });
    if (confirm && !(await confirm(latest))) return false;
    if (!isStored) await part.write(values, before, latest);
    const saved = await part.load().catch((error: unknown) => {
      adopt(values, values);
      if (afterwards) throw error;
    });
    if (saved === undefined) return true;
    adopt(part.valuesOf(saved), values);
    await afterwards?.(saved);
    return true;
  });
  const drop = useMutation({
    mutationFn: async () => {
      adopt(part.valuesOf(await part.load()), form.getValues());
      save.reset();
    },
  });
  return { form, before, isChanged, save, drop };
}

/** The `value` of the submit button that saves in spite of a conflict. */
export const INSIST = 'insist';

interface OutcomeProps {
  editor: {
    isChanged: boolean;
    save: { error: Error | null; data: boolean | undefined };
    drop: { error: Error | null; isPending: boolean; mutate: () => void };
  };
  saved: string;
  /** The words of the button that saves in spite of a conflict. */
  insist?: string;
}

/** What came of a save. It belongs inside the form, whose present values its button sends. */
export function SaveOutcome({
  editor: { isChanged, save, drop },
  saved,
  insist = t('editor.insist'),
}: OutcomeProps) {
  const isConflict = codeOf(save.error) === 'precondition-failed';
  return (
    <>
      <Failure error={drop.error ?? save.error}>
        {isConflict && (
          <>
            <button value={INSIST}>{insist}</button>
            <Button isBusy={drop.isPending} onClick={() => drop.mutate()}>
              {t('editor.drop')}
            </Button>
          </>
        )}
      </Failure>
      <Success>{save.data && (isChanged ? t('editor.changed-since') : saved)}</Success>
    </>
  );
}
