import type { Direction } from '@scrinium/model';
import type { Annotation } from '../annotations.js';
import { type IiifDescription, languageMap } from './description.js';
import { regionOf, type Size, textBody } from './targets.js';

export const PRESENTATION_CONTEXT = 'http://iiif.io/api/presentation/3/context.json';

/** WebVTT for a recording. */
export interface Track {
  url: string;
  label: string;
  language?: string | undefined;
}

/** What one canvas shows. `id` is the canvas's own URI. */
export type Scene = {
  id: string;
  label?: string;
  annotations: Annotation[];
  /** The address of its text, as a page of annotations. */
  text?: string | undefined;
  tracks?: Track[];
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
  /** The document to download: the original, or one made of the pages. */
  pdf?: string | undefined;
  isPaged?: boolean;
  direction?: Direction;
  /** The addresses of Content Search 1 and 2. */
  search?: [string, string] | undefined;
  /** The ranges of the contents. It is asked once the canvases are known. */
  structures?: () => object[];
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
  { id, description, thumbnail, pdf, isPaged, direction, search }: ManifestParts,
): object {
  return {
    '@context': PRESENTATION_CONTEXT,
    id,
    type,
    ...description,
    behavior: isPaged ? ['paged'] : undefined,
    viewingDirection: direction === 'right-to-left' ? direction : undefined,
    // Mirador and the Universal Viewer find version 1 only by its profile.
    service: search && [
      { '@id': search[0], '@type': 'SearchService1', profile: 'http://iiif.io/api/search/1/search' },
      { id: search[1], type: 'SearchService2' },
    ],
    thumbnail: thumbnailOf(thumbnail),
    rendering: pdf && [{ id: pdf, type: 'Text', label: { en: ['PDF'] }, format: 'application/pdf' }],
  };
}

function tailOf({ structures }: ManifestParts): object {
  const ranges = structures?.() ?? [];
  return ranges.length > 0 ? { structures: ranges } : {};
}

/** A Presentation 3 manifest. */
export function writeManifest(parts: ManifestParts, scenes: Scene[]): object {
  return { ...headOf('Manifest', parts), items: scenes.map(canvasOf), ...tailOf(parts) };
}

export function streamManifest(parts: ManifestParts, scenes: AsyncIterable<Scene>): AsyncGenerator<string> {
  return withItems(headOf('Manifest', parts), scenes, canvasOf, () => tailOf(parts));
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
  tail: () => object = () => ({}),
): AsyncGenerator<string> {
  yield `${JSON.stringify(head).slice(0, -1)},"items":[`;
  let separator = '';
  for await (const item of items) {
    yield separator + JSON.stringify(jsonOf(item));
    separator = ',';
  }
  const rest = JSON.stringify(tail()).slice(1);
  yield rest === '}' ? ']}' : `],${rest}`;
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
  const { annotations, text, tracks = [] } = scene;
  const pages = [
    width && height && annotations.length > 0 && notesOn(id, { width, height }, annotations),
    text && { id: text, type: 'AnnotationPage' },
    tracks.length > 0 && captionsOn(id, tracks),
  ].filter(Boolean);
  return {
    ...canvas,
    duration: scene.type === 'Image' ? undefined : scene.duration,
    items: [{ id: `${id}/content`, type: 'AnnotationPage', items: [painting] }],
    annotations: pages.length > 0 ? pages : undefined,
  };
}

function captionsOn(canvas: string, tracks: Track[]): object {
  const items = tracks.map(({ url, label, language }, at) => ({
    id: `${canvas}/captions/${at + 1}`,
    type: 'Annotation',
    motivation: 'supplementing',
    body: {
      id: url,
      type: 'Text',
      format: 'text/vtt',
      label: languageMap([{ value: label, language }]),
      language,
    },
    target: canvas,
  }));
  return { id: `${canvas}/captions`, type: 'AnnotationPage', items };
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
  const items = annotations.map(({ id, title, category, text, ...box }) => {
    const note = textBody(text || title);
    return {
      id: `${canvas}/annotations/${encodeURIComponent(id)}`,
      type: 'Annotation',
      motivation: 'commenting',
      label: title ? languageMap([{ value: title }]) : undefined,
      body: category ? [note, { ...note, purpose: 'tagging', value: category }] : note,
      target: regionOf(canvas, box, size),
    };
  });
  return { id: `${canvas}/annotations`, type: 'AnnotationPage', items };
}
