import {
  type Account,
  breachesOf,
  isSystemPid,
  type ObjectRecord,
  ScriniumError,
  type StoredObject,
} from '@scrinium/model';
import type { Archive } from '../archive/archive.js';
import { objectId } from '../archive/ids.js';
import { naming } from '../archive/loader.js';
import type { ContentModels } from '../models/content-models.js';
import { type Access, gone, type ObjectView } from './access.js';
import { Draft } from './draft.js';

/** Who changes which object, and on what condition. */
export interface Change {
  caller: Account;
  pid: string;
  /** Replaces the version's standard message. */
  message?: string | undefined;
  /** Asked about the object as it is just before the change. */
  precondition?: ((current: StoredObject) => boolean) | undefined;
}

export interface EditOptions {
  evenDeleted?: boolean;
  /** Further keys to hold, for rules that span objects. */
  alsoHolding?: string[];
}

/** Makes the next version of an object: checks the caller, applies an edit, checks the model, commits. */
export class Editor {
  constructor(
    private readonly archive: Archive,
    private readonly access: Access,
    private readonly models: ContentModels,
  ) {}

  /** Refuses a change that cannot succeed. Faces call it before they take in a large body. */
  async check({ caller, pid, precondition }: Change, options: EditOptions = {}): Promise<ObjectView> {
    const view = await this.access.view(caller, pid, options);
    view.demand('private');
    if (isSystemPid(pid))
      throw new ScriniumError('forbidden', `${pid} is a content model. Change its YAML file.`);
    if (precondition && !precondition(view.object)) {
      const { version } = view.object;
      const message = `${pid} is not as the request's condition expects: it is now at version ${version}. Read it again.`;
      throw new ScriniumError('precondition-failed', message, { version });
    }
    return view;
  }

  /** `edit` returns the version's standard message. An edit that changes nothing makes no version. */
  async edit(
    change: Change,
    edit: (draft: Draft) => Promise<string> | string,
    options: EditOptions = {},
  ): Promise<ObjectView> {
    const { caller, pid } = change;
    return this.archive.holding([objectId(pid), ...(options.alsoHolding ?? [])], async () => {
      const draft = await this.open(await this.check(change, options), caller);
      const message = await edit(draft);
      if (draft.isChanged) {
        this.checkModel(draft.record, draft.before?.record);
        await this.archive.commit([draft.toVersion(change.message ?? message)]);
      }
      return this.access.viewAfterWrite(caller, pid);
    });
  }

  /** Faults that the object already had, say because its model has changed, block nothing but activation. */
  checkModel(record: ObjectRecord, before?: ObjectRecord): void {
    const model = this.models.of(record);
    const known = before ? breachesOf(before, model) : [];
    const breaches = breachesOf(record, model).filter((breach) => !known.includes(breach));
    if (breaches.length === 0) return;
    const message = `The object does not fit the model ${model.id}: ${breaches.join('; ')}.`;
    throw new ScriniumError('model-violation', message, { breaches });
  }

  /** From storage, which is the truth. */
  private async open({ object: indexed }: ObjectView, caller: Account): Promise<Draft> {
    const { pid, purged, lastModified } = indexed.record;
    if (purged) throw gone(pid, { deleted: lastModified, restorable: false });
    const inventory = await this.archive.inventory(objectId(pid));
    const stored = inventory && (await naming(pid, this.archive.loader.object(inventory)));
    if (!inventory || stored?.version !== indexed.version) {
      const message = `The stored copy of ${pid} is not what the index knows. Run "scrinium verify", then "scrinium reindex".`;
      throw new ScriniumError('damaged', message);
    }
    return Draft.after(stored, inventory, caller.username);
  }
}
