import type { Catalog } from '@scrinium/catalog';
import { REPOSITORY_ROOT, TemporaryMap, TemporaryMultiMap, TemporarySet } from '@scrinium/exchange';
import { type ContentModel, containerKindOf, isPid, isSystemPid, yieldIfBusy } from '@scrinium/model';
import type { ContentModels } from '../../core/models/content-models.js';
import type { Entry } from './entry.js';
import type { Names } from './names.js';
import type { Survey } from './survey.js';

const STAND_IN = 'new:';

export const isStandIn = (pid: string): boolean => pid.startsWith(STAND_IN);

/** Where each object of a source goes, and which lists it is in. */
export class Plan {
  /** By id. One that is still to be minted is missing. */
  readonly pids = new TemporaryMap<string>();
  readonly refusals = new TemporaryMap<string>();
  /** Those that an earlier run brought. */
  readonly here = new TemporarySet();
  /** By member: the holders that take it. */
  private readonly holders = new TemporaryMultiMap();
  /** By holder: the id of its model. */
  private readonly holderModels = new TemporaryMap<string>();

  constructor(
    readonly found: Survey,
    readonly names: Names,
    private readonly catalog: Catalog,
    private readonly models: ContentModels,
    /** Whether those that are here are to follow their source. */
    private readonly updates: boolean,
  ) {}

  /** The ids of the new objects that are still without a PID. */
  *unminted(): Generator<string> {
    for (const id of this.found.entries.keys()) if (!this.pids.has(id) && this.isFresh(id)) yield id;
  }

  /** For a dry run, which mints nothing. */
  standInForUnminted(): void {
    for (const id of this.unminted()) this.pids.set(id, `${STAND_IN}${this.pids.size + 1}`);
  }

  isFresh(id: string): boolean {
    return this.found.entries.has(id) && !this.skips(id) && !this.refusals.has(id) && !this.here.has(id);
  }

  /** The repository's root and its content models are no deposits. */
  skips(id: string): boolean {
    return id === REPOSITORY_ROOT || isSystemPid(this.names.wanted(id) ?? '');
  }

  /** `progress` may throw, to stop. */
  async make(progress: () => void): Promise<void> {
    for (const entry of this.found.entries.values()) {
      await yieldIfBusy();
      progress();
      if (!this.skips(entry.id)) await this.place(entry);
    }
    for (const holder of this.found.members.keys()) {
      const model = await this.modelAsHolder(holder);
      if (!model) continue;
      this.holderModels.set(holder, model.id);
      const line = this.lineOf(holder);
      for (const member of this.found.members.get(holder)) {
        const isThere = this.isFresh(member) || (await this.pidOf(member)) !== undefined;
        if (isThere && !isSystemPid(member) && !line.has(member)) this.holders.add(member, holder);
      }
    }
  }

  /** What an id means here: an object, or a PID that is kept free for it. Undefined where that PID is a stranger's. */
  async pidOf(id: string): Promise<string | undefined> {
    const known = this.pids.get(id) ?? (await this.names.imported(id));
    if (known !== undefined || isSystemPid(id) || id.startsWith('fedora-system:')) return known ?? id;
    const wanted = isPid(id) ? this.names.wanted(id) : undefined;
    return wanted !== undefined && !(await this.names.isTaken(wanted)) ? wanted : undefined;
  }

  async pidsOf(ids: string[]): Promise<string[]> {
    const pids: string[] = [];
    for (const id of ids) {
      const pid = await this.pidOf(id);
      if (pid !== undefined) pids.push(pid);
    }
    return pids;
  }

  holderModelOf(id: string): ContentModel | undefined {
    const withMembers = this.holderModels.get(id);
    const entry = withMembers === undefined ? this.found.entries.get(id) : undefined;
    return this.models.find(withMembers ?? (entry?.hasMainFile ? undefined : entry?.holderModel) ?? '');
  }

  /** Whether others are under its terms, which are not those of a Rights object. */
  isForeignLicence(id: string): boolean {
    return this.found.licences.has(id) && !this.found.entries.get(id)?.isRights;
  }

  holdersOf(id: string): string[] {
    return this.holders.get(id);
  }

  /** The holders that enclose it. */
  containersOf(id: string): string[] {
    return this.holdersOf(id).filter((holder) => this.encloses(holder));
  }

  encloses(holder: string): boolean {
    const model = this.holderModelOf(holder);
    return model !== undefined && containerKindOf(model) === 'encloses';
  }

  /** Its Containers, and theirs. */
  containersAbove(id: string): string[] {
    const above = new Set(this.containersOf(id));
    for (const one of above) for (const next of this.containersOf(one)) above.add(next);
    return [...above];
  }

  holds(holder: string, member: string): boolean {
    return this.holders.has(member, holder);
  }

  /** In their order. */
  membersOf(id: string): string[] {
    return this.found.membersOf(id).filter((member) => this.holds(id, member));
  }

  private async place({ id, owner, hasMadeUpId }: Entry): Promise<void> {
    const placement = await this.names.place(id, hasMadeUpId);
    if ('refusal' in placement) {
      this.refusals.set(id, placement.refusal);
      return;
    }
    const { pid, isHere } = placement;
    if (pid !== undefined) this.pids.set(id, pid);
    if (isHere) {
      this.here.add(id);
      return;
    }
    const refusal = await this.names.refusalOf(owner);
    if (refusal) this.refusals.set(id, refusal);
    if (pid === undefined) return;
    // Objects of earlier runs can have been waiting for it.
    for (const { subject, predicate } of await this.catalog.relations.statedAbout(pid)) {
      const isOurs = (await this.names.imported(subject)) === subject;
      this.found.noteRelation(subject, { predicate, object: id }, isOurs);
    }
  }

  private async modelAsHolder(id: string): Promise<ContentModel | undefined> {
    const entry = this.found.entries.get(id);
    const here = await this.catalog.objects.find((await this.names.imported(id)) ?? '');
    if (here && !(this.updates && entry))
      return containerKindOf(this.models.of(here.record)) && this.models.of(here.record);
    if (!entry || this.skips(id) || (this.refusals.has(id) && !this.pids.has(id))) return undefined;
    return this.models.find(entry.holderModel ?? (entry.canHold ? 'Collection' : ''));
  }

  /** An object and all that hold it, none of which it can hold. */
  private lineOf(id: string): Set<string> {
    const line = new Set([id]);
    for (const one of line) for (const holder of this.holders.get(one)) line.add(holder);
    return line;
  }
}
