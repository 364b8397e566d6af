import { isDocumentType, mediaKindOf } from '@scrinium/model';
import type { SourceFile } from '../facts.js';
import { withPdf } from '../pictures/pdf.js';
import { pictureTags } from './picture.js';
import { soundTags } from './recording.js';
import { type EmbeddedTags, keywordsIn, merged } from './tags.js';
import { packetsIn, xmpTags } from './xmp.js';

/** Pictures and fonts in a PDF can bring packets of their own. */
const OF_DOCUMENT = /pdf:Producer|pdfaid:part|dc:format(>|=["'])application\/pdf/;

async function pdfTags(file: string): Promise<EmbeddedTags> {
  return withPdf(file, (pdf) => {
    const info = {
      title: [pdf.info('Title')],
      caption: [pdf.info('Subject')],
      creators: pdf.info('Author').split(';'),
      keywords: keywordsIn(pdf.info('Keywords')),
      dates: [pdf.info('CreationDate')],
    };
    for (const packet of packetsIn(pdf.bytes)) {
      if (!OF_DOCUMENT.test(packet)) continue;
      // Many programs change the information dictionary alone, so XMP only adds to it.
      return merged(info, xmpTags(packet));
    }
    return merged(info);
  });
}

/** The decoder's job, for a picture, a PDF, a sound or a document. */
export async function readEmbedded({ file, mimeType }: SourceFile): Promise<EmbeddedTags> {
  if (isDocumentType(mimeType))
    return merged(await (await import('../documents/tags.js')).documentTags({ file, mimeType }));
  const kind = mediaKindOf(mimeType);
  return kind === 'pdf' ? pdfTags(file) : kind === 'audio' ? soundTags(file) : pictureTags(file);
}
