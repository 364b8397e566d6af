import type { Catalog } from '@scrinium/catalog';
import { TemporaryMap } from '@scrinium/exchange';
import { actionToRead } from '@scrinium/model';
import { Access } from '../../core/access/access.js';
import type { Entry } from './entry.js';
import { closedContainersOf, hides, inheritedBy, isClosed } from './inherited-rules.js';
import type { Plan } from './plan.js';
import type { ItemReport } from './run-report.js';

type Outcome = 'closed' | 'open' | 'failed';

/**
 * Tells whether what is closed at the source is closed here. A member is closed only by its Container,
 * so it must not be written before that is known of the Container.
 */
export class Closings {
  /** By id, for the Containers that are closed at the source and have had their turn. */
  private readonly containers = new TemporaryMap<Outcome>();
  private readonly access: Access;

  constructor(
    catalog: Catalog,
    private readonly plan: Plan,
    private readonly isDryRun: boolean,
  ) {
    this.access = new Access(catalog);
  }

  mustWait(id: string): boolean {
    return closedContainersOf(id, this.plan).some((container) => !this.containers.has(container.id));
  }

  /** Those Containers above an object that are closed at the source, and have this outcome here. */
  above(id: string, outcome: Outcome): Entry[] {
    return closedContainersOf(id, this.plan).filter((one) => this.containers.get(one.id) === outcome);
  }

  /** Call it when an object has had its turn. */
  async note(entry: Entry, report: Omit<ItemReport, 'source'>): Promise<void> {
    if (isClosed(entry) && this.plan.encloses(entry.id))
      this.containers.set(entry.id, await this.outcomeOf(entry, report));
  }

  /** An earlier release may have left it open, or somebody may have opened it on purpose. So it is only a warning. */
  async warningsFor(entry: Entry, pid: string): Promise<string[]> {
    const { closedBy, hiddenBy } = inheritedBy(entry, this.plan);
    const [container] = closedContainersOf(entry.id, this.plan);
    const reason = [
      ...closedBy,
      hiddenBy && `${hiddenBy}, which holds it, is not Active`,
      entry.state !== 'Active' && `it is ${entry.state}`,
      ...entry.closers,
      container && `${container.id}, which holds it, is closed`,
    ].find(Boolean);
    if (!reason && !entry.hasPrivateFile) return [];
    const view = await this.access.viewIfVisible(undefined, pid);
    const files = view?.may('read') ? view.datastreams.filter((one) => actionToRead(one) === 'read') : [];
    const why = reason ?? (files.some(({ id }) => id === 'OCTETS') && 'its file is private there');
    return why && files.length > 0
      ? [`Anyone can read it here, but it is closed at its source: ${why}.`]
      : [];
  }

  private async outcomeOf(entry: Entry, { outcome, pid = '' }: Omit<ItemReport, 'source'>): Promise<Outcome> {
    if (outcome === 'failed') return 'failed';
    if (outcome === 'created' || (outcome === 'updated' && this.isDryRun)) return 'closed';
    const view = await this.access.viewIfVisible(undefined, pid);
    return view && (hides(entry) || view.may('read')) ? 'open' : 'closed';
  }
}
