import { useEffect } from 'react';
import { useBlocker } from 'react-router';
import { Problem } from '../api/client';
import { useChange } from '../api/queries';
import { Outcome } from '../parts/notices';

const differ = (a: unknown, b: unknown): boolean => JSON.stringify(a) !== JSON.stringify(b);

/** Asks before a form is left whose values are not those that it began with. */
export function useUnsavedWarning(before: unknown, now: unknown): void {
  const isChanged = differ(before, now);
  useBlocker(() => isChanged && !confirm('Your changes here are not saved. Leave without them?'));
  useEffect(() => {
    const warn = (event: Event) => isChanged && event.preventDefault();
    addEventListener('beforeunload', warn);
    return () => removeEventListener('beforeunload', warn);
  }, [isChanged]);
}

/**
 * Saves one part of an object. An ETag changes with any part, but only a change to this one is a conflict,
 * and `outcome` then offers to replace it.
 */
export function usePartSave<Part extends { tag: string }, Value>(
  shown: Part | undefined,
  load: () => Promise<Part>,
  write: (value: Value, tag: string) => Promise<unknown>,
  done: string,
) {
  const change = useChange(async ({ value, insists }: { value: Value; insists?: boolean }) => {
    const latest = await load();
    if (shown && !insists && differ({ ...latest, tag: '' }, { ...shown, tag: '' }))
      throw new Problem({ code: 'precondition-failed', detail: 'Someone else changed this.' });
    await write(value, latest.tag);
  });
  const insist = () => change.variables && change.mutate({ ...change.variables, insists: true });
  return {
    isPending: change.isPending,
    submit: (value: Value) => change.mutate({ value }),
    outcome: (
      <Outcome of={change} done={done}>
        <button type="button" onClick={insist}>
          Replace theirs with mine
        </button>
      </Outcome>
    ),
  };
}
