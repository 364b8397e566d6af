import type { ObjectRecord } from './object.js';
import { PREDICATES, targetOf } from './relation.js';

/** Of one work. */
export const MAX_EDITIONS = 200;

export const targetsOf = ({ relations }: Pick<ObjectRecord, 'relations'>, predicate: string): string[] =>
  relations.flatMap((one) => (one.predicate === predicate && targetOf(one)) || []);

/** Whether the later one says too that it follows the earlier. */
export const confirmsSuccession = (earlier: ObjectRecord, later: ObjectRecord): boolean =>
  targetsOf(later, PREDICATES.replaces).includes(earlier.pid);

/** Anybody can name any object as the successor of their own, so between two owners it takes the word of both. */
export function isSucceededBy(earlier: ObjectRecord, later: ObjectRecord): boolean {
  return (
    targetsOf(earlier, PREDICATES.hasSuccessor).includes(later.pid) &&
    (earlier.owner === later.owner || confirmsSuccession(earlier, later))
  );
}

/** Each after those that it succeeds. In a fork or a cycle, the one that was created first comes first. */
export function inEditionOrder<T extends { record: ObjectRecord }>(editions: T[]): T[] {
  const waiting = editions.toSorted(
    ({ record: a }, { record: b }) => a.created.localeCompare(b.created) || a.pid.localeCompare(b.pid),
  );
  const predecessors = new Map(waiting.map(({ record }) => [record.pid, new Set<string>()]));
  for (const { record } of waiting)
    for (const pid of targetsOf(record, PREDICATES.hasSuccessor))
      if (pid !== record.pid) predecessors.get(pid)?.add(record.pid);
  const ordered: T[] = [];
  while (waiting.length > 0) {
    const ready = waiting.findIndex(({ record }) => predecessors.get(record.pid)?.size === 0);
    for (const next of waiting.splice(Math.max(ready, 0), 1)) {
      ordered.push(next);
      for (const earlier of predecessors.values()) earlier.delete(next.record.pid);
    }
  }
  return ordered;
}
