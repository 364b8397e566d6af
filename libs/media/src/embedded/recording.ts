import { z } from 'zod';
import type { Ffmpeg } from '../av/ffmpeg.js';
import type { SourceFile } from '../facts.js';
import { type EmbeddedTags, keywordsIn, merged } from './tags.js';

/** From ID3, and from its like in FLAC, Ogg, MP4 and WAV. */
export async function soundTags(file: string): Promise<EmbeddedTags> {
  const { parseFile } = await import('music-metadata');
  const { common } = await parseFile(file, { skipCovers: true, duration: false });
  // Players keep their own data in comments that have a descriptor.
  const comments = common.comment?.filter(({ descriptor }) => !descriptor).map(({ text }) => text) ?? [];
  return merged({
    title: [common.title],
    caption: [...(common.description ?? []), ...comments].slice(0, 1),
    rights: [common.copyright],
    creators: common.artists,
    composers: common.composer,
    keywords: [...(common.keywords?.flatMap(keywordsIn) ?? []), ...(common.genre ?? [])],
    dates: [common.originaldate, common.date, common.year?.toString()],
    licences: [common.license],
  });
}

const probeSchema = z.object({
  format: z.object({ tags: z.record(z.string(), z.string()).default({}) }).default({ tags: {} }),
});

export async function videoTags(ffmpeg: Ffmpeg, source: SourceFile): Promise<EmbeddedTags> {
  const { format } = probeSchema.parse(
    await ffmpeg.probe(['-show_entries', 'format_tags', ...ffmpeg.input(source)]),
  );
  const tags = new Map(
    Object.entries(format.tags).map(([name, text]) => [
      name.toLowerCase().replace('com.apple.quicktime.', ''),
      text,
    ]),
  );
  return merged({
    title: [tags.get('title')],
    caption: [tags.get('description') ?? tags.get('comment')],
    rights: [tags.get('copyright')],
    creators: (tags.get('artist') ?? tags.get('author'))?.split(';'),
    keywords: keywordsIn(tags.get('keywords')),
    dates: [tags.get('date'), tags.get('creationdate')],
    // As ISO 6709 has it, such as +48.2082+016.3738/.
    gps: [...tags].some(([name, text]) => name.startsWith('location') && /^[+-][\d.+-]*[1-9]/.test(text)),
  });
}
