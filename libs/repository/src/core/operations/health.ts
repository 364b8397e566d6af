import type { Catalog, Secrets } from '@scrinium/catalog';
import { outage } from '@scrinium/model';
import { SharedFolder } from '../../platform/shared-folder.js';
import type { DataFolder } from '../../platform/data-folder.js';

/** What an operator's monitoring asks. */
export class Health {
  constructor(
    private readonly data: DataFolder,
    private readonly catalog: Catalog,
    private readonly secrets: Secrets,
  ) {}

  /** It throws unless both the database and the storage answer. */
  async demandReady(): Promise<void> {
    const damage = this.catalog.damage ?? this.secrets.damage;
    if (damage) throw damage;
    await this.catalog.isComplete();
    if (!(await this.data.root.exists())) throw outage('the archive');
    if (this.data instanceof SharedFolder) await this.data.demandWritable();
  }

  async figures(): Promise<Record<string, number>> {
    return {
      ...(await this.catalog.facts.figures()),
      writes_in_progress: (await this.data.idsBeingWritten()).length,
    };
  }
}
