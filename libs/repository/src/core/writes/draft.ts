import { isDeepStrictEqual } from 'node:util';
import { parseRightsXml } from '@scrinium/metadata';
import {
  clock,
  type Datastream,
  type DepositRules,
  findDatastream,
  hexOf,
  labelAfter,
  newRecord,
  type ObjectRecord,
  type Origin,
  type Properties,
  type RegistrationType,
  type Relation,
  type ReviewAction,
  reviewAfter,
  type Rights,
  rightsFromRules,
  type RoleGrant,
  type Rule,
  rulesFromRights,
  serializeObjectRecord,
  type Stamp,
  stamped,
  type State,
  type Statement,
  type StoredObject,
  type Tombstone,
  tombstoneOf,
  withOcrInStep,
  withReviewEnded,
} from '@scrinium/model';
import type { Inventory, NewVersion, Source, Version } from '@scrinium/ocfl';
import { objectId } from '../../platform/ids.js';
import { versionInfo } from '../archive/archive.js';
import { STORED_LIMITS } from '../archive/loader.js';
import { arrivalLog } from '../archive/object-log.js';
import { filesOf, type NewDatastream, rightsDatastream } from './stored-form.js';

/** Gives the versions that a new object had elsewhere, and the record of the last. */
export type History = (properties: Properties) => { versions: Version[]; record: ObjectRecord };

/** The next version of an object, while it is being put together. It changes only through these verbs. */
export class Draft {
  /** For a new object's log. */
  origin: Origin | undefined;
  /** Whether a new object has no title, and gets its PID as its label. */
  isLabelledByPid = false;
  private history: History | undefined;
  private isTouched = false;
  private restoredRules: StoredObject['rules'] | undefined;
  private readonly sources = new Map<string, Source>();

  private constructor(
    private current: ObjectRecord,
    readonly before: StoredObject | undefined,
    readonly inventory: Inventory | undefined,
    readonly stamp: Stamp,
  ) {}

  static first(
    { label, ...properties }: Omit<Properties, 'label'> & { label: string | undefined },
    author: string,
  ): Draft {
    const stamp = { author, time: clock.timestamp() };
    const draft = new Draft(
      newRecord({ ...properties, label: label ?? '' }, stamp),
      undefined,
      undefined,
      stamp,
    );
    draft.isLabelledByPid = label === undefined;
    return draft;
  }

  static after(before: StoredObject, inventory: Inventory, author: string): Draft {
    return new Draft(before.record, before, inventory, { author, time: timeAfter(before.record) });
  }

  static tombstone(record: ObjectRecord, author: string): Draft {
    const stamp = { author, time: clock.timestamp() };
    return new Draft(tombstoneOf(record, stamp), undefined, undefined, stamp);
  }

  /** With the changes so far. Later ones make a new record, and leave this one as it is. */
  get record(): ObjectRecord {
    return this.current;
  }

  get isChanged(): boolean {
    return (
      !this.before ||
      this.isTouched ||
      serializeObjectRecord(this.current) !== serializeObjectRecord(this.before.record)
    );
  }

  /** Gives a new object its PID. */
  identify(pid: string): void {
    this.change({ pid, label: this.isLabelledByPid ? pid : this.current.label });
  }

  /** Makes a version even if nothing in its record changes. */
  touch(): void {
    this.isTouched = true;
  }

  setLabel(label: string): void {
    this.change({ label });
  }

  /** Call when the record that describes it has been written, with the titles of the old record and the new. */
  describe(titleBefore: string | undefined, title: string | undefined): void {
    this.setLabel(labelAfter(this.current, titleBefore, title));
  }

  setState(state: State): void {
    this.change({ state });
  }

  setOwner(owner: string): void {
    this.change({ owner });
  }

  setPath(path: string): void {
    this.change({ path });
  }

  setModel(model: string): void {
    this.change({ model });
  }

  /** The only way in which an object becomes private, or ceases to be. */
  setAccess(rights: Rights): void {
    this.change({ private: rights.access === 'private' || undefined, readersFrom: undefined });
    this.setRights(rulesFromRights(rights));
  }

