import { createHash } from 'node:crypto';
import type { Readable } from 'node:stream';
import {
  actionToRead,
  type ByteRange,
  type Caller,
  DamagedCopy,
  type Datastream,
  demandSound,
  findDatastream,
  ignoreMissing,
  parseDatastreamId,
  ScriniumError,
  type StoredObject,
} from '@scrinium/model';
import { type Loader, namingDamage } from '../core/archive/loader.js';
import { type Access, noDatastream } from '../core/access/access.js';
import type { ObjectView } from '../core/access/object-view.js';
import { type Delivery, tagOfDigest } from '../core/access/delivery.js';
import type { GeneratedDatastreams } from './generated-datastreams.js';
import type { History } from '../core/objects/history.js';
import { linkIn } from '../core/writes/known-datastreams.js';

export class DatastreamReads {
  constructor(
    private readonly access: Access,
    private readonly history: History,
    private readonly loader: Loader,
    private readonly generated: GeneratedDatastreams,
  ) {}

  async read(caller: Caller, pid: string, id: string, version?: number): Promise<Delivery> {
    return this.from(await this.access.view(caller, pid), id, version);
  }

  async from(view: ObjectView, id: string, version?: number): Promise<Delivery> {
    const { pid } = view.object.record;
    const isEarlier = version !== undefined && version !== view.object.version;
    const object = isEarlier ? await this.history.objectAt(view, version) : view.object;
    const datastream = findDatastream(object.record, parseDatastreamId(id));
    // Asked first, so that a refusal does not tell which datastreams there are.
    const action = isEarlier ? 'inspect' : actionToRead(datastream ?? { id, state: 'Active' });
    view.demand(action);
    const generated = isEarlier
      ? undefined
      : await this.generated.read(view, id, datastream, version !== undefined);
    if (generated) return generated;
    if (!datastream) throw noDatastream(pid, id, isEarlier ? version : undefined);

    const isPublic = view.isPublic(action);
    const { url, digest = '', size = 0, mimeType, charset, lastModified, filename = id } = datastream;
    if (url !== undefined) return { url, isPublic };
    if (id === 'LINK')
      return {
        url: linkIn(await namingDamage(pid, this.loader.datastream(object, id, digest))),
        isPublic,
      };
    demandSound(object, datastream);
    const open = (range?: ByteRange) => this.open(object, datastream, range);
    return {
      mimeType,
      charset,
      size,
      tag: tagOfDigest(digest),
      lastModified,
      filename,
      isPublic,
      open,
    };
  }

  /** For a small one that is stored. */
  async bytes(view: ObjectView, id: string): Promise<Buffer> {
    const { record } = view.object;
    const datastream = findDatastream(record, id);
    view.demand(actionToRead(datastream ?? { id, state: 'Active' }));
    return namingDamage(record.pid, this.loader.datastream(view.object, id, datastream?.digest));
  }

  /** Like `open`, but the bytes are checked as they pass, for a package that must not be taken for sound. */
  async openSound(object: StoredObject, datastream: Datastream): Promise<AsyncIterable<Buffer>> {
    demandSound(object, datastream);
    const stream = await this.open(object, datastream);
    return (async function* () {
      const hash = createHash('sha512');
      for await (const chunk of stream as AsyncIterable<Buffer>) {
        hash.update(chunk);
        yield chunk;
      }
      if (`sha512:${hash.digest('hex')}` !== datastream.digest)
        throw new DamagedCopy(object.record.pid, `${datastream.id} does not match its digest`);
    })();
  }

  /** The stored bytes, for a use case that has checked the caller. */
  open(object: StoredObject, datastream: Datastream, range?: ByteRange): Promise<Readable> {
    return namingDamage(object.record.pid, this.openFile(object, datastream, range));
  }

  private async openFile(
    { paths }: StoredObject,
    { id, digest = '', size }: Datastream,
    range?: ByteRange,
  ): Promise<Readable> {
    const path = paths[digest];
    const file =
      path === undefined ? undefined : await ignoreMissing(this.loader.root.storage.open(path, range));
    if (!file) throw new ScriniumError('damaged', `${id} is missing`);
    if (file.size === size) return file.stream;
    file.stream.destroy();
    throw new ScriniumError('damaged', `${id} has ${file.size} bytes, not ${size ?? 0}`);
  }
}
