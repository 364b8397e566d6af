import {
  because,
  containerKindOf,
  type GrantInput,
  principalOf,
  roleGrantOf,
  ScriniumError,
} from '@scrinium/model';
import type { ObjectView } from '../access/object-view.js';
import type { ContentModels } from '../models/content-models.js';
import type { Draft } from '../writes/draft.js';
import type { Change, Editor } from '../writes/editor.js';

/** The roles that an object gives. */
export class Grants {
  constructor(
    private readonly editor: Editor,

    private readonly models: ContentModels,
  ) {}

  /** Those from another repository stay, unless their name is given a role here or `dropsForeign` is set. */
  async replace(change: Change, given: GrantInput[], dropsForeign = false): Promise<ObjectView> {
    const grants = [...new Map(given.map(roleGrantOf).map((one) => [JSON.stringify(one), one])).values()];
    const named = new Set(grants.map(principalOf));
    const edit = (draft: Draft) => {
      const { record } = draft;
      if (
        grants.some(({ role }) => role === 'contributor') &&
        containerKindOf(this.models.of(record)) !== 'lists'
      )
        throw new ScriniumError(
          'invalid-request',
          `Only a Collection has contributors, and ${record.pid} is a ${record.model}.`,
          because('home-unfit'),
        );
      const foreign = (record.grants ?? []).filter(
        (one) => one.repository !== undefined && !dropsForeign && !named.has(principalOf(one)),
      );
      draft.setGrants([...grants, ...foreign]);
      return 'Changed the grants';
    };
    return this.editor.edit(change, edit, { action: 'share' });
  }
}
