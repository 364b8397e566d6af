import type { Catalog, Format, Holding, HoldingQuery } from '@scrinium/catalog';
import { type Account, isContentFile, type Page, ScriniumError, viewerOf } from '@scrinium/model';
import type { z } from 'zod';
import type { Access } from '../core/access/access.js';
import type { ObjectView } from '../core/access/object-view.js';
import type { DatastreamFormat, networkSchema } from './oais-schemas.js';
import type { Statements } from './statements.js';

const MAX_NETWORK = 10_000;

/** Formats, and the objects that say how to understand them. */
export class Representations {
  constructor(
    private readonly access: Access,
    private readonly statements: Statements,
    private readonly catalog: Catalog,
  ) {}

  async of(view: ObjectView): Promise<DatastreamFormat[]> {
    const links = await this.statements.of(view, 'representation');
    const formats: DatastreamFormat[] = [];
    for (const { id, filename, mimeType, charset, pronom = null } of view.datastreams) {
      const interpretedUsing: DatastreamFormat['interpretedUsing'] = [];
      for (const { datastream, interpretedUsing: pid, as = 'other' } of links) {
        if (datastream !== id || pid === undefined) continue;
        const label = (await this.access.viewIfVisible(view.caller, pid))?.object.record.label;
        interpretedUsing.push({ pid, as, label });
      }
      formats.push({ id, filename, mimeType, charset, pronom, interpretedUsing });
    }
    return formats;
  }

  /** Every object that is needed to understand this one. Each is visited once, so cycles do no harm. */
  async network(start: ObjectView): Promise<z.infer<typeof networkSchema>> {
    const views = new Map([[start.object.record.pid, start]]);
    const objects = [];
    for (const [pid, view] of views) {
      if (views.size > MAX_NETWORK)
        throw new ScriniumError(
          'too-large',
          `The network has more than the limit of ${MAX_NETWORK} objects.`,
        );
      const holdings = view.datastreams.filter(isContentFile).map(({ id }) => id);
      const datastreams = (await this.of(view)).filter(
        (one) => holdings.includes(one.id) || one.interpretedUsing.length > 0,
      );
      objects.push({ pid, label: view.object.record.label, model: view.object.record.model, datastreams });
      for (const link of datastreams.flatMap(({ interpretedUsing }) => interpretedUsing)) {
        const next = views.has(link.pid)
          ? undefined
          : await this.access.viewIfVisible(start.caller, link.pid);
        if (next) views.set(link.pid, next);
      }
    }
    return { pid: start.object.record.pid, objects };
  }

  async formats(caller: Account): Promise<Format[]> {
    return this.catalog.holdings.formats(viewerOf(caller));
  }

  async unexplained(caller: Account, query: HoldingQuery): Promise<Page<Holding>> {
    return this.catalog.holdings.unexplained(query, viewerOf(caller));
  }
}