  /** Rules that mean what it has already change nothing, so that XML from elsewhere is not rewritten. */
  setRights(rules: Rule[]): void {
    const old = this.rules;
    if (old !== 'unreadable' && isDeepStrictEqual(rightsFromRules(old), rightsFromRules(rules))) return;
    if (rules.length === 0) this.remove('RIGHTS');
    else this.put(rightsDatastream(rules));
  }

  setHome(home: string | undefined): void {
    // What was agreed to was the old home's text. Earlier versions keep it.
    if (home !== this.current.home) this.change({ home, agreed: undefined });
  }

  /** For an undo: the home of an earlier version, with what was agreed to there. */
  restoreHome(home: string | undefined, agreed: ObjectRecord['agreed']): void {
    this.change({ home, agreed });
  }

  /** For an undo: the rights of an earlier version, to the byte. */
  restoreAccess({ record, rules }: StoredObject): void {
    const rights = findDatastream(record, 'RIGHTS');
    this.change({ private: record.private, readersFrom: record.readersFrom });
    this.restoredRules = rules;
    if (rights) this.set(rights);
    else this.remove('RIGHTS');
  }

  setGrants(grants: readonly RoleGrant[]): void {
    this.change({ grants: grants.length > 0 ? grants : undefined });
  }

  setDepositRules(rules: DepositRules): void {
    const asksAnything = rules.review || rules.agreement !== undefined || rules.identifiers !== undefined;
    this.change({ depositRules: asksAnything ? rules : undefined });
  }

  setAccessRequests(areTaken: boolean): void {
    this.change({ accessRequests: areTaken || undefined });
  }

  agreeTo(text: string): void {
    if (this.current.agreed?.text !== text)
      this.change({ agreed: { text, by: this.stamp.author, time: this.stamp.time } });
  }

  addReviewStep(action: ReviewAction, note: string | undefined): void {
    const { author: by, time } = this.stamp;
    this.change({ review: reviewAfter(this.current, { action, by, time, note }) });
  }

  /** Without a reason, it lifts the hold. */
  setHold(reason: string | undefined): void {
    if (reason === this.current.hold?.reason) return;
    this.change({
      hold: reason === undefined ? undefined : { reason, by: this.stamp.author, time: this.stamp.time },
    });
  }

  /** It comes first, before any that the object has brought from another repository. */
  reserve(type: RegistrationType, value: string): void {
    const { registrations = [] } = this.current;
    this.change({ registrations: [{ type, value, reserved: this.stamp.time }, ...registrations] });
  }

  /** For good: no verb takes it back. */
  register(value: string): void {
    const registrations = this.current.registrations?.map((one) =>
      one.value === value ? { ...one, registered: one.registered ?? this.stamp.time } : one,
    );
    this.change({ registrations });
  }

  setTombstone(tombstone: Tombstone): void {
    this.change({ tombstone: Object.values(tombstone).some(Boolean) ? tombstone : undefined });
  }

  /** For a copy that lacks the object's latest versions: takes from the index's record what was given for good. */
  restoreRegistrations({ registrations, tombstone }: ObjectRecord): void {
    this.change({ registrations, tombstone });
  }

  markInHiddenContainer(): void {
    this.change({ inHiddenContainer: true });
  }

  /** For a copy that lacks the object's latest versions: takes from the index's record who may do what. */
  restoreSharing({
    private: isPrivate,
    hold,
    home,
    grants,
    depositRules,
    inHiddenContainer,
  }: ObjectRecord): void {
    this.change({ private: isPrivate, hold, home, grants, depositRules, inHiddenContainer });
  }

  setRelations(relations: readonly Relation[]): void {
    this.change({ relations });
  }

  setStatements(statements: readonly Statement[]): void {
    this.change({ statements: statements.length > 0 ? statements : undefined });
  }

  setRequest(request: ObjectRecord['request']): void {
    this.change({ request });
  }

  /** For a new object. The history is asked for at the commit, when the PID and the model are known. */
  importHistory(history: History): void {
    this.history = history;
  }

  /** The bytes that this draft brings under a digest, if it does. */
  sourceOf(digest: string): Source | undefined {
    return this.sources.get(hexOf(digest));
  }

