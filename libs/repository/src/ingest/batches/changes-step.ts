import {
  type Account,
  type BatchChange,
  type FieldChange,
  isPropertyChange,
  type PropertyChange,
  type Rights,
} from '@scrinium/model';
import type { Access } from '../../core/access/access.js';
import { invalidMember, type Membership } from '../../core/members/membership.js';
import type { Fields } from '../../core/objects/fields.js';
import { type Properties, type PropertyChanges, rightsOf } from '../../core/objects/properties.js';
import type { Edit } from '../../core/writes/edit.js';
import type { Editor, LockSet } from '../../core/writes/editor.js';
import { type BatchStep, mergedLocks } from './step.js';

export interface ChangesParts {
  access: Access;
  editor: Editor;
  fields: Fields;
  properties: Properties;
  membership: Membership;
}

type CollectionChange = Extract<PropertyChange, { field: 'collection' }>;

export const collectionOf = (change: CollectionChange): string =>
  change.op === 'add' ? change.value : change.where;

/** A Collection whose list the caller may change. A Container's members are its parts, and are changed on its own page. */
export async function demandCollection({ editor, membership }: ChangesParts, caller: Account, pid: string) {
  const { record } = (await editor.check({ caller, pid })).object;
  if (membership.containerKindOf(record) === 'lists') return record;
  throw invalidMember(`${pid} has the model ${record.model}. A batch adds only to Collections.`);
}

/** Applies a batch's changes to one object. */
export class ChangesStep implements BatchStep {
  readonly message: string;
  private readonly ofFields: FieldChange[] = [];
  private readonly ofCollections: CollectionChange[] = [];
  private readonly ofProperties: PropertyChanges = {};
  private rights: Rights | undefined;

  constructor(
    private readonly parts: ChangesParts,
    private readonly caller: Account,
    given: BatchChange[],
  ) {
    const changes = given.filter((change) => change.op !== 'ocr');
    this.message = `Changed ${[...new Set(changes.map(({ field }) => field))].join(', ')}`;
    for (const change of changes) {
      if (!isPropertyChange(change)) this.ofFields.push(change);
      else if (change.field === 'collection') this.ofCollections.push(change);
      else if (change.field !== 'rights') Object.assign(this.ofProperties, { [change.field]: change.value });
      else this.rights = typeof change.value === 'string' ? { access: change.value } : change.value;
    }
  }

  /** Anybody may list an object that they see in a Collection of theirs. */
  private get editsObjects(): boolean {
    return this.ofFields.length + Object.keys(this.ofProperties).length > 0 || this.rights !== undefined;
  }

  private get evenDeleted(): boolean {
    return this.ofProperties.state !== undefined;
  }

  async admit(pid: string): Promise<void> {
    const { caller, evenDeleted } = this;
    if (this.editsObjects) await this.parts.editor.check({ caller, pid }, { evenDeleted });
    else await this.parts.access.view(caller, pid);
  }

  async locksFor(pid: string): Promise<LockSet> {
    const own = await this.parts.properties.locksFor(pid, this.ofProperties);
    if (this.ofCollections.length === 0) return own;
    const { mayCloseCycle } = await this.parts.membership.locksFor([pid]);
    return mergedLocks([own, { pids: this.ofCollections.map(collectionOf), mayCloseCycle }]);
  }

  async apply(unit: Edit, pid: string): Promise<string[]> {
    const { fields, properties, membership } = this.parts;
    if (this.editsObjects) {
      const draft = await unit.draft(pid, this.evenDeleted);
      await fields.changeIn(draft, this.ofFields, false);
      if (this.rights) {
        const allow = this.rights.access === 'open' ? undefined : rightsOf({ object: draft.preview() }).allow;
        draft.setAccess({ allow, ...this.rights });
      }
      await properties.changeIn(unit, draft, this.ofProperties);
    }
    for (const change of this.ofCollections) {
      const holder = await demandCollection(this.parts, this.caller, collectionOf(change));
      if (change.op === 'add') await membership.join(unit, holder, [pid]);
      else await membership.leave(unit, holder.pid, pid);
    }
    return [];
  }
}
