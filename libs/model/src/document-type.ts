const FORMATS = [
  [/^application\/vnd\.(openxmlformats-officedocument\.wordprocessingml\.|ms-word\..*macroenabled)/i, 'docx'],
  [
    /^application\/vnd\.(openxmlformats-officedocument\.presentationml\.|ms-powerpoint\..*macroenabled)/i,
    'pptx',
  ],
  [
    /^application\/vnd\.(openxmlformats-officedocument\.spreadsheetml\.|ms-excel\.\w+\.macroenabled)/i,
    'xlsx',
  ],
  [/^application\/vnd\.oasis\.opendocument\.(text|spreadsheet|presentation)(-template)?$/, 'odf'],
  [/^application\/epub\+zip$/, 'epub'],
  [/^(application|text)\/rtf$/, 'rtf'],
  [/^message\/rfc822$/, 'mail'],
  [/^application\/(warc|warc\+gzip|wacz)$/, 'web'],
] as const;

export type DocumentFormat = (typeof FORMATS)[number][1];

export function documentFormatOf(mimeType: string): DocumentFormat | undefined {
  return FORMATS.find(([pattern]) => pattern.test(mimeType))?.[1];
}

/** Whether its text is read in sections: an office document, an EPUB, an e-mail or a web archive. */
export function isDocumentType(mimeType: string): boolean {
  return documentFormatOf(mimeType) !== undefined;
}
