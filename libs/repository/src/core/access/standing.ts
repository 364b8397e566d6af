import {
  type Guard,
  type Home,
  isEnclosure,
  isGuard,
  recordsAround,
  type Standing,
  type StoredObject,
  targetOf,
} from '@scrinium/model';

export type Find = (pid: string) => Promise<StoredObject | undefined>;

/** Gathers the objects that have a say about this one. */
export async function standingOf(object: StoredObject, find: Find): Promise<Standing> {
  const standing: Standing = { object, guards: await guardsOf(object, find), homes: [] };
  for (const { home: pid } of recordsAround(standing)) {
    if (pid === undefined || standing.homes.some((known) => known.pid === pid)) continue;
    const home = await homeAt(pid, find);
    if (home.line.length > 0 || home.isBroken) standing.homes.push(home);
  }
  return standing;
}

/** Many objects of a list share their home. */
export function remembering(find: Find): Find {
  const found = new Map<string, ReturnType<Find>>();
  return (pid) => {
    const known = found.get(pid) ?? find(pid);
    found.set(pid, known);
    return known;
  };
}

async function guardsOf(start: StoredObject, find: Find): Promise<Guard[]> {
  // The loop also visits the guards that it adds.
  const guards: Guard[] = [{ encloses: true, object: start }];
  const seen = new Set<string>();
  for (const guard of guards) {
    for (const relation of guard.object?.record.relations.filter(isGuard) ?? []) {
      const encloses = guard.encloses && isEnclosure(relation);
      const target = targetOf(relation);
      const key = `${String(encloses)} ${relation.object}`;
      if (seen.has(key)) continue;
      seen.add(key);
      guards.push({ encloses, object: target === undefined ? undefined : await find(target) });
    }
  }
  return guards.slice(1);
}

/** A Collection that is purged is a home no more. */
async function homeAt(pid: string, find: Find): Promise<Home> {
  const line: StoredObject[] = [];
  for (
    let next: string | undefined = pid;
    next !== undefined && !line.some(({ record }) => record.pid === next);
  ) {
    const home: StoredObject | undefined = await find(next);
    if (!home) return { pid, line, isBroken: true };
    if (home.record.purged) break;
    line.push(home);
    next = home.record.home;
  }
  return { pid, line, isBroken: false };
}
