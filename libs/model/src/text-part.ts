/** In fractions of the page as it is displayed, from its top left corner. */
export interface Box {
  x: number;
  y: number;
  w: number;
  h: number;
}

/** A stretch of a part's text, in UTF-16 units. `to` is not included. */
export interface Span {
  from: number;
  to: number;
}

/** A word that print has broken has a box on each of its lines. */
export type WordBox = Span & Box;

/** In seconds. */
export interface Time {
  start: number;
  end: number;
}

/** A page, a section of a document or a stretch of captions: what all text is read into. */
export interface TextPart {
  /** Plain text with line breaks, in reading order. */
  text: string;
  /** Its page in its own file, from 1. */
  page?: number | undefined;
  /** The name of a section, such as a slide, a sheet or the URL of an archived page. */
  label?: string | undefined;
  words?: WordBox[] | undefined;
  cues?: (Span & Time)[] | undefined;
}

export interface Cue extends Time {
  /** Without markup. */
  text: string;
  speaker?: string | undefined;
}
