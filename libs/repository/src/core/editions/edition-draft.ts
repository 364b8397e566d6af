import { identifierInRelation, identifierInStatement, namesOnly } from '@scrinium/metadata';
import {
  changesTarget,
  isEditionLink,
  isEnclosure,
  isGuard,
  type ObjectRecord,
  pidToUri,
  type Relation,
  type StoredObject,
  targetOf,
} from '@scrinium/model';
import { Draft } from '../writes/draft.js';

/**
 * The copy of an object, without its datastreams and members. It is closed to all to whom the object is closed.
 * `pids` has the new PID of each object that is copied.
 */
export function draftOfCopy(object: StoredObject, pids: Map<string, string>, author: string): Draft {
  const { record } = object;
  const { label, model, state, owner, path, grants = [], depositRules, statements = [] } = record;
  const pid = pids.get(record.pid) ?? '';
  const draft = Draft.first({ pid, label: label === record.pid ? pid : label, model, state, owner }, author);
  draft.restoreAccess(object);
  draft.setHold(record.hold?.reason);
  draft.setHome(record.home);
  draft.setGrants(grants);
  draft.setAccessRequests(record.accessRequests === true);
  if (depositRules) draft.setDepositRules(depositRules);
  if (path !== undefined) draft.setPath(path);
  draft.setRelations(record.relations.flatMap((relation) => copyOf(relation, record, pids) ?? []));
  draft.setStatements(statements.filter((one) => !namesOnly(identifierInStatement(one), record.pid)));
  return draft;
}

function copyOf(relation: Relation, { pid }: ObjectRecord, pids: Map<string, string>): Relation | undefined {
  const copy = pids.get(targetOf(relation) ?? '');
  // A member joins the copy of its Container anew. Every other guard goes on guarding it.
  if (isGuard(relation)) return isEnclosure(relation) ? undefined : relation;
  if (isEditionLink(relation) || namesOnly(identifierInRelation(relation), pid)) return undefined;
  if (copy !== undefined) return { ...relation, object: pidToUri(copy) };
  return changesTarget(relation) ? undefined : relation;
}
