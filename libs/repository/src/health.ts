import type { Catalog } from '@scrinium/catalog';
import { outage } from '@scrinium/model';
import type { DataFolder } from './data-folder.js';

/** What an operator's monitoring asks. */
export class Health {
  constructor(
    private readonly data: DataFolder,
    private readonly catalog: Catalog,
  ) {}

  /** It throws unless both the database and the storage answer. */
  async demandReady(): Promise<void> {
    await this.catalog.isComplete();
    if (!(await this.data.root.exists())) throw outage('the archive');
  }

  async figures(): Promise<Record<string, number>> {
    return {
      ...(await this.catalog.facts.figures()),
      writes_in_progress: (await this.data.idsBeingWritten()).length,
    };
  }
}
