import { displayOf, identifiersOf } from '@scrinium/metadata';
import {
  codeOf,
  holdOn,
  identifiersAskedBy,
  isEnclosure,
  isPrivate,
  isRegistered,
  type ObjectRecord,
  ownHomeOf,
  type RegistrationType,
  type Standing,
  type Tombstone,
} from '@scrinium/model';
import type { ObjectView } from '../access/object-view.js';
import type { Loader } from '../archive/loader.js';
import type { Descriptions } from '../objects/descriptions.js';
import type { Minter } from '../objects/minter.js';
import type { Draft } from './draft.js';
import { draftRecord, EMPTY_RECORD, parseRecord } from './records.js';

const MAX_CITATION_LENGTH = 10_000;
const SCHEMES: Record<RegistrationType, string> = { doi: 'doi', handle: 'hdl' };

const isEnclosed = ({ relations }: ObjectRecord): boolean => relations.some(isEnclosure);

/** A Container is cited as a whole, so a home asks nothing for its members. */
function askedByHome(standing: Standing): RegistrationType[] {
  const home = ownHomeOf(standing);
  return home && !isEnclosed(standing.object.record) ? identifiersAskedBy(home) : [];
}

/** What follows for an object's DOI, Handle and tombstone from a change, whichever route made it. */
export class RegistrationRules {
  constructor(
    private readonly minter: Minter,
    private readonly descriptions: Descriptions,
    private readonly loader: Loader,
  ) {}

  /** `before` is undefined for a new object. */
  async apply(draft: Draft, before: ObjectView | undefined, after: ObjectView): Promise<void> {
    const asked = askedByHome(after);
    if (asked.length === 0 && !draft.record.registrations) return;
    if (after.isPublic('see')) {
      const old = before?.isPublic('see') ? before.object.record : undefined;
      const isNewHere = !old || old.home !== draft.record.home || isEnclosed(old);
      if (isNewHere && asked.length > 0) await this.reserveLacking(draft, asked);
      this.registerReserved(draft);
      draft.setTombstone({ withheld: draft.record.tombstone?.withheld });
    } else if (before && isRegistered(draft.record)) {
      const { reason, withheld } = draft.record.tombstone ?? {};
      const isDeleted = draft.record.state === 'Deleted';
      const isConcealed = isDeleted && before.object.record.state !== 'Deleted' && conceals(after);
      const citation = isConcealed ? undefined : await this.lastPublicCitation(before);
      draft.setTombstone({ citation, reason: isDeleted ? reason : undefined, withheld });
    }
  }

  /** For an object that is public. */
  registerReserved(draft: Draft): void {
    for (const { value } of this.minter.ownOf(draft.record)) draft.register(value);
  }

  /** The types that publishing would register. */
  async dueOnPublishing(view: ObjectView): Promise<RegistrationType[]> {
    const { record } = view.object;
    const schemes = (await this.descriptions.identifiers(view)).map(({ scheme }) => scheme);
    const asked = askedByHome(view).filter(
      (type) => this.minter.types.includes(type) && !schemes.includes(SCHEMES[type]),
    );
    const reserved = this.minter.ownOf(record).filter(({ registered }) => registered === undefined);
    return [...new Set([...reserved.map(({ type }) => type), ...asked])];
  }

  /** A purge keeps only what the public may be shown. */
  async tombstoneAfterPurge(view: ObjectView, reason: string | undefined): Promise<Tombstone | undefined> {
    const { record } = view.object;
    if (!isRegistered(record)) return undefined;
    if (record.tombstone?.withheld) return { withheld: true };
    const citation = conceals(view) ? undefined : await this.lastPublicCitation(view);
    return { citation, reason: reason ?? record.tombstone?.reason };
  }

  private async lastPublicCitation(view: ObjectView): Promise<string | undefined> {
    if (!view.isPublic('see')) return view.object.record.tombstone?.citation;
    const { citation } = displayOf(await this.descriptions.of(view, true));
    return citation.slice(0, MAX_CITATION_LENGTH).toWellFormed();
  }

  /** One that the object has from elsewhere, such as a publisher's DOI, is enough. */
  private async reserveLacking(draft: Draft, types: RegistrationType[]): Promise<void> {
    const json = await draftRecord(draft, this.loader, false).catch((error: unknown) => {
      if (codeOf(error) === 'damaged') return EMPTY_RECORD;
      throw error;
    });
    const schemes = identifiersOf(parseRecord(json), draft.record).map(({ scheme }) => scheme);
    for (const type of types) {
      if (schemes.includes(SCHEMES[type]) || this.minter.find(type, draft.record)) continue;
      const value = this.minter.mint(type, draft.record);
      if (value) draft.reserve(type, value);
    }
  }
}

const conceals = (standing: Standing): boolean => isPrivate(standing) || holdOn(standing) !== undefined;
