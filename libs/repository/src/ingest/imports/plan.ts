import type { Catalog } from '@scrinium/catalog';
import { REPOSITORY_ROOT } from '@scrinium/exchange';
import { type ContentModel, containerKindOf, isPid, isSystemPid } from '@scrinium/model';
import type { ContentModels } from '../../core/models/content-models.js';
import type { Names } from './names.js';
import { addTo, type Entry, note, type Survey } from './survey.js';

const byNumber = new Intl.Collator('en', { numeric: true }).compare;

/** Where each object of a source goes, and which lists it is in. */
export class Plan {
  /** By id. One that is still to be minted is missing. */
  readonly pids = new Map<string, string>();
  readonly refusals = new Map<string, string>();
  /** Those that an earlier run brought. */
  readonly here = new Set<string>();
  /** By member: the holders that take it. */
  private readonly holders = new Map<string, Set<string>>();
  private readonly holderModels = new Map<string, ContentModel>();

  constructor(
    readonly found: Survey,
    private readonly names: Names,
    private readonly catalog: Catalog,
    private readonly models: ContentModels,
  ) {}

  /** The objects to write. */
  get fresh(): Entry[] {
    return [...this.found.entries.values()].filter((entry) => this.isFresh(entry.id));
  }

  isFresh(id: string): boolean {
    return this.found.entries.has(id) && !this.skips(id) && !this.refusals.has(id) && !this.here.has(id);
  }

  /** The repository's root and its content models are no deposits. */
  skips(id: string): boolean {
    return id === REPOSITORY_ROOT || isSystemPid(this.names.wanted(id) ?? '');
  }

  async make(): Promise<void> {
    for (const entry of this.found.entries.values()) if (!this.skips(entry.id)) await this.place(entry);
    for (const [holder, members] of this.found.members) {
      const model = await this.modelAsHolder(holder);
      if (!model) continue;
      this.holderModels.set(holder, model);
      for (const member of members) {
        const isThere = this.isFresh(member) || (await this.pidOf(member)) !== undefined;
        if (isThere && !isSystemPid(member) && !this.lineOf(holder).has(member))
          addTo(this.holders, member, holder);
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

  holderModelOf(id: string): ContentModel | undefined {
    return this.holderModels.get(id) ?? this.found.entries.get(id)?.holderModel;
  }

  holdersOf(id: string): { id: string; encloses: boolean }[] {
    return [...(this.holders.get(id) ?? [])].map((holder) => {
      const model = this.holderModels.get(holder);
      return { id: holder, encloses: model !== undefined && containerKindOf(model) === 'encloses' };
    });
  }

  holds(holder: string, member: string): boolean {
    return this.holders.get(member)?.has(holder) ?? false;
  }

  /** In their stated order, and then by their ids. */
  membersOf(id: string): string[] {
    const stated = this.found.entries.get(id)?.order ?? [];
    return [...new Set([...stated, ...[...(this.found.members.get(id) ?? [])].sort(byNumber)])].filter(
      (member) => this.holds(id, member),
    );
  }

  private async place({ id, owner }: Entry): Promise<void> {
    const placement = await this.names.place(id);
    if ('refusal' in placement) return void this.refusals.set(id, placement.refusal);
    const { pid, isHere } = placement;
    if (pid !== undefined) this.pids.set(id, pid);
    if (isHere) return void this.here.add(id);
    const refusal = await this.names.refusalOf(owner);
    if (refusal) this.refusals.set(id, refusal);
    if (pid === undefined) return;
    // Objects of earlier runs can have been waiting for it.
    for (const { subject, predicate } of await this.catalog.relations.statedAbout(pid)) {
      const isOurs = (await this.names.imported(subject)) === subject;
      note(isOurs ? this.found : { ...this.found, members: new Map() }, subject, { predicate, object: id });
    }
  }

  private async modelAsHolder(id: string): Promise<ContentModel | undefined> {
    const entry = this.found.entries.get(id);
    const here = await this.catalog.objects.find((await this.names.imported(id)) ?? '');
    if (here) return containerKindOf(this.models.of(here.record)) && this.models.of(here.record);
    if (!entry || this.skips(id) || (this.refusals.has(id) && !this.pids.has(id))) return undefined;
    return entry.holderModel ?? (entry.canHold ? this.models.named('Collection') : undefined);
  }

  /** An object and all that hold it, none of which it can hold. */
  private lineOf(id: string): Set<string> {
    const line = new Set([id]);
    for (const one of line) for (const holder of this.holders.get(one) ?? []) line.add(holder);
    return line;
  }
}
