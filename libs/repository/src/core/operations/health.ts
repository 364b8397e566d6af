import type { Catalog, Secrets } from '@scrinium/catalog';
import { outage } from '@scrinium/model';
import type { Platform } from '../../platform/platform.js';

/** What an operator's monitoring asks. */
export class Health {
  constructor(
    private readonly platform: Platform,
    private readonly catalog: Catalog,
    private readonly secrets: Secrets,
  ) {}

  /** It throws unless both the database and the storage answer. */
  async demandReady(): Promise<void> {
    const damage = this.catalog.damage ?? this.secrets.damage;
    if (damage) throw damage;
    await this.catalog.isComplete();
    if (!(await this.platform.data.root.exists())) throw outage('the archive');
    await this.platform.demandWritable();
  }

  async figures(): Promise<Record<string, number>> {
    return {
      ...(await this.catalog.facts.figures()),
      tasks_waiting: await this.catalog.tasks.count('waiting'),
      tasks_failed: await this.catalog.tasks.count('failed'),
      writes_in_progress: (await this.platform.data.idsBeingWritten()).length,
    };
  }
}
