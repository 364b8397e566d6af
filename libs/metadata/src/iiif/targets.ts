import type { Box } from '@scrinium/model';

export interface Size {
  width: number;
  height: number;
}

/** A box on a canvas, in whole pixels: at least one, and none outside. */
export function regionOf(canvas: string, { x, y, w, h }: Box, size: Size): string {
  const left = Math.min(Math.round(x * size.width), size.width - 1);
  const top = Math.min(Math.round(y * size.height), size.height - 1);
  const side = (fraction: number, whole: number, from: number) =>
    Math.min(Math.max(Math.round(fraction * whole), 1), whole - from);
  return `${canvas}#xywh=${left},${top},${side(w, size.width, left)},${side(h, size.height, top)}`;
}

export const textBody = (value: string) => ({ type: 'TextualBody', format: 'text/plain', value });
