import {
  type Annotation,
  annotationsFromJson,
  readAnnotations,
  writeAnnotationsXml,
} from '@scrinium/metadata';
import { actionToRead, findDatastream } from '@scrinium/model';
import { type Loader, namingDamage, STORED_LIMITS } from '../archive/loader.js';
import type { ObjectView } from '../access/object-view.js';
import type { Change, Editor } from '../writes/editor.js';
import type { DatastreamChecks } from '../writes/known-datastreams.js';

const ID = 'ANNOTATIONS';

/** The ANNOTATIONS datastream as a list. */
export class Annotations {
  constructor(
    private readonly editor: Editor,
    private readonly checks: DatastreamChecks,
    private readonly loader: Loader,
  ) {}

  async read(view: ObjectView): Promise<Annotation[]> {
    const stored = findDatastream(view.object.record, ID);
    view.demand(actionToRead(stored ?? { id: ID, state: 'Active' }));
    if (!stored) return [];
    const bytes = await namingDamage(
      view.object.record.pid,
      this.loader.datastream(view.object, ID, stored.digest),
    );
    return (await readAnnotations(bytes, STORED_LIMITS)).annotations;
  }

  /** The annotations to show on the picture: none if the datastream is not Active. */
  async shown(view: ObjectView): Promise<Annotation[]> {
    return findDatastream(view.object.record, ID)?.state === 'Active' ? this.read(view) : [];
  }

  async replace(change: Change, json: unknown): Promise<{ view: ObjectView; annotations: Annotation[] }> {
    const annotations = await annotationsFromJson(json);
    const view = await this.editor.edit(change, async (draft) => {
      if (annotations.length > 0 || findDatastream(draft.record, ID)) {
        const xml = Buffer.from(await writeAnnotationsXml(annotations));
        draft.put((await this.checks.bytes(ID, xml)).datastream);
      }
      return 'Changed the annotations';
    });
    return { view, annotations };
  }
}
