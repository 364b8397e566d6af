export interface Size {
  width: number;
  height: number;
}

export interface Rectangle extends Size {
  left: number;
  top: number;
}

/** A stored file on this machine. */
export interface SourceFile {
  file: string;
  mimeType: string;
}

/** The facts that the API shows of a file. Sizes are as displayed, and of the first page. */
export interface TechnicalFacts {
  width?: number;
  height?: number;
  /** Of `width` and `height`: points for a PDF. */
  unit?: 'px' | 'pt';
  pages?: number;
  frames?: number;
  /** In seconds. */
  duration?: number;
  videoCodec?: string;
  audioCodec?: string;
  channels?: number;
  sampleRate?: number;
}

/** Something that can be shown as a picture, with its upright size in pixels. */
export interface PageFacts extends Size {
  /** The decoder's index of the page, TIFF directory or stream. */
  index: number;
  alpha?: boolean;
  /** Whether ffmpeg must first make a picture of it: a video's poster, say. */
  viaFfmpeg?: boolean;
}

export interface MediaFacts {
  technical: TechnicalFacts;
  pages: PageFacts[];
  /** ffmpeg's indexes of the streams to play. Where there are several of sound, each is one channel. */
  audioStreams?: number[];
  videoStream?: number;
  /** Whether its timestamps are wrong, so that a position is found only by decoding from the start. */
  isMistimed?: boolean;
  /** Whether its frame rate is very low or variable. */
  isUnsteady?: boolean;
  /** Whether browsers play the file as it is. */
  playable?: boolean;
}

export const IMAGE_FORMATS = ['png', 'jpeg', 'webp', 'avif'] as const;
export type ImageFormat = (typeof IMAGE_FORMATS)[number];

/** A picture to make of a page: its region is scaled to `width` and `height`, mirrored, rotated, then toned. */
export interface Cut extends Size {
  region: Rectangle;
  mirror: boolean;
  /** Degrees, clockwise. */
  rotation: number;
  tone: 'colour' | 'gray' | 'bitonal';
  format: ImageFormat;
}

/** The largest size of these proportions inside the box, never enlarged. */
export function fitInside({ width, height }: Size, box: Size): Size {
  const scale = Math.min(box.width / width, box.height / height, 1);
  return {
    width: Math.max(Math.round(width * scale), 1),
    height: Math.max(Math.round(height * scale), 1),
  };
}

export function wholePage(page: Size, size: Size, format: ImageFormat): Cut {
  const region = { left: 0, top: 0, width: page.width, height: page.height };
  return {
    region,
    width: size.width,
    height: size.height,
    mirror: false,
    rotation: 0,
    tone: 'colour',
    format,
  };
}
