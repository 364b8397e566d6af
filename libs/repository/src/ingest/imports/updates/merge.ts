import { isDeepStrictEqual } from 'node:util';
import { RECORD_IDS } from '@scrinium/metadata';
import {
  type Datastream,
  type Declaration,
  findDatastream,
  isEnclosure,
  isGuard,
  type ObjectRecord,
  predicateName,
  type Relation,
  type Rights,
  type State,
  stateSchema,
  type StoredObject,
  targetOf,
} from '@scrinium/model';
import { rightsOf } from '../../../core/objects/properties.js';
import { narrower } from './narrower-rights.js';
import { datastreamPart, type Parts, partsOf, relationPart } from './parts.js';

/** What an object is to become. Its datastreams leave out RIGHTS. */
export interface Target extends Pick<
  ObjectRecord,
  'label' | 'state' | 'owner' | 'model' | 'relations' | 'datastreams'
> {
  /** The source's own to the byte, others, or none to leave them. */
  rights: 'theirs' | Rights | undefined;
}

export interface Sides {
  /** What imports wrote. */
  base: Parts;
  ours: StoredObject;
  theirs: StoredObject;
  /** Whether the source lacks content, so that what it does not give may still be there. */
  isIncomplete: boolean;
  isStored: (digest: string) => boolean;
}

type About = Pick<Declaration, 'respect' | 'subject'>;

const ACCESS: About = { respect: 'access' };

const isMoreOpen = (state: State, than: State) =>
  stateSchema.options.indexOf(state) < stateSchema.options.indexOf(than);

/** A three-way merge of an object with its source. A part that was edited here stays as it is. */
export class Merge {
  /** What the source has and the target has not, with the reasons. */
  readonly left: Declaration[] = [];
  readonly target: Target;
  private readonly ours: Parts;
  private readonly theirs: Parts;

  constructor(
    private readonly sides: Sides,
    private readonly mayOpen: boolean,
  ) {
    this.ours = partsOf(sides.ours.record);
    this.theirs = partsOf(sides.theirs.record);
    const ours = sides.ours.record;
    const theirs = sides.theirs.record;
    const property = <Name extends 'label' | 'state' | 'owner' | 'model'>(
      name: Name,
      about: About,
      opens: boolean,
    ) => {
      const isTaken = this.takes(name, about) && (!opens || this.allows(`Its ${name} is ${theirs[name]}`));
      return (isTaken ? theirs : ours)[name];
    };
    this.target = {
      label: property('label', { respect: 'description', subject: 'label' }, false),
      state: property('state', ACCESS, isMoreOpen(theirs.state, ours.state)),
      owner: property('owner', { respect: 'description', subject: 'owner' }, true),
      model: property('model', { respect: 'description', subject: 'model' }, false),
      relations: this.relations(),
      datastreams: this.datastreams(),
      rights: this.rights(),
    };
  }

  /** The label follows the title, so it belongs to a description that was edited here. */
  isEditedHere(part: string): boolean {
    if (part === 'label' && this.isEditedHere(datastreamPart('JSON-LD'))) return true;
    return this.ours.get(part) !== this.sides.base.get(part);
  }

  private takes(part: string, ...abouts: About[]): boolean {
    if (this.ours.get(part) === this.theirs.get(part)) return false;
    if (!this.isEditedHere(part)) return true;
    const reason = `Its ${part} has changed both here and at its source, and stays as it is here.`;
    if (this.theirs.get(part) !== this.sides.base.get(part))
      for (const about of abouts) this.left.push({ ...about, reason });
    return false;
  }

  private allows(what: string, abouts = [ACCESS]): boolean {
    const reason = `${what} at its source. That would open it here, which takes --may-open.`;
    if (!this.mayOpen) for (const about of abouts) this.left.push({ ...about, reason });
    return this.mayOpen;
  }

  private relations(): Relation[] {
    const mayGo = (one: Relation) => {
      const target = targetOf(one) ?? one.object;
      const membership: About[] = isEnclosure(one) ? [{ respect: 'members', subject: target }] : [];
      const what = `It has no ${predicateName(one.predicate)} ${target}`;
      return !isGuard(one) || this.allows(what, [ACCESS, ...membership]);
    };
    return [
      ...this.sides.ours.record.relations.filter((one) => !(this.takes(relationPart(one)) && mayGo(one))),
      ...this.sides.theirs.record.relations.filter((one) => this.takes(relationPart(one))),
    ];
  }

  private datastreams(): Datastream[] {
    const { ours, theirs } = this.sides;
    const ids = new Set([...ours.record.datastreams, ...theirs.record.datastreams].map(({ id }) => id));
    ids.delete('RIGHTS');
    return [...ids].flatMap(
      (id) => this.datastream(id, findDatastream(ours.record, id), findDatastream(theirs.record, id)) ?? [],
    );
  }

  private datastream(id: string, ours?: Datastream, theirs?: Datastream): Datastream | undefined {
    const abouts: About[] = [{ respect: 'bytes', subject: id }];
    if (RECORD_IDS.includes(id)) abouts.push({ respect: 'description' });
    if (!this.takes(datastreamPart(id), ...abouts)) return ours;
    // Without its newest version, a datastream would seem to have gone, or gone back.
    const isOlder =
      theirs?.digest !== undefined && theirs.digest !== ours?.digest && this.sides.isStored(theirs.digest);
    if (this.sides.isIncomplete && ours && (!theirs || isOlder)) return ours;
    if (!ours || !theirs || !isMoreOpen(theirs.state, ours.state)) return theirs;
    const isAllowed = this.allows(`Its datastream ${id} is ${theirs.state}`, [{ ...ACCESS, subject: id }]);
    return isAllowed ? theirs : { ...theirs, state: ours.state };
  }

  private rights(): Target['rights'] {
    if (!this.takes('rights', ACCESS)) return undefined;
    const wanted = rightsOf({ object: this.sides.theirs });
    const common = narrower(rightsOf({ object: this.sides.ours }), wanted);
    return isDeepStrictEqual(common, wanted) || this.allows('It has more readers') ? 'theirs' : common;
  }
}
