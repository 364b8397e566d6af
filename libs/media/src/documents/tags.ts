import { documentFormatOf } from '@scrinium/model';
import { type FoundTags, keywordsIn } from '../embedded/tags.js';
import type { SourceFile } from '../facts.js';
import { packageFileOf } from './epub.js';
import { elementsIn } from './xml.js';
import { Zip } from './zip.js';

const NAMES = [
  'title',
  'description',
  'creator',
  'initial-creator',
  'keywords',
  'keyword',
  'subject',
  'rights',
];
const DATES = ['created', 'creation-date', 'date'];

/** What an office document, an EPUB or an e-mail says about itself. */
export async function documentTags({ file, mimeType }: SourceFile): Promise<FoundTags> {
  const format = documentFormatOf(mimeType);
  if (format === 'mail') return mailTags(file);
  if (!format || format === 'rtf' || format === 'web') return {};
  return Zip.with(file, async (zip) => {
    const office = format === 'odf' ? 'meta.xml' : 'docProps/core.xml';
    const found = await elementsIn(
      zip,
      format === 'epub' ? await packageFileOf(zip) : office,
      ...NAMES,
      ...DATES,
    );
    const all = (wanted: string): string[] =>
      found.filter(({ name }) => name === wanted).map(({ text }) => text);
    // In OpenDocument, `creator` is whoever saved it last.
    const authors = all('initial-creator');
    return {
      title: all('title').slice(0, 1),
      caption: all('description').slice(0, 1),
      rights: all('rights').slice(0, 1),
      creators: (authors[0] ? authors : all('creator')).flatMap((names) => names.split(';')),
      keywords: format === 'epub' ? all('subject') : [...all('keyword'), ...keywordsIn(all('keywords')[0])],
      dates: DATES.flatMap(all),
    };
  });
}

async function mailTags(file: string): Promise<FoundTags> {
  const { messagesIn } = await import('./mail.js');
  for await (const { subject, from, date } of messagesIn(file))
    return { title: [subject], creators: [from?.name], dates: [date] };
  return {};
}
