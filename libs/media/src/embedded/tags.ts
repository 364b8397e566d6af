// What a file says about itself, whichever standard it says it in.

export interface TaggedText {
  text: string;
  /** A language tag. */
  language?: string | undefined;
}

export interface EmbeddedTags {
  /** One text in several languages, the file's default first. So too the caption and the rights. */
  title: TaggedText[];
  caption: TaggedText[];
  rights: TaggedText[];
  creators: string[];
  composers: string[];
  keywords: string[];
  /** A year, a month or a day, as ISO 8601 writes them. */
  date: string | undefined;
  /** Addresses that may be a licence's. */
  licences: string[];
  gps: boolean;
}

/** Tags as a reader finds them: any can be missing, empty or padded. */
export type FoundTags = {
  [Name in 'title' | 'caption' | 'rights']?: (TaggedText | string | undefined)[] | undefined;
} & {
  [Name in 'creators' | 'composers' | 'keywords' | 'licences' | 'dates']?: (string | undefined)[] | undefined;
} & { gps?: boolean | undefined };

const MAX_VALUES = 100;
const MAX_NAME_LENGTH = 500;
const MAX_TEXT_LENGTH = 10_000;

/** What cameras and programs write when nobody has said anything. */
const PLACEHOLDER =
  /^(untitled( document)?|unknown( artist)?|unbenannt|default|microsoft (word|powerpoint|excel) - .*|.*\.(docx?|pptx?|xlsx?|odt|rtf|indd|qx[dp]|dvi|pdf|tiff?|jpe?g)|\w+ digital camera|sony dsc|created with gimp|file written by adobe .*)$/i;

function cleaned(given: string | undefined, maxLength: number): string {
  const text = (given ?? '')
    .slice(0, maxLength)
    .toWellFormed()
    .replace(/\r\n?/g, '\n')
    .replace(/[^\P{Cc}\t\n]|[\uFEFF\uFFFE\uFFFF]/gu, '')
    .normalize('NFC')
    .trim();
  return text.length <= MAX_NAME_LENGTH && PLACEHOLDER.test(text) ? '' : text;
}

/** Takes the forms of XMP, Exif, IPTC and PDF. The time of day is dropped, and so is a date that no calendar has. */
export function dayIn(text: string | undefined): string | undefined {
  const [, year, month, day] =
    /^(?:D:)?(\d{4})(?:[-:/]?(\d\d)(?:[-:/]?(\d\d))?)?(?:$|[\dT Z+-])/.exec(text?.trim() ?? '') ?? [];
  if (!Number(year)) return undefined;
  // IPTC writes zeros for a month or a day that is unknown.
  const date = [year, ...(Number(month) ? [month, ...(Number(day) ? [day] : [])] : [])].join('-');
  const time = Date.parse(date);
  return !Number.isNaN(time) && new Date(time).toISOString().startsWith(date) ? date : undefined;
}

/** Each tag from the first source that has it. A position counts in any. */
export function merged(...sources: FoundTags[]): EmbeddedTags {
  const first = <T>(read: (source: FoundTags) => T[]): T[] =>
    (sources.map(read).find(({ length }) => length > 0) ?? []).slice(0, MAX_VALUES);
  const texts = (name: 'title' | 'caption' | 'rights') =>
    first((source) =>
      (source[name] ?? []).flatMap((one) => {
        const { text: given, language } = typeof one === 'object' ? one : { text: one, language: undefined };
        const text = cleaned(given, MAX_TEXT_LENGTH);
        return text ? { text, language } : [];
      }),
    );
  const names = (name: 'creators' | 'composers' | 'keywords' | 'licences') =>
    first((source) => [
      ...new Set(source[name]?.flatMap((one) => cleaned(one, MAX_NAME_LENGTH).replace(/\s+/g, ' ') || [])),
    ]);
  return {
    title: texts('title'),
    caption: texts('caption'),
    rights: texts('rights'),
    creators: names('creators'),
    composers: names('composers'),
    keywords: names('keywords'),
    licences: names('licences'),
    date: first(({ dates = [] }) => dates.flatMap((one) => dayIn(one) ?? []))[0],
    gps: sources.some(({ gps }) => gps),
  };
}

/** Keywords in one text have semicolons between them, or else commas. */
export const keywordsIn = (text = ''): string[] => text.split(text.includes(';') ? ';' : ',');
