import { IMAGE_FORMATS } from '@scrinium/media';
import { type DisseminatorName, parseWith, quoted, ScriniumError } from '@scrinium/model';
import { z } from 'zod';
import type { IndexRepresentation } from './index-representation.js';
import type { ContentModels } from '../core/models/content-models.js';
import type { ObjectView } from '../core/access/object-view.js';
import type { Bytes, Streamed } from '../core/access/delivery.js';
import type { Waiter } from '../platform/derivative-cache.js';
import type { SourceChoice } from './choice.js';
import { type Pictures, THUMBNAIL_SIZE } from './pictures.js';
import type { Recordings } from './recordings.js';
import type { Source } from '../core/archive/source.js';
import type { SearchablePdfs } from './searchable-pdfs.js';
import type { Texts } from './texts.js';
import type { Thumbnails } from './thumbnails.js';

function from(min: number, max?: number) {
  const error = `must be a whole number ${max === undefined ? `of at least ${min}` : `from ${min} to ${max}`}`;
  return z.coerce
    .number({ error })
    .int()
    .min(min)
    .max(max ?? Number.MAX_SAFE_INTEGER);
}

const stretch = {
  startMilliSecs: from(0).optional(),
  maxMilliSecs: from(1).optional(),
};

const PARAMETERS = {
  IMAGE_PRESENTATION: z.object({
    maxWidth: from(1).optional(),
    maxHeight: from(1).optional(),
    page: from(1).default(1),
    format: z.enum(IMAGE_FORMATS).default('png'),
  }),
  SOUND_PRESENTATION: z.object(stretch),
  VIDEO_PRESENTATION: z.object({
    ...stretch,
    format: z.enum(['mpeg2', 'mp4']).default('mpeg2'),
  }),
  TEXT_PRESENTATION: z.object({ start: from(0).default(0), maxChars: from(0).optional() }),
  PDF_PRESENTATION: z.object({ pages: z.string().max(4000).optional() }),
  THUMBNAIL: z.object({ size: from(1, 1024).default(THUMBNAIL_SIZE) }),
  WAVEFORM: z.object({}),
  INDEX_REPRESENTATION: z.object({}),
} satisfies Record<DisseminatorName, z.ZodObject>;

export const DISSEMINATOR_PARAMETERS = [
  ...new Set(Object.values(PARAMETERS).flatMap(({ shape }) => Object.keys(shape))),
];

export const parametersOf = (name: DisseminatorName): string[] => Object.keys(PARAMETERS[name].shape);

/** What is known of a clip before it is encoded. Only a waiter who wants just headers gets one. */
type UnmadeClip = Pick<Bytes, 'mimeType' | 'filename' | 'isPublic'>;

/** The file extensions that differ from the media subtype. */
const EXTENSIONS = new Map([
  ['audio/mpeg', 'mp3'],
  ['video/mpeg', 'mpg'],
  ['text/plain', 'txt'],
]);

/** Binds the disseminators' names and parameters to the work that they stand for. */
export class Disseminators {
  constructor(
    private readonly models: ContentModels,
    private readonly choice: SourceChoice,
    private readonly pictures: Pictures,
    private readonly thumbnails: Thumbnails,
    private readonly recordings: Recordings,
    private readonly texts: Texts,
    private readonly index: IndexRepresentation,
    private readonly pdfs: SearchablePdfs,
  ) {}

  /** Those of its model. Any object can be given a FULLTEXT, so that one is listed only where there is text. */
  namesFor(view: ObjectView): DisseminatorName[] {
    return this.models
      .of(view.object.record)
      .disseminators.filter((name) => name !== 'TEXT_PRESENTATION' || this.texts.hasText(view));
  }

  async disseminate(
    view: ObjectView,
    asked: string,
    parameters: Record<string, unknown>,
    waiter?: Waiter,
  ): Promise<Bytes | Streamed | UnmadeClip> {
    const { pid } = view.object.record;
    const name = this.models.of(view.object.record).disseminators.find((bound) => bound === asked);
    if (!name) {
      throw new ScriniumError(
        'not-found',
        `${pid} has no disseminator ${quoted(asked)}. It has: ${this.namesFor(view).join(', ')}.`,
      );
    }
    view.demand(name === 'INDEX_REPRESENTATION' ? 'see' : 'read');
    // Forms and Fedora's clients send the parameters that were left empty too.
    const given = Object.fromEntries(Object.entries(parameters).filter(([, value]) => value !== ''));
    const bytes = await this.run(name, view, (schema) => parseWith(schema, given, 'The query'), waiter);
    const extension = EXTENSIONS.get(bytes.mimeType) ?? bytes.mimeType.replace(/.*\//, '');
    return { ...bytes, filename: `${pid.replace(':', '_')}.${extension}` };
  }

  private async run(
    name: DisseminatorName,
    view: ObjectView,
    read: <T>(schema: z.ZodType<T>) => T,
    waiter?: Waiter,
  ): Promise<Bytes | Streamed | UnmadeClip> {
    switch (name) {
      case 'IMAGE_PRESENTATION': {
        const { page, maxWidth, maxHeight, format } = read(PARAMETERS.IMAGE_PRESENTATION);
        return this.pictures.presentation(view, page, { width: maxWidth, height: maxHeight }, format, waiter);
      }
      case 'THUMBNAIL': {
        const { size } = read(PARAMETERS.THUMBNAIL);
        return this.thumbnails.of(view, { width: size, height: size }, 'jpeg', waiter);
      }
      case 'SOUND_PRESENTATION':
        return this.ofSource(view, waiter, (source) =>
          this.recordings.clip(source, 'mp3', read(PARAMETERS.SOUND_PRESENTATION), waiter),
        );
      case 'VIDEO_PRESENTATION': {
        const { format, ...positions } = read(PARAMETERS.VIDEO_PRESENTATION);
        return this.ofSource(view, waiter, (source) =>
          this.recordings.clip(source, format, positions, waiter),
        );
      }
      case 'WAVEFORM':
        return this.ofSource(view, waiter, async (source) => ({
          ...(await this.recordings.waveform(source, waiter)),
          mimeType: 'application/json',
        }));
      case 'TEXT_PRESENTATION': {
        const { start, maxChars = Infinity } = read(PARAMETERS.TEXT_PRESENTATION);
        return this.texts.presentation(view, start, maxChars, waiter);
      }
      case 'PDF_PRESENTATION':
        return this.pdfs.of(view, read(PARAMETERS.PDF_PRESENTATION).pages, waiter);
      case 'INDEX_REPRESENTATION':
        return this.index.of(view);
    }
  }

  private async ofSource<T>(
    view: ObjectView,
    waiter: Waiter | undefined,
    derive: (source: Source) => Promise<T>,
  ): Promise<T & { isPublic: boolean }> {
    const source = await this.choice.demand(view, waiter);
    return {
      ...(await derive(source)),
      isPublic: view.isPublic(source.action),
    };
  }
}
