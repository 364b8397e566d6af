import { useEffect } from 'react';
import { useBlocker } from 'react-router';
import { t } from '../language/messages';
import { confirmed } from './confirm';

/** The forms on this page that hold something which is not saved. */
const changedForms = new Set<object>();
/** Each tells whether work is under way that outlives a page, but not the application. */
export const backgroundWork = new Set<() => boolean>();
let isLeaving = false;

export const hasUnsavedForms = (): boolean => changedForms.size > 0;
const isWorking = (): boolean => [...backgroundWork].some((isUnderWay) => isUnderWay());

addEventListener('beforeunload', (event) => {
  if (!isLeaving && (hasUnsavedForms() || isWorking())) event.preventDefault();
  isLeaving = false;
});

/** For when what they were about is gone. */
export const forgetUnsavedForms = (): void => changedForms.clear();

export function useUnsaved(isChanged: boolean): void {
  useEffect(() => {
    if (!isChanged) return;
    const form = {};
    changedForms.add(form);
    return () => void changedForms.delete(form);
  }, [isChanged]);
}

function confirmLoss(isWorkLost = false): Promise<boolean> {
  return confirmed({
    title: t('unsaved.title'),
    consequences: [isWorkLost ? t('unsaved.work') : t('unsaved.text')],
    action: t('unsaved.leave'),
    isDanger: true,
  });
}

/** Asks before the application loads itself anew, so that the browser need not. */
export async function mayLeave(): Promise<boolean> {
  if (!hasUnsavedForms() && !isWorking()) return true;
  isLeaving = await confirmLoss(!hasUnsavedForms());
  return isLeaving;
}

/** For the layout: asks before a link or Back leaves a form that is not saved. */
export function useLeaveWarning(): void {
  const blocker = useBlocker(
    ({ currentLocation, nextLocation }) =>
      hasUnsavedForms() && currentLocation.pathname !== nextLocation.pathname,
  );
  useEffect(() => {
    if (blocker.state === 'blocked')
      void confirmLoss().then((isYes) => (isYes ? blocker.proceed() : blocker.reset()));
  }, [blocker]);
}
