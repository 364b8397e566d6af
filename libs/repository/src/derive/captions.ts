import { readFile } from 'node:fs/promises';
import { type CaptionsFacts, unlessUnreadable } from '@scrinium/media';
import { baseId, type Datastream, quoted, ScriniumError } from '@scrinium/model';
import type { Bytes } from '../core/access/delivery.js';
import type { ObjectView } from '../core/access/object-view.js';
import { type Source, sourceOf } from '../core/archive/source.js';
import type { Waiter } from '../platform/derivative-cache.js';
import { languageInName, languageNamed } from './caption-names.js';
import type { Derivatives } from './derivatives.js';

export interface CaptionTrack {
  /** Of its datastream. */
  id: string;
  label: string;
  /** A language tag. */
  language?: string | undefined;
}

/** `CAPTIONS`, `CAPTIONS.2` and so on; or the file of an object that is nothing but captions. */
function mayBeCaptions({ id, state, mimeType, filename = '' }: Datastream): boolean {
  const isNamedSo = mimeType === 'text/vtt' || /\.(vtt|srt)$/i.test(filename);
  return state === 'Active' && (baseId(id) === 'CAPTIONS' || (id === 'OCTETS' && isNamedSo));
}

const byNumber = new Intl.Collator('en', { numeric: true }).compare;

/** A recording's captions, as WebVTT that is written anew. They are content, and guarded as content. */
export class Captions {
  constructor(private readonly derivatives: Derivatives) {}

  /** Those that the caller may read. A datastream that holds no captions is passed over. */
  async of(view: ObjectView, waiter?: Waiter): Promise<CaptionTrack[]> {
    const tracks: CaptionTrack[] = [];
    for (const datastream of view.datastreams.filter(mayBeCaptions).sort((a, b) => byNumber(a.id, b.id))) {
      const source = sourceOf(view.object, datastream.id);
      const facts = source?.kind === 'text' ? await this.factsOf(source, waiter) : undefined;
      if (facts?.cues) tracks.push(trackOf(datastream, facts));
    }
    return tracks;
  }

  async webVtt(view: ObjectView, id: string, waiter?: Waiter): Promise<Bytes> {
    view.demand('read');
    const isTrack = view.datastreams.some((datastream) => datastream.id === id && mayBeCaptions(datastream));
    const source = isTrack ? sourceOf(view.object, id) : undefined;
    if (!source)
      throw new ScriniumError('not-found', `${view.object.record.pid} has no captions ${quoted(id)}.`);
    const derived = await this.derivatives.get(this.derivatives.view(source, 'captions.vtt'), waiter);
    return { ...derived, mimeType: 'text/vtt', charset: 'utf-8', isPublic: view.isPublic(source.action) };
  }

  private async factsOf(source: Source, waiter?: Waiter): Promise<CaptionsFacts | undefined> {
    const recipe = this.derivatives.view(source, 'captions.json');
    return this.derivatives
      .use(recipe, async ({ file }) => JSON.parse(await readFile(file, 'utf8')) as CaptionsFacts, waiter)
      .catch(unlessUnreadable);
  }
}

function trackOf({ id, label, filename = '' }: Datastream, facts: CaptionsFacts): CaptionTrack {
  const language =
    languageInName(filename) ??
    languageNamed(facts.statedLanguage) ??
    languageNamed(label.replace(/\s*\(.*/s, '')) ??
    facts.guessedLanguage;
  const ownName = language && new Intl.DisplayNames([language, 'en'], { type: 'language' }).of(language);
  return { id, label: (label !== filename && label) || ownName || filename || id, language };
}
