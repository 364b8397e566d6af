import { useEffect } from 'react';
import { useBlocker } from 'react-router';
import { Problem } from '../api/client';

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

/** An ETag changes with any part of the object, but only a change to this part is a conflict. Without `shown`, none is. */
export function tagToSave<T extends { tag: string }>(latest: T, shown: T | undefined): string {
  if (shown && differ({ ...latest, tag: '' }, { ...shown, tag: '' }))
    throw new Problem({ code: 'precondition-failed', detail: 'Someone else changed this.' });
  return latest.tag;
}
