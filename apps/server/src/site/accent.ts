type Colour = number[];

/** In each scheme, the background of base.css that is nearest to the text in lightness. */
const LIGHT_BACKGROUND = '#efebe3';
const DARK_BACKGROUND = '#282622';
/** WCAG's level AA for text. */
const MIN_CONTRAST = 4.5;

function parse(hex: string): Colour {
  const digits = hex.length === 4 ? hex.replace(/\w/g, '$&$&') : hex;
  return [1, 3, 5].map((at) => parseInt(digits.slice(at, at + 2), 16));
}

const format = (colour: Colour): string =>
  `#${colour.map((part) => part.toString(16).padStart(2, '0')).join('')}`;

function luminanceOf(hex: string): number {
  const [red = 0, green = 0, blue = 0] = parse(hex).map((part) =>
    part / 255 <= 0.04045 ? part / 255 / 12.92 : ((part / 255 + 0.055) / 1.055) ** 2.4,
  );
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

export function contrastOf(...pair: [string, string]): number {
  const levels = pair.map((hex) => luminanceOf(hex) + 0.05);
  return Math.max(...levels) / Math.min(...levels);
}

/** Mixes in as little black (0) or white (255) as makes the colour legible. */
function legibleOn(background: string, hex: string, towards: number): string {
  for (let share = 0; ; share += 0.02) {
    const mixed = format(parse(hex).map((part) => Math.round(part + (towards - part) * share)));
    if (contrastOf(mixed, background) >= MIN_CONTRAST) return mixed;
  }
}

export function accentsOf(hex: string): { light: string; dark: string } {
  return { light: legibleOn(LIGHT_BACKGROUND, hex, 0), dark: legibleOn(DARK_BACKGROUND, hex, 255) };
}

export function accentStyleOf(hex: string): string {
  const { light, dark } = accentsOf(hex);
  return `html:root{--accent:${light}}@media (prefers-color-scheme:dark){html:root{--accent:${dark}}}`;
}
