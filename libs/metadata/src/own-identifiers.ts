// The identifiers that name one object and no other, and that a new edition must therefore not take over.
import { editJson } from './exact-json.js';
import { listAt, setList } from './fields/nodes.js';
import { normalizeIdentifier } from './identifiers.js';
import { type Identifier, identifiersIn } from './record-values.js';

const KEY = 'rdam:P30004';

/** Whether it is a DOI, a Handle or this PID. */
export function namesOnly(identifier: Identifier | undefined, pid: string): boolean {
  const { scheme = '', value } = identifier ? normalizeIdentifier(identifier) : {};
  return value === pid || ['doi', 'hdl', 'handle'].includes(scheme.toLowerCase());
}

/** A record in JSON without them; the same bytes if it has none. */
export function withoutOwnIdentifiers(json: Buffer, pid: string): Promise<Buffer> {
  return editJson(json, (record) => {
    const all = listAt(record, KEY);
    const kept = all.filter((node) => !identifiersIn([node]).some((one) => namesOnly(one, pid)));
    if (kept.length < all.length) setList(record, KEY, kept);
  });
}
