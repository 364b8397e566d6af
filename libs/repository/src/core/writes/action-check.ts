import {
  actionsAfter,
  actionsBefore,
  because,
  curates,
  isDraft,
  openAgreementOf,
  ownHomeOf,
  ScriniumError,
  type Standing,
} from '@scrinium/model';
import type { ObjectView } from '../access/object-view.js';
import { type Find, remembering } from '../access/standing.js';
import type { UnitOfWork } from './unit-of-work.js';

/** Finds objects as they will be once the unit is committed. */
export function findingIn({ drafts }: UnitOfWork, find: Find): Find {
  return remembering((pid) => {
    const draft = drafts.get(pid);
    return draft ? Promise.resolve(draft.preview()) : find(pid);
  });
}

/** Holds one draft to the caller's actions. `before` is undefined for a new object. */
export function demandActions(before: ObjectView | undefined, after: ObjectView): void {
  if (before) for (const action of actionsBefore(before, after)) before.demand(action);
  for (const action of actionsAfter(before, after)) after.demand(action);
  const isPublishedHere =
    !isDraft(after) && (!before || isDraft(before) || before.object.record.home !== after.object.record.home);
  const home = ownHomeOf(after);
  if (home && isPublishedHere && !curates(after.viewer, home)) demandAgreed(after);
}

export function demandAgreed(standing: Standing): void {
  if (openAgreementOf(standing) === undefined) return;
  throw new ScriniumError(
    'invalid-request',
    `${standing.object.record.home ?? ''} has an agreement. Read it, and send "agreed": true.`,
    because('agreement-needed'),
  );
}
