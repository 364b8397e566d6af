import { isLastingFailure } from '@scrinium/media';
import { actionToRead, findDatastream, ScriniumError } from '@scrinium/model';
import type { ObjectView } from '../core/access/object-view.js';
import type { Waiter } from '../platform/derivative-cache.js';
import type { Derivatives } from './derivatives.js';
import type { Pyramids } from './pyramids.js';
import { candidatesOf, type Source, sourceOf } from '../core/archive/source.js';

/** Chooses what to show of an object. Everything made from content passes here, and so passes the policy. */
export class SourceChoice {
  constructor(
    private readonly derivatives: Derivatives,
    private readonly pyramids: Pyramids,
  ) {}

  /** Undefined if the caller may read nothing that could be shown. A WEBVERSION that cannot be decoded gives way. */
  async find(view: ObjectView, waiter?: Waiter): Promise<Source | undefined> {
    const [best, fallback] = candidatesOf(view.object).filter(({ action }) => view.may(action));
    if (!best || !fallback || best.kind === 'text') return best;
    try {
      const facts = await this.derivatives.facts(best, waiter);
      const [page] = facts.pages;
      if (best.kind === 'picture' && page) await this.pyramids.index({ source: best, facts, page }, waiter);
      return best;
    } catch (error) {
      if (isLastingFailure(error)) return fallback;
      throw error;
    }
  }

  named(view: ObjectView, id: string): Source {
    const source = sourceOf(view.object, id);
    view.demand('read');
    view.demand(source?.action ?? 'read');
    if (source?.kind === 'picture') return source;
    throw new ScriniumError('not-found', `${view.object.record.pid} has no picture ${id}.`);
  }

  async demand(view: ObjectView, waiter?: Waiter): Promise<Source> {
    view.demand('read');
    const source = await this.find(view, waiter);
    if (source) return source;
    const { record } = view.object;
    const octets = findDatastream(record, 'OCTETS');
    if (octets) view.demand(actionToRead(octets));
    throw new ScriniumError('undecodable', `${record.pid} has no stored file to show.`);
  }
}