  /** The rules in its RIGHTS, with the changes so far. */
  get rules(): StoredObject['rules'] {
    const digest = findDatastream(this.current, 'RIGHTS')?.digest;
    if (digest === undefined) return [];
    const bytes = this.sourceOf(digest);
    return Buffer.isBuffer(bytes)
      ? parseRightsXml(bytes, STORED_LIMITS)
      : (this.restoredRules ?? this.before?.rules ?? 'unreadable');
  }

  /** As the policy would meet it, if it were stored now. */
  preview(): StoredObject {
    const record = stamped(this.current, this.before?.record, this.stamp, () => false);
    return { record, version: (this.before?.version ?? 0) + 1, rules: this.rules, paths: {} };
  }

  /** Whether no version of the object has its bytes yet. */
  isNew({ digest }: Pick<Datastream, 'digest'>): boolean {
    return digest !== undefined && !this.inventory?.manifest[hexOf(digest)];
  }

  put({ content, ...facts }: NewDatastream): void {
    const old = findDatastream(this.current, facts.id);
    const digest = content && `sha512:${content.digest}`;
    const checksums = new Set([
      ...((old?.digest === digest && old?.checksums) || []),
      ...(facts.checksums ?? []),
    ]);
    if (content?.source) this.sources.set(content.digest, content.source);
    this.set({
      ...facts,
      digest,
      checksums: checksums.size > 0 ? [...checksums] : undefined,
      label: facts.label ?? old?.label ?? '',
      state: facts.state ?? old?.state ?? 'Active',
      fedora: facts.fedora ?? (old?.digest === digest && old?.url === facts.url ? old?.fedora : undefined),
      path: facts.path ?? (old?.digest === digest ? old?.path : undefined),
      // The old name would be wrong for other bytes.
      filename: facts.filename ?? (old?.digest === digest ? old?.filename : undefined),
    });
  }

  /** Sets a datastream's facts. Its bytes must be in the object or in this draft. */
  set(facts: Omit<Datastream, 'created' | 'lastModified' | 'lastModifiedBy'>): void {
    const old = findDatastream(this.current, facts.id);
    const stamps = {
      created: old?.created ?? this.stamp.time,
      lastModified: this.stamp.time,
      lastModifiedBy: this.stamp.author,
    };
    const next = { ...facts, ...stamps };
    if (old && isDeepStrictEqual(defined({ ...old, ...stamps }), defined(next))) return;
    const { datastreams } = this.current;
    this.change({
      datastreams: old ? datastreams.with(datastreams.indexOf(old), next) : [...datastreams, next],
    });
  }

  remove(id: string): void {
    this.change({ datastreams: this.current.datastreams.filter((datastream) => datastream.id !== id) });
  }

  /** Ends the draft. Its record is then the one that is stored. */
  toVersion(message: string): NewVersion {
    const earlier = this.history?.(this.current);
    if (earlier) this.continueFrom(earlier.record);
    const { author, time } = this.stamp;
    this.current = stamped(
      withReviewEnded(withOcrInStep(this.current), this.stamp),
      this.before?.record,
      this.stamp,
      (digest) => this.isNew({ digest }),
    );
    const info = versionInfo(author, time, message);
    return {
      id: objectId(this.current.pid),
      previous: this.inventory,
      files: filesOf(this.current, this.sources),
      info,
      logs: this.origin && arrivalLog(this.origin, info, (earlier?.versions.length ?? 0) + 1),
      earlier: earlier?.versions,
    };
  }

  /** The object, and each datastream that its history has too, keep their times. */
  private continueFrom(last: ObjectRecord): void {
    const sameIn = (one: Datastream) =>
      last.datastreams.find(({ id, digest }) => id === one.id && digest === one.digest);
    this.change({
      created: last.created < this.stamp.time ? last.created : this.stamp.time,
      earlierBytes: last.earlierBytes,
      datastreams: this.current.datastreams.map((one) => sameIn(one) ?? one),
    });
  }

  private change(changes: Partial<ObjectRecord>): void {
    this.current = { ...this.current, ...changes };
  }
}

/** Always later than the last version, so that a time names one version. */
export function timeAfter({ lastModified }: ObjectRecord): string {
  return new Date(Math.max(clock.now(), Date.parse(lastModified) + 1)).toISOString();
}

function defined(facts: Partial<Datastream>): object {
  return Object.fromEntries(Object.entries<unknown>(facts).filter(([, value]) => value !== undefined));
}
