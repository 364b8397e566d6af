import type { Catalog } from '@scrinium/catalog';
import { containerKindOf, findDatastream, pairCaptions, type StoredObject, viewerOf } from '@scrinium/model';
import type { Access } from '../core/access/access.js';
import type { ObjectView } from '../core/access/object-view.js';
import type { ContentModels } from '../core/models/content-models.js';
import type { Waiter } from '../platform/derivative-cache.js';
import type { Captions, CaptionTrack } from './captions.js';

/** How many of a Container's members are looked at, and how many recordings are listed. */
const MAX_MEMBERS = 1000;
const MAX_RECORDINGS = 100;

export interface PlaylistItem {
  pid: string;
  label: string;
  /** `pid` is the recording's, or that of the member that is their file. */
  captions: (CaptionTrack & { pid: string })[];
}

const fileOf = ({ record }: StoredObject) => findDatastream(record, 'OCTETS');

/** What plays on an object's page: its own recording, or those of a Container's members that the caller may read. */
export class Playlists {
  constructor(
    private readonly access: Access,
    private readonly models: ContentModels,
    private readonly catalog: Catalog,
    private readonly captions: Captions,
  ) {}

  async of(view: ObjectView, waiter?: Waiter): Promise<PlaylistItem[]> {
    view.demand('read');
    const objects = await this.objectsIn(view);
    const files = objects.map((object) => {
      const { filename = '', mimeType } = fileOf(object) ?? {};
      return { object, path: object.record.path ?? filename, mimeType };
    });
    const pairs = pairCaptions(files);
    const items: PlaylistItem[] = [];
    for (const file of files.filter(({ object }) => this.isRecording(object)).slice(0, MAX_RECORDINGS)) {
      const { pid, label } = file.object.record;
      const captions: PlaylistItem['captions'] = [];
      for (const { object } of [file, ...(pairs.get(file) ?? [])]) {
        const tracks = await this.captions.of(await this.access.viewOf(view.caller, object), waiter);
        captions.push(...tracks.map((track) => ({ ...track, pid: object.record.pid })));
      }
      items.push({ pid, label, captions });
    }
    return items;
  }

  private async objectsIn({ caller, object }: ObjectView): Promise<StoredObject[]> {
    if (containerKindOf(this.models.of(object.record)) !== 'encloses') return [object];
    const members: StoredObject[] = [];
    for await (const member of this.catalog.members.each(object.record.pid, viewerOf(caller), 'readable'))
      if (members.push(member) === MAX_MEMBERS) break;
    return members;
  }

  private isRecording(object: StoredObject): boolean {
    const file = fileOf(object);
    const isPlayed = this.models
      .of(object.record)
      .disseminators.some((name) => name === 'SOUND_PRESENTATION' || name === 'VIDEO_PRESENTATION');
    return isPlayed && file?.state === 'Active' && !!file.size;
  }
}
