import {
  type Icon,
  IMAGE_FORMATS,
  type ImageRequest,
  isReadableImage,
  renderIcon,
  renderImage,
} from '@scrinium/media';
import {
  audienceOf,
  type Caller,
  codeOf,
  type Datastream,
  type DisseminatorName,
  findDatastream,
  ignoreMissing,
  parseWith,
  quoted,
  ScriniumError,
} from '@scrinium/model';
import { type ByteRange, digestOf, openFile, type Storage } from '@scrinium/ocfl';
import { z } from 'zod';
import { hexOf } from '../archive/loader.js';
import type { ContentModels } from '../models/content-models.js';
import type { Access, ObjectView } from '../objects/access.js';
import type { Bytes } from '../objects/delivery.js';
import type { DerivativeCache, DerivativeKey } from './derivative-cache.js';

const MAX_SIDE = 8192;
const side = z.coerce.number().int().min(1);

const imageParameters = z.object({
  maxWidth: side.optional(),
  maxHeight: side.optional(),
  page: side.default(1),
  format: z.enum(IMAGE_FORMATS).default('png'),
});
const thumbnailParameters = z.object({ size: side.max(1024).default(256) });

export const DISSEMINATOR_PARAMETERS = Object.keys({
  ...imageParameters.shape,
  ...thumbnailParameters.shape,
});

const ICONS = new Map<string, Icon>([
  ['Picture', 'picture'],
  ['Audio', 'sound'],
  ['Video', 'video'],
  ['PDFDocument', 'document'],
  ['Resource', 'link'],
  ['Collection', 'folder'],
  ['Container', 'folder'],
  ['Rights', 'key'],
]);

/** Turns an object's content into what viewers show. */
export class Disseminators {
  constructor(
    private readonly access: Access,
    private readonly models: ContentModels,
    private readonly storage: Storage,
    private readonly cache: DerivativeCache,
  ) {}

  namesFor(view: ObjectView): DisseminatorName[] {
    const { disseminators } = this.models.of(view.object.record);
    return disseminators.filter((name) => name === 'IMAGE_PRESENTATION' || name === 'THUMBNAIL');
  }

  async disseminate(caller: Caller, pid: string, name: string, parameters: unknown): Promise<Bytes> {
    const view = await this.access.view(caller, pid);
    const names: string[] = this.namesFor(view);
    if (!names.includes(name)) {
      throw new ScriniumError(
        'not-found',
        `${pid} has no disseminator ${quoted(name)}. It has: ${names.join(', ')}.`,
      );
    }
    view.demand('content');
    if (name === 'THUMBNAIL')
      return this.thumbnail(view, parseWith(thumbnailParameters, parameters, 'The query').size);
    const {
      maxWidth = MAX_SIDE,
      maxHeight = MAX_SIDE,
      ...rest
    } = parseWith(imageParameters, parameters, 'The query');
    const box = { maxWidth: Math.min(maxWidth, MAX_SIDE), maxHeight: Math.min(maxHeight, MAX_SIDE) };
    view.demand(
      audienceOf(findDatastream(view.object.record, 'OCTETS') ?? { id: 'OCTETS', state: 'Active' }),
    );
    const source = pictureOf(view);
    if (!source) throw new ScriniumError('undecodable', `${pid} has no stored picture to show.`);
    return this.image(view, source, { ...rest, ...box });
  }

  private async thumbnail(view: ObjectView, size: number): Promise<Bytes> {
    for (const source of [usable(view, 'THUMBNAIL'), pictureOf(view)].filter((one) => one !== undefined)) {
      try {
        return await this.image(view, source, { maxWidth: size, maxHeight: size, page: 1, format: 'jpeg' });
      } catch (error) {
        if (codeOf(error) !== 'undecodable') throw error;
      }
    }
    const icon = this.models.of(view.object.record).lineage.flatMap((id) => ICONS.get(id) ?? [])[0] ?? 'file';
    const key = { digest: digestOf(`icon ${icon}`), variant: `${size}.jpeg` };
    return this.derive(view, key, view.isPublic('content'), 'jpeg', (target) =>
      renderIcon(icon, size, target),
    );
  }

  private async image(view: ObjectView, source: Datastream, request: ImageRequest): Promise<Bytes> {
    const { mimeType, digest = '' } = source;
    if (!isReadableImage(mimeType))
      throw new ScriniumError('undecodable', `There is no decoder for ${mimeType}.`);
    const { maxWidth, maxHeight, page, format } = request;
    const key = { digest: hexOf(digest), variant: `image-${page}-${maxWidth}x${maxHeight}.${format}` };
    return this.derive(view, key, view.isPublic(audienceOf(source)), format, (target) =>
      this.storage.withLocalFile(view.object.paths[digest] ?? '', (file) =>
        renderImage(file, target, request),
      ),
    );
  }

  private async derive(
    view: ObjectView,
    key: DerivativeKey,
    isPublic: boolean,
    format: string,
    make: (target: string) => Promise<void>,
  ): Promise<Bytes> {
    const { file, size } = await this.cache.get(key, make);
    const open = async (range?: ByteRange) => {
      // A sweep can take the file at any moment.
      const opened = await ignoreMissing(openFile(file, range));
      return (opened ?? (await openFile((await this.cache.get(key, make)).file, range))).stream;
    };
    const tag = digestOf(`${key.digest} ${key.variant} ${size}`, 'sha1');
    const filename = `${view.object.record.pid.replace(':', '_')}.${format}`;
    return { mimeType: `image/${format}`, size, tag, filename, isPublic, open };
  }
}

/** A datastream with bytes here, that the caller may read. */
function usable(view: ObjectView, id: string): Datastream | undefined {
  const datastream = findDatastream(view.object.record, id);
  return datastream?.digest && datastream.state !== 'Deleted' && view.mayRead(audienceOf(datastream))
    ? datastream
    : undefined;
}

function pictureOf(view: ObjectView): Datastream | undefined {
  const isPicture = (datastream?: Datastream) => datastream?.mimeType.startsWith('image/');
  if (!isPicture(findDatastream(view.object.record, 'OCTETS'))) return undefined;
  const web = usable(view, 'WEBVERSION');
  return isPicture(web) && web?.state === 'Active' ? web : usable(view, 'OCTETS');
}
