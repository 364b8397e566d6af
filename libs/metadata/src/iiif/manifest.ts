import type { Annotation } from '../annotations.js';
import { type IiifDescription, languageMap } from './description.js';

export const PRESENTATION_CONTEXT = 'http://iiif.io/api/presentation/3/context.json';

interface Size {
  width: number;
  height: number;
}

/** What one canvas shows. `id` is the canvas's own URI. */
export type Scene = {
  id: string;
  label?: string;
  annotations: Annotation[];
} & (
  | ({ type: 'Image'; service: string; largest: Size } & Size)
  // A page that cannot be shown keeps its place, as a canvas with nothing on it.
  | ({ type: 'Missing' } & Size)
  | ({
      type: 'Sound' | 'Video';
      url: string;
      format: string;
      duration: number;
    } & Partial<Size>)
);

export interface ManifestParts {
  id: string;
  description: IiifDescription;
  thumbnail?: string | undefined;
  /** The original, where it is a document to download. */
  pdf?: string | undefined;
  isPaged?: boolean;
}

/** An item of a collection. */
export interface Reference {
  id: string;
  type: 'Manifest' | 'Collection';
  label: string;
  thumbnail: string;
}

const thumbnailOf = (id: string | undefined) => id && [{ id, type: 'Image', format: 'image/jpeg' }];

function headOf(
  type: Reference['type'],
  { id, description, thumbnail, pdf, isPaged }: ManifestParts,
): object {
  return {
    '@context': PRESENTATION_CONTEXT,
    id,
    type,
    ...description,
    behavior: isPaged ? ['paged'] : undefined,
    thumbnail: thumbnailOf(thumbnail),
    rendering: pdf && [{ id: pdf, type: 'Text', label: { en: ['PDF'] }, format: 'application/pdf' }],
  };
}

/** A Presentation 3 manifest. */
export function writeManifest(parts: ManifestParts, scenes: Scene[]): object {
  return { ...headOf('Manifest', parts), items: scenes.map(canvasOf) };
}

export function streamManifest(parts: ManifestParts, scenes: AsyncIterable<Scene>): AsyncGenerator<string> {
  return withItems(headOf('Manifest', parts), scenes, canvasOf);
}

export function streamCollection(
  parts: ManifestParts,
  references: AsyncIterable<Reference>,
): AsyncGenerator<string> {
  const itemOf = ({ id, type, label, thumbnail }: Reference) => ({
    id,
    type,
    label: languageMap([{ value: label }]),
    thumbnail: thumbnailOf(thumbnail),
  });
  return withItems(headOf('Collection', parts), references, itemOf);
}

async function* withItems<T>(
  head: object,
  items: AsyncIterable<T>,
  jsonOf: (item: T) => object,
): AsyncGenerator<string> {
  yield `${JSON.stringify(head).slice(0, -1)},"items":[`;
  let separator = '';
  for await (const item of items) {
    yield separator + JSON.stringify(jsonOf(item));
    separator = ',';
  }
  yield ']}';
}

function canvasOf(scene: Scene): object {
  const { id, label, width, height } = scene;
  const canvas = { id, type: 'Canvas', label: label && languageMap([{ value: label }]), width, height };
  if (scene.type === 'Missing') return { ...canvas, items: [] };
  const painting = {
    id: `${id}/painting`,
    type: 'Annotation',
    motivation: 'painting',
    body: bodyOf(scene),
    target: id,
  };
  return {
    ...canvas,
    duration: scene.type === 'Image' ? undefined : scene.duration,
    items: [{ id: `${id}/content`, type: 'AnnotationPage', items: [painting] }],
    annotations:
      width && height && scene.annotations.length > 0
        ? [notesOn(id, { width, height }, scene.annotations)]
        : undefined,
  };
}

function bodyOf(scene: Exclude<Scene, { type: 'Missing' }>): object {
  if (scene.type !== 'Image') {
    const { url, type, format, duration, width, height } = scene;
    return { id: url, type, format, duration, width, height };
  }
  const service = [{ id: scene.service, type: 'ImageService3', profile: 'level2' }];
  return {
    id: `${scene.service}/full/max/0/default.jpg`,
    type: 'Image',
    format: 'image/jpeg',
    ...scene.largest,
    service,
  };
}

/** A page of Web Annotations. */
export function notesOn(canvas: string, size: Size, annotations: Annotation[]): object {
  const items = annotations.map(({ id, x, y, w, h, title, category, text }) => {
    const left = Math.min(Math.round(x * size.width), size.width - 1);
    const top = Math.min(Math.round(y * size.height), size.height - 1);
    const side = (fraction: number, whole: number, from: number) =>
      Math.min(Math.max(Math.round(fraction * whole), 1), whole - from);
    const note = {
      type: 'TextualBody',
      format: 'text/plain',
      value: text || title,
    };
    return {
      id: `${canvas}/annotations/${encodeURIComponent(id)}`,
      type: 'Annotation',
      motivation: 'commenting',
      label: title ? languageMap([{ value: title }]) : undefined,
      body: category ? [note, { ...note, purpose: 'tagging', value: category }] : note,
      target: `${canvas}#xywh=${left},${top},${side(w, size.width, left)},${side(h, size.height, top)}`,
    };
  });
  return { id: `${canvas}/annotations`, type: 'AnnotationPage', items };
}
