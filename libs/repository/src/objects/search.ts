import type { Catalog, Facets, ObjectQuery } from '@scrinium/catalog';
import { type Caller, type Page, visibilityOf } from '@scrinium/model';
import type { Access, ObjectView } from './access.js';

export class Search {
  constructor(
    private readonly catalog: Catalog,
    private readonly access: Access,
  ) {}

  async list(caller: Caller, query: ObjectQuery): Promise<Page<ObjectView> & { facets: Facets }> {
    const page = await this.catalog.objects.list(query, visibilityOf(caller));
    return {
      ...page,
      items: await Promise.all(page.items.map((object) => this.access.viewOf(caller, object))),
    };
  }
}
